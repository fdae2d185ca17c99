//! The tokens of a text as numbers, carried from pass to pass so that the text is cut only once.
//!
//! A pass copies most of its text, and the tokens go along with it. Where it writes, deletes or tags,
//! the row gets a *hole*, and only the holes are cut again:
//!
//! ```text
//! before   He  left  .       She  came
//! after    He  left  ______  She  came      the pass wrote {S} after the full stop
//! mended   He  left  .  {S}  She  came
//! ```
//!
//! # Invariant
//!
//! Each token of a row is what the tokeniser gives if it starts there. That is why a copy leaves out a
//! token that ends where the copy ends: what comes next might continue it.

use std::ops::Range;
use std::sync::Arc;

use osnova_text::partition_point_near;

use super::{Vocabulary, WordId};

/// A token other than a space. A space is the gap between two of them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// The word, with flags in its highest bits.
    word: u32,
}

impl Token {
    /// The text between the token before and this one has not been cut.
    pub(crate) const FOLLOWS_HOLE: u32 = 1 << 31;
    /// Some multi-word entry may begin with this token and the next.
    pub(crate) const MAY_BEGIN_PHRASE: u32 = 1 << 30;
    /// It is a tag, a sentence mark or a stop.
    pub(crate) const IS_TAG: u32 = 1 << 29;

    #[inline]
    pub(crate) fn new(span: Range<usize>, word: WordId) -> Self {
        Self { start: span.start as u32, end: span.end as u32, word }
    }

    #[inline]
    pub(crate) fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub(crate) fn word(self) -> WordId {
        self.word & (Self::IS_TAG - 1)
    }

    /// Whether it has any of `flags`.
    #[inline]
    pub(crate) fn has(self, flags: u32) -> bool {
        self.word & flags != 0
    }

    #[inline]
    pub(crate) fn set(&mut self, flag: u32, is_set: bool) {
        self.word = self.word & !flag | if is_set { flag } else { 0 };
    }

    /// This token, with its word and flags, moved to `span`.
    #[inline]
    pub(crate) fn at(self, span: Range<usize>) -> Self {
        Self::new(span, self.word)
    }
}

/// The tokens of a text, as far as they are known. What follows the last one is a hole too.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub(crate) tokens: Vec<Token>,
    /// Whose numbers the tokens have; `None` before the first cut.
    pub(crate) vocabulary: Option<Arc<Vocabulary>>,
    /// Whether it is known to have no hole.
    pub(crate) is_whole: bool,
    /// Whether tagged text has a `{` that opens no tag. Any later change could close it, so such a row
    /// is not copied.
    pub(crate) has_lone_brace: bool,
    last_copy: CopyEnd,
}

/// Where a copy has ended. The next one most likely begins near there, and often just there.
#[derive(Clone, Copy, Debug, Default)]
struct CopyEnd {
    /// The first token of the source that was not copied.
    token: usize,
    /// The offset in the source, and that in the copy; `None` unless a token has been copied since the last hole.
    offsets: Option<[usize; 2]>,
}

impl Row {
    pub(crate) fn clear(&mut self) {
        self.tokens.clear();
        self.is_whole = false;
        self.has_lone_brace = false;
        self.last_copy = CopyEnd::default();
    }

    /// Clears it, and lets go of its vocabulary, which an idle row would keep in memory for long.
    pub(crate) fn release(&mut self) {
        self.clear();
        self.vocabulary = None;
    }

    /// Drops the tokens that reach `end`.
    pub(crate) fn truncate(&mut self, end: usize) {
        self.tokens.truncate(self.tokens.partition_point(|token| token.span().end < end));
        self.is_whole = false;
    }

    /// Appends the tokens that lie in `range` of `source`, for a copy of that text at the offset `base`.
    pub(crate) fn copy(&mut self, source: &Self, range: Range<usize>, base: usize) {
        if source.has_lone_brace {
            return;
        }
        let tokens = &source.tokens;
        let last = self.last_copy;
        // A copy that goes on from the last one leaves no hole, and takes the token that that one left out.
        let goes_on = last.offsets == Some([range.start, base]);
        let is_before = |token: &Token| token.span().start < range.start;
        let first =
            if goes_on { last.token } else { partition_point_near(tokens, last.token, is_before) };
        let end = partition_point_near(tokens, first, |token| token.span().end < range.end);
        let offsets = (goes_on || first < end).then_some([range.end, base + range.len()]);
        self.last_copy = CopyEnd { token: end.max(first), offsets };
        if first >= end {
            return;
        }
        if self.serial() != source.serial() {
            self.tokens.clear();
            self.vocabulary.clone_from(&source.vocabulary);
        }
        let shift = base.wrapping_sub(range.start) as u32;
        let moved = |token: &Token| Token {
            start: token.start.wrapping_add(shift),
            end: token.end.wrapping_add(shift),
            word: token.word,
        };
        let seam = self.tokens.len();
        self.tokens.extend(tokens[first..end].iter().map(moved));
        if !goes_on {
            self.tokens[seam].set(Token::FOLLOWS_HOLE, true);
        }
        self.is_whole = false;
    }

    pub(crate) fn serial(&self) -> Option<u64> {
        self.vocabulary.as_ref().map(|vocabulary| vocabulary.serial)
    }

    /// The vocabulary of a row that has been cut.
    #[inline]
    pub(crate) fn vocabulary(&self) -> &Arc<Vocabulary> {
        self.vocabulary.as_ref().expect("a job that reads tokens says so in its `needs`")
    }

    /// The token that covers exactly `span`.
    pub(crate) fn token_at(&self, span: &Range<usize>) -> Option<Token> {
        let index = self.tokens.partition_point(|token| token.span().start < span.start);
        self.tokens.get(index).copied().filter(|token| token.span() == *span)
    }
}
