//! `osnova learn paradigms`

use std::path::PathBuf;

use clap::Args;
use osnova_api::internal::learn;
use osnova_api::internal::text::{Diagnostics, Encoding, Reported};

use crate::commands::dict::TableArguments;

/// Find the stems and classes of a list of forms, and write them as a dictionary and rules
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  osnova learn paradigms forms.tsv -o learned\n  osnova inflect learned/lexicon.dic --format tsv"
)]
pub(in crate::commands) struct Arguments {
    /// Rows of a form, a lemma and a tag, or a CoNLL-U corpus; - is standard input
    #[arg(value_name = "LEXICON")]
    lexicon: PathBuf,

    /// The folder for lexicon.dic and paradigms.rules
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    #[command(flatten)]
    table: TableArguments,

    /// The lexicon's encoding, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        learn::paradigms(
            &self.lexicon,
            self.table.settings(),
            self.encoding,
            &self.output,
            diagnostics,
        )
    }
}
