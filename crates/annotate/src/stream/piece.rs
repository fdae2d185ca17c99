//! A stretch of text that one thread works on.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use osnova_text::{Alphabet, Diagnostic, Excerpt, Place, TokenKind, Tokenizer};

use super::Notation;
use super::records::Frame;
use crate::Annotation;
use crate::overlay::{Cause, Overlay, Spelling, TagKind, View, push_with_plain_spaces};

/// A piece of a text, between margins that repeat the ends of its neighbours.
#[derive(Clone, Debug, Default)]
pub struct Piece {
    /// The name of the text.
    pub file: String,
    /// Which of the texts it is from.
    pub text_index: usize,
    /// The piece with its margins, as earlier passes have left it. It begins at a token boundary.
    pub text: String,
    /// The piece itself: it answers for whatever begins here.
    pub own: Range<usize>,
    /// Whether braces enclose tags.
    pub tagged: bool,
    /// Whether it is the first piece of its text.
    pub is_first: bool,
    /// Whether it is the last one.
    pub is_last: bool,
    /// What the user's file holds.
    pub notation: Notation,
    /// The rest of its line of JSON Lines, if that is kept.
    pub(crate) frame: Option<Arc<Frame>>,
    /// Whether marks end its sentences. Otherwise line ends do.
    pub(crate) has_sentences: bool,
    pub(crate) overlay: Overlay,
    /// What precedes `text`.
    pub(crate) before: Before,
    /// Whether nothing follows `text`.
    pub(crate) reaches_end: bool,
}

/// The measures of a beginning of a text.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Before {
    pub(crate) bytes: u64,
    pub(crate) has_tokens: bool,
    /// The bytes of the user's own text, in which the fields below count too.
    pub(crate) source_bytes: u64,
    pub(crate) chars: u64,
    pub(crate) newlines: usize,
    pub(crate) in_cdata: bool,
}

impl Piece {
    /// The user's own text of this piece.
    pub fn source(&self) -> Original<'_> {
        let view = View::source(&self.text, &self.overlay.patches);
        Original {
            is_ascii: view.text.is_ascii(),
            view,
            before: self.before,
            byte: 0,
            char: self.before.chars,
        }
    }

    /// The annotations that begin in the piece, by their start; an outer one comes before those inside it.
    pub fn annotations(&self) -> impl Iterator<Item = Annotation<'_>> {
        self.overlay.tags_in(&self.own).iter().filter_map(|tag| match &tag.kind {
            TagKind::Annotation(tail) => Some(Annotation { span: tag.span.clone(), tail }),
            TagKind::Sentence | TagKind::Stop => None,
        })
    }

    /// Where the overlay that the piece answers for ends. The last piece also has the markup at the very end.
    pub(crate) fn overlay_end(&self) -> usize {
        self.own.end + usize::from(self.is_last)
    }

    /// Appends `span` as a grammar's output shows it: with its tags, and each run of spaces as one.
    pub(crate) fn spell(&self, span: &Range<usize>, alphabet: &Alphabet, out: &mut String) {
        if self.overlay.tags_in(span).is_empty() {
            return push_with_plain_spaces(out, &self.text[span.clone()], alphabet);
        }
        let mut spelled = String::new();
        self.overlay.spell(&self.text, span.clone(), self.tagged, Spelling::Internal, &mut spelled);
        push_with_plain_spaces(out, &spelled, alphabet);
    }

    /// Like [`Self::spell`], but in the user's own script.
    pub(crate) fn show(&self, span: &Range<usize>, alphabet: &Alphabet, out: &mut String) {
        if !self.overlay.patches_in(span).iter().any(|patch| patch.cause == Cause::Script) {
            return self.spell(span, alphabet, out);
        }
        let mut shown = String::new();
        self.overlay.spell(&self.text, span.clone(), self.tagged, Spelling::Shown, &mut shown);
        push_with_plain_spaces(out, &shown, alphabet);
    }

    /// The tag that covers exactly `span`, in Unitex's notation.
    pub(crate) fn tag_at(&self, span: &Range<usize>, alphabet: &Alphabet) -> Option<Cow<'_, str>> {
        let text = &self.text[span.clone()];
        match self.overlay.tags_in(span).first() {
            Some(tag) if tag.span == *span && matches!(tag.kind, TagKind::Annotation(_)) => {
                let mut spelled = String::new();
                self.spell(span, alphabet, &mut spelled);
                Some(spelled.into())
            }
            _ if !text.starts_with('{') => None,
            _ => {
                let token = Tokenizer { alphabet, tagged: self.tagged }.first(text);
                (token == Some((TokenKind::Tag, text))).then_some(text.into())
            }
        }
    }

    /// Places a message at `offset`.
    pub(crate) fn report_at(&self, offset: usize, message: Diagnostic) -> Diagnostic {
        let view = View::source(&self.text, &self.overlay.patches);
        let (before, after) = view.text.split_at(view.span(&(offset..offset)).start);
        let line = self.before.newlines + before.matches('\n').count() + 1;
        let text: String =
            after.chars().take_while(|c| !matches!(c, '\n' | '\r')).take(60).collect();
        let excerpt = Excerpt { span: 0..text.find(' ').unwrap_or(text.len()), text };
        message.at(Place { file: self.file.clone(), line: Some(line), excerpt: Some(excerpt) })
    }
}

/// The user's own text of a piece. Its methods take spans of [`Piece::text`].
#[derive(Debug)]
pub struct Original<'a> {
    view: View<'a>,
    before: Before,
    is_ascii: bool,
    byte: usize,
    char: u64,
}

impl Original<'_> {
    /// The bytes of the whole text, as UTF-8, that `span` stands for.
    pub fn bytes(&self, span: &Range<usize>) -> Range<u64> {
        let span = self.view.span(span);
        self.before.source_bytes + span.start as u64..self.before.source_bytes + span.end as u64
    }

    /// The code points that `span` stands for, and their text. It counts from the last span asked
    /// for, so it is quick on spans that come in order.
    pub fn chars(&mut self, span: &Range<usize>) -> (Range<u64>, &str) {
        let span = self.view.span(span);
        let text = &*self.view.text;
        let count = |range: Range<usize>| {
            (if self.is_ascii {
                range.len()
            } else {
                bytecount::num_chars(&text.as_bytes()[range])
            }) as u64
        };
        let start = if span.start >= self.byte {
            self.char + count(self.byte..span.start)
        } else {
            self.char - count(span.start..self.byte)
        };
        let end = start + count(span.clone());
        self.byte = span.start;
        self.char = start;
        (start..end, &text[span])
    }
}
