//! The options that name texts.

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use osnova_api::internal::text::Encoding;
use osnova_api::internal::texts::Run;
use osnova_api::internal::{InputOptions, Notation};

use super::output::OutputArguments;
use super::progress;

/// What every command that reads texts takes.
#[derive(Debug, Args)]
pub(super) struct FileArguments {
    /// The texts to read, which may be gzipped: files, folders, or - for standard input [default: -]
    #[arg(value_name = "TEXT")]
    paths: Vec<PathBuf>,

    /// The encoding of the texts, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,

    /// The field that holds the text in JSON Lines; implies --input jsonl [default: text]
    #[arg(long, value_name = "NAME")]
    field: Option<String>,

    #[command(flatten)]
    pub(super) output: OutputArguments,
}

impl FileArguments {
    pub(super) fn run(self, notation: Option<Notation>, threads: Option<NonZeroUsize>) -> Run {
        // Results that scroll by on the terminal would tear the bar, and show progress themselves.
        let has_room = io::stderr().is_terminal()
            && (self.output.output.is_some() || !io::stdout().is_terminal());
        let options = InputOptions {
            encoding: self.encoding,
            notation,
            field: self.field,
            threads,
            progress: has_room.then_some(progress::show),
        };
        Run { input: options.read(self.paths), output: self.output.output }
    }
}

/// What the commands that search texts take.
#[derive(Debug, Args)]
pub(super) struct TextArguments {
    #[command(flatten)]
    pub(super) files: FileArguments,

    /// What the files hold [default: by each name: .xml, .tei and .xhtml; .jsonl and .ndjson; any other]
    #[arg(long, value_name = "KIND")]
    input: Option<InputKind>,

    /// Read {S} and {form,lemma.CODES} in the texts as tags, as in a .snt file
    #[arg(long)]
    pub(super) tagged: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum InputKind {
    /// A document whose markup is kept
    Xml,
    /// An object with a text on each line
    Jsonl,
    /// Plain text
    Text,
}

impl TextArguments {
    pub(super) fn run(self, threads: Option<NonZeroUsize>) -> Run {
        let notation = self.input.map(|kind| match kind {
            InputKind::Xml => Notation::Xml,
            InputKind::Jsonl => Notation::JsonLines,
            InputKind::Text => Notation::Plain,
        });
        self.files.run(notation, threads)
    }
}
