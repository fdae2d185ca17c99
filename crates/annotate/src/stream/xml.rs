//! XML as a text: its character data, with the markup kept in patches.

use std::io::{self, BufRead, Read};
use std::sync::LazyLock;

use osnova_text::Diagnostic;
use quick_xml::Reader;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, Event};
use rustc_hash::FxHashSet;

use super::MAX_RECORD_BYTES;
use super::feed::{Decoder, Feed, Messages};
use crate::overlay::{Cause, Draft, TagKind};

pub(crate) const CDATA: [&str; 2] = ["<![CDATA[", "]]>"];

/// Elements of TEI, XHTML and our own formats that lie within a sentence. No match crosses any other.
const INLINE: &str = "a abbr add addName anchor annotation b big bibl c cb cite code corr country date del dfn \
    distinct em emph ENAMEX expan font foreign forename geogName gloss hi i ins lb mark measure mentioned milestone \
    name num NUMEX orgName orig pb pc persName phr placeName ptr q ref reg region roleName rs s said seg settlement \
    sic small soCalled span strong sub sup supplied surname term time TIMEX tt u unclear w";

const EVENTS_AT_ONCE: usize = 1024;

pub(super) struct XmlFeed<'a> {
    name: String,
    reader: Reader<Decoded<'a>>,
    scratch: Vec<u8>,
    depth: usize,
    /// The depth of the skipped element that is open.
    skipped: Option<usize>,
    /// Whether there has been text since the last stop.
    has_text: bool,
    line: usize,
}

/// The decoded input, which keeps what the parser has read until it is taken.
struct Decoded<'a> {
    decoder: Decoder<'a>,
    text: String,
    /// The position of `text` in the input, and the ends of what has been taken from it and parsed.
    start: u64,
    taken: usize,
    parsed: usize,
    has_more: bool,
    error: Option<Diagnostic>,
}

impl<'a> XmlFeed<'a> {
    pub(super) fn new(name: String, decoder: Decoder<'a>) -> Self {
        let decoded = Decoded {
            decoder,
            text: String::new(),
            start: 0,
            taken: 0,
            parsed: 0,
            has_more: true,
            error: None,
        };
        Self {
            name,
            reader: Reader::from_reader(decoded),
            scratch: Vec::new(),
            depth: 0,
            skipped: None,
            has_text: false,
            line: 1,
        }
    }

    /// Whether more follows.
    fn read_event(&mut self, buffer: &mut Draft) -> Result<bool, String> {
        self.scratch.clear();
        let event =
            self.reader.read_event_into(&mut self.scratch).map_err(|error| error.to_string())?;
        let position = self.reader.buffer_position();
        let raw = self.reader.get_mut().take_until(position);
        self.line += memchr::memchr_iter(b'\n', raw.as_bytes()).count();
        let name = match &event {
            Event::Start(element) | Event::Empty(element) => Some(element.local_name()),
            Event::End(element) => Some(element.local_name()),
            _ => None,
        };
        let name: Option<&str> = name.as_ref().map(AsRef::as_ref);
        if name.is_some_and(|name| !is_inline(name)) && std::mem::take(&mut self.has_text) {
            buffer.mark(TagKind::Stop, Cause::Boundary);
        }
        match event {
            Event::Eof if self.depth > 0 => {
                return Err("the document ends inside an element".to_owned());
            }
            Event::Eof => return Ok(false),
            Event::Start(_) => {
                self.depth += 1;
                self.skipped = self.skipped.or(name.is_some_and(is_skipped).then_some(self.depth));
            }
            Event::End(_) => {
                self.skipped.take_if(|depth| *depth == self.depth);
                self.depth = self.depth.saturating_sub(1);
            }
            _ if self.skipped.is_some() => {}
            Event::Text(_) if self.depth == 0 && !raw.trim().is_empty() => {
                return Err("there is text outside the root element".to_owned());
            }
            Event::Text(_) if self.depth > 0 => {
                self.has_text |= !raw.trim().is_empty();
                buffer.text.push_str(raw);
                return Ok(true);
            }
            Event::CData(_) => {
                self.has_text = true;
                buffer.replace(CDATA[0], "", Cause::Markup);
                buffer.text.push_str(&raw[CDATA[0].len()..raw.len() - CDATA[1].len()]);
                buffer.replace(CDATA[1], "", Cause::Markup);
                return Ok(true);
            }
            Event::GeneralRef(reference) => {
                self.has_text = true;
                buffer.replace(raw, &resolved(&reference, raw), Cause::Decoding);
                return Ok(true);
            }
            _ => {}
        }
        buffer.replace(raw, "", Cause::Markup);
        Ok(true)
    }
}

pub(crate) fn is_inline(element: &str) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| INLINE.split(' ').collect());
    NAMES.contains(element)
}

/// Whether the content of `element` is not the document's text.
pub(crate) fn is_skipped(element: &str) -> bool {
    matches!(element, "teiHeader" | "script" | "style")
}

/// An entity that only the document's own DTD defines stands as one sign.
pub(crate) fn resolved(reference: &BytesRef<'_>, raw: &str) -> String {
    match (reference.resolve_char_ref(), resolve_predefined_entity(raw.trim_matches(['&', ';']))) {
        (Ok(Some(c)), _) => c.into(),
        (_, Some(text)) => text.to_owned(),
        _ => '\u{FFFC}'.into(),
    }
}

impl Feed for XmlFeed<'_> {
    fn read_into(&mut self, buffer: &mut Draft, messages: &mut Messages) -> bool {
        let read =
            (0..EVENTS_AT_ONCE).map(|_| self.read_event(buffer)).find(|read| *read != Ok(true));
        let decoded = self.reader.get_mut();
        messages.said.extend(decoded.decoder.take_notes());
        if let Some(Err(cause)) = &read {
            messages.fail(decoded.error.take().unwrap_or_else(|| {
                Diagnostic::error(format!("this is not well-formed XML: {cause}"))
                    .with_hint("mend it, or read the file with --input text")
                    .in_file(&self.name, Some(self.line))
            }));
        }
        read.is_none()
    }
}

impl Decoded<'_> {
    fn take_until(&mut self, position: u64) -> &str {
        let end = (position - self.start) as usize;
        &self.text[std::mem::replace(&mut self.taken, end)..end]
    }
}

impl BufRead for Decoded<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.parsed == self.text.len() && self.has_more {
            let taken = std::mem::take(&mut self.taken);
            self.text.drain(..taken);
            self.start += taken as u64;
            self.parsed -= taken;
            let read = match self.text.len() {
                ..MAX_RECORD_BYTES => self.decoder.read_into(&mut self.text),
                _ => {
                    Err(self.decoder.too_long("a tag, or the text between two,", MAX_RECORD_BYTES))
                }
            };
            self.has_more = read.map_err(|error| {
                self.error = Some(error);
                io::ErrorKind::InvalidData
            })?;
        }
        Ok(&self.text.as_bytes()[self.parsed..])
    }

    fn consume(&mut self, bytes: usize) {
        self.parsed += bytes;
    }
}

impl Read for Decoded<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let bytes = self.fill_buf()?.read(out)?;
        self.consume(bytes);
        Ok(bytes)
    }
}
