//! A text under construction, with its overlay.
//!
//! A pass builds its result from left to right. It accounts for each byte of its input once, in order,
//! by [`Draft::copy`], [`Draft::replace`] or [`Draft::omit`]; what is new comes by [`Draft::insert`].
//!
//! # Invariant
//!
//! Undoing the patches gives back the user's text, after any number of passes. That is why omitting a
//! stretch that is already patched keeps the patch's original, not the text that stands there now.

use std::ops::Range;
use std::sync::Arc;

use super::{Cause, Overlay, Patch, Reading, Tag, TagKind};
use crate::stream::Piece;

/// Text and overlay, which grow at the end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Draft {
    pub(crate) text: String,
    pub(crate) overlay: Overlay,
    /// The number that new tags and patches get.
    pub(crate) pass: u32,
    /// The tags that are open, by index.
    open: Vec<usize>,
    /// How many patches belong to earlier matches.
    sealed: usize,
    /// Whether anything has been done but to copy.
    has_edits: bool,
}

impl Draft {
    pub(crate) fn clear(&mut self) {
        self.text.clear();
        self.overlay.clear();
        self.sealed = 0;
        self.has_edits = false;
    }

    /// Whether it is a mere copy of what it was made from.
    pub(crate) fn is_unchanged(&self) -> bool {
        !self.has_edits
    }

    /// Appends a stretch of `text` with all that lies on it. A `range` that runs past the end takes
    /// the markup at the very end too. A reading that the stretch cuts short is dropped.
    pub(crate) fn copy(&mut self, text: &str, overlay: &Overlay, range: Range<usize>) {
        let base = self.text.len();
        let end = range.end.min(text.len());
        let moved = |span: &Range<usize>| {
            span.start.max(range.start) - range.start + base
                ..span.end.min(range.end) - range.start + base
        };
        self.text.push_str(&text[range.start..end]);
        // Inside a tag no token counts: the tag will be one.
        if self.open.is_empty() {
            self.overlay.row.copy(&overlay.row, range.start..end, base);
        }
        self.copy_tags(overlay, &range, base);
        for patch in overlay.patches_in(&range) {
            let is_cut = patch.span.start < range.start;
            let original = if is_cut { "".into() } else { patch.original.clone() };
            let is_rest = patch.is_rest || is_cut;
            self.push_patch(
                Patch { span: moved(&patch.span), original, is_rest, ..*patch },
                is_rest,
            );
        }
        let whole =
            overlay.readings_in(&range).iter().filter(|reading| reading.span.end <= range.end);
        self.overlay
            .readings
            .extend(whole.map(|reading| Reading { span: moved(&reading.span), ..reading.clone() }));
    }

    /// Becomes a copy of the piece in which `readings` take the place of any for the same spans.
    /// One of them may end in the text that comes after it.
    pub(crate) fn copy_with_readings(&mut self, piece: &Piece, mut readings: Vec<Reading>) {
        let start = piece.own.start;
        self.copy(&piece.text, &piece.overlay, start..piece.overlay_end());
        self.has_edits = !readings.is_empty();
        readings.iter_mut().for_each(|reading| {
            reading.span = reading.span.start - start..reading.span.end - start
        });
        readings.append(&mut self.overlay.readings);
        readings.sort_by_key(|reading| (reading.span.start, reading.span.end));
        readings.dedup_by(|older, newer| {
            // The sort is stable, so of two readings of a span the new one comes first, and stays.
            if older.span == newer.span && !older.content.morphological.is_empty() {
                let content = Arc::make_mut(&mut newer.content);
                content.morphological =
                    [&*older.content.morphological, &content.morphological].concat().into();
                content.word = None;
            }
            older.span == newer.span
        });
        self.overlay.readings = readings;
    }

    /// Appends a stretch of `text` with its tags, as something that the source lacks here.
    pub(crate) fn quote(&mut self, text: &str, overlay: &Overlay, range: Range<usize>) {
        let base = self.text.len();
        self.insert(&text[range.clone()], Cause::Quotation);
        self.copy_tags(overlay, &range, base);
    }

