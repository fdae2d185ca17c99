//! Checking that each mark has its counterpart, and that each variable that is read is also set.
//!
//! Contexts are brackets, and are matched along the paths of one rule by a depth-first search that
//! counts their nesting. The other marks may pair up across rules, so their check is
//! flow-insensitive: it asks only whether the counterpart occurs anywhere in the grammar.

use osnova_fsm::{StateId, Symbol};
use osnova_text::Diagnostics;
use rustc_hash::FxHashSet;

use super::mark::Names;
use super::{Grammar, Mark, Terminal, Test};
use crate::{Input, Rule};

/// Where the paths inside a context lead.
struct ContextExits {
    /// The states just after the `$]` that closes the context, sorted.
    states: Vec<StateId>,
    /// Whether some path ends the rule with the context still open.
    can_stay_open: bool,
}

impl Grammar {
    /// The mark that `symbol` stands for, if it is one.
    pub fn mark(&self, symbol: Symbol) -> Option<Mark> {
        if let Input::Leaf(Terminal::Mark(mark)) = self.input(symbol) { Some(*mark) } else { None }
    }

    /// Whether some mark passes `test`.
    pub fn has_mark(&self, test: impl Fn(Mark) -> bool) -> bool {
        self.leaves().any(|(symbol, ..)| self.mark(symbol).is_some_and(&test))
    }

    /// Whether some arc with `symbol` lies between `$<` and `$>` in one rule.
    pub fn is_in_zone(&self, symbol: Symbol) -> bool {
        self.rules.iter().any(|Rule { transducer, .. }| {
            let arcs = transducer.all_arcs().map(|(_, arc)| arc);
            let opened = arcs.filter(|arc| self.mark(arc.label.input) == Some(Mark::Zone));
            let mut pending = Vec::from_iter(opened.map(|arc| arc.target));
            let mut seen = FxHashSet::default();
            while let Some(state) = pending.pop() {
                let inside = transducer
                    .arcs(state)
                    .iter()
                    .filter(|arc| self.mark(arc.label.input) != Some(Mark::ZoneEnd));
                if inside.clone().any(|arc| arc.label.input == symbol) {
                    return true;
                }
                for arc in inside {
                    let is_new = seen.insert(arc.target);
                    if is_new {
                        pending.push(arc.target);
                    }
                }
            }
            false
        })
    }

    /// For each rule, whether it is called only inside contexts, and so is on no path of a match.
    pub fn serves_only_contexts(&self) -> Vec<bool> {
        let [on_paths, anywhere] = [true, false].map(|skips| self.called_rules(skips));
        anywhere
            .into_iter()
            .zip(on_paths)
            .map(|(is_called, is_on_path)| is_called && !is_on_path)
            .collect()
    }

    /// For each rule, whether the main one reaches it; with `skips_contexts`, by calls outside
    /// contexts.
    fn called_rules(&self, skips_contexts: bool) -> Vec<bool> {
        let mut seen = FxHashSet::default();
        let mut pending = vec![(self.main, StateId::START)];
        while let Some((index, state)) = pending.pop() {
            if !seen.insert((index, state)) {
                continue;
            }
            let rule = &self.rules[index];
            for arc in rule.transducer.arcs(state) {
                match self.input(arc.label.input) {
                    Input::Leaf(Terminal::Mark(Mark::Context { .. })) if skips_contexts => {
                        let exits = self.after_context(rule, arc.target);
                        pending.extend(exits.into_iter().map(|exit| (index, exit)));
                    }
                    Input::Call(callee) => {
                        pending.extend([(*callee, StateId::START), (index, arc.target)])
                    }
                    _ => pending.push((index, arc.target)),
                }
            }
        }
        (0..self.rules.len()).map(|index| seen.contains(&(index, StateId::START))).collect()
    }

    /// Where a path goes on after the context whose first state is `inside`.
    pub fn after_context(&self, rule: &Rule, inside: StateId) -> Vec<StateId> {
        self.walk_context(rule, inside).states
    }

