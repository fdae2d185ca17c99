//! The `fst` commands that describe a network.

use clap::Args;
use osnova_api::internal::networks::Tape;
use osnova_api::internal::text::{Diagnostics, Reported};

use super::NetworkArguments;
use crate::commands::output::OutputArguments;

/// Print a network's size, symbols and properties
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova fst info english.osn")]
pub(in crate::commands) struct Info {
    #[command(flatten)]
    network: NetworkArguments,

    #[command(flatten)]
    output: OutputArguments,
}

impl Info {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let rows = self.network.file().describe(diagnostics)?;
        let lines = rows.iter().map(|(name, value)| format!("{name}: {value}\n"));
        self.output.write(String::from_iter(lines), diagnostics)
    }
}

/// List a network's words or pairs: the cheapest first, or the shortest if there is no end of them
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova fst words english.osn --side lower -n 20")]
pub(in crate::commands) struct Words {
    #[command(flatten)]
    network: NetworkArguments,

    /// List the words of one side
    #[arg(long)]
    side: Option<Tape>,

    /// How many to list [default: all, or 100 of a cyclic network]
    #[arg(short = 'n', long, value_name = "N")]
    count: Option<usize>,

    #[command(flatten)]
    output: OutputArguments,
}

impl Words {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        self.network.file().words(self.side, self.count, self.output.path(), diagnostics)
    }
}
