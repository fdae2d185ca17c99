//! Real-time transducers, in which every arc reads one symbol and writes a string, and the test of
//! the *twins property* (Choffrut 1977; Allauzen and Mohri 2002).
//!
//! Determinisation on the input holds back what rival paths disagree on. It ends if that delay is
//! bounded, that is, if no cycle that two paths take on one input changes it. `[a:x]* b | [a:y]* c`
//! fails: each `a` adds to the delay, until the last symbol decides.
//!
//! The test is a depth-first search over pairs of states with their delays. There are n² pairs, and
//! each may have many delays, so the work counts towards a limit.

use rustc_hash::{FxHashMap, FxHashSet};

use super::NotSubsequential;
use crate::relation::delay::Delay;
use crate::{Limit, StateId, Symbol, Transducer};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Move {
    /// [`Symbol::OTHER`] for all outside the alphabet.
    pub(super) input: Symbol,
    /// What is written, which may end in [`Symbol::SAME`], a copy of the input.
    pub(super) output: Vec<Symbol>,
    pub(super) target: StateId,
}

#[derive(Debug, Default)]
pub(super) struct State {
    /// Sorted by input.
    pub(super) moves: Vec<Move>,
    /// What may be written if the word ends here.
    pub(super) endings: Vec<Vec<Symbol>>,
}

/// The real-time form of `transducer`: arcs that read nothing are folded into those after them.
pub(super) fn states(
    transducer: &Transducer,
    limit: Limit,
) -> Result<Vec<State>, NotSubsequential> {
    let mut states = Vec::new();
    let mut work = 0;
    for origin in transducer.states() {
        let mut state = State::default();
        let mut pending = vec![(vec![origin], Vec::new())];
        while let Some((path, written)) = pending.pop() {
            let at = path[path.len() - 1];
            if transducer.is_final(at) {
                state.endings.push(written.clone());
            }
            for arc in transducer.arcs(at) {
                let input = arc.label.input;
                let mut output = written.clone();
                if arc.label.output != Symbol::EPSILON {
                    output.push(arc.label.output);
                }
                work += 1 + output.len();
                match input {
                    _ if arc.label.output == Symbol::OTHER => {
                        return Err(NotSubsequential::EndlessOutputs);
                    }
                    Symbol::EPSILON if path.contains(&arc.target) => {
                        return Err(NotSubsequential::EndlessOutputs);
                    }
                    Symbol::EPSILON => pending.push(([&path[..], &[arc.target]].concat(), output)),
                    _ => state.moves.push(Move {
                        input: if input.is_open() { Symbol::OTHER } else { input },
                        output,
                        target: arc.target,
                    }),
                }
            }
            limit.check(work)?;
        }
        state.moves.sort_unstable();
        states.push(state);
    }
    Ok(states)
}

/// Checks that two paths that read the same never go round a cycle that changes the delay between
/// their outputs.
pub(super) fn check_twins(states: &[State], limit: Limit) -> Result<(), NotSubsequential> {
    enum Task {
        Enter((StateId, StateId), Delay),
        Leave((StateId, StateId)),
    }
    let mut seen = FxHashSet::default();
    let mut on_path = FxHashMap::default();
    let mut work = 0;
    let mut tasks = vec![Task::Enter((StateId::START, StateId::START), Delay::default())];
    while let Some(task) = tasks.pop() {
        let (pair, delay) = match task {
            Task::Enter(pair, delay) => (pair, delay),
            Task::Leave(pair) => {
                on_path.remove(&pair);
                continue;
            }
        };
        // `on_path` holds the pairs on the search's present path, so meeting one again closes a
        // cycle.
        if on_path.get(&pair).is_some_and(|before| *before != delay) {
            return Err(NotSubsequential::UnboundedDelay);
        }
        let is_new = seen.insert((pair, delay.clone()));
        if !is_new {
            continue;
        }
        tasks.push(Task::Leave(pair));
        let rivals = &states[pair.1.index()].moves;
        for one in &states[pair.0.index()].moves {
            let from = &rivals[rivals.partition_point(|other| other.input < one.input)..];
            for other in from.iter().take_while(|other| other.input == one.input) {
                work += 1 + delay.len();
                tasks.push(Task::Enter(
                    (one.target, other.target),
                    delay.extended(&one.output, &other.output),
                ));
            }
            limit.check(work)?;
        }
        on_path.insert(pair, delay);
    }
    Ok(())
}
