//! A text with its tags written into it, as Unitex writes them.

use std::ops::Range;

use osnova_text::{Alphabet, escape};

use super::{Cause, Overlay, Patch, TAG_SPECIAL, Tag, TagKind};

/// For whom a text is spelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// The text as the passes have left it.
    Internal,
    /// The text as the passes have left it, but with no word in another script than the user's.
    Shown,
    /// With the user's own markup, entities and sentence ends. What would read as a tag gets a backslash.
    Document,
}

struct Speller<'a> {
    text: &'a str,
    /// The patches that have not been written yet.
    patches: &'a [Patch],
    is_tagged: bool,
    spelling: Spelling,
    copied: usize,
    /// The open tags, the outermost first, each with its `lemma.CODES`.
    open: Vec<(&'a Tag, &'a str)>,
    out: &'a mut String,
}

impl Overlay {
    /// Appends `range` of `text`. Inside a tag, its separators and any inner tag get backslashes.
    pub(crate) fn spell(
        &self,
        text: &str,
        range: Range<usize>,
        is_tagged: bool,
        spelling: Spelling,
        out: &mut String,
    ) {
        let patches = self.patches_in(&range);
        let end = range.end.min(text.len());
        let mut speller = Speller {
            text,
            patches,
            is_tagged,
            spelling,
            copied: range.start,
            open: Vec::new(),
            out,
        };
        for tag in self.tags_in(&range) {
            speller.close_until(tag.span.start, end);
            match &tag.kind {
                TagKind::Annotation(tail) => {
                    let padding = &text[tag.outer().start.max(speller.copied)..tag.span.start];
                    let start = tag.span.start - (padding.len() - padding.trim_end().len());
                    speller.copy_until(start, true);
                    push_markup(speller.out, "{", speller.open.len());
                    speller.open.push((tag, tail));
                }
                TagKind::Sentence | TagKind::Stop => {}
            }
        }
        speller.close_until(usize::MAX, end);
        speller.copy_until(end, true);
    }
}

impl Speller<'_> {
    fn close_until(&mut self, offset: usize, end: usize) {
        while let Some(&(tag, tail)) = self.open.last().filter(|(tag, _)| tag.span.end <= offset) {
            let padding =
                self.text.get(tag.span.end.min(end)..tag.outer().end.min(end)).unwrap_or_default();
            self.copy_until(
                tag.span.end.min(end) + padding.len() - padding.trim_start().len(),
                false,
            );
            self.open.pop();
            [",", tail, "}"].iter().for_each(|part| push_markup(self.out, part, self.open.len()));
        }
    }

    fn copy_until(&mut self, end: usize, takes_markup_at_end: bool) {
        let end = end.max(self.copied);
        while let Some(patch) = self.patches.first()
            && (patch.span.start < end || takes_markup_at_end && patch.span == (end..end))
        {
            let span = patch.span.start.max(self.copied)..patch.span.end.min(end).max(self.copied);
            self.push_text(&self.text[self.copied..span.start]);
            match (patch.cause, self.spelling) {
                (Cause::Markup | Cause::Decoding | Cause::Boundary, Spelling::Document)
                | (Cause::Script, Spelling::Document | Spelling::Shown)
                    if span == patch.span
                        || span.start == patch.span.start && patch.cause != Cause::Script =>
                {
                    self.push_text(&patch.original);
                }
                (Cause::Quotation | Cause::Decoding | Cause::Script, _) => {
                    self.push_text(&self.text[span.clone()])
                }
                _ => push_markup(self.out, &self.text[span.clone()], self.open.len()),
            }
            self.copied = span.end;
            if patch.span.end > end {
                return;
            }
            self.patches = &self.patches[1..];
        }
        self.push_text(&self.text[self.copied..end]);
        self.copied = end;
    }

    fn push_text(&mut self, text: &str) {
        if self.is_tagged {
            push_markup(self.out, text, self.open.len());
        } else if !self.open.is_empty() {
            escape::push(self.out, text, TAG_SPECIAL);
        } else if self.spelling != Spelling::Document {
            self.out.push_str(text);
        } else {
            let mut copied = 0;
            for at in memchr::memchr3_iter(b'\\', b'{', b'}', text.as_bytes()) {
                self.out.extend([&text[copied..at], "\\"]);
                copied = at;
            }
            self.out.push_str(&text[copied..]);
        }
    }
}

/// Appends `markup`. Inside a tag, where `depth` is above zero, it escapes what is not escaped yet.
fn push_markup(out: &mut String, markup: &str, depth: usize) {
    if depth == 0 {
        return out.push_str(markup);
    }
    let mut chars = markup.chars();
    while let Some(c) = chars.next() {
        match c {
            '\\' => out.extend([c, chars.next().unwrap_or(c)]),
            _ if TAG_SPECIAL.contains(&c) => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
}

/// Appends `text` with each run of spaces and line ends as one space.
pub(crate) fn push_with_plain_spaces(out: &mut String, text: &str, alphabet: &Alphabet) {
    if !text.as_bytes().windows(2).any(|pair| pair == b"  ")
        && text.bytes().all(|byte| (b' '..0x80).contains(&byte))
    {
        return out.push_str(text);
    }
    let mut after_space = false;
    for c in text.chars() {
        let is_space = alphabet.is_space(c);
        if !(is_space && after_space) {
            out.push(if is_space { ' ' } else { c });
        }
        after_space = is_space;
    }
}
