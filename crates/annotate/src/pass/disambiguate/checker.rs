//! The checker: a lazy DFA that accepts the paths of a lattice which break no rule.
//!
//! The subset construction is run on demand. An input symbol is a [`Label`], which is all that the rules
//! can tell of one reading. A rule may begin anywhere, so its initial states join the subset at each step.
//!
//! A plain rule is broken when it reaches its end with a failed mask. An ELAG rule (Laporte and
//! Monceaux 1999) says that where `left` and `right` of an "if" path meet, those of some "then" path must
//! meet too. Its right parts lie in the future, so a state also holds a [`PendingConstraint`] for each
//! such meeting point that is not yet decided.
//!
//! # Cost
//!
//! A known transition is one probe of a hash table; a new one follows the arcs of the subset's states.
//! There may be exponentially many subsets, but each step makes at most one.

use std::sync::Arc;

use indexmap::IndexSet;
use osnova_fsm::Symbol;
use osnova_lexicon::Entry;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::rules::{Constraints, State};
use crate::Lexicon;
use crate::lookup::Unit;
use crate::matcher::{CodeResults, Terminals};

/// What the rules can tell of one reading.
pub(super) type Label = u32;

/// A state of the checker.
pub(super) type DfaState = u32;

/// What a [`DfaState`] stands for. Its lists are sorted and distinct, so equal sets are one state.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Subset {
    /// The states in left parts and plain rules, and whether a mask has failed on the way to each.
    left: Vec<(State, bool)>,
    pending: Vec<PendingConstraint>,
}

/// An ELAG rule whose left "if" has matched. If the right one does too, some right "then" must.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct PendingConstraint {
    /// The states in the right part of the "if"; `None` once that has matched.
    ifs: Option<Vec<State>>,
    /// The states in the right parts of each "then" whose left part has matched.
    thens: Vec<State>,
}

/// What one grammar makes of a reading.
#[derive(PartialEq, Eq, Hash)]
struct Verdict {
    /// The terminals that the reading passes, sorted.
    passed: Vec<Symbol>,
    /// The outputs whose masks the reading fails.
    failed: Vec<Symbol>,
}

/// A verdict for each grammar.
type Verdicts = Vec<Verdict>;

/// Rules bound to a lexicon.
pub(super) struct CompiledRules {
    constraints: Constraints,
    /// The terminals of each of their grammars.
    terminals: Vec<Terminals>,
}

impl CompiledRules {
    pub(super) fn new(constraints: Constraints, lexicon: &Lexicon) -> Self {
        let bind = |grammar| Terminals::new(Arc::clone(grammar), lexicon);
        Self { terminals: constraints.grammars.iter().map(bind).collect(), constraints }
    }
}

pub(super) struct Checker {
    rules: Arc<CompiledRules>,
    code_results: Vec<CodeResults>,
    labels: IndexSet<Verdicts, FxBuildHasher>,
    states: IndexSet<Subset, FxBuildHasher>,
    steps: FxHashMap<(DfaState, Label), Option<DfaState>>,
}

impl Checker {
    /// The state before the mark that begins a sentence.
    pub(super) const START: DfaState = 0;

    pub(super) fn new(rules: Arc<CompiledRules>) -> Self {
        let start = Subset {
            left: rules.constraints.initial.iter().map(|&state| (state, false)).collect(),
            pending: Vec::new(),
        };
        Self {
            code_results: rules.terminals.iter().map(|_| CodeResults::default()).collect(),
            rules,
            labels: IndexSet::default(),
            states: IndexSet::from_iter([start]),
            steps: FxHashMap::default(),
        }
    }

    /// How many transitions are known.
    pub(super) fn size(&self) -> usize {
        self.steps.len()
    }