    /// Follows each path from `from` to the first `$]` that closes nothing opened on the way.
    ///
    /// Where contexts are balanced, all paths reach a state at one depth, so one visit to it is
    /// enough.
    fn walk_context(&self, rule: &Rule, from: StateId) -> ContextExits {
        let mut seen = FxHashSet::default();
        let mut pending = vec![(from, 0usize)];
        let mut exits = Vec::new();
        let mut can_stay_open = false;
        while let Some((state, depth)) = pending.pop() {
            if !seen.insert(state) {
                continue;
            }
            can_stay_open |= rule.transducer.is_final(state);
            for arc in rule.transducer.arcs(state) {
                match self.mark(arc.label.input) {
                    Some(Mark::Context { .. }) => pending.push((arc.target, depth + 1)),
                    Some(Mark::ContextEnd) if depth == 0 => exits.push(arc.target),
                    Some(Mark::ContextEnd) => pending.push((arc.target, depth - 1)),
                    _ => pending.push((arc.target, depth)),
                }
            }
        }
        exits.sort_unstable();
        exits.dedup();
        ContextExits { states: exits, can_stay_open }
    }
}

/// Reports marks that lack their counterparts, and variables that are read but never set.
pub(super) fn check(grammar: &Grammar, names: &Names, diagnostics: &mut Diagnostics) {
    if grammar.has_mark(|mark| matches!(mark, Mark::Context { .. } | Mark::ContextEnd)) {
        for rule in &grammar.rules {
            check_contexts(grammar, rule, diagnostics);
        }
    }
    let marks: FxHashSet<_> =
        grammar.leaves().filter_map(|(symbol, ..)| grammar.mark(symbol)).collect();
    let has = |mark| marks.contains(&mark);
    for (_, terminal, site) in grammar.leaves() {
        let lacking = |what| site.warning(format!("no {what} goes with this mark"), "add it");
        diagnostics.push(match *terminal {
            Terminal::Mark(Mark::Zone) if !has(Mark::ZoneEnd) => {
                site.error("no `$>` closes this", "add it")
            }
            Terminal::Mark(Mark::ZoneEnd) if !has(Mark::Zone) => {
                site.error("no `$<` opens this", "add it")
            }
            Terminal::Mark(Mark::Open(variable))
                if !has(Mark::Close(Some(variable))) && !has(Mark::Close(None)) =>
            {
                lacking("closing mark")
            }
            Terminal::Mark(Mark::OpenOutput(variable)) if !has(Mark::CloseOutput(variable)) => {
                lacking("closing mark")
            }
            Terminal::Mark(Mark::Close(Some(variable))) if !has(Mark::Open(variable)) => {
                lacking("opening mark")
            }
            Terminal::Mark(Mark::CloseOutput(variable)) if !has(Mark::OpenOutput(variable)) => {
                lacking("opening mark")
            }
            Terminal::Read(Test::Letter, _) if !has(Mark::Zone) => site.warning(
                "`<LETTER>` matches nothing outside morphological mode",
                "write `<<^.$>>` for a token of one character",
            ),
            _ => continue,
        });
    }
    // In morphological mode `$x$` alone sets `x`. A variable also joins `known` once it is
    // reported.
    let outputs = grammar.outputs().filter(|_| has(Mark::Zone));
    let mut known: FxHashSet<_> = outputs.filter_map(|output| output.binding()).collect();
    for (output, site) in grammar.outputs().zip(grammar.output_sites()) {
        for variable in output.variables() {
            let is_captured = has(Mark::Open(variable)) || has(Mark::OpenOutput(variable));
            if !is_captured && !known.contains(&variable) {
                known.insert(variable);
                let name = names.name(variable);
                let hint = format!(
                    "capture it with `${name}(` and `${name})`; write `$$` for a dollar sign"
                );
                diagnostics.push(site.warning(format!("the variable `{name}` is never set"), hint));
            }
        }
    }
}

fn check_contexts(grammar: &Grammar, rule: &Rule, diagnostics: &mut Diagnostics) {
    let mut opened = rule
        .transducer
        .all_arcs()
        .map(|(_, arc)| arc)
        .filter(|arc| matches!(grammar.mark(arc.label.input), Some(Mark::Context { .. })));
    let fault = if opened.any(|arc| grammar.walk_context(rule, arc.target).can_stay_open) {
        "opens a context and does not close it"
    } else if !grammar.after_context(rule, StateId::START).is_empty() {
        "closes a context that it has not opened"
    } else {
        return;
    };
    let hint = "`$[` or `$![` needs its `$]` on every path, in the same graph or rule";
    diagnostics.push(rule.site.error(format!("a path of `{}` {fault}", rule.name), hint));
}
