//! Cutting one text into pieces: a sliding window with overlap.
//!
//! A piece answers for whatever begins in it, and has a margin on each side, so that it also sees all
//! of such a match and its left context. No cut falls inside a token or a tag. The margins cost about a
//! tenth more reading, and they are why a match and a left context have a greatest length.

use std::sync::Arc;

use osnova_text::{Alphabet, Diagnostic, MAX_TAG_BYTES, Severity, TokenKind, Tokenizer};

use super::documents::Document;
use super::feed::{Feed, Messages};
use super::piece::Before;
use super::records::Frame;
use super::xml::CDATA;
use super::{MAX_LEFT_CONTEXT_BYTES, MAX_MATCH_BYTES, Notation, Piece, Settings};
use crate::overlay::{Cause, Draft, Overlay};

/// Enough for a left context, and for a multi-word entry that ends in it.
const LEFT_MARGIN: usize = MAX_LEFT_CONTEXT_BYTES + 4096;

/// Enough to hold whole every token that a match may cover, and to see where it ends.
const RIGHT_MARGIN: usize = MAX_MATCH_BYTES + MAX_TAG_BYTES + 8;

pub(super) struct Cutter<'a> {
    /// `None` once it has ended.
    feed: Option<Box<dyn Feed + 'a>>,
    name: String,
    notation: Notation,
    frame: Option<Arc<Frame>>,
    tokenizer: Tokenizer<'a>,
    has_sentences: bool,
    keeps_paragraphs: bool,
    piece_bytes: usize,
    /// The left margin of the next piece, and all that has been read after it.
    buffer: Draft,
    margin: usize,
    before: Before,
    is_first: bool,
}

impl<'a> Cutter<'a> {
    pub(super) fn new(
        document: Document<'a>,
        alphabet: &'a Alphabet,
        has_sentences: bool,
        settings: &Settings<'_>,
    ) -> Self {
        let Document { feed, name, tagged, notation, frame } = document;
        let is_one_piece = matches!(notation, Notation::Page | Notation::Conllu);
        Self {
            feed: Some(feed),
            name,
            notation,
            frame,
            tokenizer: Tokenizer { alphabet, tagged },
            has_sentences: has_sentences || tagged,
            keeps_paragraphs: settings.keeps_paragraphs,
            piece_bytes: if is_one_piece { usize::MAX / 2 } else { settings.piece_bytes },
            buffer: Draft::default(),
            margin: 0,
            before: Before::default(),
            is_first: true,
        }
    }

