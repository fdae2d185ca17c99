//! A text with some of its patches undone.
//!
//! Between two patches the view and the text differ only by a shift. So an offset is mapped by a binary
//! search for the patch before it, as in a source map. A text without patches is its own view, and is
//! not copied.

use std::borrow::Cow;
use std::ops::Range;

use super::{Cause, Patch};
use crate::stream::Piece;

/// Another version of a text, and the way from offsets in the text to offsets in it.
#[derive(Debug)]
pub(crate) struct View<'a> {
    pub(crate) text: Cow<'a, str>,
    patches: &'a [Patch],
    /// Where each patch lies in the view.
    spans: Vec<Range<usize>>,
}

impl<'a> View<'a> {
    /// The user's text, markup included.
    pub(crate) fn source(text: &'a str, patches: &'a [Patch]) -> Self {
        Self::new(text, patches, |patch| &patch.original)
    }

    /// The user's text as one reads it: without markup, and with its entities decoded.
    pub(crate) fn plain(text: &'a str, patches: &'a [Patch]) -> Self {
        Self::new(text, patches, |patch| match patch.cause {
            Cause::Markup => "",
            Cause::Decoding => &text[patch.span.clone()],
            Cause::Boundary if &text[patch.span.clone()] == "{STOP}" => "\n",
            Cause::Script | Cause::Boundary | Cause::Output | Cause::Quotation => &patch.original,
        })
    }

    fn new(text: &'a str, patches: &'a [Patch], shown: impl Fn(&'a Patch) -> &'a str) -> Self {
        if patches.is_empty() {
            return Self { text: text.into(), patches, spans: Vec::new() };
        }
        let mut view = String::with_capacity(text.len());
        let mut copied = 0;
        let spans = patches.iter().map(|patch| {
            view.push_str(&text[copied..patch.span.start]);
            let start = view.len();
            view.push_str(shown(patch));
            copied = patch.span.end;
            start..view.len()
        });
        let spans = spans.collect();
        view.push_str(&text[copied..]);
        Self { text: view.into(), patches, spans }
    }

    /// What `span` covers here. It takes in each patch that it touches, but no markup at its ends.
    #[inline]
    pub(crate) fn span(&self, span: &Range<usize>) -> Range<usize> {
        let start = match self
            .patches
            .partition_point(|patch| patch.span.start <= span.start)
            .checked_sub(1)
        {
            None => span.start,
            Some(index) if span.start < self.patches[index].span.end => self.spans[index].start,
            Some(index) => self.after(index, span.start),
        };
        start..self.end(span.end).max(start)
    }

    /// Where a span that ends at `offset` ends here.
    #[inline]
    pub(crate) fn end(&self, offset: usize) -> usize {
        let last = self.patches.partition_point(|patch| patch.span.start < offset).checked_sub(1);
        last.map_or(offset, |index| self.after(index, offset))
    }

    /// Where the part that `piece` answers for ends here.
    pub(crate) fn own_end(&self, piece: &Piece) -> usize {
        if piece.is_last { self.text.len() } else { self.end(piece.own.end) }
    }

    /// The patches, each with its place here.
    pub(crate) fn patches(&self) -> impl Iterator<Item = (&'a Patch, &Range<usize>)> {
        self.patches.iter().zip(&self.spans)
    }

    /// Maps `offset`, for which `patch` is the last to start before it. Inside the patch, it goes to its end.
    fn after(&self, patch: usize, offset: usize) -> usize {
        self.spans[patch].end + offset.saturating_sub(self.patches[patch].span.end)
    }
}
