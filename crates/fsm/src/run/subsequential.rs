//! Determinisation on the input, which gives a p-subsequential transducer (Mohri 1997).
//!
//! This is the subset construction in which each state of a subset carries a *residual*: the output
//! that its path still owes. An arc writes the longest common prefix of what all paths would write.
//! For `a:x b | a:y c`:
//!
//! ```text
//! {(0, ε)}  -a:ε->  {(1, x), (2, y)}  -b:xb->  {(3, ε)}
//! ```
//!
//! What has been written so far, followed by a residual, is always the output of a path to that
//! residual's state. The twins property, which [`real_time`] tests first, bounds the residuals, so
//! the construction ends. The table can be exponentially large, but a word then costs one cell for
//! each symbol.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Word, real_time};
use crate::{Limit, Relation, Sigma, StateId, Symbol, TooLarge};

/// Why a relation has no p-subsequential form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NotSubsequential {
    /// The relation loops without reading, or writes "any symbol".
    #[error("some input has infinitely many outputs")]
    EndlessOutputs,
    /// The relation lacks the twins property.
    #[error(
        "what to write can depend on input that lies any distance ahead, or the number of outputs has no bound"
    )]
    UnboundedDelay,
    /// A state would have to remember a symbol outside the alphabet, of which there are infinitely
    /// many.
    #[error("it would have to hold back a symbol that is outside its alphabet")]
    UnnamedSymbol,
    /// There may be such a form, but it is too large.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

/// A transducer that reads each word along one path, and may end it with up to p different strings.
#[derive(Clone, Debug)]
pub struct Subsequential {
    columns: usize,
    /// For each state, a cell for each symbol.
    cells: Vec<Option<Cell>>,
    /// For each state, its endings as indexes of `strings`.
    endings: Vec<Box<[u32]>>,
    strings: Vec<Box<str>>,
}

#[derive(Clone, Copy, Debug)]
struct Cell {
    target: u32,
    string: u32,
    /// Whether the symbol read is written after the string.
    copies: bool,
}

/// States of the source, each with its residual: what it has yet to write.
type Subset = Vec<(StateId, Vec<Symbol>)>;

impl Relation {
    /// The p-subsequential form, from the upper side down. Flags are obeyed, and weights left out.
    pub fn subsequential(&self, limit: Limit) -> Result<Subsequential, NotSubsequential> {
        let plain = self.without_flags_and_weights(limit)?;
        // The columns are those of our own alphabet, by which words are cut.
        let source = real_time::states(&*plain.over(self.sigma(), limit)?, limit)?;
        real_time::check_twins(&source, limit)?;
        Subsequential::new(&source, self.sigma(), limit)
    }
}

impl Subsequential {
    fn new(
        source: &[real_time::State],
        sigma: &Sigma,
        limit: Limit,
    ) -> Result<Self, NotSubsequential> {
        let mut subsets =
            IndexSet::<Subset, FxBuildHasher>::from_iter([vec![(StateId::START, Vec::new())]]);
        let mut strings = IndexSet::<Box<str>, FxBuildHasher>::default();
        let mut string = |symbols: &[Symbol]| {
            strings.insert_full(symbols.iter().map(|&symbol| sigma.name(symbol)).collect()).0 as u32
        };
        let columns = sigma.end();
        let mut cells = Vec::new();
        let mut endings = Vec::new();
        let mut remembered = 0;
        while let Some(subset) = subsets.get_index(endings.len()) {
            let mut final_outputs = Vec::new();
            let mut moves = Vec::new();
            for (state, residual) in subset {
                let state = &source[state.index()];
                final_outputs.extend(
                    state.endings.iter().map(|ending| string(&[&residual[..], ending].concat())),
                );
                moves.extend(
                    state.moves.iter().map(|next| {
                        (next.input, next.target, [&residual[..], &next.output].concat())
                    }),
                );
            }
            final_outputs.sort_unstable();
            final_outputs.dedup();
            endings.push(final_outputs.into_boxed_slice());
            moves.sort_unstable();
            moves.dedup();
            remembered +=
                moves.iter().map(|(_, _, output)| output.len()).sum::<usize>() + moves.len();

            let row = cells.len();
            cells.resize(row + columns, None);
            for same_input in moves.chunk_by(|a, b| a.0 == b.0) {
                let (input, _, first) = &same_input[0];
                let shared = |(_, _, other): &(_, _, Vec<Symbol>)| {
                    first.iter().zip(other).take_while(|(a, b)| a == b).count()
                };
                let common_prefix = &first[..same_input.iter().map(shared).min().unwrap_or(0)];
                let next: Subset = same_input
                    .iter()
                    .map(|(_, target, output)| (*target, output[common_prefix.len()..].to_vec()))
                    .collect();
                if next.iter().any(|(_, residual)| residual.contains(&Symbol::SAME)) {
                    return Err(NotSubsequential::UnnamedSymbol);
                }
                let before_copy = common_prefix.strip_suffix(&[Symbol::SAME]);
                let target = subsets.insert_full(next).0 as u32;
                let string = string(before_copy.unwrap_or(common_prefix));
                cells[row + input.index()] =
                    Some(Cell { target, string, copies: before_copy.is_some() });
            }
            limit.check(cells.len() + remembered)?;
        }
        Ok(Self { columns, cells, endings, strings: strings.into_iter().collect() })
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.endings.len()
    }

    /// The p of "p-subsequential": the most outputs that one input has.
    pub fn most_outputs(&self) -> usize {
        self.endings.iter().map(|endings| endings.len()).max().unwrap_or(0)
    }

    pub(super) fn run(
        &self,
        word: Word<'_>,
        text: &mut String,
        found: &mut Vec<(Range<usize>, f32)>,
    ) {
        let mut state = 0;
        for (position, (symbol, _)) in word.symbols.iter().enumerate() {
            let Some(cell) = self.cells[state * self.columns + symbol.index()] else { return };
            text.push_str(&self.strings[cell.string as usize]);
            if cell.copies {
                text.push_str(word.text_at(position));
            }
            state = cell.target as usize;
        }
        let stem = text.len();
        for &ending in &self.endings[state] {
            let start = text.len();
            text.extend_from_within(..stem);
            text.push_str(&self.strings[ending as usize]);
            found.push((start..text.len(), 0.0));
        }
    }
}
