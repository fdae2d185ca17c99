//! Where a text comes from, and how it is read.

use std::io;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use osnova_text::Encoding;

/// Fills a buffer, as [`io::Read::read`] does.
pub type ReadFn<'a> = dyn Fn(&mut [u8]) -> io::Result<usize> + Sync + 'a;

/// Where a text comes from.
#[derive(Clone)]
pub enum Text<'a> {
    /// A file. It is tagged if its name ends in `.snt`.
    File(PathBuf),
    /// Standard input, named `-`.
    Stdin,
    /// Decoded text, named `-`.
    Memory(&'a str),
    /// Bytes that are read as a file of that name would be.
    Stream {
        /// The name, for results and messages.
        name: &'a Path,
        /// Gives the bytes.
        read: &'a ReadFn<'a>,
    },
}

impl Text<'_> {
    /// What results and messages call it.
    pub fn name(&self) -> &Path {
        match self {
            Self::File(path) => path,
            Self::Stream { name, .. } => name,
            Self::Stdin | Self::Memory(_) => Path::new("-"),
        }
    }

    /// Whether its name says that braces enclose tags.
    pub fn is_named_as_tagged(&self) -> bool {
        self.extension() == "snt"
    }

    /// What it holds, by `settings` or else by its name.
    pub fn notation(&self, settings: &Settings<'_>) -> Notation {
        match self {
            Self::Memory(_) => Notation::Plain,
            _ => settings.notation.unwrap_or_else(|| (settings.notation_of)(&self.extension())),
        }
    }

    /// The extension of its name in small letters, before any `.gz`.
    fn extension(&self) -> String {
        let name = self.name().file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let parts = name.trim_end_matches(".gz").rsplit_once('.');
        parts.map_or("", |(_, extension)| extension).to_owned()
    }
}

/// What a file holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    /// One text.
    #[default]
    Plain,
    /// One document, whose character data is the text.
    Xml,
    /// An object with a text on each line.
    JsonLines,
    /// HTML or XML, which the job gets as it is written, in one piece.
    Page,
    /// A treebank, which the job gets as it is written, in one piece.
    Conllu,
}

impl Notation {
    /// The notation that a search takes a file with this extension to have.
    pub fn of_extension(extension: &str) -> Self {
        match extension {
            "xml" | "tei" | "xhtml" => Self::Xml,
            "jsonl" | "ndjson" => Self::JsonLines,
            _ => Self::Plain,
        }
    }
}

/// How texts are read. Results depend on neither `threads` nor `piece_bytes`.
#[derive(Clone, Copy, Debug)]
pub struct Settings<'a> {
    /// The encoding, which is detected if it is not given.
    pub encoding: Option<Encoding>,
    /// The notation of every file. If it is not given, `notation_of` tells.
    pub notation: Option<Notation>,
    /// The notation of a file, by its extension in small letters.
    pub notation_of: fn(&str) -> Notation,
    /// The field that holds the text in JSON Lines.
    pub field: &'a str,
    /// Whether a piece of JSON Lines keeps the rest of its line, for a job that writes the text anew.
    pub keeps_records: bool,
    /// Whether braces enclose tags in every text.
    pub tagged: bool,
    /// Whether the sentence grammar runs on tagged text too, which has marks of its own.
    pub splits_tagged: bool,
    /// Whether a piece ends with a paragraph where it can, for a job that sees only its own piece.
    pub keeps_paragraphs: bool,
    /// How many pieces are worked on at once, at most. By default, one for each core.
    pub threads: Option<NonZeroUsize>,
    /// The size of a piece, without its margins.
    pub piece_bytes: usize,
    /// Is told what share of the input has been read, if that is files alone, and 1 at the end.
    pub progress: Option<fn(f64)>,
}

impl Default for Settings<'_> {
    fn default() -> Self {
        Self {
            encoding: None,
            notation: None,
            notation_of: Notation::of_extension,
            field: "text",
            keeps_records: false,
            tagged: false,
            splits_tagged: true,
            keeps_paragraphs: false,
            threads: None,
            piece_bytes: 512 * 1024,
            progress: None,
        }
    }
}
