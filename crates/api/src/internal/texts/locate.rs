//! Printing matches.

use osnova_annotate::format::{self, Column, Frequencies};
use osnova_annotate::stream::{self, Piece};
use osnova_annotate::{Key, Locate, Match, Options};
use osnova_text::{Diagnostics, Reported};

use super::Run;
use crate::internal::Recipe;
use crate::no_effect::no_effect;
use crate::{GrammarBuilder, Outputs};

/// What is printed of the matches.
#[derive(Clone, Copy, Debug)]
pub enum Listing {
    /// Each match, as it is found.
    InOrder(MatchFormat),
    /// A sorted concordance, which is held in memory.
    Sorted(ConcordancePart),
    /// A table of how often each match occurs.
    Frequencies(Counted),
}

/// How matches are printed.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum MatchFormat {
    /// Each match between its contexts
    Concordance,
    /// An object for each match
    Jsonl,
    /// A table with a header
    Tsv,
    /// The number of matches
    Count,
    /// Each match with the rules, items and entries by which it was found
    Trace,
}

/// A part of a concordance's line, to sort by.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum ConcordancePart {
    /// The words before the match, the nearest first
    Left,
    /// The match
    Match,
    /// The words after the match
    Right,
}

/// What makes two matches the same in a table of frequencies.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Counted {
    /// The text, or the output unless outputs are ignored
    Form,
    /// The lemmas of the words
    Lemma,
    /// The super-lemmas of the words
    SuperLemma,
}

impl From<ConcordancePart> for Column {
    fn from(part: ConcordancePart) -> Self {
        match part {
            ConcordancePart::Left => Self::Left,
            ConcordancePart::Match => Self::Match,
            ConcordancePart::Right => Self::Right,
        }
    }
}

/// Searches the texts with `grammar`, and prints the matches.
pub fn locate(
    recipe: Recipe,
    grammar: GrammarBuilder,
    run: &Run,
    listing: Listing,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let opened = run.open(diagnostics);
    let language = recipe.load_for(&opened, diagnostics)?;
    // The grammar's faults are reported even if the language has some too.
    let grammar = grammar.compile_reporting(&language, diagnostics)?;
    language.whole()?;
    grammar.lint(&opened, diagnostics);

    let has_outputs = grammar.outputs != Outputs::Ignore;
    let (key, heading) = match listing {
        Listing::Frequencies(Counted::Lemma) => (Some(Key::Lemma), "lemma"),
        Listing::Frequencies(Counted::SuperLemma) => (Some(Key::SuperLemma), "super_lemma"),
        _ => (None, if has_outputs { "output" } else { "form" }),
    };
    if key.is_some() && has_outputs {
        let warning = no_effect("--outputs", "on a table of lemmas or super-lemmas");
        diagnostics.push(warning.with_hint("`--frequency form` counts the outputs"));
    }
    let traces = matches!(listing, Listing::InOrder(MatchFormat::Trace));
    let options = Options { keeps_entries: key.is_some(), traces, ..Options::default() };
    let special = (key.is_some() || traces).then(|| grammar.matcher(options));
    let usual = grammar.job();
    let job = &Locate {
        matcher: special.as_ref().unwrap_or(usual.matcher),
        outputs: key.map_or(usual.outputs, osnova_annotate::Outputs::Key),
        ..usual
    };
    let texts = language.texts(&opened, grammar.passes);

    let names_files = opened.has_several_texts();
    let concordance = |piece: &Piece, found: Vec<Match>| {
        format::concordance(piece, &found, has_outputs, names_files)
    };
    match listing {
        Listing::InOrder(MatchFormat::Concordance) => {
            run.print(job, texts, concordance, diagnostics)
        }
        Listing::InOrder(MatchFormat::Jsonl) => {
            run.print(job, texts, format::matches_as_jsonl, diagnostics)
        }
        Listing::InOrder(MatchFormat::Trace) => {
            run.print(job, texts, format::matches_as_traces, diagnostics)
        }
        Listing::InOrder(MatchFormat::Tsv) => run.write(diagnostics, |out, diagnostics| {
            out.write_all(format::TSV_HEADER.as_bytes())?;
            stream::run(
                job,
                texts,
                format::matches_as_tsv,
                |rows| out.write_all(&rows),
                diagnostics,
            )
        }),
        Listing::InOrder(MatchFormat::Count) => run.write(diagnostics, |out, diagnostics| {
            let count = |_: &Piece, found: Vec<Match>| found.len() as u64;
            let (total, completion) = stream::fold(
                job,
                texts,
                count,
                |total: &mut u64, more| *total += more,
                diagnostics,
            )?;
            writeln!(out, "{total}").map(|()| completion)
        }),
        Listing::Sorted(part) => run.write(diagnostics, |out, diagnostics| {
            let (lines, completion) =
                stream::fold(job, texts, concordance, Vec::<u8>::extend, diagnostics)?;
            let sorted = format::sorted_concordance(&String::from_utf8_lossy(&lines), part.into());
            out.write_all(sorted.as_bytes()).map(|()| completion)
        }),
        Listing::Frequencies(_) => run.write(diagnostics, |out, diagnostics| {
            let count = |piece: &Piece, found| Frequencies::of(piece, found, language.lexicon());
            let (total, completion) =
                stream::fold(job, texts, count, Frequencies::add, diagnostics)?;
            out.write_all(&total.into_table(heading)).map(|()| completion)
        }),
    }
}
