//! Two-level rules in twolc's notation (Koskenniemi 1983; Karttunen and Beesley 1992).
//!
//! A rule constrains strings of *feasible pairs*, such as `k:c`, and all rules hold at once. Each
//! pair is first a symbol of its own, so that a context is an ordinary expression and a rule an
//! ordinary language. That is why rules can be intersected, which transducers in general cannot.
//!
//! [`grammar`] reads the file, [`pairs`] finds the feasible pairs, [`compile`] makes an automaton
//! of each constraint, and [`rule_set`] combines those.

mod compile;
mod grammar;
mod pairs;
mod rule_set;
mod token;
mod variables;

use std::sync::Arc;

use osnova_text::Source;

use crate::Compiler;
use crate::compiler::{Step, Stop};
pub(crate) use rule_set::RuleSet;

impl Compiler<'_> {
    pub(crate) fn twolc(&mut self, source: &Arc<Source>) -> Step<RuleSet> {
        let tokens = self.parsed(source, token::all(source.text()))?;
        let (grammar, faults) = grammar::parse(source, &tokens);
        if !faults.is_empty() {
            for fault in faults {
                _ = self.parsed::<()>(source, Err(fault));
            }
            return Err(Stop::Reported);
        }
        compile::rules(self, source, &grammar)
    }
}
