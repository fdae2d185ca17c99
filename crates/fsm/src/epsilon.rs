//! Epsilon removal: each state takes over the arcs and the finality of its epsilon closure, the
//! states that it reaches by epsilon arcs alone.
//!
//! The strings of labels stay as they are. Each closure is searched anew, so n states and m arcs
//! can cost O(n · m), in time and in arcs of the result.

use crate::transducer::Numbering;
use crate::{Arc, Label, Limit, StateId, TooLarge, Transducer};

impl Transducer {
    /// An equivalent transducer without epsilon arcs or useless states.
    pub fn remove_epsilons(&self, limit: Limit) -> Result<Self, TooLarge> {
        let useful = self.trim();
        let mut numbering = Numbering::new(useful.state_count(), StateId::START);
        let mut result = Self::without_states();
        // For each state, the last state in whose closure it was found.
        let mut found_from = vec![None; useful.state_count()];
        let mut pending = Vec::new();
        let mut arcs = Vec::new();
        while let Some(origin) = numbering.visit_next() {
            let mut is_final = false;
            pending.push(origin);
            while let Some(state) = pending.pop() {
                if found_from[state.index()] == Some(origin) {
                    continue;
                }
                found_from[state.index()] = Some(origin);
                is_final |= useful.is_final(state);
                for &Arc { label, target } in useful.arcs(state) {
                    if label == Label::EPSILON {
                        pending.push(target);
                    } else {
                        arcs.push(Arc {
                            label,
                            target: numbering.id(useful.skip_epsilon_chain(target)),
                        });
                    }
                }
            }
            result.push_state(is_final, &mut arcs);
            limit.check(result.size())?;
        }
        Ok(result)
    }

    /// Skips the states that are not final and have only one epsilon arc. The n branches of a union
    /// then end in one state, and what follows them is copied once, not n times.
    ///
    /// `state` must be able to reach a final state, which rules out a cycle of such states.
    pub(crate) fn skip_epsilon_chain(&self, mut state: StateId) -> StateId {
        while let [Arc { label: Label::EPSILON, target }] = self.arcs(state)
            && !self.is_final(state)
        {
            state = *target;
        }
        state
    }
}
