//! `osnova grammar`

mod check;
mod convert;
mod draw;
mod flatten;
mod generate;
mod test;

use std::path::PathBuf;

use clap::{Args, Subcommand};
use osnova_api::internal::authoring::GrammarTask;
use osnova_api::internal::text::{Diagnostics, Reported};

use super::output::OutputArguments;

/// Check, test, convert, draw, list and flatten grammars
#[derive(Debug, Subcommand)]
pub(super) enum Command {
    Check(check::Arguments),
    Test(test::Arguments),
    Convert(convert::Arguments),
    Draw(draw::Arguments),
    Generate(generate::Arguments),
    Flatten(flatten::Arguments),
}

impl Command {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        match self {
            Self::Check(arguments) => arguments.run(diagnostics),
            Self::Test(arguments) => arguments.run(diagnostics),
            Self::Convert(arguments) => arguments.run(diagnostics),
            Self::Draw(arguments) => arguments.run(diagnostics),
            Self::Generate(arguments) => arguments.run(diagnostics),
            Self::Flatten(arguments) => arguments.run(diagnostics),
        }
    }
}

#[derive(Debug, Args)]
struct GrammarArguments {
    /// A .grf with its subgraphs, a .rules, a .regexp or an .fst2
    #[arg(value_name = "GRAMMAR")]
    path: PathBuf,

    /// The folder of the graphs that are called as ::name
    #[arg(long, value_name = "DIR")]
    repository: Option<PathBuf>,
}

impl GrammarArguments {
    fn task(self, output: OutputArguments) -> GrammarTask {
        GrammarTask { path: self.path, repository: self.repository, output: output.output }
    }
}
