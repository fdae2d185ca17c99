//! `osnova fst apply`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgGroup, Args};
use osnova_api::internal::networks::{Application, Tape};
use osnova_api::internal::text::{Diagnostics, Encoding, Reported};

use super::NetworkArguments;
use crate::commands::output::OutputArguments;

/// Apply a transducer to each line, and print as flookup does
#[derive(Debug, Args)]
#[command(group = ArgGroup::new("direction").required(true))]
#[command(after_help = "Example:\n  echo watches | osnova fst apply --up english.osn")]
pub(in crate::commands) struct Arguments {
    /// From the lower side to the upper: analyse
    #[arg(long, group = "direction")]
    up: bool,

    /// From the upper side to the lower: generate, or rewrite
    #[arg(long, group = "direction")]
    down: bool,

    #[command(flatten)]
    network: NetworkArguments,

    /// Files with a word on each line; - is standard input
    #[arg(value_name = "WORDS", default_value = "-")]
    words: Vec<PathBuf>,

    /// Give only the N cheapest outputs of each word
    #[arg(long, value_name = "N")]
    best: Option<NonZeroUsize>,

    /// Show the word after each rule of a cascade
    #[arg(long)]
    trace: bool,

    /// Answer each line of UTF-8 at once, as on a terminal
    #[arg(long, conflicts_with = "encoding")]
    line_buffered: bool,

    /// The encoding of the words, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,

    #[command(flatten)]
    output: OutputArguments,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let application = Application {
            input: if self.up { Tape::Lower } else { Tape::Upper },
            words: self.words,
            encoding: self.encoding,
            best: self.best,
            traces: self.trace,
            is_line_buffered: self.line_buffered,
            output: self.output.output,
        };
        self.network.file().apply(&application, diagnostics)
    }
}
