//! Stand-off annotation: what is known of a text besides its characters, kept beside it by offsets.
//!
//! A tag is not written into the text, so the text's own braces need no escape. Where a pass does
//! change the text, a [`Patch`] keeps what stood there, and results can still point into the user's text.
//!
//! ```text
//! source   <p>Paris &amp; Rome
//! text     Paris & Rome
//! patches  0..0 was "<p>", 6..7 was "&amp;"
//! tags     0..5 is .LOC
//! ```
//!
//! Each list is sorted by start, so what lies in a range is found by binary search.

mod annotation;
mod draft;
mod spell;
mod view;

use std::ops::Range;
use std::sync::Arc;

use osnova_lexicon::Entry;
use osnova_text::partition_point_near;
use smol_str::SmolStr;

use crate::Priority;
use crate::vocabulary::{Row, WordId};
pub use annotation::Annotation;
pub(crate) use annotation::TAG_SPECIAL;
pub(crate) use draft::Draft;
pub(crate) use spell::{Spelling, push_with_plain_spaces};
pub(crate) use view::View;

/// The tags, patches, readings and tokens of one text. Each list is sorted by start.
#[derive(Clone, Debug, Default)]
pub(crate) struct Overlay {
    /// The tags, an outer one before those inside it.
    pub(crate) tags: Vec<Tag>,
    /// The patches, which do not overlap.
    pub(crate) patches: Vec<Patch>,
    /// The readings: at most one for each span, and of two with the same start the shorter first.
    pub(crate) readings: Vec<Reading>,
    pub(crate) row: Row,
}

/// A stretch that later grammars read as one token.
#[derive(Clone, Debug)]
pub(crate) struct Tag {
    /// The tagged text, without outer spaces.
    pub(crate) span: Range<usize>,
    /// How many bytes of space the grammar put inside its braces, before and after.
    pub(crate) padding: [u16; 2],
    pub(crate) kind: TagKind,
    /// How many tags enclose it.
    pub(crate) depth: u32,
    /// The number of the pass that made it.
    pub(crate) pass: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum TagKind {
    /// The text `{S}`.
    Sentence,
    /// The text `{STOP}`.
    Stop,
    /// `lemma.CODES`, with escapes.
    Annotation(Arc<str>),
}

/// A stretch that stands for other text in the source.
#[derive(Clone, Debug)]
pub(crate) struct Patch {
    pub(crate) span: Range<usize>,
    /// What the source has here. A short one is stored inline, since each pass copies it.
    pub(crate) original: SmolStr,
    pub(crate) cause: Cause,
    /// Whether it was cut off a patch before it, which has the original of both.
    pub(crate) is_rest: bool,
    pub(crate) pass: u32,
}

/// Why a text differs from its source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// An XML tag, comment or the like. Its span is empty, and no grammar can delete it.
    Markup,
    /// A character as grammars should see it: an entity decoded.
    Decoding,
    /// A word in the script of the dictionaries.
    Script,
    /// A sentence mark or a stop that the user's text lacks.
    Boundary,
    /// What a grammar wrote.
    Output,
    /// Text of the user's that a grammar wrote again.
    Quotation,
}

/// The entries of a span, in place of what the dictionaries say.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub(crate) span: Range<usize>,
    pub(crate) content: Arc<ReadingContent>,
}

/// A [`Reading`] without its place. The occurrences of a word may share one.
#[derive(Clone, Debug)]
pub(crate) struct ReadingContent {
    pub(crate) entries: Box<[Entry<'static>]>,
    pub(crate) level: Priority,
    /// The entries that morphological mode sees here.
    pub(crate) morphological: Box<[Entry<'static>]>,
    /// After disambiguation, the paths that go through here.
    pub(crate) links: Box<[Link]>,
    /// If it is shared: the serial of a vocabulary, and the number under which its classes are kept there.
    pub(crate) word: Option<(u64, WordId)>,
}

/// An arc of a sentence's lattice. Nodes are numbered from 0 at each place.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    /// With at most one inflection code. `None` for a bare token.
    pub(crate) entry: Option<Entry<'static>>,
    pub(crate) from: u16,
    pub(crate) to: u16,
}

impl Tag {
    /// The tag's span with its padding.
    pub(crate) fn outer(&self) -> Range<usize> {
        let [before, after] = self.padding.map(usize::from);
        self.span.start.saturating_sub(before)..self.span.end + after
    }
}

impl Overlay {
    pub(crate) fn clear(&mut self) {
        self.tags.clear();
        self.patches.clear();
        self.readings.clear();
        self.row.clear();
    }

    /// Drops what lies from `end` on.
    pub(crate) fn truncate(&mut self, end: usize) {
        let clip = |span: &mut Range<usize>| {
            span.end = span.end.min(end);
            span.start < end
        };
        self.tags.retain_mut(|tag| clip(&mut tag.span));
        self.patches.retain_mut(|patch| clip(&mut patch.span));
        self.readings.retain(|reading| reading.span.end <= end);
        self.row.truncate(end);
    }

    pub(crate) fn tags_in(&self, range: &Range<usize>) -> &[Tag] {
        starting_in(&self.tags, range, |tag| tag.span.start)
    }

    pub(crate) fn readings_in(&self, range: &Range<usize>) -> &[Reading] {
        starting_in(&self.readings, range, |reading| reading.span.start)
    }

    /// The patches that start in `range`, and the one that reaches into it.
    pub(crate) fn patches_in(&self, range: &Range<usize>) -> &[Patch] {
        let is_before =
            |patch: &Patch| patch.span.start < range.start && patch.span.end <= range.start;
        let from = &self.patches[self.patches.partition_point(is_before)..];
        &from[..partition_point_near(from, 0, |patch| patch.span.start < range.end)]
    }

    pub(crate) fn reading(&self, span: &Range<usize>) -> Option<&Reading> {
        self.readings_in(&(span.start..span.start + 1)).iter().find(|reading| reading.span == *span)
    }

    /// The outermost tag that `offset` lies strictly inside, padding included.
    pub(crate) fn tag_across(&self, offset: usize) -> Option<&Tag> {
        let next = self.tags.partition_point(|tag| tag.span.start < offset);
        let previous = self.tags[..next].iter().rfind(|tag| tag.depth == 0);
        let is_across = |tag: &&Tag| tag.outer().start < offset && offset < tag.outer().end;
        previous.into_iter().chain(self.tags.get(next)).find(is_across)
    }

    /// Whether `offset` lies inside a reading or touches a patch, where a word of the source may go on.
    pub(crate) fn is_split_at(&self, offset: usize) -> bool {
        const LONGEST_READING: usize = osnova_lexicon::MAX_FORM_BYTES;
        let before = offset.saturating_sub(LONGEST_READING)..offset;
        self.patches_in(&(offset.saturating_sub(1)..offset + 1))
            .iter()
            .any(|patch| patch.span.end >= offset)
            || self.readings_in(&before).iter().any(|reading| reading.span.end > offset)
    }

    /// Whether the pass with this number has changed anything.
    pub(crate) fn shows(&self, pass: u32) -> bool {
        self.tags.iter().any(|tag| tag.pass == pass)
            || self.patches.iter().any(|patch| patch.pass == pass)
    }
}

fn starting_in<'a, T>(
    items: &'a [T],
    range: &Range<usize>,
    start: impl Fn(&T) -> usize,
) -> &'a [T] {
    let from = &items[items.partition_point(|item| start(item) < range.start)..];
    &from[..partition_point_near(from, 0, |item| start(item) < range.end)]
}
