//! Something that lasts from one request to the next, until one of its files changes.

use std::sync::{Arc, Mutex};

use osnova_api::internal::text::{Diagnostic, Diagnostics};

use crate::folder::Sources;
use crate::lock;

/// The last thing that was made, with its messages.
pub(crate) struct Cached<K, T>(Mutex<Option<Made<K, T>>>);

struct Made<K, T> {
    key: K,
    value: Arc<T>,
    sources: Sources,
    messages: Vec<Diagnostic>,
}

impl<K, T> Default for Cached<K, T> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<K: PartialEq, T> Cached<K, T> {
    /// Calls `make` unless the thing for `key` is kept and none of its sources has changed.
    pub(crate) fn get(
        &self,
        key: K,
        diagnostics: &mut Diagnostics,
        make: impl FnOnce(&mut Diagnostics) -> (T, Sources),
    ) -> Arc<T> {
        let mut last = lock(&self.0);
        last.take_if(|made| made.key != key || !made.sources.are_unchanged());
        let made = last.get_or_insert_with(|| {
            let mut said = Diagnostics::default();
            let (value, sources) = make(&mut said);
            Made { key, value: Arc::new(value), sources, messages: said.take() }
        });
        diagnostics.extend(made.messages.iter().cloned());
        made.value.clone()
    }
}
