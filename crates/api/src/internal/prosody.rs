//! What the tasks of prosody share: a language's rules.

use std::path::Path;

use osnova_project::{Prosody, Resources};
use osnova_prosody::Rules;
use osnova_text::{Diagnostic, Diagnostics, OrReport, Reported};

use super::Recipe;

/// The language whose rules of prosody serve if none is named.
pub const PROSODY_LANGUAGE: &str = "hr";

/// The resources of the language `name`, and its rules of prosody.
pub(super) fn load(
    name: &Path,
    diagnostics: &mut Diagnostics,
) -> Result<(Resources, Rules), Reported> {
    let resources = Recipe::of(name).resolve(diagnostics)?;
    let prosody = resources.prosody.clone().ok_or_else(|| {
        Diagnostic::missing(format!("`{}` has no rules of prosody", name.display())).with_hint(
            "the built-in `hr` has; a folder declares them under [prosody] in its osnova.toml",
        )
    });
    let Prosody { settings, rules, .. } = prosody.or_report(diagnostics)?;
    Ok((resources, Rules::compile(settings, &rules.files, &rules.path, diagnostics)?))
}
