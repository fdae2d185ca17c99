//! Scoring annotations against a gold standard.
//!
//! Every format is read into a text with spans. Two files may space their text differently, so they
//! are aligned by their other characters, which must be the same.

mod columns;
mod elements;
mod score;

use std::ops::Range;

use osnova_text::{Diagnostic, Diagnostics, Reported, Reporter, Source};

pub use score::Comparison;

/// An annotation, as far as scoring goes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    /// Where the annotation lies in its text.
    pub bytes: Range<usize>,
    /// The annotation's type, such as `LOC`.
    pub kind: String,
}

/// A text and its annotations, read from a file.
#[derive(Debug, Default)]
pub struct Labelled {
    file: String,
    text: String,
    spans: Vec<Span>,
    /// Offsets in the text, each with the line of the file from which the text there comes.
    lines: Vec<(usize, usize)>,
}

impl Labelled {
    /// Reads IOB2, CoNLL-U or XML.
    pub fn read(source: &Source, diagnostics: &mut Diagnostics) -> Result<Self, Reported> {
        let start = source.text().trim_start();
        let is_xml = start.starts_with('<') && !start[1..].starts_with(char::is_whitespace);
        let read = if is_xml { elements::read } else { columns::read };
        let mut labelled = Self { file: source.path().display().to_string(), ..Self::default() };
        diagnostics.strictly(|diagnostics| read(source, &mut labelled, diagnostics))?;
        if labelled.text.trim().is_empty() {
            let error = Diagnostic::error("the file has no text").in_file(&labelled.file, None);
            return Err(diagnostics.fail(error.with_hint("check that it was saved")));
        }
        Ok(labelled)
    }

    /// The text. From a table it has a sentence on each line.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The annotations, as spans of the text of `gold`. The two texts may differ only in their spaces.
    pub fn aligned_with(self, gold: &Self) -> Result<Vec<Span>, Diagnostic> {
        let solid =
            |text: &str| Vec::from_iter(text.char_indices().filter(|(_, c)| !c.is_whitespace()));
        let own = solid(&self.text);
        let others = solid(&gold.text);
        let shared = own.iter().zip(&others).take_while(|(a, b)| a.1 == b.1).count();
        if shared < own.len().max(others.len()) {
            let line = |labelled: &Self, chars: &[(usize, char)]| {
                labelled.line(chars.get(shared).map_or(labelled.text.len(), |c| c.0))
            };
            let message = format!(
                "from here on the text is not that of {}:{}",
                gold.file,
                line(gold, &others)
            );
            return Err(Diagnostic::error(message)
                .with_hint("annotate the gold's own text, with its accents composed or decomposed as there")
                .in_file(&self.file, Some(line(&self, &own))));
        }
        let moved = |Span { bytes, kind }| {
            let [first, end] =
                [bytes.start, bytes.end].map(|offset| own.partition_point(|c| c.0 < offset));
            let &(start, _) = others[first..end].first()?;
            let &(last, c) = others[first..end].last()?;
            Some(Span { bytes: start..last + c.len_utf8(), kind })
        };
        Ok(self.spans.into_iter().filter_map(moved).collect())
    }

    /// The line of the file from which the text at `offset` comes.
    fn line(&self, offset: usize) -> usize {
        let earlier = &self.lines[..self.lines.partition_point(|&(start, _)| start <= offset)];
        earlier.last().map_or(1, |&(_, line)| line)
    }
}
