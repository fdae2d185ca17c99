//! A table of how often each match occurs.

use rustc_hash::FxHashMap;

use super::matches::push_cell;
use crate::overlay::{View, push_with_plain_spaces};
use crate::stream::Piece;
use crate::{Lexicon, Match};

/// Counts by text.
#[derive(Debug, Default)]
pub struct Frequencies(FxHashMap<String, u64>);

impl Frequencies {
    /// Counts `matches` by their outputs, or by their text where they have none.
    pub fn of(piece: &Piece, matches: Vec<Match>, lexicon: &Lexicon) -> Self {
        let view = View::plain(&piece.text, &piece.overlay.patches);
        let mut counts = Self::default();
        for Match { span, mut output, .. } in matches {
            if output.is_empty() {
                push_with_plain_spaces(
                    &mut output,
                    &view.text[view.span(&span)],
                    lexicon.alphabet(),
                );
            }
            *counts.0.entry(output).or_default() += 1;
        }
        counts
    }

    /// Adds the counts of `other`.
    pub fn add(&mut self, other: Self) {
        other.0.into_iter().for_each(|(text, count)| *self.0.entry(text).or_default() += count);
    }

    /// A header with `name` for the second column, and a row for each text, the most frequent first.
    pub fn into_table(self, name: &str) -> Vec<u8> {
        let mut rows = Vec::from_iter(self.0);
        rows.sort_unstable_by(|a, b| (b.1, &a.0).cmp(&(a.1, &b.0)));
        let mut out = format!("count\t{name}\n").into_bytes();
        for (text, count) in rows {
            push_cell(&mut out, itoa::Buffer::new().format(count), b'\t');
            push_cell(&mut out, &text, b'\n');
        }
        out
    }
}
