//! What a grammar or a dictionary knows of each word, in a table that all threads read and fill.
//!
//! A column is a cache of pure functions. Two threads that fill one cell write the same value, and a
//! value that is written while the column grows may be lost. Either only costs the work again.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use super::Vocabulary;
use crate::pool::lock;

/// A cell for each word. It starts as zero, which means that nothing is known.
#[derive(Default)]
pub(crate) struct Column<C>(Mutex<Arc<[C]>>);

/// What a [`Column`] can hold.
pub(crate) trait Cell: Default {
    fn copy(&self) -> Self;
}

impl Cell for AtomicU32 {
    fn copy(&self) -> Self {
        self.load(Ordering::Acquire).into()
    }
}

impl Cell for [AtomicU64; 2] {
    fn copy(&self) -> Self {
        self.each_ref().map(|part| part.load(Ordering::Relaxed).into())
    }
}

impl<C: Cell> Column<C> {
    /// The cells of at least the words that `vocabulary` has now.
    pub(crate) fn cells(&self, vocabulary: &Vocabulary) -> Arc<[C]> {
        let words = vocabulary.len();
        let mut cells = lock(&self.0);
        if cells.len() < words {
            let count = words + words / 4 + 256;
            vocabulary.add_bytes((count - cells.len()) * size_of::<C>());
            *cells =
                (0..count).map(|word| cells.get(word).map_or_else(C::default, C::copy)).collect();
        }
        cells.clone()
    }
}

/// Tables that hold numbers of one vocabulary, and so begin anew with the next.
pub(crate) struct PerVocabulary<T>(Mutex<Option<(u64, Arc<T>)>>);

impl<T> Default for PerVocabulary<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T: Default> PerVocabulary<T> {
    pub(crate) fn get(&self, vocabulary: &Vocabulary) -> Arc<T> {
        match &mut *lock(&self.0) {
            Some((serial, tables)) if *serial == vocabulary.serial => tables.clone(),
            other => other.insert((vocabulary.serial, Arc::default())).1.clone(),
        }
    }
}
