//! Look-up by backtracking: a depth-first search with one symbol of lookahead.
//!
//! Each arc knows which symbols can be read next after it, like a FIRST set in a parser, so a path
//! that the word's next symbol rules out is never entered. The output and the settings of flags are
//! kept once, and are rolled back when the search backtracks.
//!
//! # Guarantee
//!
//! A lookahead set is 64 bits, which rare symbols share. It may admit too much and never too
//! little, so it changes no result.
//!
//! # Cost
//!
//! A word can have exponentially many paths, or endless ones. The search therefore has a budget,
//! linear in the word, and says when it has run out; [`lattice`](super::lattice) then takes over.

use std::cmp::Reverse;
use std::ops::Range;

use super::Word;
use crate::partition::Buckets;
use crate::relation::flags::{Flags, Setting};
use crate::{Relation, Side, Sigma, StateId, Symbol};

/// The search gives up after this many steps, and a few more for each symbol of the word.
const MAX_STEPS: usize = 50_000;
/// The search gives up after this many arcs in a row that read nothing, which suggest a cycle.
const MAX_EPSILON_STEPS: u32 = 200;

/// The bit that stands for the end of the word, in a set of next symbols.
const END: u64 = 1;

/// An arc, turned so that `input` is the side that is read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    /// The next symbols that are possible at the target. Rare symbols share their bits.
    lookahead: u64,
    /// Epsilon, a flag, or what is read, with [`Symbol::OTHER`] for all outside the alphabet.
    pub(super) input: Symbol,
    pub(super) output: Symbol,
    pub(super) weight: f32,
    pub(super) target: u32,
}

/// A state, whose arcs are `steps[first..next.first]`: those that read nothing, then the others by
/// input.
#[derive(Clone, Copy, Debug)]
struct Row {
    first: u32,
    first_reading: u32,
    is_final: bool,
}

#[derive(Debug)]
pub(super) struct Searcher {
    rows: Vec<Row>,
    steps: Vec<Step>,
    /// For each symbol, its bit in a lookahead set.
    bits: Vec<u64>,
    pub(super) flags: Flags,
}

/// The buffers of a search, kept from word to word.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    pending: Vec<Move>,
    lookahead: Vec<u64>,
    written: String,
    settings: Vec<Setting>,
    /// The features that flags have changed on this path, with their settings before.
    undo: Vec<(usize, Setting)>,
}

/// An arc still to be taken, with the state of the path before it.
#[derive(Clone, Copy, Debug, Default)]
struct Move {
    step: u32,
    /// The symbols read, this arc's included.
    position: u32,
    /// The length of [`Scratch::written`] to go back to.
    written: u32,
    /// The length of [`Scratch::undo`] to go back to.
    undo: u32,
    epsilon_steps: u32,
    weight: f32,
}

impl Searcher {
    pub(super) fn new(relation: &Relation, input: Side) -> Self {
        let transducer = relation.transducer();
        let flags = Flags::of(relation.sigma());
        let mut rows = Vec::new();
        let mut steps = Vec::with_capacity(transducer.arc_count());
        let is_reading =
            |step: &Step| step.input != Symbol::EPSILON && flags.get(step.input).is_none();
        for state in transducer.states() {
            let first = steps.len();
            steps.extend(transducer.arcs(state).iter().map(|arc| {
                let read = arc.label.on(input);
                let written = arc.label.on(input.other());
                Step {
                    lookahead: 0,
                    input: if read.is_open() { Symbol::OTHER } else { read },
                    output: if flags.get(written).is_some() { Symbol::EPSILON } else { written },
                    weight: arc.label.weight.value(),
                    target: arc.target.0,
                }
            }));
            steps[first..].sort_by_key(|step| (is_reading(step), step.input));
            let first_reading = first + steps[first..].partition_point(|step| !is_reading(step));
            rows.push(Row {
                first: first as u32,
                first_reading: first_reading as u32,
                is_final: transducer.is_final(state),
            });
        }
        rows.push(Row { first: steps.len() as u32, first_reading: 0, is_final: false });
        let mut searcher = Self { bits: bits(relation.sigma(), &steps), rows, steps, flags };
        searcher.compute_lookahead();
        searcher
    }

    /// Computes the lookahead sets as a fixed point: a state's set flows back over the arcs that
    /// read nothing. Sets only grow, so a state is queued again at most 64 times.
    fn compute_lookahead(&mut self) {
        let states = 0..self.rows.len() as u32 - 1;
        let own = |state| {
            let reading = &self.steps[self.reading_arcs(state)];
            reading.iter().fold(u64::from(self.is_final(state)) * END, |set, step| {
                set | self.bits[step.input.index()]
            })
        };
        let mut sets: Vec<u64> = states.clone().map(own).collect();
        let epsilon_into = |state| {
            self.steps[self.epsilon_arcs(state)]
                .iter()
                .map(move |step| (step.target as usize, state))
        };
        let sources = Buckets::new(sets.len(), || states.clone().flat_map(epsilon_into));
        let mut pending: Vec<u32> = states.collect();
        while let Some(state) = pending.pop() {
            for &source in sources.get(state as usize) {
                let wider = sets[source as usize] | sets[state as usize];
                if wider != sets[source as usize] {
                    sets[source as usize] = wider;
                    pending.push(source);
                }
            }
        }
        self.steps.iter_mut().for_each(|step| step.lookahead = sets[step.target as usize]);
    }

    #[inline]
    pub(super) fn is_final(&self, state: u32) -> bool {
        self.rows[state as usize].is_final
    }

