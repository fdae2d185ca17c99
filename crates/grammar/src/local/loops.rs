//! Finding left recursion and epsilon cycles: the ways to go round without reading any text.
//!
//! A rule is *nullable* if it can match the empty text. As for a context-free grammar, the nullable
//! rules are a least fixed point. With them known, both faults are cycles, and are found as
//! strongly connected components:
//!
//! ```text
//! Main = :Opt :Main a | a ;  Opt = b | <E> ;     left recursion: a cycle of left corners
//! Main = a (<E>/x)* ;                            an epsilon cycle that writes without end
//! ```
//!
//! The analysis is not complete. What a look-ahead reads counts as read, and only the outputs on a
//! cycle's own arcs are seen, not those of the rules that it calls.
//!
//! # Cost
//!
//! A round of the fixed point is linear in the grammar, and every round but the last finds a new
//! nullable rule. The search for cycles is linear.

use osnova_fsm::{Arc, StateId, Symbol};
use osnova_text::Diagnostics;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashSet;

use super::Grammar;
use crate::{Input, Rule};

/// Reports left recursion and epsilon cycles with an output, and warns if the main rule is
/// nullable.
pub(super) fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let mut analysis = Nullability { grammar, is_nullable: vec![false; grammar.rules.len()] };
    analysis.find_nullable_rules();
    analysis.report_left_recursion(diagnostics);
    for rule in grammar.rules.iter().filter(|rule| analysis.has_writing_epsilon_cycle(rule)) {
        let message = format!("`{}` has a loop that writes an output and reads nothing", rule.name);
        diagnostics.push(
            rule.site.error(message, "make the loop read a word, or move the output out of it"),
        );
    }
    if analysis.is_nullable[grammar.main] {
        let message = "the grammar matches the empty text; such matches are left out";
        diagnostics
            .push(grammar.rules[grammar.main].site.warning(message, "make every path read a word"));
    }
}

struct Nullability<'a> {
    grammar: &'a Grammar,
    /// For each rule, whether it is known to match the empty text.
    is_nullable: Vec<bool>,
}

impl Nullability<'_> {
    /// Iterates to the least fixed point. A flag only ever turns on, so the loop ends.
    fn find_nullable_rules(&mut self) {
        let mut changed = true;
        while changed {
            changed = false;
            // Callees tend to come after their callers.
            for (index, rule) in self.grammar.rules.iter().enumerate().rev() {
                let is_final = |state: &StateId| rule.transducer.is_final(*state);
                if !self.is_nullable[index] && self.start_closure(rule).iter().any(is_final) {
                    self.is_nullable[index] = true;
                    changed = true;
                }
            }
        }
    }

    fn report_left_recursion(&self, diagnostics: &mut Diagnostics) {
        let rules = &self.grammar.rules;
        // A left corner of a rule is a rule that it can call before it has read anything.
        let mut left_corners = DiGraphMap::<usize, ()>::new();
        for (index, rule) in rules.iter().enumerate() {
            for arc in
                self.start_closure(rule).into_iter().flat_map(|state| rule.transducer.arcs(state))
            {
                if let Input::Call(callee) = self.grammar.input(arc.label.input) {
                    left_corners.add_edge(index, *callee, ());
                }
            }
        }
        for mut component in kosaraju_scc(&left_corners) {
            component.sort_unstable();
            if component.len() > 1 || left_corners.contains_edge(component[0], component[0]) {
                let names: Vec<_> =
                    component.iter().map(|&index| rules[index].name.as_str()).collect();
                let message = format!(
                    "left recursion: `{}` can be called again before any text is read",
                    names.join("`, `")
                );
                diagnostics.push(
                    rules[component[0]]
                        .site
                        .error(message, "use a loop, or read a word before the call"),
                );
            }
        }
    }

    /// Whether `rule` has a cycle that reads nothing and carries an output.
    fn has_writing_epsilon_cycle(&self, rule: &Rule) -> bool {
        let nullable_arcs =
            || rule.transducer.all_arcs().filter(|(_, arc)| self.is_nullable_arc(arc));
        let graph = DiGraphMap::<StateId, ()>::from_edges(
            nullable_arcs().map(|(state, arc)| (state, arc.target)),
        );
        let mut component_of = vec![0; rule.transducer.state_count()];
        for (number, component) in kosaraju_scc(&graph).into_iter().enumerate() {
            for state in component {
                component_of[state.index()] = number;
            }
        }
        // An arc lies on a cycle exactly if both its ends are in one component.
        nullable_arcs().any(|(state, arc)| {
            arc.label.output != Symbol::EPSILON
                && component_of[state.index()] == component_of[arc.target.index()]
        })
    }

    /// The states that `rule` can reach before it reads anything, given the nullable rules known so
    /// far.
    fn start_closure(&self, rule: &Rule) -> FxHashSet<StateId> {
        let mut reached = FxHashSet::default();
        let mut pending = vec![StateId::START];
        while let Some(state) = pending.pop() {
            let is_new = reached.insert(state);
            if is_new {
                let arcs = rule.transducer.arcs(state).iter();
                pending.extend(arcs.filter(|arc| self.is_nullable_arc(arc)).map(|arc| arc.target));
            }
        }
        reached
    }

    fn is_nullable_arc(&self, arc: &Arc) -> bool {
        match self.grammar.input(arc.label.input) {
            Input::Empty => true,
            Input::Call(callee) => self.is_nullable[*callee],
            Input::Leaf(terminal) => !terminal.advances(),
        }
    }
}
