//! `osnova learn patterns`

use std::path::PathBuf;

use clap::Args;
use osnova_api::internal::learn;
use osnova_api::internal::text::{Diagnostics, Reported};

use crate::commands::hyphenation_rules::MinimaArguments;

/// Make hyphenation patterns for TeX or LibreOffice from hyphenated words
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  osnova hyphenate --lang sr words.txt | osnova learn patterns - -o hyph_sr.dic"
)]
pub(in crate::commands) struct Arguments {
    /// A word on each line, with - at its breaks; the plain word and a tab may come before it
    list: PathBuf,

    /// The file to write: for LibreOffice if it is named .dic, or else for TeX
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    #[command(flatten)]
    minima: MinimaArguments,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        learn::patterns(&self.list, &self.minima.settings(), &self.output, diagnostics)
    }
}
