//! The options of commands that read a language's dictionaries and no text.

use std::path::PathBuf;

use clap::Args;
use osnova_api::Language;
use osnova_api::internal::Recipe;
use osnova_api::internal::text::{Diagnostics, Reported};

use super::sources::{NotationArguments, resources};

#[derive(Debug, Args)]
pub(super) struct VocabularyArguments {
    /// A built-in language (hr, sl, sr), a folder with an osnova.toml, or a Unitex language folder
    #[arg(long, value_name = "CODE|DIR", required_unless_present = "dictionaries")]
    lang: Option<PathBuf>,

    /// A dictionary: a source, a Unitex .bin or an .osn; may be repeated
    #[arg(short = 'd', long = "dict", value_name = "DICT")]
    dictionaries: Vec<PathBuf>,

    #[command(flatten)]
    notation: NotationArguments,
}

impl VocabularyArguments {
    pub(super) fn load(self, diagnostics: &mut Diagnostics) -> Result<Language, Reported> {
        let recipe = Recipe {
            base: self.lang,
            dictionaries: resources(self.dictionaries),
            sources: self.notation.settings(),
            ..Recipe::default()
        };
        recipe.load_lexicon(diagnostics)
    }
}
