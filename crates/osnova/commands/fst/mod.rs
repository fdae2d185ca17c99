//! `osnova fst`

mod apply;
mod convert;
mod inspect;

use std::path::PathBuf;

use clap::{Args, Subcommand};
use osnova_api::internal::networks::{NetworkFile, default_limit};
use osnova_api::internal::text::{Diagnostics, Reported};

/// Compile, apply and inspect transducers
#[derive(Debug, Subcommand)]
pub(super) enum Command {
    Compile(convert::Compile),
    Apply(apply::Arguments),
    Info(inspect::Info),
    Words(inspect::Words),
    Draw(convert::Draw),
    Import(convert::Import),
    Export(convert::Export),
}

impl Command {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        match self {
            Self::Compile(arguments) => arguments.run(diagnostics),
            Self::Apply(arguments) => arguments.run(diagnostics),
            Self::Info(arguments) => arguments.run(diagnostics),
            Self::Words(arguments) => arguments.run(diagnostics),
            Self::Draw(arguments) => arguments.run(diagnostics),
            Self::Import(arguments) => arguments.run(diagnostics),
            Self::Export(arguments) => arguments.run(diagnostics),
        }
    }
}

#[derive(Debug, Args)]
struct NetworkArguments {
    /// An .osn file, one that foma saved, AT&T text, or a source to compile
    #[arg(value_name = "FILE")]
    file: PathBuf,

    #[command(flatten)]
    limit: LimitArguments,
}

impl NetworkArguments {
    fn file(self) -> NetworkFile {
        self.limit.with(self.file)
    }
}

#[derive(Debug, Args)]
struct LimitArguments {
    /// The most states and arcs that one operation may build
    #[arg(long, value_name = "N", default_value_t = default_limit(), display_order = 95)]
    limit: usize,
}

impl LimitArguments {
    fn with(self, path: PathBuf) -> NetworkFile {
        NetworkFile { path, limit: self.limit }
    }
}
