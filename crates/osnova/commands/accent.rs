//! `osnova accent`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueEnum};
use osnova_api::internal::Notation;
use osnova_api::internal::text::{Diagnostics, Reported};
use osnova_api::internal::texts::{AccentFormat, Accenting};

use super::texts::FileArguments;

/// Write accents on the words of a text
#[derive(Debug, Args)]
#[command(group = ArgGroup::new("knowledge").args(["lang", "model"]).required(true).multiple(true))]
#[command(after_help = "Example:\n  echo 'Idem u grad.' | osnova accent --lang hr")]
pub(super) struct Arguments {
    /// A built-in language (hr) or a language folder, for its dictionaries and its rules for clitics
    #[arg(long, value_name = "CODE|DIR")]
    lang: Option<PathBuf>,

    /// What `learn accents` wrote, for the words that no dictionary has [default: one learned from the dictionaries]
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,

    /// One more dictionary of accented forms; may be repeated
    #[arg(short = 'd', long = "dict", value_name = "DICT")]
    dictionaries: Vec<PathBuf>,

    /// What the files hold [default: by each name: .conllu; .html and .xml; .jsonl; any other]
    #[arg(long, value_name = "KIND")]
    input: Option<InputKind>,

    /// Leave each accent on its own word
    #[arg(long)]
    no_shift: bool,

    /// What `learn durations` wrote, to add the duration of each syllable to JSON Lines
    #[arg(long, value_name = "FILE")]
    durations: Option<PathBuf>,

    /// How to print the result
    #[arg(long, default_value = "text")]
    format: AccentFormat,

    #[command(flatten)]
    files: FileArguments,
}

impl Arguments {
    pub(super) fn run(
        self,
        threads: Option<NonZeroUsize>,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let notation = self.input.map(|kind| match kind {
            InputKind::Conllu => Notation::Conllu,
            InputKind::Html => Notation::Page,
            InputKind::Jsonl => Notation::JsonLines,
            InputKind::Text => Notation::Plain,
        });
        let accenting = Accenting {
            language: self.lang,
            model: self.model,
            dictionaries: self.dictionaries,
            shifts: !self.no_shift,
            durations: self.durations,
            format: self.format,
        };
        accenting.print(&self.files.run(notation, threads), diagnostics)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum InputKind {
    /// CoNLL-U, by whose MULTEXT-East tags the accents are chosen
    Conllu,
    /// A page whose markup and code elements are left alone
    Html,
    /// An object with a text on each line, whose other fields are left alone
    Jsonl,
    /// Plain text
    Text,
}
