//! The transducer type, stored as compressed sparse rows: one vector of arcs, grouped by source
//! state.

use std::cmp::Ordering;

use bitvec::vec::BitVec;

use crate::{Label, Symbol, Weight};

/// A state of one transducer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub u32);

impl StateId {
    /// Every transducer starts here.
    pub const START: Self = Self(0);

    /// The state's place in a table of states.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A way out of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arc {
    /// What it reads and writes.
    pub label: Label,
    /// Where it leads.
    pub target: StateId,
}

/// Orders arcs by label, then by target. Sorting arcs is the inner loop of most operations, so the
/// four fields are compared as one integer.
impl Ord for Arc {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |Arc { label, target }: &Arc| {
            let fields = [label.input.0, label.output.0, label.weight.to_bits(), target.0];
            fields.into_iter().fold(0, |key, field| key << 32 | u128::from(field))
        };
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Arc {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// An immutable finite-state transducer, with all its arcs in one vector.
///
/// There is always a start state. A state's arcs are distinct and sorted by label, so epsilon
/// arcs come first. Equality is that of the layout; it is equality of the accepted label strings
/// between results of [`minimize`](Self::minimize).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transducer {
    /// State `s` owns `arcs[first_arc[s]..first_arc[s + 1]]`.
    first_arc: Vec<u32>,
    arcs: Vec<Arc>,
    finals: BitVec,
}

impl Transducer {
    /// A value to fill with [`Self::push_state`], at least once.
    pub(crate) fn without_states() -> Self {
        Self { first_arc: vec![0], arcs: Vec::new(), finals: BitVec::new() }
    }

    /// Adds the next state. Its arcs may lead to states that are yet to come.
    #[inline]
    pub(crate) fn push_state(&mut self, is_final: bool, arcs: &mut Vec<Arc>) {
        if !arcs.is_sorted_by(|a, b| a < b) {
            arcs.sort_unstable();
            arcs.dedup();
        }
        self.arcs.append(arcs);
        self.first_arc.push(self.arcs.len() as u32);
        self.finals.push(is_final);
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.finals.len()
    }

    /// The number of arcs.
    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    /// All states, the start first.
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.state_count() as u32).map(StateId)
    }

    /// Whether a path may end in `state`.
    #[inline]
    pub fn is_final(&self, state: StateId) -> bool {
        self.finals[state.index()]
    }

    /// The arcs that leave `state`, sorted by label.
    #[inline]
    pub fn arcs(&self, state: StateId) -> &[Arc] {
        &self.arcs
            [self.first_arc[state.index()] as usize..self.first_arc[state.index() + 1] as usize]
    }

    /// Every arc with the state that it leaves.
    pub fn all_arcs(&self) -> impl Iterator<Item = (StateId, Arc)> {
        self.states().flat_map(|state| self.arcs(state).iter().map(move |&arc| (state, arc)))
    }

    /// The arcs that leave `state` and read `input`.
    #[inline]
    pub fn arcs_reading(&self, state: StateId, input: Symbol) -> &[Arc] {
        let arcs = self.arcs(state);
        let from = &arcs[arcs.partition_point(|arc| arc.label.input < input)..];
        &from[..from.iter().take_while(|arc| arc.label.input == input).count()]
    }

    /// Where `label` leads from `state`, in a deterministic transducer.
    #[inline]
    pub fn step(&self, state: StateId, label: Label) -> Option<StateId> {
        let arcs = self.arcs(state);
        arcs.binary_search_by_key(&label, |arc| arc.label).ok().map(|index| arcs[index].target)
    }

    /// The label of every arc.
    pub fn labels(&self) -> impl Iterator<Item = Label> {
        self.arcs.iter().map(|arc| arc.label)
    }

    /// Whether some arc has a weight.
    pub fn is_weighted(&self) -> bool {
        self.labels().any(|label| label.weight != Weight::FREE)
    }

    /// States and arcs together, as a [`Limit`](crate::Limit) counts them.
    pub fn size(&self) -> usize {
        self.state_count() + self.arc_count()
    }

    /// Whether there is no epsilon arc, and no state has two arcs with one label.
    pub fn is_deterministic(&self) -> bool {
        self.states().map(|state| self.arcs(state)).all(|arcs| {
            arcs.first().is_none_or(|arc| arc.label != Label::EPSILON)
                && arcs.windows(2).all(|pair| pair[0].label != pair[1].label)
        })
    }
}

/// The queue of a breadth-first search, which renumbers states in the order in which it meets them.
pub(crate) struct Numbering {
    new_ids: Vec<Option<StateId>>,
    queue: Vec<StateId>,
    visited: usize,
}

impl Numbering {
    /// Starts a search through `state_count` states at `start`.
    pub(crate) fn new(state_count: usize, start: StateId) -> Self {
        let mut numbering =
            Self { new_ids: vec![None; state_count], queue: Vec::new(), visited: 0 };
        numbering.id(start);
        numbering
    }

    /// The new number of `state`, which is queued if it had none.
    pub(crate) fn id(&mut self, state: StateId) -> StateId {
        *self.new_ids[state.index()].get_or_insert_with(|| {
            self.queue.push(state);
            StateId(self.queue.len() as u32 - 1)
        })
    }

    /// The old state that has the next new number.
    pub(crate) fn visit_next(&mut self) -> Option<StateId> {
        let state = *self.queue.get(self.visited)?;
        self.visited += 1;
        Some(state)
    }
}
