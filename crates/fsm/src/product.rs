//! The product construction: intersection, difference and shuffle, on strings of labels.
//!
//! A state of the result is a pair of states, one of each machine. In an intersection or a
//! difference, the pair is where one and the same string has led the two. Only pairs that can be
//! reached are built: O(n₁ · n₂), once the machine that is subtracted is deterministic.
//!
//! For automata these are the operations on languages. Two transducers agree here only where they
//! align their sides alike: in general their relations have no regular intersection.

use crate::{Arc, Label, Limit, StateId, TooLarge, Transducer};

const STARTS: (StateId, StateId) = (StateId::START, StateId::START);

impl Transducer {
    /// Accepts what both accept, at the sum of the two costs.
    pub fn intersect(&self, other: &Self, limit: Limit) -> Result<Self, TooLarge> {
        let is_silent = |arc: &&Arc| arc.label.free() == Label::EPSILON;
        Self::explore(STARTS, limit, |(left, right), steps| {
            let ours = self.arcs(left);
            let theirs = other.arcs(right);
            // An arc that neither reads nor writes sorts first, and moves its machine alone.
            for arc in ours.iter().take_while(is_silent) {
                steps.add(arc.label, (arc.target, right));
            }
            for arc in theirs.iter().take_while(is_silent) {
                steps.add(arc.label, (left, arc.target));
            }
            join_arcs(ours, theirs, Label::free, |a, b| {
                if !is_silent(&a) {
                    steps.add(
                        Label { weight: a.label.weight + b.label.weight, ..a.label },
                        (a.target, b.target),
                    );
                }
            });
            self.is_final(left) && other.is_final(right)
        })
    }

    /// Accepts what `other` does not, whatever it costs there.
    pub fn subtract(&self, other: &Self, limit: Limit) -> Result<Self, TooLarge> {
        // Only in a deterministic machine does one path that fails show that the string is
        // rejected.
        let determinized;
        let other = if other.is_deterministic() && !other.is_weighted() {
            other
        } else {
            determinized = other.relabel(|label| [label.free()]).minimize(limit)?;
            &determinized
        };
        // `None` is the sink state that would make `other` complete: it has rejected the string for
        // good.
        Self::explore((StateId::START, Some(StateId::START)), limit, |(left, right), steps| {
            for arc in self.arcs(left) {
                let next = match arc.label.free() {
                    Label::EPSILON => right,
                    label => right.and_then(|right| other.step(right, label)),
                };
                steps.add(arc.label, (arc.target, next));
            }
            self.is_final(left) && !right.is_some_and(|right| other.is_final(right))
        })
    }

    /// Accepts every interleaving of a string of each.
    pub fn shuffle(&self, other: &Self, limit: Limit) -> Result<Self, TooLarge> {
        Self::explore(STARTS, limit, |(left, right), steps| {
            self.arcs(left).iter().for_each(|arc| steps.add(arc.label, (arc.target, right)));
            other.arcs(right).iter().for_each(|arc| steps.add(arc.label, (left, arc.target)));
            self.is_final(left) && other.is_final(right)
        })
    }
}

/// Visits each pair of a left and a right arc with equal keys. Both rows must be sorted by `key`.
///
/// The shorter row is read and the longer one searched by bisection, so a state with few arcs is
/// cheap beside one with an arc for every symbol.
#[inline]
pub(crate) fn join_arcs<K: Ord>(
    left: &[Arc],
    right: &[Arc],
    key: impl Fn(Label) -> K,
    mut visit: impl FnMut(&Arc, &Arc),
) {
    let is_swapped = left.len() > right.len();
    let (few, mut many) = if is_swapped { (right, left) } else { (left, right) };
    for one in few {
        let wanted = key(one.label);
        many = &many[many.partition_point(|arc| key(arc.label) < wanted)..];
        for other in many.iter().take_while(|arc| key(arc.label) == wanted) {
            let (a, b) = if is_swapped { (other, one) } else { (one, other) };
            visit(a, b);
        }
    }
}
