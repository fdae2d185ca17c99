//! A model of the place and type of a word's accent, and of the lengths after it.

use std::path::Path;

use osnova_prosody::accent::{Model, Score, read_examples};
use osnova_prosody::{Rules, Word};
use osnova_text::{Diagnostic, Diagnostics, Reported, Reporter};

use crate::internal::output::write_bytes;
use crate::internal::{prosody, read_source};

/// Learns from `table` by the rules of `language`, and prints the model's score on the table `test`.
pub fn accents(
    table: &Path,
    test: Option<&Path>,
    language: &Path,
    output: &Path,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let (_, rules) = prosody::load(language, diagnostics)?;
    let model = Model::learn(&examples(table, &rules, diagnostics)?, &rules);
    write_bytes(Some(output), model.to_bytes(), diagnostics)?;
    let Some(test) = test else { return Ok(()) };
    let Score { words, place, kind, both, with_length } =
        Score::of(&model, &examples(test, &rules, diagnostics)?, &rules);
    let rows = [("place", place), ("type", kind), ("both", both), ("both and length", with_length)];
    let rows = rows.map(|(name, count)| {
        format!("{name}\t{count}\t{words}\t{:.4}\n", count as f64 / words as f64)
    });
    write_bytes(None, format!("right\tcount\tof\tshare\n{}", rows.concat()), diagnostics)
}

fn examples(
    path: &Path,
    rules: &Rules,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Word>, Reported> {
    let source = read_source(path, None, diagnostics)?;
    let marks = &rules.settings.marks;
    let mut words = Vec::new();
    let all_rows =
        diagnostics.strictly(|diagnostics| words = read_examples(&source, marks, diagnostics));
    if words.iter().any(|word| marks.accents(word).next().is_some()) {
        return Ok(words);
    }
    // Bad rows explain an empty result well enough.
    all_rows?;
    let error = Diagnostic::error("no word has an accent").in_file(path.display(), None);
    Err(diagnostics.fail(error.with_hint("the column `accented` has words such as kȕća")))
}
