//! `osnova inflect`

use std::path::PathBuf;

use clap::Args;
use osnova_api::internal::dictionaries::{DictionaryTask, InflectionFormat};
use osnova_api::internal::text::{Diagnostics, Reported};

use super::output::OutputArguments;
use super::sources::SourceArguments;

/// Print all the forms of a DELAS, DELAC or NooJ dictionary
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  osnova inflect nouns.dic --paradigms Inflection --alphabet Alphabet.txt -o forms.dic"
)]
pub(super) struct Arguments {
    /// The lemmas; - is standard input
    #[arg(value_name = "SOURCE")]
    source: PathBuf,

    /// How to print the forms
    #[arg(long, default_value = "delaf")]
    format: InflectionFormat,

    #[command(flatten)]
    options: SourceArguments,

    #[command(flatten)]
    output: OutputArguments,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let task = DictionaryTask {
            path: self.source,
            settings: self.options.settings(),
            output: self.output.output,
        };
        task.inflect(self.format, diagnostics)
    }
}
