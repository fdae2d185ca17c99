//! `osnova analyze`

use std::num::NonZeroUsize;

use clap::Args;
use osnova_api::internal::text::{Diagnostics, Reported};
use osnova_api::internal::texts::{self, AnalysisFormat};

use super::resources::ResourceArguments;
use super::texts::TextArguments;

/// List the dictionary readings of each word
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  echo 'iz Novog Sada' | osnova analyze --lang sr")]
pub(super) struct Arguments {
    /// List only the words that no entry covers
    #[arg(long)]
    unknown: bool,

    /// How to print the readings
    #[arg(long, default_value = "text")]
    format: AnalysisFormat,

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
        self.texts.files.output.check_name(self.format, diagnostics);
        let recipe = self.resources.recipe(Some(Vec::new()), self.texts.tagged);
        texts::analyze(recipe, &self.texts.run(threads), self.format, self.unknown, diagnostics)
    }
}