    /// The label of `unit`, which has at most one entry.
    pub(super) fn label(&mut self, unit: &Unit<'_>) -> Label {
        let CompiledRules { constraints, terminals } = &*self.rules;
        let parts = terminals.iter().zip(&mut self.code_results).zip(&constraints.grammars);
        let verdicts = parts.map(|((terminals, code_results), grammar)| {
            let mut passed = Vec::new();
            terminals.run(unit, code_results, &mut passed);
            let fails = |entry: &Entry<'_>, output: &osnova_grammar::local::Output| {
                output.kept.as_ref().is_some_and(|mask| !mask.matches(entry))
            };
            let failed = grammar
                .outputs()
                .zip(1..)
                .filter(|(output, _)| unit.entries.iter().any(|entry| fails(entry, output)));
            Verdict { passed, failed: failed.map(|(_, number)| Symbol(number)).collect() }
        });
        self.labels.insert_full(verdicts.collect()).0 as Label
    }

    /// The state after a reading with `label`; `None` if the reading breaks a rule.
    pub(super) fn step(&mut self, from: DfaState, label: Label) -> Option<DfaState> {
        if let Some(&known) = self.steps.get(&(from, label)) {
            return known;
        }
        let next = self.advance(&self.states[from as usize], &self.labels[label as usize]);
        let next = next.map(|subset| self.states.insert_full(subset).0 as DfaState);
        self.steps.insert((from, label), next);
        next
    }

    /// Whether a sentence may end in `state`: no "if" has matched whose "then" is still owed.
    pub(super) fn may_end(&self, state: DfaState) -> bool {
        self.states[state as usize].pending.iter().all(|constraint| constraint.ifs.is_some())
    }

    fn advance(&self, from: &Subset, verdicts: &Verdicts) -> Option<Subset> {
        let Constraints { nodes, initial, .. } = &self.rules.constraints;
        let node = |state: State| &nodes[state as usize];
        let moves = |state: State| {
            let Verdict { passed, failed } = &verdicts[node(state).grammar];
            let taken =
                node(state).arcs.iter().filter(|arc| passed.binary_search(&arc.terminal).is_ok());
            taken.map(|arc| (arc.target, failed.contains(&arc.output)))
        };
        let moved = |states: &[State]| {
            sorted(states.iter().flat_map(|&state| moves(state)).map(|(target, _)| target))
        };

        let left = from.left.iter().flat_map(|&(state, failed)| {
            moves(state).map(move |(target, fails)| (target, failed || fails))
        });
        let left = sorted(left.chain(initial.iter().map(|&state| (state, false))));
        if left.iter().any(|&(state, failed)| failed && node(state).ends_plain_rule) {
            return None;
        }
        let older = from.pending.iter().map(|constraint| PendingConstraint {
            ifs: constraint.ifs.as_deref().map(moved),
            thens: moved(&constraint.thens),
        });
        let newer = left.chunk_by(|a, b| node(a.0).rule == node(b.0).rule).map(|states| {
            PendingConstraint {
                ifs: Some(sorted(
                    states.iter().flat_map(|&(state, _)| node(state).ifs.iter().copied()),
                )),
                thens: sorted(
                    states.iter().flat_map(|&(state, _)| node(state).thens.iter().copied()),
                ),
            }
        });
        let mut pending = Vec::new();
        for PendingConstraint { mut ifs, thens } in older.chain(newer) {
            // A right part has matched when one of its states has the closing mark.
            ifs.take_if(|ifs| ifs.iter().any(|&state| !node(state).ifs.is_empty()));
            // The constraint is met if its "if" can no longer match, or a "then" has matched.
            if ifs.as_ref().is_some_and(Vec::is_empty)
                || thens.iter().any(|&state| !node(state).thens.is_empty())
            {
                continue;
            }
            // It is broken if its "if" has matched, and no "then" can.
            if ifs.is_none() && thens.is_empty() {
                return None;
            }
            pending.push(PendingConstraint { ifs, thens });
        }
        Some(Subset { left, pending: sorted(pending) })
    }
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items.dedup();
    items
}