    #[inline]
    fn epsilon_arcs(&self, state: u32) -> Range<usize> {
        let row = self.rows[state as usize];
        row.first as usize..row.first_reading as usize
    }

    #[inline]
    fn reading_arcs(&self, state: u32) -> Range<usize> {
        self.rows[state as usize].first_reading as usize
            ..self.rows[state as usize + 1].first as usize
    }

    /// The bit of each symbol of `word`, and then that of its end.
    pub(super) fn bits_of(&self, word: Word<'_>) -> impl Iterator<Item = u64> {
        word.symbols.iter().map(|(symbol, _)| self.bits[symbol.index()]).chain([END])
    }

    /// Visits the arcs that can be taken from `state` at `position`: the index, the arc, and whether it reads.
    #[inline]
    pub(super) fn for_each_move(
        &self,
        state: u32,
        position: usize,
        word: Word<'_>,
        lookahead: &[u64],
        mut visit: impl FnMut(usize, &Step, bool),
    ) {
        let epsilon_arcs = self.epsilon_arcs(state);
        for (index, step) in epsilon_arcs.clone().zip(&self.steps[epsilon_arcs]) {
            if step.lookahead & lookahead[position] != 0 {
                visit(index, step, false);
            }
        }
        let Some(&(symbol, _)) = word.symbols.get(position) else { return };
        let reading = self.reading_arcs(state);
        let first =
            reading.start + self.steps[reading.clone()].partition_point(|step| step.input < symbol);
        for (index, step) in (first..)
            .zip(&self.steps[first..reading.end])
            .take_while(|(_, step)| step.input == symbol)
        {
            if step.lookahead & lookahead[position + 1] != 0 {
                visit(index, step, true);
            }
        }
    }

    /// Appends the outputs of all paths, and tells whether it has seen them all.
    pub(super) fn run(
        &self,
        word: Word<'_>,
        sigma: &Sigma,
        scratch: &mut Scratch,
        text: &mut String,
        found: &mut Vec<(Range<usize>, f32)>,
    ) -> bool {
        scratch.reset(self.flags.features.len(), self.bits_of(word));
        let mut state = StateId::START.0;
        let mut at = Move::default();
        for _ in 0..MAX_STEPS + 8 * word.symbols.len() {
            if at.position as usize == word.symbols.len() && self.is_final(state) {
                found.push((text.len()..text.len() + scratch.written.len(), at.weight));
                text.push_str(&scratch.written);
            }
            let here = Move {
                written: scratch.written.len() as u32,
                undo: scratch.undo.len() as u32,
                ..at
            };
            self.for_each_move(
                state,
                at.position as usize,
                word,
                &scratch.lookahead,
                |index, _, reads| {
                    let epsilon_steps = if reads { 0 } else { at.epsilon_steps + 1 };
                    scratch.pending.push(Move {
                        step: index as u32,
                        position: at.position + u32::from(reads),
                        epsilon_steps,
                        ..here
                    });
                },
            );
            // `pending` is a stack, so the path before any move in it is a prefix of the present
            // path. Going back is therefore only truncating.
            let step = loop {
                let Some(next) = scratch.pending.pop() else { return true };
                at = next;
                let step = &self.steps[at.step as usize];
                scratch.backtrack(at);
                let is_allowed = scratch.apply_flag(step, &self.flags);
                if is_allowed {
                    break step;
                }
            };
            if at.epsilon_steps > MAX_EPSILON_STEPS || text.len() > 64 * MAX_STEPS {
                break;
            }
            match step.output {
                Symbol::EPSILON => {}
                Symbol::SAME => scratch.written.push_str(word.text_at(at.position as usize - 1)),
                named => scratch.written.push_str(sigma.name(named)),
            }
            state = step.target;
            at.weight += step.weight;
        }
        false
    }
}

impl Scratch {
    fn reset(&mut self, features: usize, lookahead: impl Iterator<Item = u64>) {
        self.pending.clear();
        self.written.clear();
        self.undo.clear();
        self.settings.clear();
        self.settings.resize(features, 0);
        self.lookahead.clear();
        self.lookahead.extend(lookahead);
    }

    /// Restores the output and the settings of the path before `at`.
    #[inline]
    fn backtrack(&mut self, at: Move) {
        self.written.truncate(at.written as usize);
        while self.undo.len() > at.undo as usize
            && let Some((feature, setting)) = self.undo.pop()
        {
            self.settings[feature] = setting;
        }
    }

    /// Applies the flag of `step`, if it has one, and tells whether the path may go on.
    #[inline]
    fn apply_flag(&mut self, step: &Step, flags: &Flags) -> bool {
        let Some(flag) = flags.get(step.input) else { return true };
        let Some(setting) = flag.apply(&self.settings) else { return false };
        self.undo.push((flag.feature, self.settings[flag.feature]));
        self.settings[flag.feature] = setting;
        true
    }
}

/// A bit for each symbol. The commonest have one each, and the rest share the last sixteen.
fn bits(sigma: &Sigma, steps: &[Step]) -> Vec<u64> {
    let mut uses: Vec<_> = (0..sigma.end()).map(|symbol| (Reverse(0), symbol)).collect();
    steps.iter().for_each(|step| uses[step.input.index()].0.0 += 1);
    uses.sort_unstable();
    let mut bits = vec![0; sigma.end()];
    for (rank, (_, symbol)) in (1..).zip(uses) {
        bits[symbol] = 1 << if rank < 48 { rank } else { 48 + rank % 16 };
    }
    bits
}
