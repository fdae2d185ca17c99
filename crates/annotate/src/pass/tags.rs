//! Finding the tags in what a match writes: Unitex's `{text,lemma.CODES}` and NooJ's `<CODES` and `>`.
//!
//! Only the grammar's own outputs can spell a tag. The matched text is never parsed, so a brace or
//! a comma in it stays text.
//!
//! The parser reads from left to right with a stack of open tags, and *backpatches*: a `{` is first
//! recorded as plain output, and becomes [`Edit::Open`] only when its tag proves complete. So a brace
//! that opens nothing needs no undoing.

use std::ops::Range;
use std::sync::Arc;

use osnova_lexicon::{Codes, nooj};
use osnova_text::escape;

use crate::Lexicon;
use crate::matcher::Written;
use crate::overlay::{TAG_SPECIAL, TagKind};
use crate::stream::Piece;

/// One thing to add to a text. Tags nest properly, and none is empty.
#[derive(Debug)]
pub(super) enum Edit<'w> {
    /// Text that the grammar writes.
    Output(&'w str),
    /// Text that stands for itself, and is never read as markup.
    Quoted(&'w str),
    /// A stretch of the piece's text.
    Copy(Range<usize>),
    /// The start of a tag.
    Open,
    /// The end of a tag, with its `lemma.CODES`.
    Close(Arc<str>),
    /// A sentence mark or a stop.
    Mark(TagKind),
}

/// The edits that `writing` stands for. Braces that make no tag stay plain output.
pub(super) fn edits<'w>(
    writing: &'w [Written<'_>],
    piece: &'w Piece,
    lexicon: &'w Lexicon,
) -> Vec<Edit<'w>> {
    let mut reader =
        Reader { piece, lexicon, rest: writing, edits: Vec::with_capacity(8), open: Vec::new() };
    while let Some(written) = reader.rest.split_off_first() {
        match (written, reader.open.last_mut()) {
            (Written::TagStart, _) => reader.open("", Some(String::new())),
            (Written::TagEnd, Some(OpenTag { codes: Some(_), .. })) => {
                let Some(OpenTag { start, codes: Some(codes) }) = reader.open.pop() else {
                    continue;
                };
                if let Some(tail) = nooj::annotation(&codes)
                    && reader.has_text(start)
                {
                    reader.close(start, &tail);
                }
            }
            (Written::TagEnd, _) => reader.edits.push(Edit::Output(">")),
            (Written::Matched(span), _) => reader.edits.push(Edit::Copy(span.clone())),
            (_, Some(OpenTag { codes: Some(codes), .. })) => written.print(piece, lexicon, codes),
            (Written::Copy(span), _) => reader.edits.push(Edit::Copy(span.clone())),
            (Written::Quoted(text), _) => reader.edits.push(Edit::Quoted(text)),
            (Written::Output(text), _) => reader.read_output(text),
        }
    }
    reader.edits
}

struct Reader<'w, 'a> {
    piece: &'w Piece,
    lexicon: &'w Lexicon,
    rest: &'w [Written<'a>],
    edits: Vec<Edit<'w>>,
    open: Vec<OpenTag>,
}

/// A tag whose end is still to come.
struct OpenTag {
    /// The index of the edit that becomes [`Edit::Open`] if the tag is completed.
    start: usize,
    /// The codes so far of one of NooJ's tags; `None` for a brace.
    codes: Option<String>,
}

impl<'w> Reader<'w, '_> {
    fn read_output(&mut self, mut text: &'w str) {
        while let Some(at) = escape::find(text, if self.open.is_empty() { b"{" } else { b"{,}" }) {
            self.push_output(&text[..at]);
            let (sign, after) = text[at..].split_at(1);
            text = after;
            let marks = [("S}", TagKind::Sentence), ("STOP}", TagKind::Stop)];
            let brace = self.open.last().filter(|tag| tag.codes.is_none()).map(|tag| tag.start);
            match (sign, brace) {
                ("{", _) => match marks
                    .into_iter()
                    .find_map(|(mark, kind)| Some((after.strip_prefix(mark)?, kind)))
                {
                    Some((rest, kind)) => {
                        self.edits.push(Edit::Mark(kind));
                        text = rest;
                    }
                    None => self.open("{", None),
                },
                (",", Some(start)) if self.has_text(start) => {
                    let is_closed = self.read_tail(start, &mut text);
                    if !is_closed {
                        self.push_output(sign);
                    }
                }
                _ => {
                    if sign == "}" {
                        self.open.pop();
                    }
                    self.push_output(sign);
                }
            }
        }
        self.push_output(text);
    }

    fn push_output(&mut self, text: &'w str) {
        // Inside a tag, an escape has done its work once the tag is parsed.
        let mut rest = text;
        while let Some((before, escaped)) = rest.split_once('\\').filter(|_| !self.open.is_empty())
        {
            let (c, after) = escaped.split_at(escaped.ceil_char_boundary(1));
            self.edits.extend([Edit::Output(before), Edit::Quoted(c)]);
            rest = after;
        }
        if !rest.is_empty() {
            self.edits.push(Edit::Output(rest));
        }
    }

    /// Completes the tag that opens at `start`, if `text` and what follows it begin with `lemma.CODES}`.
    fn read_tail(&mut self, start: usize, text: &mut &'w str) -> bool {
        let mut tail = String::new();
        let mut output = *text;
        let mut rest = self.rest;
        loop {
            if let Some(at) = escape::find(output, b"{,}") {
                tail.push_str(&output[..at]);
                let has_code = escape::split_once(&tail, b'.')
                    .is_some_and(|(_, codes)| !Codes(codes).pos().is_empty());
                let Some(after) = output[at..].strip_prefix('}').filter(|_| has_code) else {
                    return false;
                };
                *text = after;
                self.rest = rest;
                self.open.pop();
                self.close(start, &tail);
                return true;
            }
            tail.push_str(std::mem::take(&mut output));
            match rest.split_off_first() {
                Some(Written::Output(more)) => output = more,
                Some(quoted @ (Written::Quoted(_) | Written::Copy(_))) => {
                    let mut plain = String::new();
                    quoted.print(self.piece, self.lexicon, &mut plain);
                    for c in plain.chars() {
                        if TAG_SPECIAL.contains(&c) || c == ':' {
                            tail.push('\\');
                        }
                        tail.push(c);
                    }
                }
                _ => return false,
            }
        }
    }

    fn open(&mut self, unless_closed: &'w str, codes: Option<String>) {
        self.open.push(OpenTag { start: self.edits.len(), codes });
        self.edits.push(Edit::Output(unless_closed));
    }

    fn close(&mut self, start: usize, tail: &str) {
        self.edits[start] = Edit::Open;
        self.edits.push(Edit::Close(tail.into()));
    }

    /// Whether more than spaces has been written since the edit `start`.
    fn has_text(&self, start: usize) -> bool {
        self.edits[start + 1..].iter().any(|edit| match edit {
            Edit::Output(text) | Edit::Quoted(text) => !text.trim().is_empty(),
            Edit::Copy(span) => !self.piece.text[span.clone()].trim().is_empty(),
            Edit::Open | Edit::Close(_) | Edit::Mark(_) => false,
        })
    }
}
