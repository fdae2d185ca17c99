//! Precision, recall and F by exact spans, as in the CoNLL shared tasks, and the list of errors.
//!
//! An annotation is right only if its start, its end and its type are those of a gold one. So one with
//! a wrong boundary counts twice: as spurious, and as a miss. The row `all` is the micro-average.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::{Labelled, Span};
use crate::format::push_cell;

/// The width of an error's contexts, in characters.
const CONTEXT: usize = 30;

/// Which annotations are compared.
#[derive(Clone, Copy, Debug)]
pub struct Comparison<'a> {
    /// The types to score; all of them, if the list is empty.
    pub types: &'a [String],
    /// Pairs of a type and the type that it counts as.
    pub renamings: &'a [(String, String)],
    /// Whether annotations inside others count.
    pub is_nested: bool,
}

/// An annotation as it is compared. The order is that of the text.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    start: usize,
    end: usize,
    kind: String,
}

impl Comparison<'_> {
    /// A table with a row for each type and one for all, an empty line, and a table of the errors.
    pub fn report(&self, gold: &Labelled, found: Vec<Span>) -> Vec<u8> {
        let wanted = self.chosen(gold.spans.clone());
        let found = self.chosen(found);
        let mut counts = BTreeMap::<&str, [usize; 3]>::from_iter(
            self.types.iter().map(|kind| (kind.as_str(), [0; 3])),
        );
        let right: BTreeSet<_> = wanted.intersection(&found).cloned().collect();
        for (column, spans) in [&wanted, &found, &right].into_iter().enumerate() {
            for Key { kind, .. } in spans {
                counts.entry(kind).or_default()[column] += 1;
            }
        }
        let mut out = b"type\tgold\tfound\tright\tprecision\trecall\tF\n".to_vec();
        for (kind, [gold, found, right]) in
            counts.into_iter().chain([("all", [wanted.len(), found.len(), right.len()])])
        {
            let share = |part: usize, whole: usize| {
                if whole == 0 { 0.0 } else { part as f64 / whole as f64 }
            };
            let precision = share(right, found);
            let recall = share(right, gold);
            let f = share(2 * right, gold + found);
            push_cell(&mut out, kind, b'\t');
            out.extend(
                format!("{gold}\t{found}\t{right}\t{precision:.3}\t{recall:.3}\t{f:.3}\n").bytes(),
            );
        }
        out.extend(b"\nerror\ttype\tline\tleft\ttext\tright\n");
        for key @ Key { start, end, kind } in wanted.symmetric_difference(&found) {
            let before = &gold.text[..*start];
            let after = &gold.text[*end..];
            let left = before
                .char_indices()
                .rev()
                .take(CONTEXT)
                .last()
                .map_or("", |(at, _)| &before[at..]);
            let right: String = after.chars().take(CONTEXT).collect();
            let error = if wanted.contains(key) { "missed" } else { "spurious" };
            let cells = [
                error,
                kind,
                &gold.line(*start).to_string(),
                left,
                &gold.text[*start..*end],
                &right,
            ];
            for (cell, end) in cells.iter().zip(*b"\t\t\t\t\t\n") {
                push_cell(&mut out, &Vec::from_iter(cell.split_whitespace()).join(" "), end);
            }
        }
        out
    }

    fn chosen(&self, mut spans: Vec<Span>) -> BTreeSet<Key> {
        // Outer spans come first, so a span lies inside another just if it ends within `reach`.
        spans.sort_by_key(|span| (span.bytes.start, Reverse(span.bytes.end)));
        let mut chosen = BTreeSet::new();
        let mut reach = 0;
        for Span { bytes, kind } in spans {
            let kind = self
                .renamings
                .iter()
                .find(|(old, _)| *old == kind)
                .map_or(kind, |(_, new)| new.clone());
            let counts = !bytes.is_empty() && (self.is_nested || bytes.end > reach);
            reach = reach.max(bytes.end);
            if counts && (self.types.is_empty() || self.types.contains(&kind)) {
                chosen.insert(Key { start: bytes.start, end: bytes.end, kind });
            }
        }
        chosen
    }
}
