//! The subset construction on a recursive transition network, run on demand.
//!
//! A DFA state is a set of [items](Item), each a state of the grammar with its call stack. An input
//! symbol is a token class. Only the states that the text leads to are ever built, so a grammar whose
//! DFA would be huge, or infinite through recursion, costs no more than its text uses.
//!
//! The [prefilter](super::prefilter) and [prediction](super::prediction) both ask which of some
//! *branches* may still lead to a match. A branch is *settled* once the answer is "maybe" for good.
//!
//! # Guarantee
//!
//! It may keep a branch too many, and never drops one that can match. Tests on spaces, variables and
//! contexts count as true. A branch is settled when it reaches its end, and also at a number, at a
//! contraction, on entering morphological mode, and past [`MAX_CALL_DEPTH`].
//!
//! # Cost
//!
//! A new transition is one epsilon closure. Its callers keep the known ones.

use indexmap::{IndexMap, IndexSet};
use osnova_fsm::Symbol;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::classes::{ClassInfo, FEW_ARCS};
use super::program::{MoveKind, Program, Read, ReadKind, State};

/// It is what keeps the automaton finite.
const MAX_CALL_DEPTH: u32 = 32;

/// The most items in one state.
const MAX_ITEMS: usize = 50_000;

/// A state with more items than this gets an [`ArcIndex`].
const FEW_ITEMS: usize = 32;

/// The number of a [`Subset`].
pub(super) type DfaState = u32;

/// A state of the grammar, the calls that led to it, and the branch that it serves.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Item {
    pub(super) branch: u32,
    state: State,
    /// One more than an index in [`LazyDfa::frames`]; zero outside any call.
    stack: u32,
}

/// The top of a call stack. Frames are interned, so equal stacks have equal numbers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Frame {
    back_to: State,
    below: u32,
    depth: u32,
}

/// What a DFA state stands for. Both lists are sorted and distinct.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Subset {
    /// The items that can read, of the branches that are not settled.
    pub(super) items: Box<[Item]>,
    pub(super) settled: Box<[u32]>,
}

/// The arcs of a large subset by terminal, so that a class need not be tried on every item.
struct ArcIndex {
    /// Each terminal with the index of an item that has an arc for it, sorted.
    narrow: Vec<(Symbol, u32)>,
    /// The items with many arcs, which the grammar has sorted already.
    wide: Vec<u32>,
}

#[derive(Default)]
pub(super) struct LazyDfa {
    states: IndexMap<Subset, Option<ArcIndex>, FxBuildHasher>,
    frames: IndexSet<Frame, FxBuildHasher>,
    /// Room for the items that a closure has visited.
    seen: FxHashSet<Item>,
    /// Roughly how much memory it holds.
    pub(super) bytes: usize,
}

impl Item {
    /// The beginning of `branch`, at `state`.
    pub(super) fn new(branch: u32, state: State) -> Self {
        Self { branch, state, stack: 0 }
    }
}

impl LazyDfa {
    pub(super) fn subset(&self, state: DfaState) -> &Subset {
        self.states.get_index(state as usize).expect("states are numbered here").0
    }

    /// The number of `subset`.
    pub(super) fn intern(&mut self, program: &Program, subset: Subset) -> DfaState {
        let entry = self.states.entry(subset);
        let state = entry.index() as DfaState;
        entry.or_insert_with_key(|Subset { items, settled }| {
            let index = (items.len() > FEW_ITEMS).then(|| ArcIndex::new(program, items));
            let indexed = index.as_ref().map_or(0, |index| size_of_val(&*index.narrow));
            self.bytes += 128 + size_of_val(&**items) + size_of_val(&**settled) + indexed;
            index
        });
        state
    }

