//! Trimming: keeping the states that are accessible (reached from the start) and coaccessible (able
//! to reach a final state). One search in each direction, in linear time.

use bitvec::vec::BitVec;

use crate::partition::Buckets;
use crate::transducer::Numbering;
use crate::{Arc, StateId, Transducer};

impl Transducer {
    /// An equivalent transducer without useless states, numbered breadth first. The start always
    /// stays.
    pub fn trim(&self) -> Self {
        let is_coaccessible = self.coaccessible_states();
        let mut numbering = Numbering::new(self.state_count(), StateId::START);
        let mut trimmed = Self::without_states();
        let mut arcs = Vec::new();
        while let Some(state) = numbering.visit_next() {
            let useful = self.arcs(state).iter().filter(|arc| is_coaccessible[arc.target.index()]);
            arcs.extend(useful.map(|arc| Arc { target: numbering.id(arc.target), ..*arc }));
            trimmed.push_state(self.is_final(state), &mut arcs);
        }
        trimmed
    }

    /// Whether no path leads from the start to a final state.
    pub fn accepts_nothing(&self) -> bool {
        !self.coaccessible_states()[0]
    }

    /// For each state, whether a final state can be reached from it.
    pub(crate) fn coaccessible_states(&self) -> BitVec {
        let reversed = || self.all_arcs().map(|(source, arc)| (arc.target.index(), source.0));
        let sources = Buckets::new(self.state_count(), reversed);
        let mut reached = BitVec::repeat(false, self.state_count());
        let mut pending: Vec<_> = self.states().filter(|&state| self.is_final(state)).collect();
        while let Some(state) = pending.pop() {
            if !reached[state.index()] {
                reached.set(state.index(), true);
                pending.extend(sources.get(state.index()).iter().map(|&source| StateId(source)));
            }
        }
        reached
    }
}
