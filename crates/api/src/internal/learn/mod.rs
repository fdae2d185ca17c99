//! Learning rules and models from examples. Each task writes its files, and prints a report.

mod accents;
mod derivations;
mod durations;
mod paradigms;

use std::path::Path;

pub use accents::accents;
pub use derivations::{Derivations, model_name};
pub use durations::durations;
use osnova_hyphen::{Minima, Patterns, read_examples};
pub use osnova_morph::learn::derivation::ROLES;
use osnova_text::{Diagnostic, Diagnostics, Reported};
pub use paradigms::paradigms;

use super::output::write_bytes;
use super::texts::HyphenationSettings;
use super::{extension, read_source};

/// Makes Liang's patterns from the hyphenated words in `list`, within the minima of `settings`: for
/// LibreOffice if `output` is named `.dic`, or else for TeX.
pub fn patterns(
    list: &Path,
    settings: &HyphenationSettings,
    output: &Path,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let source = read_source(list, None, diagnostics)?;
    let minima = settings.minima_over(Minima::default());
    let level = osnova_hyphen::learn(&read_examples(&source, diagnostics), minima);
    if level.is_empty() {
        let error = Diagnostic::error("the list has no break to learn within the minima");
        let hint = "write `-` at the breaks of each word: hy-phen-ate";
        return Err(diagnostics.fail(error.with_hint(hint).in_file(list.display(), None)));
    }
    let write = if extension(Some(output)) == "dic" { Patterns::to_dic } else { Patterns::to_tex };
    write_bytes(Some(output), write(&level, minima), diagnostics)
}
