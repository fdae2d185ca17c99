//! Tasks on single words and names.

use std::path::{Path, PathBuf};

use osnova_hyphen::{Break, Scratch};
use osnova_project::plain_name;
use osnova_text::{Diagnostic, Diagnostics, Reported};

use super::{Recipe, read_source};
use crate::derive::model_resources;
use crate::{Derivative, Deriver, Error, Hyphenator, Language};

/// Where the known families are.
#[derive(Clone, Debug)]
pub enum KnownFamilies {
    /// In the dictionaries of the language with this code or folder.
    Language(PathBuf),
    /// In what `learn derivations` wrote.
    Model(PathBuf),
}

/// The family of each of `names`, or else of each line of standard input. What cannot be a name is reported.
pub fn derive(
    known: KnownFamilies,
    names: &[String],
    proposals: usize,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<(String, Vec<Derivative>)>, Reported> {
    let resources = match known {
        KnownFamilies::Language(name) => Recipe::of(name).resolve(diagnostics)?,
        KnownFamilies::Model(path) => model_resources(&path.into(), diagnostics)?,
    };
    diagnostics.extend(resources.absent.iter().cloned());
    let deriver = Deriver::learn(&resources, diagnostics)?.with_proposals(proposals);
    let mut checked =
        Vec::from_iter(names.iter().filter_map(|name| diagnostics.ok(plain_name(name))));
    if names.is_empty() {
        let input = read_source(Path::new("-"), None, diagnostics)?;
        for line in input.text().lines().filter(|line| !line.trim().is_empty()) {
            let placed = |error: Diagnostic| error.at(input.place(input.span_of(line)));
            checked.extend(diagnostics.ok(plain_name(line).map_err(placed)));
        }
    }
    Ok(checked.into_iter().map(|name| (name.clone(), deriver.family(&name))).collect())
}

/// The hyphenator of `language`, by its rule set `rules` or else its first.
pub fn hyphenator(language: &Language, rules: Option<&str>) -> Result<Hyphenator, Error> {
    Hyphenator::of_recipe(&language.shared.recipe, rules)
}

/// Breaks one word after another, without allocating for each.
pub struct WordBreaker<'a> {
    hyphenator: &'a Hyphenator,
    scratch: Scratch,
}

impl<'a> WordBreaker<'a> {
    /// A breaker for one thread.
    pub fn new(hyphenator: &'a Hyphenator) -> Self {
        Self { hyphenator, scratch: Scratch::default() }
    }

    /// The breaks of `word`, which has only letters. `None` if the transducer is no hyphenator.
    #[inline]
    pub fn breaks(&mut self, word: &str) -> Option<&[Break]> {
        self.hyphenator.words.breaks(word, &mut self.scratch).ok()
    }
}