    fn copy_tags(&mut self, overlay: &Overlay, range: &Range<usize>, base: usize) {
        let tags = overlay.tags_in(range);
        let deeper = self.open.len() as u32;
        self.overlay.tags.extend(tags.iter().map(|tag| {
            Tag {
                span: tag.span.start - range.start + base
                    ..tag.span.end.min(range.end) - range.start + base,
                padding: [
                    tag.padding[0]
                        .min((tag.span.start - range.start).try_into().unwrap_or(u16::MAX)),
                    tag.padding[1]
                        .min(range.end.saturating_sub(tag.span.end).try_into().unwrap_or(u16::MAX)),
                ],
                depth: tag.depth + deeper,
                ..tag.clone()
            }
        }));
    }

    /// Appends `text`, which the source lacks.
    pub(crate) fn insert(&mut self, text: &str, cause: Cause) {
        if !text.is_empty() {
            self.replace("", text, cause);
        }
    }

    /// Appends `text` where the source has `original`.
    pub(crate) fn replace(&mut self, original: &str, text: &str, cause: Cause) {
        let span = self.text.len()..self.text.len() + text.len();
        self.text.push_str(text);
        let may_join = original.is_empty()
            && cause != Cause::Boundary
            && self.overlay.patches.len() > self.sealed;
        self.push_patch(
            Patch { span, original: original.into(), cause, is_rest: false, pass: self.pass },
            may_join,
        );
    }

    /// Notes that the source has this stretch of `text` here. What the match has just written takes its place.
    pub(crate) fn omit(&mut self, text: &str, overlay: &Overlay, range: Range<usize>) {
        let mut copied = range.start;
        for patch in overlay.patches_in(&range) {
            self.lose(&text[copied..patch.span.start.max(copied)]);
            match patch.cause {
                Cause::Markup => self.replace(&patch.original, "", Cause::Markup),
                _ if patch.span.start < range.start => {}
                _ => self.lose(&patch.original),
            }
            copied = patch.span.end.min(range.end);
        }
        self.lose(&text[copied..range.end]);
    }

    /// Records that `original` is gone: in this match's patch that ends here, or else in a new, empty one.
    fn lose(&mut self, original: &str) {
        match self.overlay.patches[self.sealed..].last_mut() {
            _ if original.is_empty() => {}
            Some(last)
                if last.span.end == self.text.len()
                    && last.pass == self.pass
                    && last.cause != Cause::Markup =>
            {
                last.original = [&last.original, original].concat().into();
            }
            _ => self.replace(original, "", Cause::Output),
        }
    }

    /// Begins an edit. The patches so far will not take the place of what is omitted next.
    pub(crate) fn seal(&mut self) {
        self.has_edits = true;
        self.sealed = self.overlay.patches.len();
    }

    fn push_patch(&mut self, patch: Patch, may_join: bool) {
        let continues = |last: &&mut Patch| {
            (last.span.end, last.cause, last.pass) == (patch.span.start, patch.cause, patch.pass)
                && may_join
        };
        match self.overlay.patches.last_mut().filter(continues) {
            Some(last) => {
                last.span.end = patch.span.end;
                if !patch.original.is_empty() {
                    last.original = [&*last.original, &patch.original].concat().into();
                }
            }
            None => self.overlay.patches.push(patch),
        }
    }

    /// Appends a sentence mark or a stop.
    pub(crate) fn mark(&mut self, kind: TagKind, cause: Cause) {
        let start = self.text.len();
        self.insert(if kind == TagKind::Stop { "{STOP}" } else { "{S}" }, cause);
        self.push_tag(start..self.text.len(), kind);
    }

    /// Opens a tag here. Its kind is a placeholder until [`Self::close_tag`].
    pub(crate) fn open_tag(&mut self) {
        self.push_tag(self.text.len()..self.text.len(), TagKind::Sentence);
        self.open.push(self.overlay.tags.len() - 1);
    }

    /// Closes the last open tag, which must hold more than spaces.
    pub(crate) fn close_tag(&mut self, kind: TagKind) {
        let Some(tag) = self.open.pop().map(|index| &mut self.overlay.tags[index]) else { return };
        let inside = &self.text[tag.span.start..];
        let spaces = [inside.trim_start(), inside.trim_end()].map(|rest| inside.len() - rest.len());
        tag.span = tag.span.start + spaces[0]..self.text.len() - spaces[1];
        tag.padding = spaces.map(|bytes| u16::try_from(bytes).unwrap_or(0));
        tag.kind = kind;
    }

    fn push_tag(&mut self, span: Range<usize>, kind: TagKind) {
        let depth = self.open.len() as u32;
        let pass = self.pass;
        self.overlay.tags.push(Tag { span, padding: [0; 2], kind, depth, pass });
    }
}