    /// Where a unit of `class` leads from `from`.
    pub(super) fn successor(
        &mut self,
        program: &Program,
        from: DfaState,
        class: &ClassInfo,
    ) -> Subset {
        let (subset, index) =
            self.states.get_index(from as usize).expect("states are numbered here");
        let mut settled = subset.settled.to_vec();
        let mut moved = Vec::new();
        let mut try_item = |item: Item| {
            class.for_each_passed(program.reads(item.state), |read: &Read| match read.kind {
                ReadKind::Number | ReadKind::Zone => settled.push(item.branch),
                _ => moved.push(Item { state: read.target, ..item }),
            });
        };
        match index {
            None => subset.items.iter().copied().for_each(try_item),
            Some(index) => {
                index.items_for(class).for_each(|at| try_item(subset.items[at as usize]))
            }
        }
        if !class.contraction.is_empty() {
            settled.extend(subset.items.iter().map(|item| item.branch));
        }
        self.closure(program, moved, settled, true)
    }

    /// The subset that `pending` reach without reading. A branch that can end there is settled if
    /// `may_end`; the prefilter says no at its start, since an empty match does not count.
    pub(super) fn closure(
        &mut self,
        program: &Program,
        mut pending: Vec<Item>,
        mut settled: Vec<u32>,
        may_end: bool,
    ) -> Subset {
        let mut items = Vec::new();
        self.seen.clear();
        while let Some(item) = pending.pop() {
            let is_new = self.seen.insert(item);
            if !is_new {
                continue;
            }
            let frame = item.stack.checked_sub(1).map(|index| self.frames[index as usize]);
            let depth = frame.map_or(0, |frame| frame.depth);
            if depth > MAX_CALL_DEPTH || self.seen.len() > MAX_ITEMS {
                settled.push(item.branch);
                continue;
            }
            if !program.reads(item.state).is_empty() {
                items.push(item);
            }
            if program.is_final(item.state) {
                match frame {
                    Some(frame) => {
                        pending.push(Item { state: frame.back_to, stack: frame.below, ..item })
                    }
                    None => settled.extend(may_end.then_some(item.branch)),
                }
            }
            for arc in program.moves(item.state) {
                match arc.kind {
                    MoveKind::Context { exits, .. } => {
                        pending.extend(
                            program.exits(exits).iter().map(|&state| Item { state, ..item }),
                        );
                    }
                    MoveKind::Call(state) => {
                        let top =
                            Frame { back_to: arc.target, below: item.stack, depth: depth + 1 };
                        pending.push(Item { state, stack: self.stack(top), ..item });
                    }
                    _ => pending.push(Item { state: arc.target, ..item }),
                }
            }
        }
        // Clearing a table costs as much as it is large, and most closures are small.
        if self.seen.capacity() > 1024 {
            self.seen = FxHashSet::default();
        }
        settled.sort_unstable();
        settled.dedup();
        items.retain(|item| settled.binary_search(&item.branch).is_err());
        items.sort_unstable();
        Subset { items: items.into(), settled: settled.into() }
    }

    fn stack(&mut self, top: Frame) -> u32 {
        let (index, is_new) = self.frames.insert_full(top);
        self.bytes += if is_new { 3 * size_of::<Frame>() } else { 0 };
        index as u32 + 1
    }
}

impl ArcIndex {
    fn new(program: &Program, items: &[Item]) -> Self {
        let mut index = Self { narrow: Vec::new(), wide: Vec::new() };
        for (item, place) in items.iter().zip(0..) {
            match program.reads(item.state) {
                reads if reads.len() > FEW_ARCS => index.wide.push(place),
                reads => index.narrow.extend(reads.iter().map(|read| (read.terminal, place))),
            }
        }
        index.narrow.sort_unstable();
        index
    }

    /// The items that may have an arc for `class`. One may come twice.
    fn items_for(&self, class: &ClassInfo) -> impl Iterator<Item = u32> {
        let narrow = class.terminals.iter().flat_map(|&terminal| {
            let from = &self.narrow[self.narrow.partition_point(|&(other, _)| other < terminal)..];
            from.iter().take_while(move |&&(other, _)| other == terminal).map(|&(_, item)| item)
        });
        narrow.chain(self.wide.iter().copied())
    }
}