    /// A cutter of what `wrap` makes of this one's pieces, which are at most `piece_bytes` long.
    pub(super) fn then<F: Feed + 'a>(
        mut self,
        piece_bytes: usize,
        wrap: impl FnOnce(Self) -> F,
    ) -> Self {
        let next = Self {
            feed: None,
            name: self.name.clone(),
            frame: self.frame.clone(),
            buffer: Draft::default(),
            margin: 0,
            before: Before::default(),
            is_first: true,
            ..self
        };
        self.piece_bytes = self.piece_bytes.min(piece_bytes);
        Self { feed: Some(Box::new(wrap(self))), ..next }
    }

    /// Whether the text makes only one piece.
    pub(super) fn is_small(&mut self, messages: &mut Messages) -> bool {
        self.fill(self.piece_bytes + 1, messages);
        self.buffer.text.len() <= self.piece_bytes
    }

    /// Puts the next piece in `piece`, whose buffers are reused. A text that cannot be read on ends
    /// there, with an error in `messages`. Even an empty text has one piece.
    pub(super) fn cut(&mut self, piece: &mut Piece, messages: &mut Messages) {
        self.fill(self.margin + self.piece_bytes + MAX_TAG_BYTES + RIGHT_MARGIN, messages);
        let (length, splits_word) = self.piece_length();
        let own = self.margin..self.clear_cut(self.margin + length, messages);
        let text_end = self.buffer.text.floor_char_boundary(own.end + RIGHT_MARGIN);
        let kept_from = self.margin_start(own.end);

        std::mem::swap(&mut piece.text, &mut self.buffer.text);
        std::mem::swap(&mut piece.overlay, &mut self.buffer.overlay);
        piece.file.clone_from(&self.name);
        piece.frame.clone_from(&self.frame);
        piece.notation = self.notation;
        piece.tagged = self.tokenizer.tagged;
        piece.has_sentences = self.has_sentences;
        piece.is_first = std::mem::take(&mut self.is_first);
        piece.is_last = self.feed.is_none() && own.end == piece.text.len();
        piece.reaches_end = self.feed.is_none() && text_end == piece.text.len();
        piece.before = self.before;
        self.buffer.clear();
        if !piece.is_last {
            self.buffer.copy(&piece.text, &piece.overlay, kept_from..usize::MAX);
            self.margin = own.end - kept_from;
            self.pass(&piece.text[..kept_from], &piece.overlay);
        }
        piece.own = own;
        if !piece.reaches_end {
            piece.text.truncate(text_end);
            piece.overlay.truncate(text_end);
        }
        if splits_word {
            let warning = Diagnostic::new(
                Severity::Warning,
                format!("a word of over {length} bytes is read in parts"),
            );
            messages.said.push(
                piece.report_at(piece.own.start, warning.with_hint("check that this is text")),
            );
        }
    }

    fn fill(&mut self, wanted: usize, messages: &mut Messages) {
        while self.buffer.text.len() < wanted
            && let Some(feed) = &mut self.feed
        {
            if !feed.read_into(&mut self.buffer, messages) {
                self.feed = None;
            }
        }
    }

    /// The length of the next piece, and whether that splits a word. Few matches cross a line end, so a
    /// piece ends at one if it can.
    fn piece_length(&self) -> (usize, bool) {
        let rest = &self.buffer.text[self.margin..];
        if rest.len() <= self.piece_bytes {
            return (rest.len(), false);
        }
        let after_last = |sign: &str, least: usize| {
            let window = &rest.as_bytes()[least..self.piece_bytes];
            memchr::memmem::rfind(window, sign.as_bytes()).map(|at| least + at + sign.len())
        };
        let end = if self.keeps_paragraphs {
            let signs = ["\n\n", "\n\r\n", "\n", " "];
            signs.into_iter().find_map(|sign| after_last(sign, self.piece_bytes / 4))
        } else {
            after_last("\n", self.piece_bytes - self.piece_bytes / 8)
        };
        match self.tokenizer.boundary_before(rest, end.unwrap_or(self.piece_bytes)) {
            0 => {
                let (kind, token) = self.tokenizer.first(rest).unwrap_or((TokenKind::Space, rest));
                let length = token.floor_char_boundary(self.piece_bytes + MAX_TAG_BYTES);
                (length, kind == TokenKind::Word && length < token.len())
            }
            length => (length, false),
        }
    }

    /// The first token boundary from `cut` on that splits no tag and, if that is near, no patch,
    /// reading or number.
    fn clear_cut(&mut self, mut cut: usize, messages: &mut Messages) -> usize {
        let near = cut + MAX_TAG_BYTES;
        loop {
            self.fill(cut + RIGHT_MARGIN, messages);
            let Draft { text, overlay, .. } = &self.buffer;
            let around = text.as_bytes().get(cut.saturating_sub(1)..=cut);
            let splits = || {
                overlay.is_split_at(cut)
                    || around.is_some_and(|pair| pair.iter().all(u8::is_ascii_digit))
            };
            let is_clear = overlay.tag_across(cut).is_none() && (cut >= near || !splits());
            match self.tokenizer.first(&text[cut..]).filter(|_| !is_clear) {
                Some((_, token)) => cut += token.len(),
                None => return cut,
            }
        }
    }

    fn margin_start(&self, cut: usize) -> usize {
        let start =
            self.tokenizer.boundary_before(&self.buffer.text, cut.saturating_sub(LEFT_MARGIN));
        let start =
            self.buffer.overlay.tag_across(start).map_or(start, |tag| tag.span.start.min(start));
        if cut - start <= LEFT_MARGIN + 2 * RIGHT_MARGIN { start } else { cut }
    }

    fn pass(&mut self, text: &str, overlay: &Overlay) {
        let before = &mut self.before;
        before.bytes += text.len() as u64;
        before.has_tokens |= text.contains(|c| !self.tokenizer.alphabet.is_space(c));
        let measures = |text: &str| {
            [
                text.len(),
                bytecount::num_chars(text.as_bytes()),
                memchr::memchr_iter(b'\n', text.as_bytes()).count(),
            ]
        };
        let mut totals = measures(text);
        for patch in overlay.patches_in(&(0..text.len())) {
            let [original, now] =
                [&patch.original, &text[patch.span.start..patch.span.end.min(text.len())]]
                    .map(measures);
            totals = std::array::from_fn(|index| totals[index] + original[index] - now[index]);
            if patch.cause == Cause::Markup {
                before.in_cdata = *patch.original == *CDATA[0];
            }
        }
        before.source_bytes += totals[0] as u64;
        before.chars += totals[1] as u64;
        before.newlines += totals[2];
    }
}
