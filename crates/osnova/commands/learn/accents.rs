//! `osnova learn accents`

use std::path::PathBuf;

use clap::Args;
use osnova_api::internal::text::{Diagnostics, Reported};
use osnova_api::internal::{PROSODY_LANGUAGE, learn};

/// Make a model of the place and type of a word's accent, and of the lengths after it
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  osnova learn accents words.tsv -o accents.osn\n  osnova accent --lang hr --model accents.osn story.txt"
)]
pub(in crate::commands) struct Arguments {
    /// A table with the columns plain and accented
    table: PathBuf,

    /// The model to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// Print how well the model does on another such table
    #[arg(long, value_name = "TABLE")]
    test: Option<PathBuf>,

    /// The language whose marks and rules of placement hold
    #[arg(long, value_name = "CODE|DIR", default_value = PROSODY_LANGUAGE)]
    lang: PathBuf,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        learn::accents(&self.table, self.test.as_deref(), &self.lang, &self.output, diagnostics)
    }
}
