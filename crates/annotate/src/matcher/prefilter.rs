//! The prefilter: a [lazy DFA](super::lazy_dfa) that skips the tokens at which no match can start.
//!
//! With `Main = <DET> <A> <N>`:
//!
//! ```text
//! from "the":  the -> old -> abbey    reaches a final state: run the full search
//! from "old":  old                    dead state: skip
//! ```
//!
//! # Guarantee
//!
//! It may accept too much, and never too little. Besides the lazy DFA's own doubts, it answers "maybe" at
//! a multi-word entry that the grammar can read.
//!
//! # Cost
//!
//! A known transition is one read of a table. A start is followed for at most [`MAX_TOKENS`] tokens, so
//! the scan is linear in the text. The table is dropped at [`MAX_BYTES`].

use std::ops::Range;

use super::context::Context;
use super::lazy_dfa::{DfaState, Item, LazyDfa};
use super::program::Program;
use crate::lookup::Class;

/// The values of a table cell other than a state.
const NO: DfaState = u32::MAX;
const MAYBE: DfaState = u32::MAX - 1;
const UNKNOWN: DfaState = u32::MAX - 2;

const START: DfaState = 0;
const MAX_TOKENS: usize = 64;
const MAX_BYTES: usize = 8 * 1024 * 1024;

pub(super) struct Prefilter {
    dfa: LazyDfa,
    /// For each state, the next one by class.
    rows: Vec<Vec<DfaState>>,
}

impl Prefilter {
    pub(super) fn new(program: &Program) -> Self {
        let mut dfa = LazyDfa::default();
        let start = dfa.closure(program, vec![Item::new(0, program.start)], Vec::new(), false);
        dfa.intern(program, start);
        Self { dfa, rows: vec![Vec::new()] }
    }

    /// Moves the start of `tokens` past the next one at which a match may begin, and returns that one.
    #[inline]
    pub(super) fn next_candidate(
        &mut self,
        context: &Context<'_, '_>,
        tokens: &mut Range<usize>,
    ) -> Option<usize> {
        if self.dfa.bytes > MAX_BYTES {
            *self = Self::new(&context.matcher.program);
        }
        loop {
            let first_row = &self.rows[START as usize];
            let classes = context.scan.marked_classes.get(tokens.clone())?;
            let skipped =
                classes.iter().position(|&class| first_row.get(class as usize) != Some(&NO));
            let token = tokens.nth(skipped.unwrap_or(classes.len()))?;
            if self.may_match(context, token) {
                return Some(token);
            }
        }
    }

    #[inline]
    fn may_match(&mut self, context: &Context<'_, '_>, first: usize) -> bool {
        let classes = &context.scan.marked_classes[first..];
        let mut state = START;
        for (token, &class) in (first..).zip(classes.iter().take(MAX_TOKENS)) {
            // A class that is marked for a multi-word entry lies outside every row.
            state = match self.rows[state as usize].get(class as usize) {
                Some(&next) if next != UNKNOWN => next,
                _ => self.step_slowly(context, state, token),
            };
            if state >= MAYBE {
                return state == MAYBE;
            }
        }
        true
    }

    #[inline(never)]
    fn step_slowly(
        &mut self,
        context: &Context<'_, '_>,
        state: DfaState,
        token: usize,
    ) -> DfaState {
        for compound in context.scan.compounds(token) {
            if self.step(context, state, compound.class) != NO {
                return MAYBE;
            }
        }
        self.step(context, state, context.scan.class(token))
    }

    fn step(&mut self, context: &Context<'_, '_>, from: DfaState, class: Class) -> DfaState {
        let row = &mut self.rows[from as usize];
        let missing = (class as usize + 1).saturating_sub(row.len());
        row.extend(std::iter::repeat_n(UNKNOWN, missing));
        self.dfa.bytes += 2 * missing * size_of::<DfaState>();
        if row[class as usize] == UNKNOWN {
            self.rows[from as usize][class as usize] = self.successor(context, from, class);
        }
        self.rows[from as usize][class as usize]
    }

    fn successor(&mut self, context: &Context<'_, '_>, from: DfaState, class: Class) -> DfaState {
        let program = &context.matcher.program;
        let subset = self.dfa.successor(program, from, context.classes.info(class));
        if !subset.settled.is_empty() || self.dfa.bytes > 2 * MAX_BYTES {
            return MAYBE;
        }
        if subset.items.is_empty() {
            return NO;
        }
        let state = self.dfa.intern(program, subset);
        self.rows.resize_with(self.rows.len().max(state as usize + 1), Vec::new);
        state
    }
}
