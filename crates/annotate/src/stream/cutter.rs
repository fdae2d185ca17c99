//! Cutting one text into pieces: a sliding window with overlap.
//!
//! A piece answers for whatever begins in it, and has a margin on each side, so that it also sees all
//! of such a match and its left context. No cut falls inside a token or a tag. The margins cost about a
//! tenth more copying, and they are why a match and a left context have a greatest length.

use std::sync::Arc;

use osnova_text::{Diagnostic, MAX_TAG_BYTES, TokenKind, Tokenizer};

use super::feed::Messages;
use super::piece::Before;
use super::records::Frame;
use super::{MAX_LEFT_CONTEXT_BYTES, MAX_MATCH_BYTES, Notation, Piece};
use crate::overlay::Draft;

/// Enough for a left context, and for a multi-word entry that ends in it.
const LEFT_MARGIN: usize = MAX_LEFT_CONTEXT_BYTES + 4096;

/// Enough to hold whole every token that a match may cover, and to see where it ends.
const RIGHT_MARGIN: usize = MAX_MATCH_BYTES + MAX_TAG_BYTES + 8;

/// What a cutter keeps back until more text comes: the margin, and room to move the cut to a clear place.
pub(super) const HELD_BACK: usize = RIGHT_MARGIN + 2 * MAX_TAG_BYTES;

/// A buffer that has grown past this is not used again, since a long cascade has many cutters.
const KEPT_BYTES: usize = 2 * 1024 * 1024;

/// What all the pieces of one text have in common.
#[derive(Clone)]
pub(super) struct Heading<'a> {
    pub(super) name: String,
    pub(super) text_index: usize,
    pub(super) notation: Notation,
    pub(super) frame: Option<Arc<Frame>>,
    pub(super) tokenizer: Tokenizer<'a>,
    pub(super) has_sentences: bool,
    pub(super) keeps_paragraphs: bool,
    /// A longer word is cut into parts.
    pub(super) longest_word: usize,
}

pub(super) struct Cutter<'a> {
    pub(super) heading: Heading<'a>,
    /// The left margin of the next piece, and all that has come after it.
    pub(super) buffer: Draft,
    /// Whether the buffer has the end of the text.
    pub(super) has_all: bool,
    margin: usize,
    before: Before,
    is_first: bool,
    has_given_last: bool,
}

impl<'a> Cutter<'a> {
    pub(super) fn new(heading: Heading<'a>) -> Self {
        Self {
            heading,
            buffer: Draft::default(),
            has_all: false,
            margin: 0,
            before: Before::default(),
            is_first: true,
            has_given_last: false,
        }
    }

    /// The bytes that no piece has answered for yet.
    pub(super) fn uncut(&self) -> usize {
        self.buffer.text.len() - self.margin
    }

    /// Puts a piece of about `most` bytes at most in `piece`, whose buffers are reused. It tells whether
    /// there was enough text for one. Even an empty text has one piece.
    pub(super) fn cut(&mut self, most: usize, piece: &mut Piece, messages: &mut Messages) -> bool {
        let most =
            if self.has_all { most } else { most.min(self.uncut().saturating_sub(HELD_BACK)) };
        if self.has_given_last || most == 0 {
            return false;
        }
        let (length, splits_word) = self.piece_length(most);
        let own = self.margin..self.clear_cut(self.margin + length);
        if !self.has_all && own.end + RIGHT_MARGIN > self.buffer.text.len() {
            return false;
        }
        let text_end = self.buffer.text.floor_char_boundary(own.end + RIGHT_MARGIN);
        piece.is_last = self.has_all && own.end == self.buffer.text.len();
        piece.reaches_end = self.has_all && text_end == self.buffer.text.len();
        piece.is_first = std::mem::take(&mut self.is_first);
        piece.before = self.before;
        self.heading.put_on(piece);
        self.has_given_last = piece.is_last;

        let kept_from = if piece.is_last { 0 } else { self.margin_start(own.end) };
        std::mem::swap(&mut piece.text, &mut self.buffer.text);
        std::mem::swap(&mut piece.overlay, &mut self.buffer.overlay);
        self.buffer.clear();
        if self.buffer.text.capacity() > KEPT_BYTES {
            self.buffer = Draft::default();
        }
        self.margin = 0;
        if !piece.is_last {
            self.buffer.copy(&piece.text, &piece.overlay, kept_from..usize::MAX);
            self.margin = own.end - kept_from;
            let alphabet = self.heading.tokenizer.alphabet;
            self.before.advance(&piece.text[..kept_from], &piece.overlay, alphabet);
        }
        if !piece.reaches_end {
            piece.text.truncate(text_end);
            piece.overlay.truncate(text_end);
        }
        piece.own = own;
        if splits_word {
            let most = self.heading.longest_word;
            let warning =
                Diagnostic::warning(format!("a word of over {most} bytes is read in parts"));
            let warning = warning.with_hint("check that this is text");
            messages.said.push(piece.report_at(piece.own.start, warning));
        }
        true
    }

