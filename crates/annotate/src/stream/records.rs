//! JSON Lines: an object on each line, one of whose fields is a text.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use osnova_text::{Diagnostic, span_within};
use serde_json::value::RawValue;

use super::feed::{Decoder, Messages};
use super::{MAX_RECORD_BYTES, Settings};

/// A file of JSON Lines under way.
pub(super) struct Records<'a> {
    name: String,
    /// `None` once the file has ended.
    decoder: Option<Decoder<'a>>,
    buffer: String,
    /// How much of the buffer has been used.
    used: usize,
    line: usize,
}

/// The text of one line.
pub(super) struct Record {
    /// `file:line`.
    pub(super) name: String,
    pub(super) text: String,
    pub(super) frame: Option<Frame>,
}

/// A line as it is written, before and after the content of its text field.
#[derive(Debug)]
pub(crate) struct Frame {
    pub(crate) before: String,
    pub(crate) after: String,
}

impl<'a> Records<'a> {
    pub(super) fn new(name: String, decoder: Decoder<'a>) -> Self {
        Self { name, decoder: Some(decoder), buffer: String::new(), used: 0, line: 0 }
    }

    pub(super) fn may_have_more(&self) -> bool {
        self.decoder.is_some() || self.used < self.buffer.len()
    }

    /// The next line that has a text. If records are kept, any other line is a frame around no text.
    pub(super) fn next(
        &mut self,
        settings: &Settings<'_>,
        messages: &mut Messages,
    ) -> Option<Record> {
        loop {
            let span = self.next_line(messages)?;
            let line = &self.buffer[span];
            let found = match (!line.trim().is_empty()).then(|| text_of(line, settings.field)) {
                Some(Ok(found)) => Some(found),
                Some(Err(error)) => {
                    messages.said.push(error.in_file(&self.name, Some(self.line)));
                    None
                }
                None => None,
            };
            if found.is_none() && !settings.keeps_records {
                continue;
            }
            let (text, content) = found.unwrap_or_default();
            let frame = settings.keeps_records.then(|| Frame {
                before: line[..content.start].to_owned(),
                after: line[content.end..].to_owned(),
            });
            return Some(Record { name: format!("{}:{}", self.name, self.line), text, frame });
        }
    }

    /// Where the next line lies in the buffer, with its end.
    fn next_line(&mut self, messages: &mut Messages) -> Option<Range<usize>> {
        let mut searched = self.used;
        let end = loop {
            let rest = &self.buffer.as_bytes()[searched..];
            // A last `\r` may be half of a line end.
            let whole = rest.strip_suffix(b"\r").unwrap_or(rest);
            if let Some(length) = memchr::memchr2(b'\n', b'\r', whole) {
                break searched + length + 1 + usize::from(rest[length..].starts_with(b"\r\n"));
            }
            if self.decoder.is_none() {
                break self.buffer.len();
            }
            self.buffer.drain(..self.used);
            self.used = 0;
            searched = self.buffer.len().saturating_sub(1);
            if let Err(error) = self.read_more(messages) {
                messages.fail(error);
                self.decoder = None;
                self.buffer = String::new();
                return None;
            }
        };
        let span = self.used..end;
        self.used = end;
        self.line += 1;
        (!span.is_empty()).then_some(span)
    }

    fn read_more(&mut self, messages: &mut Messages) -> Result<(), Diagnostic> {
        if self.buffer.len() > MAX_RECORD_BYTES {
            return Err(Diagnostic::limit(format!("a line is over {MAX_RECORD_BYTES} bytes long"))
                .with_hint("JSON Lines has one object on each line")
                .in_file(&self.name, Some(self.line + 1)));
        }
        let Some(decoder) = &mut self.decoder else { return Ok(()) };
        let has_more = decoder.read_into(&mut self.buffer);
        messages.said.extend(decoder.take_notes());
        if !has_more? {
            self.decoder = None;
        }
        Ok(())
    }
}

/// The string in `field`, and where its content lies in `line`. A dot in `field` leads into an object.
fn text_of(line: &str, field: &str) -> Result<(String, Range<usize>), Diagnostic> {
    let malformed = |column: usize| {
        Diagnostic::error(format!("this line is not JSON from column {column} on"))
            .with_hint("JSON Lines has one whole object on each line")
    };
    let record: &RawValue =
        serde_json::from_str(line.trim_end()).map_err(|error| malformed(error.column()))?;
    let value = member(record, field).or_else(|| field.split('.').try_fold(record, member));
    let Some(string) = value.map(RawValue::get).filter(|value| value.starts_with('"')) else {
        return Err(Diagnostic::error(format!("this line has no string named `{field}`"))
            .with_hint("name the field with --field"));
    };
    let span = span_within(line, string);
    let text =
        serde_json::from_str(string).map_err(|error| malformed(span.start + error.column()))?;
    Ok((text, span.start + 1..span.end - 1))
}

/// The member `name` of an object, or the element with that number of an array.
fn member<'a>(value: &'a RawValue, name: &str) -> Option<&'a RawValue> {
    if value.get().starts_with('[') {
        let elements: Vec<&RawValue> = serde_json::from_str(value.get()).ok()?;
        return elements.get(name.parse::<usize>().ok()?).copied();
    }
    let members: HashMap<Cow<'_, str>, &RawValue> = serde_json::from_str(value.get()).ok()?;
    members.get(name).copied()
}
