//! The stems and classes of a list of forms, as a dictionary and rules.

use std::fmt::Write;
use std::path::Path;

use osnova_morph::learn::{Accuracy, Paradigms};
use osnova_project::{Foreign, TableOptions, read_rows};
use osnova_text::{Diagnostic, Diagnostics, Encoding, OrReport, Reported};

use crate::internal::dictionaries::TableSettings;
use crate::internal::output::write_bytes;
use crate::internal::read_source;

const DICTIONARY: &str = "lexicon.dic";
const RULES: &str = "paradigms.rules";

/// Learns from the rows of `lexicon`, and writes two files to `folder`.
pub fn paradigms(
    lexicon: &Path,
    table: TableSettings,
    encoding: Option<Encoding>,
    folder: &Path,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let source = read_source(lexicon, encoding, diagnostics)?;
    let is_corpus = Foreign::of(lexicon) == Foreign::Conllu;
    table.check(if is_corpus { Foreign::Conllu } else { Foreign::Table }, diagnostics);
    let options =
        TableOptions { columns: table.columns, tags: table.tags, is_lemma_first: false, encoding };
    let (rows, scheme) = read_rows(&source, is_corpus, options, diagnostics);
    if rows.is_empty() {
        diagnostics.verdict()?;
        let error =
            Diagnostic::error("the file has no row to learn from").in_file(lexicon.display(), None);
        return Err(
            diagnostics.fail(error.with_hint("write a form, a lemma and a tag on each line"))
        );
    }
    std::fs::create_dir_all(folder)
        .map_err(|error| Diagnostic::io("write", folder, &error))
        .or_report(diagnostics)?;
    let paradigms = Paradigms::learn(&rows, scheme);
    for (name, text) in [DICTIONARY, RULES].into_iter().zip(paradigms.to_text(RULES)) {
        write_bytes(Some(&folder.join(name)), text, diagnostics)?;
    }
    write_bytes(None, summary(rows.len(), &paradigms), diagnostics)
}

fn summary(rows: usize, paradigms: &Paradigms<'_>) -> String {
    let sizes = paradigms.class_sizes();
    let mut text =
        format!("rows: {rows}\nlemmas: {}\nclasses: {}\n", paradigms.lemma_count(), sizes.len());
    _ = writeln!(text, "classes of one lemma: {}", sizes.iter().filter(|&&size| size == 1).count());
    if let Accuracy { tried: tried @ 1.., first, first_three } = paradigms.accuracy() {
        let [first, first_three] =
            [first, first_three].map(|right| 100.0 * right as f64 / tried as f64);
        _ = writeln!(
            text,
            "lemmas left out to test: {tried}\nfirst proposal right: {first:.1}%\none of three right: {first_three:.1}%"
        );
    }
    text
}
