//! Annotations from XML: our own elements, TEI's, MUC's, or elements named for their type.

use osnova_text::{Diagnostic, Diagnostics, Source};
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::{Labelled, Span};
use crate::format::Dialect;
use crate::stream::xml::{is_inline, is_skipped, resolved};

/// Elements in capitals that are no annotations.
const FRAME: [&str; 7] = ["DOCS", "DOC", "TEXT", "TEI", "P", "S", "HL"];

/// An element whose end tag is still to come.
struct OpenElement {
    /// Where the element's content begins in the text.
    start: usize,
    /// The type of annotation that the element stands for, if any.
    kind: Option<String>,
    /// Whether the element's tags end a word, as a paragraph's do.
    parts_words: bool,
}

/// Reads the text and the annotations of an XML document into `labelled`.
pub(super) fn read(source: &Source, labelled: &mut Labelled, diagnostics: &mut Diagnostics) {
    let mut reader = Reader::from_str(source.text());
    if let Err(cause) = read_events(source.text(), &mut reader, labelled) {
        let at = source.text().floor_char_boundary(reader.buffer_position() as usize);
        let error = Diagnostic::error(format!("this is not well-formed XML: {cause}"));
        diagnostics.push(
            error
                .at(source.place(at..at))
                .with_hint("write `&amp;` and `&lt;` for the signs, and close each element"),
        );
    }
}

fn read_events(
    xml: &str,
    reader: &mut Reader<&[u8]>,
    labelled: &mut Labelled,
) -> Result<(), String> {
    let mut open = Vec::new();
    let mut line = 1;
    let mut position = 0;
    loop {
        let event = reader.read_event().map_err(|error| error.to_string())?;
        if let Event::Start(element) = &event
            && (is_skipped(element.local_name().as_ref()) || element.name().as_ref() == "DOCNO")
        {
            reader.read_to_end(element.name()).map_err(|error| error.to_string())?;
        }
        let end = reader.buffer_position() as usize;
        let raw = &xml[position..end];
        position = end;
        let first_line = line;
        let text = &mut labelled.text;
        line += raw.matches('\n').count();
        match event {
            Event::Eof if open.is_empty() => return Ok(()),
            Event::Eof => return Err("the document ends inside an element".to_owned()),
            Event::Start(_) if raw.contains("</") => {}
            Event::Start(element) => {
                let kind = kind(&element);
                let parts_words = kind.is_none() && !is_inline(element.local_name().as_ref());
                if parts_words {
                    text.push('\n');
                }
                open.push(OpenElement { start: text.len(), kind, parts_words });
            }
            Event::End(_) => {
                let Some(OpenElement { start, kind, parts_words }) = open.pop() else { continue };
                let bytes = osnova_text::span_within(text, text[start..].trim());
                if let Some(kind) = kind {
                    labelled.spans.push(Span { bytes, kind });
                }
                if parts_words {
                    text.push('\n');
                }
            }
            Event::GeneralRef(reference) => text.push_str(&resolved(&reference, raw)),
            Event::Text(_) | Event::CData(_) => {
                let plain = raw
                    .strip_prefix("<![CDATA[")
                    .and_then(|rest| rest.strip_suffix("]]>"))
                    .unwrap_or(raw);
                for (part, number) in plain.split_inclusive('\n').zip(first_line..) {
                    labelled.lines.push((text.len(), number));
                    text.push_str(part);
                }
            }
            _ => {}
        }
    }
}

/// The type of annotation that `element` stands for, if any.
fn kind(element: &BytesStart<'_>) -> Option<String> {
    let name = element.local_name();
    let name: &str = name.as_ref();
    let attribute = element
        .attributes()
        .flatten()
        .find(|attribute| attribute.key.as_ref().eq_ignore_ascii_case("type"));
    let stated =
        attribute.and_then(|attribute| Some(unescape(&attribute.value).ok()?.into_owned()));
    match name {
        "annotation" | "rs" | "name" | "entity" | "measure" | "num" => stated,
        "ENAMEX" | "TIMEX" | "NUMEX" => {
            stated.map(|muc| Dialect::kind_of_muc_type(&muc).to_owned())
        }
        _ if name.chars().all(|c| c.is_uppercase() || c == '_') && !FRAME.contains(&name) => {
            Some(name.to_owned())
        }
        _ => Dialect::kind_of_tei_element(name).map(str::to_owned),
    }
}
