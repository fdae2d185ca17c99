//! `osnova grammar draw`

use clap::Args;
use osnova_api::internal::text::{Diagnostics, Reported};

use super::GrammarArguments;
use crate::commands::output::OutputArguments;

/// Draw a grammar as SVG, in the look of Unitex's graphs
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova grammar draw Sentence.grf -o sentence.svg")]
pub(in crate::commands) struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,

    /// Draw only this rule or subgraph [default: the main one and all that it calls]
    #[arg(long, value_name = "NAME")]
    rule: Option<String>,

    #[command(flatten)]
    output: OutputArguments,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        self.grammar.task(self.output).draw(self.rule.as_deref(), diagnostics)
    }
}
