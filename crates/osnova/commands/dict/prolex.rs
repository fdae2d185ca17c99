//! `osnova dict prolex`

use clap::Args;
use osnova_api::internal::dictionaries::{ProlexFormat, prolex};
use osnova_api::internal::text::{Diagnostics, Reported};

use crate::commands::output::OutputArguments;
use crate::commands::vocabulary::VocabularyArguments;

/// Print the families of super-lemmas in Prolex's levels: pivot, prolexeme, aliases, derivatives, instances
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova dict prolex --lang sr --alias cyrillic -o names.xml")]
pub(in crate::commands) struct Arguments {
    /// How to print them [default: csv if the output is named .csv, else xml]
    #[arg(long)]
    format: Option<ProlexFormat>,

    /// Add the names in this script as aliases, with their derivatives; may be repeated
    #[arg(long = "alias", value_name = "SCRIPT")]
    scripts: Vec<String>,

    #[command(flatten)]
    vocabulary: VocabularyArguments,

    #[command(flatten)]
    output: OutputArguments,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let language = self.vocabulary.load(diagnostics)?;
        prolex(&language, &self.scripts, self.format, self.output.path(), diagnostics)
    }
}
