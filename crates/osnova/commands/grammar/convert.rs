//! `osnova grammar convert`

use clap::Args;
use osnova_api::internal::authoring::GrammarNotation;
use osnova_api::internal::text::{Diagnostics, Reported};

use super::GrammarArguments;
use crate::commands::output::OutputArguments;

/// Write graphs as rule text, or rule text as Unitex graphs
#[derive(Debug, Args)]
#[command(after_help = "Examples:\n  osnova grammar convert Sentence.grf -o sentence.rules\n  \
    osnova grammar convert places.rules -o graphs/places.grf")]
pub(in crate::commands) struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,

    /// [default: by the extension of the output, or else the notation that GRAMMAR is not in]
    #[arg(long)]
    format: Option<GrammarNotation>,

    /// Replace files beside the output that have the names of subgraphs
    #[arg(long)]
    force: bool,

    #[command(flatten)]
    output: OutputArguments,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        self.grammar.task(self.output).convert(self.format, self.force, diagnostics)
    }
}
