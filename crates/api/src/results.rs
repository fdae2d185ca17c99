//! A list of results with the warnings of the call that found them.

use std::ops::Deref;

use crate::Diagnostic;

/// What a call found, with its warnings. Use it as a slice, or iterate over it.
#[derive(Clone, Debug, PartialEq)]
pub struct Results<T> {
    items: Vec<T>,
    warnings: Vec<Diagnostic>,
}

impl<T> Results<T> {
    pub(crate) fn new((items, warnings): (Vec<T>, Vec<Diagnostic>)) -> Self {
        Self { items, warnings }
    }

    /// What was doubtful in this call, such as a code that no dictionary has.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The results alone.
    pub fn into_vec(self) -> Vec<T> {
        self.items
    }
}

impl<T> Deref for Results<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> IntoIterator for Results<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.into_iter()
    }
}

impl<'a, T> IntoIterator for &'a Results<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.iter()
    }
}
