//! `osnova grammar flatten`

use clap::{Args, value_parser};
use osnova_api::internal::authoring::FlatFormat;
use osnova_api::internal::text::{Diagnostics, Reported};

use super::GrammarArguments;
use crate::commands::output::OutputArguments;

/// Replace every call by what it calls, which leaves one transducer
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova grammar flatten Dnum.grf -o flat.grf")]
pub(in crate::commands) struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,

    /// How often to follow a recursive call that does not end its path
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = value_parser!(u16).range(..=1000))]
    depth: u16,

    /// [default: by the extension of the output, or else grf]
    #[arg(long)]
    format: Option<FlatFormat>,

    #[command(flatten)]
    output: OutputArguments,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        self.grammar.task(self.output).flatten(self.depth.into(), self.format, diagnostics)
    }
}
