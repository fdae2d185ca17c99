//! The n best strings, one by one: an A* search whose heuristic is each state's exact distance to
//! the end (Mohri and Riley 2002).
//!
//! With exact distances, paths leave the queue in the order of their whole cost, so the first path
//! to spell a string is its cheapest. Of paths that cost the same the shorter comes first, so the
//! search also lists a cyclic transducer that has no weights.
//!
//! The distances take O(n · m) at worst, for n states and m arcs. The search keeps every prefix
//! that it has met, so its memory grows with the strings listed.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::partition::Buckets;
use crate::{Label, StateId, Transducer};

/// A cycle costs less than nothing, so no path is the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a cycle has a negative weight, so no path is the cheapest")]
pub struct NegativeCycle;

/// What a path costs. The weight counts first, and the length breaks ties.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Cost {
    weight: f64,
    arcs: usize,
}

impl Cost {
    const NONE: Self = Self { weight: 0.0, arcs: 0 };

    fn after(self, label: Label) -> Self {
        Self { weight: self.weight + f64::from(label.weight.value()), arcs: self.arcs + 1 }
    }
}

/// Strings of labels without their weights, each once, with the cost of its cheapest path.
#[derive(Debug)]
pub struct BestPaths {
    transducer: Transducer,
    to_end: Vec<Option<Cost>>,
    /// A trie of the strings read so far. Zero is the empty one; others are one more than their index.
    strings: IndexSet<(usize, Label), FxBuildHasher>,
    reached: FxHashSet<(usize, Option<StateId>)>,
    queue: BinaryHeap<Candidate>,
}

#[derive(Debug)]
struct Candidate {
    /// The cost so far, plus that of the best way to the end.
    whole: Cost,
    so_far: Cost,
    string: usize,
    /// `None` once the path has ended.
    state: Option<StateId>,
}

impl Transducer {
    /// The accepted strings, cheapest first.
    pub fn into_best_paths(self) -> Result<BestPaths, NegativeCycle> {
        let to_end = self.distances_to_the_end()?;
        let start = to_end[0].map(|whole| Candidate {
            whole,
            so_far: Cost::NONE,
            string: 0,
            state: Some(StateId::START),
        });
        Ok(BestPaths {
            transducer: self,
            to_end,
            strings: IndexSet::default(),
            reached: FxHashSet::default(),
            queue: BinaryHeap::from_iter(start),
        })
    }

    /// The cost from each state to a final one, by the Bellman-Ford algorithm, since a weight may
    /// be negative. `None` where there is no path.
    fn distances_to_the_end(&self) -> Result<Vec<Option<Cost>>, NegativeCycle> {
        let reversed = || {
            self.all_arcs().map(|(source, arc)| (arc.target.index(), (source.0, arc.label.weight)))
        };
        let incoming = Buckets::new(self.state_count(), reversed);
        let mut costs: Vec<_> =
            self.states().map(|state| self.is_final(state).then_some(Cost::NONE)).collect();
        let mut is_queued: Vec<_> = costs.iter().map(Option::is_some).collect();
        let mut queue: VecDeque<_> =
            (0..self.state_count()).filter(|&state| is_queued[state]).collect();
        while let Some(state) = queue.pop_front() {
            is_queued[state] = false;
            for &(source, weight) in incoming.get(state) {
                let source = source as usize;
                let cost = costs[state].unwrap_or(Cost::NONE).after(Label::costing(weight));
                if costs[source].is_some_and(|known| known <= cost) {
                    continue;
                }
                // So long a path repeats a state, which improves it only if that cycle is negative.
                if cost.arcs >= self.state_count() {
                    return Err(NegativeCycle);
                }
                costs[source] = Some(cost);
                if !is_queued[source] {
                    is_queued[source] = true;
                    queue.push_back(source);
                }
            }
        }
        Ok(costs)
    }
}

impl Iterator for BestPaths {
    type Item = (Vec<Label>, f32);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let Candidate { so_far, string, state, .. } = self.queue.pop()?;
            let is_first_visit = self.reached.insert((string, state));
            if !is_first_visit {
                continue;
            }
            let Some(state) = state else {
                return Some((self.labels(string), so_far.weight as f32));
            };
            if self.transducer.is_final(state) {
                self.queue.push(Candidate { whole: so_far, so_far, string, state: None });
            }
            for arc in self.transducer.arcs(state) {
                let Some(rest) = self.to_end[arc.target.index()] else { continue };
                let string = match arc.label.free() {
                    Label::EPSILON => string,
                    label => self.strings.insert_full((string, label)).0 + 1,
                };
                let so_far = so_far.after(arc.label);
                let whole =
                    Cost { weight: so_far.weight + rest.weight, arcs: so_far.arcs + rest.arcs };
                self.queue.push(Candidate { whole, so_far, string, state: Some(arc.target) });
            }
        }
    }
}

impl BestPaths {
    fn labels(&self, mut string: usize) -> Vec<Label> {
        let mut labels = Vec::new();
        while let Some(index) = string.checked_sub(1) {
            string = self.strings[index].0;
            labels.push(self.strings[index].1);
        }
        labels.reverse();
        labels
    }
}

/// The greatest is taken next: the cheapest, and of those the nearest to its end.
impl Ord for Candidate {
    fn cmp(&self, other: &Self) -> Ordering {
        let rest = |one: &Self| (one.whole.arcs, one.whole.arcs - one.so_far.arcs, one.string);
        other.whole.weight.total_cmp(&self.whole.weight).then_with(|| rest(other).cmp(&rest(self)))
    }
}

impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Candidate {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Candidate {}
