//! `osnova grammar generate`

use clap::{Args, ValueEnum};
use osnova_api::Outputs;
use osnova_api::internal::text::{Diagnostics, Reported};

use super::GrammarArguments;
use crate::commands::output::OutputArguments;

/// List a grammar's paths, the shortest first
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  osnova grammar generate Dnum.grf --outputs merge -n 5000 -o numbers.dic"
)]
pub(in crate::commands) struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,

    /// The most lines to list
    #[arg(short = 'n', long, value_name = "N", default_value_t = 1000)]
    count: usize,

    /// What becomes of the outputs
    #[arg(long, default_value = "ignore")]
    outputs: OutputsName,

    #[command(flatten)]
    output: OutputArguments,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let outputs = match self.outputs {
            OutputsName::Ignore => Outputs::Ignore,
            OutputsName::Merge => Outputs::Merge,
            OutputsName::Replace => Outputs::Replace,
        };
        self.grammar.task(self.output).generate(self.count, outputs, diagnostics)
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum OutputsName {
    /// The text alone
    Ignore,
    /// The text with the outputs in it; a dictionary graph gives DELAF lines
    Merge,
    /// The outputs alone
    Replace,
}
