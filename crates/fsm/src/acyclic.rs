//! Incremental construction of a minimal acyclic automaton from sorted words (Daciuk, Mihov, Watson
//! and Watson 2000).
//!
//! In a sorted list, the states past the prefix that a word shares with the next can never change
//! again. Each is then looked up in the *register* of finished states, and replaced by an equal one
//! if there is one. When `top` follows `tap`, the states after `tap` and `ta` are finished; those
//! after `top` and `to` later turn out to equal them.
//!
//! The expected time is linear in the list, and memory is that of the result: no trie is ever
//! built.

use std::hash::{BuildHasher, Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::{Arc, Label, StateId, Transducer};

impl Transducer {
    /// Accepts `words`. The result is minimal if words with a common prefix stand together and no
    /// label is epsilon; it is right in any order.
    pub fn from_sorted<W: IntoIterator<Item = Label>>(words: impl IntoIterator<Item = W>) -> Self {
        let mut builder = Incremental {
            finished: Self::without_states(),
            register: HashTable::new(),
            open: vec![Open::default()],
            word: Vec::new(),
        };
        // The start is finished last, so the first state only leads to it.
        builder.finished.push_state(false, &mut Vec::new());
        let mut next = Vec::new();
        for word in words {
            next.clear();
            next.extend(word);
            builder.add(&next);
        }
        builder.finish_from(0);
        let start = &builder.open[0];
        let finished = &builder.finished;
        finished.map_states(|state, arcs| {
            let is_start = state == StateId::START;
            arcs.extend(if is_start { &start.arcs } else { finished.arcs(state) });
            if is_start { start.is_final } else { finished.is_final(state) }
        })
    }
}

struct Incremental {
    finished: Transducer,
    /// The finished states, no two of which have the same finality and arcs.
    register: HashTable<StateId>,
    /// The state after each prefix of `word`. Entries past its end are empty, and kept for reuse.
    open: Vec<Open>,
    /// The word that was added last.
    word: Vec<Label>,
}

/// A state that may still get arcs. Its arc to the next open state is added when that one is
/// finished.
#[derive(Clone, Default)]
struct Open {
    is_final: bool,
    arcs: Vec<Arc>,
}

impl Incremental {
    fn add(&mut self, word: &[Label]) {
        let shared = self.word.iter().zip(word).take_while(|(a, b)| a == b).count();
        self.finish_from(shared);
        self.word.extend(&word[shared..]);
        self.open.resize(self.open.len().max(word.len() + 1), Open::default());
        self.open[word.len()].is_final = true;
    }

    /// Finishes the open states past `depth`, the deepest first. A state's targets are thus unique
    /// already, and equivalence of states is plain equality of their arcs.
    fn finish_from(&mut self, depth: usize) {
        while self.word.len() > depth
            && let Some(label) = self.word.pop()
        {
            let target = self.register(self.word.len() + 1);
            self.open[self.word.len()].arcs.push(Arc { label, target });
        }
    }

    /// The finished state that equals the open one at `depth`, which is added if it is new.
    fn register(&mut self, depth: usize) -> StateId {
        let Self { finished, register, open, .. } = self;
        let is_final = std::mem::take(&mut open[depth].is_final);
        let arcs = &mut open[depth].arcs;
        arcs.sort_unstable();
        let is_equal =
            |&state: &StateId| finished.is_final(state) == is_final && finished.arcs(state) == arcs;
        let key = hash(is_final, arcs);
        if let Some(&state) = register.find(key, is_equal) {
            arcs.clear();
            return state;
        }
        let state = StateId(finished.state_count() as u32);
        finished.push_state(is_final, arcs);
        *register
            .insert_unique(key, state, |&state| {
                hash(finished.is_final(state), finished.arcs(state))
            })
            .get()
    }
}

fn hash(is_final: bool, arcs: &[Arc]) -> u64 {
    let mut hasher = FxBuildHasher.build_hasher();
    is_final.hash(&mut hasher);
    arcs.iter().for_each(|arc| (arc.label, arc.target).hash(&mut hasher));
    hasher.finish()
}
