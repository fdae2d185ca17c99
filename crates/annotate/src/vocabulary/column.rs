//! What a grammar or a dictionary knows of each word, in a table that all threads read and fill.
//!
//! A column is a cache of pure functions. Two threads that fill one cell write the same value, and a
//! value that is written while the column grows may be lost. Either only costs the work again.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};

use super::Vocabulary;
use crate::pool::lock;

/// A cell for each word. It starts as zero, which means that nothing is known.
#[derive(Default)]
pub(crate) struct Column(Mutex<Arc<[AtomicU32]>>);

impl Column {
    /// The cells of at least the words that `vocabulary` has now.
    pub(crate) fn cells(&self, vocabulary: &Vocabulary) -> Arc<[AtomicU32]> {
        let words = vocabulary.len();
        let mut cells = lock(&self.0);
        if cells.len() < words {
            let count = words + words / 4 + 256;
            vocabulary.add_bytes((count - cells.len()) * size_of::<AtomicU32>());
            let copy =
                |word| cells.get(word).map_or(0, |cell: &AtomicU32| cell.load(Ordering::Acquire));
            *cells = (0..count).map(|word| AtomicU32::new(copy(word))).collect();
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
