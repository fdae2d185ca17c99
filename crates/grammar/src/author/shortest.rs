//! The distinct strings of a recursive transition network, shortest first: A* search over prefixes.
//!
//! A node of the search is a prefix with its set of Earley items (Earley 1970). An item is a state
//! and a frame, and the frames form a graph-structured stack: all calls of one rule after one
//! prefix share a frame. So left recursion ends, and ambiguity costs no repeated work.
//!
//! ```text
//! Main = :Main a | b ;      b,  b a,  b a a,  ...
//! ```
//!
//! # Guarantee
//!
//! All items that read the same symbol move together, as in the subset construction, so each prefix
//! is met once and no string comes twice. The heuristic is exact: a prefix is queued under the
//! length of the shortest string that begins with it. So strings come in the order of their
//! lengths, and a prefix that leads to none is never queued.
//!
//! # Cost
//!
//! Ties go to the newest prefix, so the next string takes at most one closure for each of its
//! symbols, and one more. Prefixes and frames are never freed: memory grows with the strings that
//! were taken.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::{FxHashMap, FxHashSet};

/// The distance where there is no path.
const NEVER: usize = usize::MAX;

/// What an arc does.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Silent,
    Symbol(usize),
    /// Calls the rule that begins at this state.
    Call(usize),
    /// Discards the string so far.
    Cut,
}

pub(super) struct State {
    /// Each arc, with the state that it leads to.
    pub(super) steps: Vec<(Step, usize)>,
    pub(super) is_final: bool,
}

/// An Earley item: a state, and the call that it is in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Item {
    state: usize,
    frame: usize,
}

/// A node of the trie of prefixes.
struct Prefix {
    parent: usize,
    last_symbol: usize,
}

/// A node of the graph-structured stack: one rule, called at one place in a prefix.
struct Frame {
    /// Where each caller goes on when the rule ends.
    returns: Vec<Item>,
    /// The fewest symbols from the rule's end to the end of a string.
    remaining: usize,
}

const ROOT_FRAME: usize = 0;

/// A prefix that waits in the queue. The greatest is taken first: the one with the least `total`,
/// and then the newest, which ends a string soon.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The length of the shortest string that begins with the prefix.
    total: Reverse<usize>,
    prefix: usize,
    length: usize,
    items: Vec<Item>,
}

/// An iterator over the strings of symbols that a network accepts.
pub(super) struct ShortestFirst {
    states: Vec<State>,
    /// For each state, the fewest symbols up to the end of its rule.
    distances: Vec<usize>,
    frames: Vec<Frame>,
    /// The trie of the prefixes met so far. The first is the empty prefix.
    prefixes: Vec<Prefix>,
    queue: BinaryHeap<Candidate>,
}

impl ShortestFirst {
    pub(super) fn new(states: Vec<State>, start: usize) -> Self {
        let mut search = Self {
            distances: distances(&states),
            states,
            frames: vec![Frame { returns: Vec::new(), remaining: 0 }],
            prefixes: vec![Prefix { parent: 0, last_symbol: 0 }],
            queue: BinaryHeap::new(),
        };
        // A string also begins after each cut that some path reaches.
        let mut items = vec![Item { state: start, frame: ROOT_FRAME }];
        for Item { state, frame } in search.closure(items.clone(), true) {
            let cuts = search.states[state].steps.iter().filter(|step| matches!(step.0, Step::Cut));
            items.extend(cuts.map(|&(_, target)| Item { state: target, frame }));
        }
        search.enqueue(0, 0, items);
        search
    }

    /// The length of the next string, if there is one.
    pub(super) fn next_length(&self) -> Option<usize> {
        self.queue.peek().map(|candidate| candidate.total.0)
    }

    /// The heuristic: the fewest symbols from an item to the end of a string.
    fn remaining(&self, Item { state, frame }: Item) -> usize {
        sum(self.distances[state], self.frames[frame].remaining)
    }

    fn enqueue(&mut self, prefix: usize, length: usize, items: Vec<Item>) {
        let remaining = items.iter().map(|&item| self.remaining(item)).min().unwrap_or(NEVER);
        if remaining != NEVER {
            self.queue.push(Candidate {
                total: Reverse(sum(length, remaining)),
                prefix,
                length,
                items,
            });
        }
    }

