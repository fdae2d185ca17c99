//! `osnova dict`

mod build;
mod exchange;
mod inspect;
mod prolex;
mod stats;

use std::path::PathBuf;

use clap::{Args, Subcommand};
use osnova_api::internal::dictionaries::DictionaryTask;
use osnova_api::internal::text::{Diagnostics, Reported};

use super::output::OutputArguments;
use super::sources::SourceArguments;
pub(super) use exchange::TableArguments;

/// Compile, check, search and convert dictionaries
#[derive(Debug, Subcommand)]
pub(super) enum Command {
    Compile(build::Compile),
    Dump(inspect::Dump),
    Check(build::Check),
    Search(inspect::Search),
    Diff(inspect::Diff),
    Stats(stats::Arguments),
    Propose(build::Propose),
    Import(exchange::Import),
    Export(exchange::Export),
    Prolex(prolex::Arguments),
}

impl Command {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        match self {
            Self::Compile(arguments) => arguments.run(diagnostics),
            Self::Dump(arguments) => arguments.run(diagnostics),
            Self::Check(arguments) => arguments.run(diagnostics),
            Self::Search(arguments) => arguments.run(diagnostics),
            Self::Diff(arguments) => arguments.run(diagnostics),
            Self::Stats(arguments) => arguments.run(diagnostics),
            Self::Propose(arguments) => arguments.run(diagnostics),
            Self::Import(arguments) => arguments.run(diagnostics),
            Self::Export(arguments) => arguments.run(diagnostics),
            Self::Prolex(arguments) => arguments.run(diagnostics),
        }
    }
}

/// One dictionary to read, and where to print.
#[derive(Debug, Args)]
struct DictionaryArguments {
    /// A source, a Unitex .bin or an .osn
    #[arg(value_name = "DICT")]
    path: PathBuf,

    #[command(flatten)]
    options: SourceArguments,

    #[command(flatten)]
    output: OutputArguments,
}

impl DictionaryArguments {
    fn task(self) -> DictionaryTask {
        DictionaryTask {
            path: self.path,
            settings: self.options.settings(),
            output: self.output.output,
        }
    }
}
