//! A stretch of text that one thread works on.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use osnova_text::{Alphabet, Diagnostic, Excerpt, Place};

use super::Notation;
use super::records::Frame;
use super::xml::CDATA;
use crate::overlay::{Cause, Overlay, Patch, Spelling, TagKind, View, push_with_plain_spaces};
use crate::{Annotation, Lexicon};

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

impl Before {
    /// Moves on past `text`, which is the beginning of the text that `overlay` lies on.
    pub(super) fn advance(&mut self, text: &str, overlay: &Overlay, alphabet: &Alphabet) {
        self.bytes += text.len() as u64;
        self.has_tokens = self.has_tokens || text.contains(|c| !alphabet.is_space(c));
        let mut bytes = text.len();
        let mut chars = bytecount::num_chars(text.as_bytes());
        let mut newlines = bytecount::count(text.as_bytes(), b'\n');
        // Patches are short, so a plain loop beats the vectorised counts.
        let chars_in = |part: &str| part.bytes().filter(|byte| byte & 0xC0 != 0x80).count();
        let newlines_in = |part: &str| part.bytes().filter(|&byte| byte == b'\n').count();
        for Patch { span, original, cause, .. } in overlay.patches_in(&(0..text.len())) {
            let now = &text[span.start..span.end.min(text.len())];
            bytes = bytes + original.len() - now.len();
            chars = chars + chars_in(original) - chars_in(now);
            newlines = newlines + newlines_in(original) - newlines_in(now);
            if *cause == Cause::Markup {
                self.in_cdata = original == CDATA[0];
            }
        }
        self.source_bytes += bytes as u64;
        self.chars += chars as u64;
        self.newlines += newlines;
    }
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

    /// Appends `span` as a grammar sees it: with its tags, each run of spaces as one, and in the script
    /// of the dictionaries.
    pub(crate) fn spell(&self, span: &Range<usize>, lexicon: &Lexicon, out: &mut String) {
        let start = out.len();
        self.push_spelled(span, Spelling::Internal, lexicon.alphabet(), out);
        if let Cow::Owned(respelled) = lexicon.in_own_script(&out[start..]) {
            out.replace_range(start.., &respelled);
        }
    }

    /// Like [`Self::spell`], but in the user's own script.
    pub(crate) fn show(&self, span: &Range<usize>, alphabet: &Alphabet, out: &mut String) {
        self.push_spelled(span, Spelling::Shown, alphabet, out);
    }

    /// Appends `span` with its tags, and each run of spaces as one.
    pub(crate) fn push_spelled(
        &self,
        span: &Range<usize>,
        spelling: Spelling,
        alphabet: &Alphabet,
        out: &mut String,
    ) {
        let has_script =
            || self.overlay.patches_in(span).iter().any(|patch| patch.cause == Cause::Script);
        if self.overlay.tags_in(span).is_empty()
            && (spelling == Spelling::Internal || !has_script())
        {
            return push_with_plain_spaces(out, &self.text[span.clone()], alphabet);
        }
        let mut spelled = String::with_capacity(span.len() + 64);
        self.overlay.spell(&self.text, span.clone(), self.tagged, spelling, &mut spelled);
        push_with_plain_spaces(out, &spelled, alphabet);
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
