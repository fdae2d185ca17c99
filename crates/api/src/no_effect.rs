//! Warnings for options that are accepted, and cannot change the result.

use std::path::Path;

use osnova_text::{Diagnostic, Diagnostics};

/// The warning that `option` has no effect. `reason` goes on from those words: "with --format paths".
pub(crate) fn no_effect(option: &str, reason: &str) -> Diagnostic {
    Diagnostic::warning(format!("{option} has no effect {reason}")).with_hint("leave it out")
}

/// Warns if the folder for calls with `::` does not exist.
pub(crate) fn check_repository(folder: Option<&Path>, diagnostics: &mut Diagnostics) {
    if let Some(folder) = folder.filter(|folder| !folder.is_dir()) {
        let warning = no_effect("--repository", "since there is no such folder");
        diagnostics.push(
            warning.in_file(folder.display(), None).with_hint("check the spelling of the path"),
        );
    }
}
