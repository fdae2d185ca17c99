//! `osnova learn durations`

use std::path::PathBuf;

use clap::Args;
use osnova_api::internal::text::{Diagnostics, Reported};
use osnova_api::internal::{PROSODY_LANGUAGE, learn};

/// Make a model of the durations of syllables from aligned speech, and print their statistics
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova learn durations speech/ -o durations.osn")]
pub(in crate::commands) struct Arguments {
    /// TextGrids, tables of phones and of words, or a folder with phones.tsv or with TextGrids
    #[arg(value_name = "SPEECH", required = true)]
    paths: Vec<PathBuf>,

    /// The model to write, which is learned from all clips
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Measure errors on every Nth clip, with models learned from the others
    #[arg(long, value_name = "N", default_value = "5", value_parser = clap::value_parser!(u16).range(2..))]
    test_every: u16,

    /// The language whose syllables and phones these are
    #[arg(long, value_name = "CODE|DIR", default_value = PROSODY_LANGUAGE)]
    lang: PathBuf,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        learn::durations(
            &self.paths,
            self.test_every.into(),
            &self.lang,
            self.output.as_deref(),
            diagnostics,
        )
    }
}
