//! JSON Lines whose objects all begin with `file`, `start`, `end` and `text`.

use std::ops::Range;

use serde::Serialize;

use crate::stream::{Original, Piece};

pub(super) struct JsonLines<'a> {
    source: Original<'a>,
    /// Everything before the value of `start`.
    opening: Vec<u8>,
    out: Vec<u8>,
}

impl<'a> JsonLines<'a> {
    pub(super) fn new(piece: &'a Piece, objects: usize) -> Self {
        let opening =
            [r#"{"file":"#, &to_string(&piece.file), r#","start":"#].concat().into_bytes();
        let out = Vec::with_capacity(objects * (opening.len() + 80));
        Self { source: piece.source(), opening, out }
    }

    /// Opens the object for `span`.
    pub(super) fn open(&mut self, span: &Range<usize>) {
        let (chars, text) = self.source.chars(span);
        let mut digits = itoa::Buffer::new();
        self.out.extend_from_slice(&self.opening);
        self.out.extend_from_slice(digits.format(chars.start).as_bytes());
        self.out.extend_from_slice(br#","end":"#);
        self.out.extend_from_slice(digits.format(chars.end).as_bytes());
        self.out.extend_from_slice(br#","text":"#);
        _ = serde_json::to_writer(&mut self.out, text);
    }

    #[inline]
    pub(super) fn field(&mut self, name: &str, value: &(impl Serialize + ?Sized)) {
        self.raw_field(name, "");
        // Strings, and lists of them, cannot fail to go into a vector.
        _ = serde_json::to_writer(&mut self.out, value);
    }

    /// Adds a field whose value is JSON already.
    #[inline]
    pub(super) fn raw_field(&mut self, name: &str, json: &str) {
        [",\"", name, "\":", json]
            .iter()
            .for_each(|part| self.out.extend_from_slice(part.as_bytes()));
    }

    pub(super) fn close(&mut self) {
        self.out.extend_from_slice(b"}\n");
    }

    pub(super) fn finish(self) -> Vec<u8> {
        self.out
    }
}

pub(super) fn to_string(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}
