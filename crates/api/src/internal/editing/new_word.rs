//! A new word for a source: the classes that it may have, and what its line would give.

use std::collections::BTreeMap;
use std::path::Path;

use osnova_lexicon::Entry;
use osnova_lexicon::family::{Forms, Lexeme};
use osnova_project::{ClassProposal, Entries, Location, Proposer, SourceOptions};
use osnova_text::{Diagnostic, Diagnostics, Files, Severity, composed};
use serde::Serialize;

use super::Paradigm;
use crate::Language;

const PROPOSALS: usize = 6;

/// One way to enter a lemma.
#[derive(Debug, Serialize)]
pub struct Proposal {
    line: String,
    score: f64,
    /// Known lemmas of the class that end alike.
    examples: Vec<String>,
    paradigms: Vec<Paradigm>,
}

/// The likeliest lines for `word` in the source at `path`.
pub fn propose(
    language: &Language,
    files: Files,
    path: &Path,
    word: &str,
) -> Result<Vec<Proposal>, Diagnostic> {
    let word = composed(word.trim());
    let word = language.lexicon().in_own_script(&word);
    let source = open(language, files, path)?;
    let proposals =
        Proposer::new(&source, None, &mut Diagnostics::default())?.propose(&word, PROPOSALS);
    let describe = |ClassProposal { line, score, examples, entries }| Proposal {
        line,
        score,
        examples,
        paradigms: grouped(&entries),
    };
    Ok(proposals.into_iter().map(describe).collect())
}

/// What `line` would give in the source at `path`, if it is one sound entry.
pub fn entries_of_line(
    language: &Language,
    files: Files,
    path: &Path,
    line: &str,
) -> Result<Vec<Paradigm>, Diagnostic> {
    let mut faults = Diagnostics::default();
    let entries = open(language, files, path)?.of_line(line, &mut faults);
    if let Some(fault) = faults.messages().iter().find(|fault| fault.severity() == Severity::Error)
    {
        // Its place is in no file yet.
        return Err(Diagnostic::error(fault.message()).with_hint(fault.hint().unwrap_or_default()));
    }
    if entries.is_empty() || line.contains(['\n', '\r']) {
        return Err(Diagnostic::error("this is not one entry")
            .with_hint("write it as the source's other lines are"));
    }
    Ok(grouped(&entries))
}

/// The faults of the source's present lines were told when the language was loaded.
fn open(language: &Language, files: Files, path: &Path) -> Result<Entries, Diagnostic> {
    let options = SourceOptions {
        alphabet: language.lexicon().alphabet().clone(),
        ..SourceOptions::default()
    };
    Entries::open(&Location { files, path: path.to_owned() }, &options, &mut Diagnostics::default())
}

fn grouped(entries: &[Entry<'_>]) -> Vec<Paradigm> {
    let mut lexemes = BTreeMap::<Lexeme, Forms>::new();
    for entry in entries {
        let forms = lexemes.entry(Lexeme::of(entry)).or_default();
        forms
            .entry(entry.form.to_string())
            .or_default()
            .extend(entry.codes().inflections().map(String::from));
    }
    Paradigm::all(lexemes)
}