    /// Earley's prediction and completion: all items that `pending` leads to without a symbol. With
    /// `skips_symbols`, symbols and cuts are crossed too.
    fn closure(&mut self, mut pending: Vec<Item>, skips_symbols: bool) -> Vec<Item> {
        let first_new = self.frames.len();
        let mut predicted = FxHashMap::default();
        let mut completed = FxHashSet::default();
        let mut seen: FxHashSet<_> = pending.iter().copied().collect();
        let mut items = Vec::new();
        while let Some(item @ Item { state, frame }) = pending.pop() {
            items.push(item);
            let mut reach = |item| {
                let is_new = seen.insert(item);
                if is_new {
                    pending.push(item);
                }
            };
            // Completion: the rule ends, so its callers go on.
            if self.states[state].is_final && !completed.contains(&frame) {
                completed.insert(frame);
                for &caller in &self.frames[frame].returns {
                    reach(caller);
                }
            }
            for &(step, target) in &self.states[state].steps {
                let next = Item { state: target, frame };
                match step {
                    // Prediction: the rule begins, in the frame that its other callers here share.
                    Step::Call(start) => {
                        let inner = *predicted.entry(start).or_insert_with(|| {
                            self.frames.push(Frame { returns: Vec::new(), remaining: NEVER });
                            self.frames.len() - 1
                        });
                        self.frames[inner].returns.push(next);
                        reach(Item { state: start, frame: inner });
                        // A nullable rule may have ended before this caller came.
                        if completed.contains(&inner) {
                            reach(next);
                        }
                    }
                    Step::Symbol(_) | Step::Cut if !skips_symbols => {}
                    _ => reach(next),
                }
            }
        }
        self.measure_frames(first_new);
        items
    }

    /// Sets `remaining` in the frames from `first` on. Left recursion lets them return into one
    /// another, so this iterates to a fixed point. Older frames gain no callers, and keep their
    /// values.
    fn measure_frames(&mut self, first: usize) {
        let mut changed = true;
        while changed {
            changed = false;
            for frame in first..self.frames.len() {
                let rests = self.frames[frame].returns.iter().map(|&item| self.remaining(item));
                let remaining = rests.min().unwrap_or(NEVER);
                changed |= self.frames[frame].remaining != remaining;
                self.frames[frame].remaining = remaining;
            }
        }
    }

    fn symbols(&self, mut prefix: usize) -> Vec<usize> {
        let mut symbols = Vec::new();
        while prefix != 0 {
            symbols.push(self.prefixes[prefix].last_symbol);
            prefix = self.prefixes[prefix].parent;
        }
        symbols.reverse();
        symbols
    }
}

impl Iterator for ShortestFirst {
    type Item = Vec<usize>;

    fn next(&mut self) -> Option<Vec<usize>> {
        while let Some(Candidate { prefix, length, items, .. }) = self.queue.pop() {
            let mut longer = BTreeMap::<usize, Vec<Item>>::new();
            let mut is_whole = false;
            for Item { state, frame } in self.closure(items, false) {
                is_whole |= frame == ROOT_FRAME && self.states[state].is_final;
                for &(step, target) in &self.states[state].steps {
                    if let Step::Symbol(symbol) = step {
                        longer.entry(symbol).or_default().push(Item { state: target, frame });
                    }
                }
            }
            for (symbol, mut items) in longer.into_iter().rev() {
                items.sort_unstable();
                items.dedup();
                self.prefixes.push(Prefix { parent: prefix, last_symbol: symbol });
                self.enqueue(self.prefixes.len() - 1, length + 1, items);
            }
            if is_whole {
                return Some(self.symbols(prefix));
            }
        }
        None
    }
}

/// Adds two distances. [`NEVER`] absorbs, and a length too great to count stays below it.
fn sum(a: usize, b: usize) -> usize {
    if a == NEVER || b == NEVER { NEVER } else { a.saturating_add(b).min(NEVER - 1) }
}

/// For each state, the fewest symbols up to the end of its rule, by Bellman-Ford relaxation. A call
/// costs the distance of its callee's first state.
fn distances(states: &[State]) -> Vec<usize> {
    let mut distances: Vec<_> =
        states.iter().map(|state| if state.is_final { 0 } else { NEVER }).collect();
    let mut changed = true;
    while changed {
        changed = false;
        // Targets and callees tend to come later.
        for (index, state) in states.iter().enumerate().rev() {
            for &(step, target) in &state.steps {
                let cost = match step {
                    Step::Silent => 0,
                    Step::Symbol(_) => 1,
                    Step::Call(start) => distances[start],
                    Step::Cut => NEVER,
                };
                let distance = sum(cost, distances[target]);
                changed |= distance < distances[index];
                distances[index] = distances[index].min(distance);
            }
        }
    }
    distances
}
