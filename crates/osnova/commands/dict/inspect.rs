//! The `dict` commands that list entries.

use std::path::PathBuf;

use clap::{ArgGroup, Args};
use osnova_api::internal::dictionaries::{Query, Searched};
use osnova_api::internal::text::{Diagnostics, Reported};

use super::DictionaryArguments;
use crate::commands::output::OutputArguments;
use crate::commands::sources::SourceArguments;

/// Print every entry as a DELAF line
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova dict dump dela-en-public.bin -o english.dic")]
pub(in crate::commands) struct Dump {
    #[command(flatten)]
    dictionary: DictionaryArguments,

    /// Copy the uneven escapes of Unitex's Uncompress, to compare with its output
    #[arg(long)]
    as_unitex: bool,
}

impl Dump {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        self.dictionary.task().dump(self.as_unitex, diagnostics)
    }
}

/// Print the entries that meet every condition
#[derive(Debug, Args)]
#[command(group = ArgGroup::new("condition").required(true).multiple(true))]
#[command(after_help = "Example:\n  osnova dict search words.osn --ending ost --mask 'N+Hum:p'")]
pub(in crate::commands) struct Search {
    /// A source, a Unitex .bin or an .osn
    #[arg(value_name = "DICT", required_unless_present = "lang")]
    path: Option<PathBuf>,

    /// Search all the dictionaries of a built-in language or a language folder
    #[arg(long, value_name = "CODE|DIR", conflicts_with = "path")]
    lang: Option<PathBuf>,

    /// The form, exactly
    #[arg(long, group = "condition", allow_hyphen_values = true)]
    form: Option<String>,

    /// The lemma, exactly
    #[arg(long, group = "condition", allow_hyphen_values = true)]
    lemma: Option<String>,

    /// How the form ends
    #[arg(long, group = "condition", allow_hyphen_values = true)]
    ending: Option<String>,

    /// A mask, or only a marker: N+Hum:p, Hum, +Super=Pariz
    #[arg(short = 'e', long, group = "condition")]
    mask: Option<String>,

    #[command(flatten)]
    options: SourceArguments,

    #[command(flatten)]
    output: OutputArguments,
}

impl Search {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let searched = match self.lang {
            Some(name) => Searched::Language(name),
            None => Searched::Dictionary(self.path.unwrap_or_default()),
        };
        let query =
            Query { form: self.form, lemma: self.lemma, ending: self.ending, mask: self.mask };
        query.print(searched, self.options.settings(), self.output.path(), diagnostics)
    }
}

/// Print the readings that only DICT has after -, and those that only NEW has after +
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova dict diff words.bin words.dic")]
pub(in crate::commands) struct Diff {
    #[command(flatten)]
    dictionary: DictionaryArguments,

    /// The dictionary to compare it with
    #[arg(value_name = "NEW")]
    new: PathBuf,
}

impl Diff {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        self.dictionary.task().diff(&self.new, diagnostics)
    }
}
