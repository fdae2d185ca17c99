//! What an editor asks of a language that is being written: pictures, searches on a text that stays in
//! memory, the dictionaries' words, and trials of a transducer. The answers are plain data that serde writes.

mod browse;
mod concordance;
mod lattice;
mod new_word;
mod open_text;
mod pages;
mod pictures;
mod trial;

use std::path::{Path, PathBuf};

pub use browse::{CodesOfPos, FoundLexemes, Paradigm, codes, family, find};
pub use concordance::{Concordance, Row, Shown, Visit, compile_query};
pub use lattice::Lattice;
pub use new_word::{Proposal, entries_of_line, propose};
pub use open_text::OpenText;
use osnova_project::{Location, Resources};
use osnova_text::{Diagnostics, Files};
pub use pages::Page;
pub use pictures::{
    GraphBox, Picture, RulePicture, box_at_line, picture_of_graph, picture_of_rule, read_graph,
    write_graph,
};
pub use trial::{NetworkSource, Trial, Tried};

use super::Recipe;
use crate::Language;

/// The language in `folder`, as far as it can be loaded. A folder that holds none gives an empty one.
pub fn language(files: Files, folder: &Path, diagnostics: &mut Diagnostics) -> Language {
    let recipe = Recipe { files, ..Recipe::of(folder) };
    let resources = resources(&recipe, folder, diagnostics);
    let loaded = resources.load(diagnostics);
    Language::new(recipe, resources, loaded)
}

/// Reads all that the dictionaries of the language in `folder` are made from, so that `files` sees it.
pub fn read_dictionaries(files: Files, folder: &Path) {
    let unheard = &mut Diagnostics::default();
    resources(&Recipe { files, ..Recipe::of(folder) }, folder, unheard).load_lexicon(unheard);
}

fn resources(recipe: &Recipe, folder: &Path, diagnostics: &mut Diagnostics) -> Resources {
    let found = recipe
        .own_resources(folder, diagnostics)
        .and_then(|own| recipe.added_to(own.unwrap_or_default()));
    diagnostics.ok(found).unwrap_or_default()
}

/// The files that a language names, by what it uses them for.
#[derive(Clone, Debug)]
pub struct Parts {
    /// The dictionaries.
    pub dictionaries: Vec<PathBuf>,
    /// The grammars of the cascade.
    pub cascade: Vec<PathBuf>,
    /// The sets of hyphenation rules.
    pub hyphenators: Vec<PathBuf>,
}

impl Parts {
    /// The parts of `language`.
    pub fn of(language: &Language) -> Self {
        let resources = &language.shared.resources;
        let path = |location: &Location| location.path.clone();
        Self {
            dictionaries: resources.dictionaries.iter().map(path).collect(),
            cascade: resources.cascade.iter().map(|stage| path(&stage.location)).collect(),
            hyphenators: resources.hyphenation.iter().flat_map(|own| &own.sets).map(path).collect(),
        }
    }
}
