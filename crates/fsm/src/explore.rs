//! On-the-fly construction: a transducer built by a breadth-first search from its start.
//!
//! The caller describes a state by any key, such as a pair of states for a product. Only the keys
//! that can be reached become states, at the cost of one hash look-up for each arc.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::{Arc, Label, Limit, StateId, TooLarge, Transducer};

/// Collects the arcs of the state that is being expanded.
#[derive(Debug)]
pub struct Steps<K> {
    states: IndexSet<K, FxBuildHasher>,
    arcs: Vec<Arc>,
}

impl<K: Eq + Hash> Steps<K> {
    /// Adds an arc to the state that `target` describes.
    #[inline]
    pub fn add(&mut self, label: Label, target: K) {
        let target = StateId(self.states.insert_full(target).0 as u32);
        self.arcs.push(Arc { label, target });
    }
}

impl Transducer {
    /// The transducer of all states that can be reached from `start`. `expand` adds the arcs of one
    /// state, and tells whether it is final.
    pub fn explore<K: Clone + Eq + Hash>(
        start: K,
        limit: Limit,
        mut expand: impl FnMut(K, &mut Steps<K>) -> bool,
    ) -> Result<Self, TooLarge> {
        let mut steps = Steps { states: IndexSet::from_iter([start]), arcs: Vec::new() };
        let mut result = Self::without_states();
        // The set of keys is also the queue: a key's index is its state, and the keys from
        // `result.state_count()` on are still to be expanded.
        while let Some(state) = steps.states.get_index(result.state_count()) {
            let is_final = expand(state.clone(), &mut steps);
            result.push_state(is_final, &mut steps.arcs);
            limit.check(result.size())?;
        }
        Ok(result)
    }
}
