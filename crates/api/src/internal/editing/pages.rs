//! An open text to read: one page of it, with its annotations.

use std::borrow::Cow;
use std::ops::Range;

use osnova_annotate::stream::{LoadedText, Piece};
use osnova_annotate::{Analysis, Analyze};
use serde::Serialize;

use super::OpenText;

const PAGE_BYTES: usize = 10_000;

/// One page. Tokens and annotations both tell their bytes in the user's text, by which they nest.
#[derive(Debug, Default, Serialize)]
pub struct Page {
    page: usize,
    pages: usize,
    /// The index of the piece that it lies in.
    piece: usize,
    tokens: Vec<Token>,
    annotations: Vec<Annotation>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct Token {
    /// The spaces before it.
    gap: String,
    text: String,
    /// The page's offset in its piece.
    at: usize,
    start: u64,
    is_unknown: bool,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct Annotation {
    start: u64,
    end: u64,
    #[serde(rename = "type")]
    kind: String,
    lemma: Option<String>,
    super_lemma: Option<String>,
    role: Option<String>,
}

/// Each page as a piece's index and a span there. It ends with a line if one ends soon, or else with a word.
fn pages(text: &LoadedText) -> Vec<(usize, Range<usize>)> {
    let mut pages = Vec::new();
    for (index, Piece { text, own, .. }) in text.0.iter().enumerate() {
        let mut start = own.start;
        while start < own.end {
            let least = text.ceil_char_boundary(own.end.min(start + PAGE_BYTES));
            let rest = &text[least..own.end];
            let line_end = rest.find('\n').filter(|&length| length < PAGE_BYTES / 2);
            let end =
                line_end.or_else(|| rest.find(' ')).map_or(own.end, |length| least + length + 1);
            pages.push((index, start..end));
            start = end;
        }
    }
    pages
}

impl OpenText {
    /// The page with this number, or the last. `annotated` is the same text after the cascade.
    pub fn page(&self, number: usize, annotated: Option<&Self>) -> Page {
        let pages = pages(&self.pieces);
        let number = number.min(pages.len().saturating_sub(1));
        let Some((index, span)) = pages.get(number).cloned() else { return Page::default() };
        let piece = &self.pieces.0[index];
        let bytes = piece.source().bytes(&span);
        let same_text = annotated
            .iter()
            .flat_map(|text| &text.pieces.0)
            .filter(|other| other.file == piece.file);
        Page {
            page: number,
            pages: pages.len(),
            piece: index,
            tokens: self.tokens(piece, span),
            annotations: same_text.flat_map(|other| annotations_in(other, &bytes)).collect(),
        }
    }

    fn tokens(&self, piece: &Piece, page: Range<usize>) -> Vec<Token> {
        let read = piece.reader();
        let source = piece.source();
        let mut end = page.start;
        let mut tokens = Vec::new();
        let job = Analyze { lexicon: self.language.lexicon(), only_unknown: false };
        for Analysis { span, is_unknown, .. } in piece.find(&job, page) {
            // An entry of several words comes after its first token, and is passed over.
            if span.start >= end {
                let gap =
                    piece.text[end..span.start].chars().filter(|c| c.is_whitespace()).collect();
                let start = source.bytes(&span).start;
                end = span.end;
                tokens.push(Token { gap, at: span.start, text: read(span), start, is_unknown });
            }
        }
        tokens
    }
}

fn annotations_in(piece: &Piece, wanted: &Range<u64>) -> Vec<Annotation> {
    let source = piece.source();
    let placed = piece.annotations().map(|found| (source.bytes(&found.span), found));
    let near = placed.filter(|(bytes, _)| bytes.start < wanted.end && wanted.start < bytes.end);
    let described = near.map(|(bytes, found)| Annotation {
        start: bytes.start,
        end: bytes.end,
        kind: found.kind().into_owned(),
        lemma: found.lemma().map(Cow::into_owned),
        super_lemma: found.super_lemma().map(Cow::into_owned),
        role: found.role().map(Cow::into_owned),
    });
    described.collect()
}