    /// The length of the next piece, and whether that splits a word. Few matches cross a line end, so a
    /// piece ends at one if it can.
    fn piece_length(&self, most: usize) -> (usize, bool) {
        let Heading { tokenizer, keeps_paragraphs, longest_word, .. } = self.heading;
        let rest = &self.buffer.text[self.margin..];
        if rest.len() <= most {
            return (rest.len(), false);
        }
        let after_last = |sign: &str, least: usize| {
            let window = &rest.as_bytes()[least..most];
            memchr::memmem::rfind(window, sign.as_bytes()).map(|at| least + at + sign.len())
        };
        let end = if keeps_paragraphs {
            ["\n\n", "\n\r\n", "\n", " "].into_iter().find_map(|sign| after_last(sign, most / 4))
        } else {
            after_last("\n", most - most / 8)
        };
        match tokenizer.boundary_before(rest, end.unwrap_or(most)) {
            0 => {
                let (kind, token) = tokenizer.first(rest).unwrap_or((TokenKind::Space, rest));
                let length = token.floor_char_boundary(longest_word + MAX_TAG_BYTES);
                (length, kind == TokenKind::Word && length < token.len())
            }
            length => (length, false),
        }
    }

    /// The first token boundary from `cut` on that splits no tag and, if that is near, no patch,
    /// reading or number.
    fn clear_cut(&self, mut cut: usize) -> usize {
        let Draft { text, overlay, .. } = &self.buffer;
        let near = cut + MAX_TAG_BYTES;
        while let Some((_, token)) = self.heading.tokenizer.first(&text[cut..]) {
            let around = text.as_bytes().get(cut.saturating_sub(1)..=cut);
            let splits = || {
                overlay.is_split_at(cut)
                    || around.is_some_and(|pair| pair.iter().all(u8::is_ascii_digit))
            };
            if overlay.tag_across(cut).is_none() && (cut >= near || !splits()) {
                break;
            }
            cut += token.len();
        }
        cut
    }

    fn margin_start(&self, cut: usize) -> usize {
        let Draft { text, overlay, .. } = &self.buffer;
        let start = self.heading.tokenizer.boundary_before(text, cut.saturating_sub(LEFT_MARGIN));
        let start = overlay.tag_across(start).map_or(start, |tag| tag.span.start.min(start));
        if cut - start <= LEFT_MARGIN + 2 * RIGHT_MARGIN { start } else { cut }
    }
}

impl Heading<'_> {
    fn put_on(&self, piece: &mut Piece) {
        piece.file.clone_from(&self.name);
        piece.text_index = self.text_index;
        piece.frame.clone_from(&self.frame);
        piece.notation = self.notation;
        piece.tagged = self.tokenizer.tagged;
        piece.has_sentences = self.has_sentences;
    }
}
