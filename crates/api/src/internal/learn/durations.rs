//! A model of the durations of syllables, from aligned speech.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use osnova_prosody::duration::{Clip, Group, Lengthening, Model, lengthening, read_speech};
use osnova_text::{Diagnostic, Diagnostics, Files, Reported};
use rayon::prelude::*;

use crate::internal::output::write_bytes;
use crate::internal::prosody;

/// Prints the statistics of the speech in `paths`, with errors measured on one clip in `test_every`, and
/// writes to `output` a model that is learned from all clips.
pub fn durations(
    paths: &[PathBuf],
    test_every: usize,
    language: &Path,
    output: Option<&Path>,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let (_, rules) = prosody::load(language, diagnostics)?;
    let read = |path: PathBuf| {
        let source = Files::Disk.source(&path, diagnostics);
        diagnostics.ok(source)
    };
    let sources = Vec::from_iter(paths.iter().flat_map(|path| files(path)).filter_map(read));
    let mut clips = read_speech(&sources, &rules, diagnostics);
    clips.retain(|clip| !clip.words.is_empty());
    if clips.is_empty() {
        let hint =
            "give TextGrids, or a table with the columns clip, word_no, start_ms, end_ms and phone";
        return Err(diagnostics
            .fail(Diagnostic::error("there is no syllable to learn from").with_hint(hint)));
    }
    let mut report = format!(
        "syllables\t{}\n\nplace\tcount\tlonger than inside a word\n",
        clips.iter().flat_map(Clip::durations).count()
    );
    for Lengthening { place, count, share } in lengthening(&clips, &rules.settings) {
        _ = writeln!(report, "{place}\t{count}\t{:.1}%", 100.0 * share);
    }
    let (test, training): (Vec<_>, Vec<_>) =
        clips.iter().partition(|clip| clip.number % test_every == 0);
    if !test.is_empty() && !training.is_empty() {
        let without = Group::ALL.map(|(group, name)| (Some(group), format!("without {name}")));
        let row = |(group, name): (_, String)| {
            let (error, correlation) = Model::learn(&training, group).score(&test);
            format!("{name}\t{error:.1}\t{correlation:.2}\n")
        };
        report += "\nfeatures\tRMSE in ms\tr\n";
        report +=
            &[(None, "all".to_owned())].into_par_iter().chain(without).map(row).collect::<String>();
    }
    write_bytes(None, report, diagnostics)?;
    match output {
        Some(_) => {
            write_bytes(output, Model::learn(&Vec::from_iter(&clips), None).to_bytes(), diagnostics)
        }
        None => Ok(()),
    }
}

/// The files of speech that `path` stands for: itself, a folder's tables, or else its TextGrids.
fn files(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(path) else { return vec![path.to_owned()] };
    let mut all = Vec::from_iter(entries.flatten().map(|entry| entry.path()));
    all.sort();
    match all.iter().any(|file| file.ends_with("phones.tsv")) {
        true => all.retain(|file| file.ends_with("phones.tsv") || file.ends_with("words.tsv")),
        false => all.retain(|file| {
            file.extension().is_some_and(|end| end.eq_ignore_ascii_case("textgrid"))
        }),
    }
    all
}
