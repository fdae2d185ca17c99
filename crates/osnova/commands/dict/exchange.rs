//! `osnova dict import` and `export`

use std::path::PathBuf;

use clap::Args;
use osnova_api::internal::dictionaries::{self, Columns, ExchangeFormat, TableSettings, TagScheme};
use osnova_api::internal::text::{Diagnostics, Encoding, Reported};

use super::DictionaryArguments;
use crate::commands::output::OutputArguments;

#[derive(Debug, Args)]
pub(in crate::commands) struct TableArguments {
    /// The order of a table's columns, such as lemma,form,tag [default: its header's, or the format's]
    #[arg(long, value_name = "LIST")]
    columns: Option<Columns>,

    /// The notation of a table's tags: dela, apertium, unimorph, multext or conllu [default: the format's, or detected]
    #[arg(long, value_name = "NAME")]
    tags: Option<TagScheme>,
}

impl TableArguments {
    pub(in crate::commands) fn settings(&self) -> TableSettings {
        TableSettings { columns: self.columns, tags: self.tags }
    }
}

/// Turn another project's lexicon into a DELAF, or into an .osn if -o names one
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova dict import slv.tsv --format unimorph -o slv.dic")]
pub(in crate::commands) struct Import {
    /// The lexicon; - is standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,

    /// The file's format [default: by its extension, or else a table]
    #[arg(long)]
    format: Option<ExchangeFormat>,

    #[command(flatten)]
    table: TableArguments,

    /// The file's encoding, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,

    #[command(flatten)]
    output: OutputArguments,
}

impl Import {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        dictionaries::import(
            &self.file,
            self.format,
            self.table.settings(),
            self.encoding,
            self.output.path(),
            diagnostics,
        )
    }
}

/// Write a dictionary for another program
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova dict export words.dic -o words.bin")]
pub(in crate::commands) struct Export {
    #[command(flatten)]
    dictionary: DictionaryArguments,

    /// The format [default: by the output's extension, or else tsv]
    #[arg(long)]
    format: Option<ExchangeFormat>,

    #[command(flatten)]
    table: TableArguments,
}

impl Export {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        self.dictionary.task().export(self.format, self.table.settings(), diagnostics)
    }
}
