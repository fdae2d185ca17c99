//! The readings of words.

use std::borrow::Cow;

use osnova_lexicon::{Entry, ROLE, SUPER_LEMMA, delaf};
use serde::Serialize;

use super::json::{self, JsonLines};
use super::matches::push_cell;
use crate::Analysis;
use crate::overlay::View;
use crate::stream::Piece;

#[derive(Serialize)]
struct Reading<'a> {
    lemma: &'a str,
    pos: Cow<'a, str>,
    markers: Vec<Cow<'a, str>>,
    inflections: Vec<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    super_lemma: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    role: Option<Cow<'a, str>>,
}

impl<'a> Reading<'a> {
    fn of(entry: &'a Entry<'_>) -> Self {
        let codes = entry.codes();
        Self {
            lemma: &entry.lemma,
            pos: codes.pos(),
            markers: codes.plain_markers().collect(),
            inflections: codes.inflections().collect(),
            super_lemma: codes.attribute(SUPER_LEMMA),
            role: codes.attribute(ROLE),
        }
    }
}

/// An object for each analysis: `file`, `start`, `end`, `text`, `readings`.
pub fn analyses_as_jsonl(piece: &Piece, analyses: Vec<Analysis>) -> Vec<u8> {
    let mut lines = JsonLines::new(piece, 2 * analyses.len());
    for Analysis { span, readings, .. } in &analyses {
        let print =
            || json::to_string(&readings.entries.iter().map(Reading::of).collect::<Vec<_>>());
        lines.open(span);
        lines.raw_field("readings", readings.printed.get_or_init(print));
        lines.close();
    }
    lines.finish()
}

/// A line for each word or entry: the text, then each reading as a DELAF entry, with tabs between.
pub fn analyses_as_text(piece: &Piece, analyses: Vec<Analysis>) -> Vec<u8> {
    let view = View::plain(&piece.text, &piece.overlay.patches);
    let mut out = Vec::new();
    for Analysis { span, readings, is_unknown } in &analyses {
        let print = || {
            let mut line = String::new();
            for entry in &readings.entries {
                if !line.is_empty() {
                    line.push('\t');
                }
                delaf::write_entry(entry, &mut line);
            }
            line + "\n"
        };
        if *is_unknown {
            push_cell(&mut out, &view.text[view.span(span)], b'\n');
        } else if !readings.entries.is_empty() {
            push_cell(&mut out, &view.text[view.span(span)], b'\t');
            out.extend_from_slice(readings.printed.get_or_init(print).as_bytes());
        }
    }
    out
}
