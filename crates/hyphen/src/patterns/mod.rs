//! The patterns of Liang (1983). Each gives values to the gaps of the letters that it matches; at each
//! gap of a word the highest value wins, and an odd one is a break.
//!
//! ```text
//! patterns   hy3ph  he2n  hena4  hen5at  1na  n2at
//! values     h y3p h e2n5a4t e
//! breaks     hy-phen-ate
//! ```

mod compile;
mod read;
mod trie;
mod write;

use std::collections::BTreeMap;

use osnova_fsm::{Limit, Relation, TooLarge};

use crate::Minima;

/// The letter that stands for an edge of the word.
pub(crate) const EDGE: char = '.';

/// The values with which an exception, a pattern for a whole word, outranks every digit.
const NEVER: u8 = 10;
const ALWAYS: u8 = 11;

/// Letters, with a value for each gap: before, between and after them.
pub type Level = BTreeMap<String, Vec<u8>>;

/// Which of the patterns that end at a letter count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// All of them.
    #[default]
    Tex,
    /// Only the longest beginning of a pattern, if it is one itself.
    Libhyphen,
}

/// The content of a pattern file.
#[derive(Debug, Default)]
pub struct Patterns {
    /// The patterns and the exceptions.
    pub words: Level,
    /// The program that the file is for.
    pub dialect: Dialect,
    /// The minima that the file states.
    pub minima: Minima,
    /// The first of two levels, which cuts compounds, and the minima beside its cuts.
    pub compounds: Option<(Level, Minima)>,
}

impl Patterns {
    /// The transducer that writes `-` at each break of `level`, however near to an edge.
    pub fn compile(level: &Level, dialect: Dialect, limit: Limit) -> Result<Relation, TooLarge> {
        compile::transducer(&trie::Trie::new(level, dialect), limit)
    }
}
