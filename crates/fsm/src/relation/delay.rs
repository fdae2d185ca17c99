//! The delay between two strings: how far one is ahead of the other (Béal, Carton, Prieur and
//! Sakarovitch 2003).
//!
//! The delay of `abc` and `a` is (`bc`, ε), and the second string can still catch up. That of `ab`
//! and `ac` is (`b`, `c`): with both parts non-empty, the strings differ for good.

use crate::{Label, Symbol};

/// What two strings have after their common prefix.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Delay {
    first: Vec<Symbol>,
    second: Vec<Symbol>,
}

impl Delay {
    /// Whether the two strings are equal.
    pub(crate) fn is_empty(&self) -> bool {
        self.first.is_empty() && self.second.is_empty()
    }

    pub(crate) fn len(&self) -> usize {
        self.first.len() + self.second.len()
    }

    /// The delay after the two strings have grown.
    pub(crate) fn extended(&self, first: &[Symbol], second: &[Symbol]) -> Self {
        let first = [&self.first, first].concat();
        let second = [&self.second, second].concat();
        let common = first.iter().zip(&second).take_while(|(a, b)| a == b).count();
        Self { first: first[common..].to_vec(), second: second[common..].to_vec() }
    }

    /// The delay between the two sides after `label`, unless they can differ for good.
    pub(crate) fn after(&self, label: Label) -> Option<Self> {
        if label.input.is_open() || label.output.is_open() {
            // An unnamed symbol is sure to be matched only by its own copy, on the same arc.
            return (label.input == Symbol::SAME && self.is_empty()).then(Self::default);
        }
        let string = |symbol| Vec::from_iter((symbol != Symbol::EPSILON).then_some(symbol));
        let next = self.extended(&string(label.input), &string(label.output));
        (next.first.is_empty() || next.second.is_empty()).then_some(next)
    }
}
