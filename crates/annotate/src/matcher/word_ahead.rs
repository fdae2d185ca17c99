//! The letter filter's verdict on one word, kept while a search is inside that word.

use std::ops::Range;

use super::letter_filter::{LetterFilter, NodeSet};

/// What the letter filter says of the token at which morphological mode was last entered.
#[derive(Default)]
pub(super) struct WordAhead {
    pub(super) filter: LetterFilter,
    pub(super) span: Range<usize>,
    /// The set at each offset of that token, its end included. Empty if the filter has no opinion.
    pub(super) sets: Vec<NodeSet>,
}

impl WordAhead {
    pub(super) fn forget(&mut self) {
        self.span = 0..0;
        self.sets.clear();
    }
}
