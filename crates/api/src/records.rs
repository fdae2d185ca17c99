//! What is found in a text. Each record has all that the command line's JSON has.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use osnova_annotate::stream::{Original, Piece};
use osnova_annotate::{Analysis, Readings};

use crate::Entry;

/// A stretch of text that a grammar has tagged.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Annotation {
    /// The index of its string or file among those of the [`Input`](crate::Input), from 0.
    pub document: usize,
    /// The name of its file, `file:line` in JSON Lines, or `-` for a string.
    pub file: String,
    /// The bytes of the text that it covers, in UTF-8.
    pub bytes: Range<usize>,
    /// The code points that it covers. The command line prints them as `start` and `end`.
    pub chars: Range<usize>,
    /// The text that it covers.
    pub text: String,
    /// The tag's first code, such as `LOC`. The command line prints it as `type`.
    pub kind: String,
    /// The dictionary form: `Parižanka` for `Parižankom`.
    pub lemma: Option<String>,
    /// The head of the word's family: `Pariz` for `Parižankom`.
    pub super_lemma: Option<String>,
    /// The word's place in that family, such as `female`.
    pub role: Option<String>,
    /// The tag's other codes after `+`.
    pub markers: Vec<String>,
    /// The tag's codes after `:`.
    pub inflections: Vec<String>,
}

/// A stretch of text that a grammar matches.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match {
    /// The index of its string or file among those of the [`Input`](crate::Input), from 0.
    pub document: usize,
    /// The name of its file, `file:line` in JSON Lines, or `-` for a string.
    pub file: String,
    /// The bytes of the text that it covers, in UTF-8.
    pub bytes: Range<usize>,
    /// The code points that it covers. The command line prints them as `start` and `end`.
    pub chars: Range<usize>,
    /// The text that it covers.
    pub text: String,
    /// What the grammar wrote, as [`Outputs`](crate::Outputs) asks. It is empty if outputs are ignored.
    pub output: String,
}

/// A token that is no space, or an occurrence of an entry of several words.
#[derive(Clone)]
#[non_exhaustive]
pub struct Token {
    /// The index of its string or file among those of the [`Input`](crate::Input), from 0.
    pub document: usize,
    /// The name of its file, `file:line` in JSON Lines, or `-` for a string.
    pub file: String,
    /// The bytes of the text that it covers, in UTF-8.
    pub bytes: Range<usize>,
    /// The code points that it covers. The command line prints them as `start` and `end`.
    pub chars: Range<usize>,
    /// The text that it covers.
    pub text: String,
    /// Whether it is a word that no entry covers.
    pub is_unknown: bool,
    /// Shared by the occurrences of a spelling.
    readings: Arc<Readings>,
}

impl Token {
    /// The entries that fit the token, less those that disambiguation has removed.
    pub fn readings(&self) -> Vec<Entry> {
        self.readings.entries.iter().cloned().map(Entry).collect()
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Token")
            .field("file", &self.file)
            .field("chars", &self.chars)
            .field("text", &self.text)
            .field("readings", &self.readings())
            .finish_non_exhaustive()
    }
}

/// Where a record lies in the user's own text.
struct Stretch {
    document: usize,
    file: String,
    bytes: Range<usize>,
    chars: Range<usize>,
    text: String,
}

impl Stretch {
    fn new(piece: &Piece, source: &mut Original<'_>, span: &Range<usize>) -> Self {
        let bytes = source.bytes(span);
        let (chars, text) = source.chars(span);
        Self {
            document: piece.text_index,
            file: piece.file.clone(),
            bytes: bytes.start as usize..bytes.end as usize,
            chars: chars.start as usize..chars.end as usize,
            text: text.to_owned(),
        }
    }
}

/// The annotations of a piece, but for those around text that a grammar has only inserted.
pub(crate) fn annotations(piece: &Piece, (): ()) -> Vec<Annotation> {
    let mut source = piece.source();
    let all = piece.annotations().map(|found| {
        let Stretch { document, file, bytes, chars, text } =
            Stretch::new(piece, &mut source, &found.span);
        Annotation {
            document,
            file,
            bytes,
            chars,
            text,
            kind: found.kind().into_owned(),
            lemma: found.lemma().map(Cow::into_owned),
            super_lemma: found.super_lemma().map(Cow::into_owned),
            role: found.role().map(Cow::into_owned),
            markers: found.markers().map(Cow::into_owned).collect(),
            inflections: found.inflections().map(Cow::into_owned).collect(),
        }
    });
    all.filter(|annotation| !annotation.bytes.is_empty()).collect()
}

pub(crate) fn matches(piece: &Piece, matches: Vec<osnova_annotate::Match>) -> Vec<Match> {
    let mut source = piece.source();
    let record = |found: osnova_annotate::Match| {
        let Stretch { document, file, bytes, chars, text } =
            Stretch::new(piece, &mut source, &found.span);
        Match { document, file, bytes, chars, text, output: found.output }
    };
    matches.into_iter().map(record).collect()
}

pub(crate) fn tokens(piece: &Piece, analyses: Vec<Analysis>) -> Vec<Token> {
    let mut source = piece.source();
    let record = |Analysis { span, readings, is_unknown }| {
        let Stretch { document, file, bytes, chars, text } =
            Stretch::new(piece, &mut source, &span);
        Token { document, file, bytes, chars, text, is_unknown, readings }
    };
    analyses.into_iter().map(record).collect()
}
