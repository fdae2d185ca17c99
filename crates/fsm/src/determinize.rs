//! Determinisation by the subset construction (Rabin and Scott 1959), with epsilon closure on the
//! way.
//!
//! A state of the result is the set of all states to which some string leads:
//!
//! ```text
//! 0 -a-> 1 -b-> 3                      {0} -a-> {1,2} -b-> {3}
//! 0 -a-> 2 -c-> 3       becomes                 {1,2} -c-> {3}
//! ```
//!
//! A label's input, output and weight count as one letter, so every transducer has a deterministic
//! form. One input may still have several outputs, on different paths; `run/subsequential.rs`
//! determinises on the input alone.
//!
//! Only subsets that can be reached are built, but n states can have 2ⁿ of them, hence the
//! [`Limit`].

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::{Arc, Label, Limit, StateId, TooLarge, Transducer};

/// From this many arcs on, a sort that merges the states' sorted rows is the faster one.
const MANY_ARCS: usize = 64;

impl Transducer {
    /// An equivalent transducer that [is deterministic](Self::is_deterministic) and has no useless
    /// states. It can be exponentially larger: what it gains, and the members of the subsets, count
    /// towards `limit`.
    pub fn determinize(&self, limit: Limit) -> Result<Self, TooLarge> {
        let is_useful: Vec<bool> = self.coaccessible_states().into_iter().collect();
        let mut subsets = Subsets::new(self.state_count());
        subsets.id(&[StateId::START]);
        let mut result = Self::without_states();
        // For each state, the last subset whose closure it was found in.
        let mut found_in = vec![usize::MAX; self.state_count()];
        let mut pending = Vec::new();
        let mut moves = Vec::new();
        let mut targets = Vec::new();
        let mut arcs = Vec::new();
        // A subset is stored without its epsilon closure, which keeps it small. Two subsets may
        // then have one closure; they are equivalent states, which minimisation merges.
        while let Some(subset) = subsets.get(result.state_count()) {
            let number = result.state_count();
            let mut is_final = false;
            pending.extend_from_slice(subset);
            moves.clear();
            while let Some(state) = pending.pop() {
                if found_in[state.index()] == number {
                    continue;
                }
                found_in[state.index()] = number;
                is_final |= self.is_final(state);
                for arc in self.arcs(state).iter().filter(|arc| is_useful[arc.target.index()]) {
                    if arc.label == Label::EPSILON {
                        pending.push(arc.target)
                    } else {
                        moves.push(*arc)
                    }
                }
            }
            if moves.len() < MANY_ARCS {
                moves.sort_unstable()
            } else {
                moves.sort()
            }
            for same_label in moves.chunk_by(|a, b| a.label == b.label) {
                targets.clear();
                targets.extend(same_label.iter().map(|arc| self.skip_epsilon_chain(arc.target)));
                targets.sort_unstable();
                targets.dedup();
                arcs.push(Arc { label: same_label[0].label, target: subsets.id(&targets) });
            }
            result.push_state(is_final, &mut arcs);
            // The limit is on growth, so a large argument that is nearly deterministic passes.
            limit.check((result.size() + subsets.members.len()).saturating_sub(2 * self.size()))?;
        }
        Ok(result)
    }
}

/// Sets of states, numbered in the order of their first use.
struct Subsets {
    members: Vec<StateId>,
    /// Set `n` is `members[starts[n]..starts[n + 1]]`.
    starts: Vec<u32>,
    /// Most inputs are nearly deterministic, so a set of one state is found without hashing.
    singletons: Vec<Option<StateId>>,
    /// The hash and the number of each larger set.
    larger_sets: HashTable<(u32, u32)>,
}

impl Subsets {
    fn new(state_count: usize) -> Self {
        Self {
            members: Vec::new(),
            starts: vec![0],
            singletons: vec![None; state_count],
            larger_sets: HashTable::new(),
        }
    }

    #[inline]
    fn get(&self, number: usize) -> Option<&[StateId]> {
        let end = *self.starts.get(number + 1)?;
        Some(&self.members[self.starts[number] as usize..end as usize])
    }

    /// The number of `set`, which must be sorted and free of repeats. A new set gets the next
    /// number.
    #[inline]
    fn id(&mut self, set: &[StateId]) -> StateId {
        let new = StateId(self.starts.len() as u32 - 1);
        let id = match set {
            [state] => *self.singletons[state.index()].get_or_insert(new),
            _ => self.id_of_larger_set(set, new),
        };
        if id == new {
            self.members.extend_from_slice(set);
            self.starts.push(self.members.len() as u32);
        }
        id
    }

    fn id_of_larger_set(&mut self, set: &[StateId], new: StateId) -> StateId {
        let hash = FxBuildHasher.hash_one(set) as u32;
        // The table wants 64 bits of hash. Deriving them from the stored 32 lets it grow without
        // reading the sets again.
        let spread =
            |hash: u32| u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(32);
        let is_set =
            |&(other, number): &(u32, u32)| other == hash && self.get(number as usize) == Some(set);
        let known = self.larger_sets.find(spread(hash), is_set).map(|&(_, number)| StateId(number));
        known.unwrap_or_else(|| {
            self.larger_sets.insert_unique(spread(hash), (hash, new.0), |&(hash, _)| spread(hash));
            new
        })
    }
}
