//! `osnova grammar test`

use std::path::PathBuf;

use clap::Args;
use osnova_api::internal::authoring::{self, Tested};
use osnova_api::internal::output::write_bytes;
use osnova_api::internal::text::{Diagnostics, Reported};

use crate::commands::resources::ResourceArguments;
use crate::commands::sources::resources;

/// Run the examples that are written in a grammar, and name the rules that none reaches
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova grammar test --lang sr dates.rules")]
pub(in crate::commands) struct Arguments {
    /// A grammar with lines `#example TEXT` and `#counterexample TEXT`, or a NooJ contract
    #[arg(value_name = "GRAMMAR")]
    path: PathBuf,

    /// Annotate the examples first with this grammar, .csc or .toml; may be repeated
    #[arg(long, value_name = "FILE")]
    cascade: Vec<PathBuf>,

    /// Read {S} and {form,lemma.CODES} in the examples as tags
    #[arg(long)]
    tagged: bool,

    #[command(flatten)]
    resources: ResourceArguments,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let recipe = self.resources.recipe(Some(resources(self.cascade)), self.tagged);
        let Tested { examples, passed, rules, reached } =
            authoring::test(recipe, &self.path, diagnostics)?;
        let summary =
            format!("{passed} of {examples} examples pass, and reach {reached} of {rules} rules\n");
        write_bytes(None, summary, diagnostics)
    }
}
