//! Annotations as elements around the user's own text.
//!
//! XML cannot hold overlapping elements. An annotation that crosses an element of the document is
//! *fragmented*, as TEI recommends: it is closed before each of the document's tags and opened again
//! after it, and `part` marks the initial, medial and final fragments.
//!
//! ```text
//! New <hi>York City</hi>  ->  <a part="I">New </a><hi><a part="F">York</a> City</hi>
//! ```
//!
//! So a well-formed document stays well-formed.

use std::ops::Range;

use super::Dialect;
use crate::overlay::{Cause, View};
use crate::stream::xml::CDATA;
use crate::stream::{Notation, Piece};

/// The piece with an element around each annotation. An XML document keeps its markup, except in
/// HTML; unless it `stands_alone`, it loses what may only come at the start of a file.
pub fn annotations_inline(piece: &Piece, dialect: Dialect, stands_alone: bool) -> Vec<u8> {
    let is_xml = piece.notation == Notation::Xml;
    let keeps_markup = is_xml && dialect != Dialect::Html;
    let make_view = if is_xml && !keeps_markup { View::plain } else { View::source };
    let view = make_view(&piece.text, &piece.overlay.patches);
    let own = view.end(piece.own.start)..view.own_end(piece);
    let markup: Vec<_> = view
        .patches()
        .filter(|(patch, _)| keeps_markup && patch.cause == Cause::Markup)
        .map(|(_, span)| span.clone())
        .collect();
    let first = markup.partition_point(|span| span.start < own.start);
    let mut writer = Writer {
        text: &view.text,
        dialect,
        keeps_markup,
        stands_alone,
        in_cdata: markup[..first]
            .last()
            .map_or(piece.before.in_cdata, |span| view.text[span.clone()] == *CDATA[0]),
        markup: &markup[first..],
        copied: own.start,
        open: Vec::new(),
        out: String::with_capacity(own.len() + 64 * piece.overlay.tags.len()),
    };
    if piece.is_first && !stands_alone {
        dialect.begin_text(&piece.file, &mut writer.out);
    }
    for annotation in piece.annotations() {
        let span = view.span(&annotation.span);
        writer.open(span.start..span.end.min(own.end), dialect.element(&annotation));
    }
    writer.close_until(usize::MAX);
    writer.copy_until(own.end);
    if piece.is_last && !stands_alone {
        writer.out.push_str(dialect.text_end());
    }
    writer.out.into_bytes()
}

struct Writer<'a> {
    text: &'a str,
    dialect: Dialect,
    keeps_markup: bool,
    stands_alone: bool,
    in_cdata: bool,
    /// The document's own tags that are still to come.
    markup: &'a [Range<usize>],
    copied: usize,
    open: Vec<Element>,
    out: String,
}

struct Element {
    name: &'static str,
    attributes: String,
    end: usize,
    /// Whether the element would overlap one of the document's, and so is written in fragments.
    is_split: bool,
    /// How many fragments have been started.
    parts: usize,
    /// Whether a start tag is in the output, and its end tag is not yet.
    is_written: bool,
}

impl Writer<'_> {
    fn open(&mut self, span: Range<usize>, (name, attributes): (&'static str, String)) {
        self.close_until(span.start);
        self.copy_until(span.start.max(self.copied));
        let end = self.open.last().map_or(span.end, |outer| outer.end.min(span.end));
        if self.copied < end {
            let is_split = !self.is_balanced(end)
                || self.open.last().is_some_and(|outer| outer.is_split) && self.has_markup(end);
            self.open.push(Element {
                name,
                attributes,
                end,
                is_split,
                parts: 0,
                is_written: false,
            });
        }
    }

    fn has_markup(&self, end: usize) -> bool {
        self.markup.first().is_some_and(|span| span.start < end)
    }

    /// Whether the document's elements that begin or end before `end` do both.
    fn is_balanced(&self, end: usize) -> bool {
        let mut tags = self
            .markup
            .iter()
            .take_while(|span| span.start < end)
            .map(|span| &self.text[span.clone()]);
        let depth = tags.try_fold(0usize, |depth, tag| match tag.as_bytes() {
            [b'<', b'/', ..] => depth.checked_sub(1),
            [b'<', b'!' | b'?', ..] | [.., b'/', b'>'] => Some(depth),
            [b'<', ..] => Some(depth + 1),
            _ => Some(depth),
        });
        depth == Some(0)
    }

    fn close_until(&mut self, offset: usize) {
        while let Some(end) =
            self.open.last().map(|element| element.end).filter(|&end| end <= offset)
        {
            self.copy_until(end);
            self.end_elements(self.open.len() - 1);
            self.open.pop();
        }
    }

    fn copy_until(&mut self, end: usize) {
        while let Some(span) = self.markup.first().filter(|span| span.start < end) {
            self.copy_text(span.start);
            let whole = self.open.iter().take_while(|element| !element.is_split).count();
            self.start_elements(whole);
            self.end_elements(whole);
            self.push_markup(&self.text[span.clone()]);
            self.copied = span.end;
            self.markup = &self.markup[1..];
        }
        self.copy_text(end);
    }

    fn copy_text(&mut self, end: usize) {
        if self.copied < end {
            self.start_elements(self.open.len());
            let text = &self.text[self.copied..end];
            self.copied = end;
            if self.keeps_markup {
                self.out.push_str(text)
            } else {
                self.dialect.push_text(text, &mut self.out)
            }
        }
    }

    fn push_markup(&mut self, markup: &str) {
        self.in_cdata = markup == CDATA[0];
        let is_declaration = markup.starts_with("<?xml ");
        if (is_declaration || markup.starts_with("<!DOCTYPE")) && !self.stands_alone {
            return;
        }
        // The output is UTF-8, whatever the input was.
        let encoding =
            markup.split_once("encoding").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
        match encoding.filter(|name| is_declaration && !name.eq_ignore_ascii_case("UTF-8")) {
            Some(name) => self.out.push_str(&markup.replacen(name, "UTF-8", 1)),
            None => self.out.push_str(markup),
        }
    }

    /// Writes the start tags that are due among the first `count` elements.
    fn start_elements(&mut self, count: usize) {
        for index in (0..count).filter(|&index| !self.open[index].is_written).collect::<Vec<_>>() {
            let Element { name, attributes, end, is_split, parts, .. } = &self.open[index];
            let part = match (is_split, parts) {
                (false, _) => "",
                (_, 0) => " part=\"I\"",
                _ if self.has_markup(*end) => " part=\"M\"",
                _ => " part=\"F\"",
            };
            self.push_tag(&["<", name, attributes, part, ">"].concat());
            self.open[index].is_written = true;
            self.open[index].parts += 1;
        }
    }

    /// Writes the end tags of the elements from `first` on.
    fn end_elements(&mut self, first: usize) {
        for index in (first..self.open.len()).rev() {
            if self.open[index].is_written {
                self.open[index].is_written = false;
                self.push_tag(&["</", self.open[index].name, ">"].concat());
            }
        }
    }

    fn push_tag(&mut self, tag: &str) {
        if self.in_cdata {
            self.out.extend([CDATA[1], tag, CDATA[0]])
        } else {
            self.out.push_str(tag)
        }
    }
}
