//! Trying a transducer or a hyphenator on words.

use std::path::PathBuf;
use std::sync::OnceLock;

use osnova_calculus::format::Format;
use osnova_calculus::{Compiler, Network, Tracer, describe_size};
use osnova_fsm::{Limit, Lookup, Outputs, Relation, Side};
use osnova_hyphen::{Hyphenator, Patterns, Scratch, text};
use osnova_project::Location;
use osnova_text::{Diagnostic, Diagnostics, Files, Reported, Source, composed};
use serde::Serialize;

use crate::Language;
use crate::fst::open_network;
use crate::internal::networks::Tape;

const MAX_WORDS: usize = 200;
const MAX_OUTPUTS: usize = 50;
/// A larger drawing cannot be read on a screen.
const MAX_DRAWN_STATES: usize = 60;

/// Where a transducer comes from.
#[derive(Clone, Debug)]
pub enum NetworkSource {
    /// A file that holds one, or compiles to one.
    File(PathBuf),
    /// An xfst expression.
    Expression(String),
}

/// A transducer that is ready for words.
pub struct Trial {
    network: Network,
    /// The network as a hyphenator, if it is patterns or one of the language's sets of rules.
    hyphenator: Option<Hyphenator>,
    /// What applies it to words of the upper side, and of the lower.
    lookups: [OnceLock<Lookup>; 2],
}

/// What a transducer does to some words.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Tried {
    size: String,
    results: Vec<WordOutputs>,
    /// The last word after each rule of a cascade.
    trace: Vec<String>,
    /// Whether the drawing shows all of the transducer, and not only the paths of the last word.
    is_whole: bool,
    drawing: Option<String>,
}

#[derive(Debug, Serialize)]
struct WordOutputs {
    word: String,
    outputs: Vec<String>,
}

impl Trial {
    /// Compiles `source`, whose files are in `files`.
    pub fn new(
        language: &Language,
        source: NetworkSource,
        files: Files,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let (network, hyphenator) = match source {
            NetworkSource::Expression(text) => {
                let mut compiler = Compiler::new(&files, Limit::default(), diagnostics);
                (compiler.expression(Source::new("the expression", text))?, None)
            }
            NetworkSource::File(path) => {
                let location = Location { files, path };
                (
                    open_network(&location, Limit::default(), diagnostics)?,
                    as_hyphenator(language, location),
                )
            }
        };
        Ok(Self { network, hyphenator, lookups: Default::default() })
    }

    /// Applies it to `words`, which are on the tape `input`.
    pub fn apply(&self, words: &[String], input: Tape, diagnostics: &mut Diagnostics) -> Tried {
        if words.len() > MAX_WORDS {
            let warning =
                Diagnostic::warning(format!("only the first {MAX_WORDS} words are tried"));
            diagnostics.push(warning.with_hint("`osnova fst apply` takes any number"));
        }
        let words = Vec::from_iter(words.iter().take(MAX_WORDS).map(|word| composed(word)));
        let side = Side::from(input);
        let relation = &self.network.relation;
        let tracer = Tracer::new(&self.network, "", side, Limit::default());
        // A trace composes the word with each rule, so only the last word gets one.
        let traces =
            words.last().and_then(|word| tracer.trace(word).ok()).filter(|traces| traces.len() > 1);
        let paths_of_last_word = || {
            let word = tracer.language_of(words.last()?);
            let (upper, lower) =
                if side == Side::Lower { (&**relation, &word) } else { (&word, &**relation) };
            upper.compose(lower, Limit::default()).ok()
        };
        let is_small = relation.transducer().state_count() <= MAX_DRAWN_STATES;
        let whole = is_small.then(|| drawing(relation)).flatten();
        let outputs =
            |word: &str| WordOutputs { word: word.to_owned(), outputs: self.outputs(word, side) };
        Tried {
            size: describe_size(relation),
            results: words.iter().map(|word| outputs(word)).collect(),
            trace: traces.iter().flatten().map(ToString::to_string).collect(),
            is_whole: whole.is_some(),
            drawing: whole.or_else(|| drawing(&paths_of_last_word()?)),
        }
    }

    fn outputs(&self, word: &str, side: Side) -> Vec<String> {
        if let Some(hyphenator) = self.hyphenator.as_ref().filter(|_| side == Side::Upper)
            && let Ok(breaks) = hyphenator.breaks(word, &mut Scratch::default())
        {
            return vec![text::marked(word, breaks, &[], |found| found.mark.sign())];
        }
        let relation = &self.network.relation;
        let lookup = self.lookups[side as usize].get_or_init(|| Lookup::new(relation, side));
        let mut outputs = Outputs::default();
        let is_whole = lookup.apply(word, None, &mut outputs).is_ok();
        let is_weighted = relation.transducer().is_weighted();
        let show = |(output, weight): (&str, f32)| {
            if is_weighted { format!("{output} ({weight})") } else { output.to_owned() }
        };
        let mut shown = Vec::from_iter(outputs.iter().take(MAX_OUTPUTS).map(show));
        if !is_whole || outputs.iter().len() > MAX_OUTPUTS {
            shown.push("…".to_owned());
        }
        shown
    }
}

/// The hyphenator of the file at `location` under the language's minima, if the file is meant as one.
fn as_hyphenator(language: &Language, location: Location) -> Option<Hyphenator> {
    let mut hyphenation = language.shared.resources.hyphenation.clone().unwrap_or_default();
    let is_this =
        |set: &Location| set.path.canonicalize().ok() == location.path.canonicalize().ok();
    if !Patterns::is_named_so(&location.path) && !hyphenation.sets.iter().any(is_this) {
        return None;
    }
    hyphenation.sets = vec![location];
    // Its faults were reported when it was opened as a network.
    hyphenation.hyphenator(None, &mut Diagnostics::default()).ok()
}

fn drawing(relation: &Relation) -> Option<String> {
    let is_small =
        relation.transducer().state_count() <= 2 * MAX_DRAWN_STATES && !relation.is_empty();
    String::from_utf8(is_small.then(|| Format::Svg.write(relation))?.ok()?).ok()
}
