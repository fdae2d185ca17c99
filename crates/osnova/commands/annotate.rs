//! `osnova annotate`

use std::num::NonZeroUsize;

use clap::{ArgGroup, Args};
use osnova_api::internal::text::{Diagnostics, Reported};
use osnova_api::internal::texts::{self, AnnotationFormat};

use super::resources::{CascadeArguments, ResourceArguments};
use super::texts::TextArguments;

/// Mark texts up with the tags that grammars write
#[derive(Debug, Args)]
#[command(group = ArgGroup::new("source").args(["lang", "cascade", "grammars"]).multiple(true).required(true))]
#[command(after_help = "Example:\n  osnova annotate --lang sr --format jsonl news.txt")]
pub(super) struct Arguments {
    #[command(flatten)]
    cascade: CascadeArguments,

    /// How to print the result
    #[arg(long, default_value = "text")]
    format: AnnotationFormat,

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
        let recipe = self.resources.recipe(self.cascade.given(), self.texts.tagged);
        texts::annotate(recipe, &self.texts.run(threads), self.format, diagnostics)
    }
}
