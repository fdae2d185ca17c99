//! `osnova preprocess`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use osnova_api::Resource;
use osnova_api::internal::text::{Diagnostics, Reported};
use osnova_api::internal::{Recipe, texts};

use super::resources::ResourceArguments;
use super::texts::TextArguments;

/// Write a text as Unitex's .snt: normalised, with {S} marks and replacements
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  osnova preprocess --lang unitex/English novel.txt -o novel.snt"
)]
pub(super) struct Arguments {
    /// Replacements of strings, like Unitex's Norm.txt [default: the language's]
    #[arg(long, value_name = "FILE")]
    normalization: Option<PathBuf>,

    /// A grammar whose outputs replace its matches, like Unitex's Replace.grf [default: the language's]
    #[arg(long, value_name = "GRAMMAR")]
    replacements: Option<PathBuf>,

    #[command(flatten)]
    resources: ResourceArguments,

    #[command(flatten)]
    texts: TextArguments,
}

impl Arguments {
    pub(super) fn run(
        self,
        threads: Option<NonZeroUsize>,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let recipe = Recipe {
            normalization: self.normalization.map(Resource::from),
            replacements: self.replacements.map(Resource::from),
            ..self.resources.recipe(None, self.texts.tagged)
        };
        texts::preprocess(recipe, &self.texts.run(threads), diagnostics)
    }
}
