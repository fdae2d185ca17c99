//! Adaptive prediction: which of a state's many calls can match here, so that the others cost nothing.
//!
//! A large grammar is a list of subgraphs, of which many may begin with the same word. So a
//! [lazy DFA](super::lazy_dfa) runs all the calls of a state side by side, each as a branch, and reads on
//! until few are left. This is the idea of ALL(*) parsing (Parr, Harwell and Fisher 2014).
//!
//! ```text
//! Main = :A | :B | :C ;    A = the red fox ;    B = the red hen ;    C = the old hen ;
//!
//! the: A B C      red: A B      hen: B
//! ```
//!
//! # Cost
//!
//! One probe of a hash table for each token that is looked at, however many calls there are.

use rustc_hash::FxHashMap;

use super::context::Context;
use super::lazy_dfa::{DfaState, Item, LazyDfa, Subset};
use super::program::{MoveKind, Program, State};
use crate::lookup::Class;

/// With no more moves than this, a state's calls are simply tried.
pub(super) const FEW_MOVES: usize = 4;

const MAX_TOKENS: usize = 8;
const MAX_BYTES: usize = 8 * 1024 * 1024;

#[derive(Default)]
pub(super) struct Prediction {
    dfa: LazyDfa,
    starts: FxHashMap<State, DfaState>,
    steps: FxHashMap<(DfaState, Class), DfaState>,
    /// One for each state of the DFA.
    verdicts: Vec<Verdict>,
}

struct Verdict {
    /// The moves that may still lead anywhere, by their indexes among those of the grammar's state.
    moves: Box<[u32]>,
    /// Whether so many of them are undecided that another token is worth a look.
    reads_on: bool,
}

impl Prediction {
    /// Appends the indexes of the moves of `state` that may lead anywhere from the token `first`. Returns
    /// the last token that it has looked at.
    pub(super) fn append(
        &mut self,
        context: &Context<'_, '_>,
        state: State,
        first: usize,
        moves: &mut Vec<u32>,
    ) -> usize {
        if self.dfa.bytes > MAX_BYTES {
            *self = Self::default();
        }
        let scan = context.scan;
        let mut from = self.start(&context.matcher.program, state);
        let mut token = first;
        loop {
            let next = self.step(context, from, scan.class(token));
            let compounds = scan.compounds(token);
            let is_last = token + 1 == scan.tokens.len().min(first + MAX_TOKENS);
            if self.verdicts[next as usize].reads_on && compounds.is_empty() && !is_last {
                from = next;
                token += 1;
                continue;
            }
            // A multi-word entry ends elsewhere than its first token, so no one state can follow both.
            let base = moves.len();
            for compound in compounds {
                let after = self.step(context, from, compound.class);
                moves.extend(&self.verdicts[after as usize].moves);
            }
            let own = &self.verdicts[next as usize].moves;
            if compounds.is_empty() {
                moves.extend(own);
            } else {
                let mut all = Vec::from_iter(moves.drain(base..).chain(own.iter().copied()));
                all.sort_unstable();
                all.dedup();
                moves.extend(all);
            }
            return token;
        }
    }

    fn start(&mut self, program: &Program, state: State) -> DfaState {
        if let Some(&known) = self.starts.get(&state) {
            return known;
        }
        let mut calls = Vec::new();
        let mut others = Vec::new();
        for (arc, branch) in program.moves(state).iter().zip(0..) {
            match arc.kind {
                MoveKind::Call(callee) => calls.push(Item::new(branch, callee)),
                _ => others.push(branch),
            }
        }
        let subset = self.dfa.closure(program, calls, others, true);
        let start = self.intern(program, subset);
        self.starts.insert(state, start);
        start
    }

    #[inline]
    fn step(&mut self, context: &Context<'_, '_>, from: DfaState, class: Class) -> DfaState {
        if let Some(&known) = self.steps.get(&(from, class)) {
            return known;
        }
        let program = &context.matcher.program;
        let subset = self.dfa.successor(program, from, context.classes.info(class));
        let next = self.intern(program, subset);
        self.steps.insert((from, class), next);
        self.dfa.bytes += 32;
        next
    }

    fn intern(&mut self, program: &Program, subset: Subset) -> DfaState {
        let state = self.dfa.intern(program, subset);
        if state as usize == self.verdicts.len() {
            let Subset { items, settled } = self.dfa.subset(state);
            let mut moves = Vec::from_iter(items.iter().map(|item| item.branch));
            moves.dedup();
            let reads_on = moves.len() > FEW_MOVES;
            moves.extend(settled);
            moves.sort_unstable();
            self.dfa.bytes += 32 + size_of_val(&*moves);
            self.verdicts.push(Verdict { moves: moves.into(), reads_on });
        }
        state
    }
}
