//! Minimisation by partition refinement: Hopcroft's algorithm (1971), for partial automata, whose
//! states may lack some labels.
//!
//! Two states are equivalent if the same strings lead from them to a final state. States begin in a
//! few large blocks. A block is split whenever a label leads some of its states, but not all, into
//! another block, the *splitter*. When nothing splits any more, each block becomes one state.
//!
//! # Guarantee
//!
//! The result is the one minimal deterministic automaton for the strings of labels, in a canonical
//! numbering. Outputs and weights are not pushed along paths, so a smaller transducer for the same
//! relation may exist.
//!
//! # Cost
//!
//! After determinisation, O(m log n) arcs are visited and sorted, for m arcs and n states, however
//! large the alphabet is. A few rounds of Moore's algorithm (1956) come first, on hashes: they read
//! the arcs in memory order, and leave most states alone in a block.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::partition::{Buckets, Partition};
use crate::transducer::Numbering;
use crate::{Arc, Limit, StateId, TooLarge, Transducer};

/// How many arcs ahead the hashes of the first partition look.
const HASH_ROUNDS: usize = 3;

/// An arc as its target sees it. Packed, so that sorting by label is one integer comparison.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct IncomingArc(u64);

impl IncomingArc {
    fn new(label: u32, source: u32) -> Self {
        Self(u64::from(label) << 32 | u64::from(source))
    }

    fn label(self) -> u32 {
        (self.0 >> 32) as u32
    }

    fn source(self) -> u32 {
        self.0 as u32
    }
}

impl Transducer {
    /// The smallest deterministic transducer for the same strings of labels. Its states are numbered
    /// breadth first, so equivalent arguments give equal results.
    pub fn minimize(&self, limit: Limit) -> Result<Self, TooLarge> {
        Ok(self.determinize(limit)?.merge_equivalent_states())
    }

    /// [`Self::minimize`], freeing the argument half way.
    pub fn into_minimal(self, limit: Limit) -> Result<Self, TooLarge> {
        let deterministic = self.determinize(limit)?;
        drop(self);
        Ok(deterministic.merge_equivalent_states())
    }

    /// The classes of equivalent states of a transducer that is deterministic and trimmed.
    fn equivalent_states(&self) -> Partition {
        let mut blocks = Partition::by_key(&self.moore_hashes());
        let incoming = self.incoming_arcs(&blocks);

        // Equivalent states always share a block, since a split needs a label that tells two apart.
        //
        // The worklist is implicit: it is the blocks numbered `splitter` and up. `split` leaves the
        // larger half under the old number and appends the smaller half. So a block that was still
        // waiting now waits as two halves, and a finished block queues only its smaller half: what
        // the whole and one half do not split, the other half cannot. A state can be in the smaller
        // half at most log2(n) times, which gives the bound of O(m log n).
        //
        // All the first blocks wait. The textbook leaves one out, but that needs a complete automaton.
        let mut splitter = 0;
        let mut arcs: Vec<IncomingArc> = Vec::new();
        while splitter < blocks.block_count() {
            arcs.clear();
            for &state in blocks.members(splitter) {
                let into_state = incoming.get(state as usize).iter();
                arcs.extend(into_state.filter(|arc| blocks.is_splittable(arc.source())));
            }
            arcs.sort_unstable();
            for same_label in arcs.chunk_by(|a, b| a.label() == b.label()) {
                // A state has one arc with this label at most, so none is marked twice.
                for arc in same_label {
                    blocks.mark(arc.source());
                }
                blocks.split();
            }
            splitter += 1;
        }
        blocks
    }

    /// The arcs by their target, except those from a state that is alone in its block already.
    fn incoming_arcs(&self, blocks: &Partition) -> Buckets<IncomingArc> {
        let mut label_ids = FxHashMap::default();
        let mut arcs = Vec::new();
        for source in self.states().filter(|state| blocks.is_splittable(state.0)) {
            for arc in self.arcs(source) {
                let next_id = label_ids.len() as u32;
                let label = *label_ids.entry(arc.label).or_insert(next_id);
                // Three `u32`s take 12 bytes; beside an `IncomingArc` the target would be padded to 16.
                arcs.push((arc.target.0, label, source.0));
            }
        }
        let by_target = || {
            arcs.iter()
                .map(|&(target, label, source)| (target as usize, IncomingArc::new(label, source)))
        };
        Buckets::new(self.state_count(), by_target)
    }

    /// A hash of each state's paths up to [`HASH_ROUNDS`] arcs long. Equivalent states get equal
    /// hashes.
    ///
    /// A collision only leaves more to refine. The lowest bit is exact and says whether the state
    /// is final, since refinement would not separate final states from others.
    fn moore_hashes(&self) -> Vec<u32> {
        let mut hashes: Vec<u32> =
            self.states().map(|state| u32::from(self.is_final(state))).collect();
        for _ in 0..HASH_ROUNDS {
            let of_arc = |arc: &Arc| {
                (FxBuildHasher.hash_one((arc.label, hashes[arc.target.index()])) as u32)
                    .wrapping_mul(0x9E37_79B1)
            };
            let of_state = |state| {
                self.arcs(state)
                    .iter()
                    .map(of_arc)
                    .fold(0, |sum: u32, hash| sum.rotate_left(5) ^ hash)
            };
            hashes = self
                .states()
                .map(|state| of_state(state) & !1 | hashes[state.index()] & 1)
                .collect();
        }
        hashes
    }

    /// The quotient automaton: a state for each block, with the arcs of any one member.
    fn merge_equivalent_states(&self) -> Self {
        let states = self.equivalent_states();
        let block = |state: StateId| StateId(states.block_of(state.0) as u32);
        let mut numbering = Numbering::new(states.block_count(), block(StateId::START));
        let mut merged = Self::without_states();
        let mut arcs = Vec::new();
        while let Some(next) = numbering.visit_next() {
            let member = StateId(states.members(next.index())[0]);
            let renumbered = |arc: &Arc| Arc { target: numbering.id(block(arc.target)), ..*arc };
            arcs.extend(self.arcs(member).iter().map(renumbered));
            merged.push_state(self.is_final(member), &mut arcs);
        }
        merged
    }
}
