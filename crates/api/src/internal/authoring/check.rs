//! Finding a grammar's faults, its unused rules, and the codes that no dictionary holds.

use std::path::PathBuf;

use osnova_project::Location;
use osnova_text::{Diagnostic, Diagnostics, Reported, Reporter, Severity};

use crate::Language;
use crate::internal::Recipe;

/// The size of a grammar that compiles.
#[derive(Clone, Debug)]
pub struct Checked {
    /// The grammar's file.
    pub path: PathBuf,
    /// The number of its rules or graphs.
    pub rules: usize,
    /// The number of states in all of them.
    pub states: usize,
}

/// Checks each of `paths` as a grammar that runs after the recipe's cascade. If `is_strict`, a warning
/// about them is an error too.
pub fn check(
    recipe: Recipe,
    paths: &[PathBuf],
    is_strict: bool,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Checked>, Reported> {
    let language = recipe.load(diagnostics)?;
    let (checked, gravest) = diagnostics.watch(|diagnostics| {
        Vec::from_iter(
            paths.iter().filter_map(|path| check_one(&language, path.clone(), diagnostics).ok()),
        )
    });
    if is_strict && gravest == Some(Severity::Warning) {
        diagnostics.push(Diagnostic::error("there are warnings, and --strict is given"));
    }
    Ok(checked)
}

fn check_one(
    language: &Language,
    path: PathBuf,
    diagnostics: &mut Diagnostics,
) -> Result<Checked, Reported> {
    let shared = &language.shared;
    let grammar = shared
        .resources
        .grammars(language.lexicon())
        .check(&Location::on_disk(&path), diagnostics)?;
    // With no dictionary at all, the author asks only about the notation.
    if !language.lexicon().is_empty() {
        shared.loaded.check_cascade(diagnostics);
        shared.loaded.check_query(&grammar, true, diagnostics);
    }
    let states = grammar.rules.iter().map(|rule| rule.transducer.state_count()).sum();
    Ok(Checked { path, rules: grammar.rules.len(), states })
}
