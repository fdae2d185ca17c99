//! What a match writes.

use std::borrow::Cow;
use std::ops::Range;

use crate::Lexicon;
use crate::stream::Piece;

/// A part of what a match writes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Written<'a> {
    /// The grammar's own text, which alone can spell a tag.
    Output(Cow<'a, str>),
    /// A form, lemma or value, in which a brace or a comma is no part of a tag.
    Quoted(Cow<'a, str>),
    /// The matched text between two outputs, in bytes of the piece.
    Matched(Range<usize>),
    /// The text of a variable.
    Copy(Range<usize>),
    /// NooJ's `<`.
    TagStart,
    /// NooJ's `>`.
    TagEnd,
}

impl Written<'_> {
    /// Appends it as text, with each run of spaces as one space.
    pub(crate) fn print(&self, piece: &Piece, lexicon: &Lexicon, out: &mut String) {
        match self {
            Self::Output(text) | Self::Quoted(text) => out.push_str(text),
            Self::Matched(span) | Self::Copy(span) => piece.spell(span, lexicon, out),
            Self::TagStart => out.push('<'),
            Self::TagEnd => out.push('>'),
        }
    }
}

pub(crate) fn print(writing: &[Written<'_>], piece: &Piece, lexicon: &Lexicon) -> String {
    let mut text = String::with_capacity(64);
    writing.iter().for_each(|written| written.print(piece, lexicon, &mut text));
    text
}
