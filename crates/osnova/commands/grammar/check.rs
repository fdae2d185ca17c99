//! `osnova grammar check`

use std::path::PathBuf;

use clap::Args;
use osnova_api::internal::authoring::{self, Checked};
use osnova_api::internal::output::write_bytes;
use osnova_api::internal::text::{Diagnostics, Reported};

use crate::commands::resources::ResourceArguments;
use crate::commands::sources::resources;

/// Report a grammar's faults, its unused rules, and the codes that no dictionary holds
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova grammar check --lang sr dates.rules")]
pub(in crate::commands) struct Arguments {
    /// The grammars
    #[arg(value_name = "GRAMMAR", required = true)]
    paths: Vec<PathBuf>,

    /// An earlier grammar, .csc or .toml, whose tags these may ask for; may be repeated
    #[arg(long, value_name = "FILE")]
    cascade: Vec<PathBuf>,

    /// Fail on a warning too
    #[arg(long)]
    strict: bool,

    #[command(flatten)]
    resources: ResourceArguments,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let recipe = self.resources.recipe(Some(resources(self.cascade)), false);
        let all = authoring::check(recipe, &self.paths, self.strict, diagnostics)?;
        let line = |Checked { path, rules, states }| {
            format!("{}: rules {rules}, states {states}\n", path.display())
        };
        write_bytes(None, String::from_iter(all.into_iter().map(line)), diagnostics)
    }
}
