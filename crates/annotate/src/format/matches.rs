//! Matches for programs to read, and their traces.

use super::json::JsonLines;
use crate::Match;
use crate::stream::Piece;

const MAX_INDENT: usize = 40;

/// The first line of [`matches_as_tsv`]'s table.
pub const TSV_HEADER: &str = "file\tstart\tend\ttext\toutput\n";

/// An object for each match: `file`, `start`, `end`, `text`, `output`.
pub fn matches_as_jsonl(piece: &Piece, matches: Vec<Match>) -> Vec<u8> {
    let mut lines = JsonLines::new(piece, matches.len());
    for found in matches {
        lines.open(&found.span);
        lines.field("output", &found.output);
        lines.close();
    }
    lines.finish()
}

/// A row for each match, with the columns of [`TSV_HEADER`].
pub fn matches_as_tsv(piece: &Piece, matches: Vec<Match>) -> Vec<u8> {
    let mut source = piece.source();
    let mut digits = itoa::Buffer::new();
    let mut file = Vec::new();
    let mut out = Vec::new();
    push_cell(&mut file, &piece.file, b'\t');
    for found in matches {
        let (chars, text) = source.chars(&found.span);
        out.extend_from_slice(&file);
        push_cell(&mut out, digits.format(chars.start), b'\t');
        push_cell(&mut out, digits.format(chars.end), b'\t');
        push_cell(&mut out, text, b'\t');
        push_cell(&mut out, &found.output, b'\n');
    }
    out
}

/// Each match with its place, and under it a line for each step of a path that gives it.
pub fn matches_as_traces(piece: &Piece, matches: Vec<Match>) -> Vec<u8> {
    let mut source = piece.source();
    let mut out = Vec::new();
    for found in matches {
        let (chars, text) = source.chars(&found.span);
        out.extend(format!("{}:{}-{}\t", piece.file, chars.start, chars.end).bytes());
        push_cell(&mut out, text, if found.output.is_empty() { b'\n' } else { b'\t' });
        if !found.output.is_empty() {
            push_cell(&mut out, &found.output, b'\n');
        }
        for step in &found.trace {
            let item =
                format!("{:indent$}{}", "", step.item, indent = 2 + 2 * step.depth.min(MAX_INDENT));
            out.extend(format!("{item:<23} {}", step.effect).trim_end().bytes().chain([b'\n']));
        }
    }
    out
}

/// Appends a cell of a table with tabs, and then `end`. A backslash escapes tabs and line ends, and
/// keeps a spreadsheet from taking the cell for a formula or a quotation.
pub(crate) fn push_cell(out: &mut Vec<u8>, text: &str, end: u8) {
    if text.starts_with(['=', '"']) || text.len() > 1 && text.starts_with(['+', '-', '@']) {
        out.push(b'\\');
    }
    for byte in text.bytes() {
        match byte {
            b'\t' => out.extend_from_slice(br"\t"),
            b'\n' => out.extend_from_slice(br"\n"),
            b'\r' => out.extend_from_slice(br"\r"),
            b'\\' => out.extend_from_slice(br"\\"),
            _ => out.push(byte),
        }
    }
    out.push(end);
}
