//! What the readers of listed arcs share.

use osnova_fsm::{Builder, Label, Limit, Relation, StateId, Symbol, SymbolTable, TooLarge, Weight};
use osnova_text::Fault;
use rustc_hash::FxHashMap;

pub(super) const SAME: &str = "@_IDENTITY_SYMBOL_@";
pub(super) const OTHER: &str = "@_UNKNOWN_SYMBOL_@";
pub(super) const EPSILON: &str = "@_EPSILON_SYMBOL_@";

/// A network whose states have any numbers. The first one mentioned is the start.
#[derive(Default)]
pub(super) struct Listing {
    pub(super) table: SymbolTable,
    builder: Builder,
    states: FxHashMap<u64, StateId>,
}

impl Listing {
    pub(super) fn state<'a>(&mut self, number: &'a str) -> Result<StateId, Fault<'a>> {
        let number = number.parse().map_err(|_| {
            Fault::new(number, "a state's number is expected here", "states are numbered from 0")
        })?;
        let is_first = self.states.is_empty();
        Ok(*self
            .states
            .entry(number)
            .or_insert_with(|| if is_first { StateId::START } else { self.builder.add_state() }))
    }

    /// The symbol for a name that may be one of foma's special ones.
    pub(super) fn symbol(&mut self, name: &str) -> Symbol {
        match name {
            SAME => Symbol::SAME,
            OTHER => Symbol::OTHER,
            EPSILON => Symbol::EPSILON,
            _ => self.table.symbol(name),
        }
    }

    pub(super) fn add_arc<'a>(
        &mut self,
        line: &'a str,
        source: StateId,
        label: Label,
        target: StateId,
    ) -> Result<(), Fault<'a>> {
        if (label.input == Symbol::SAME) != (label.output == Symbol::SAME) {
            return Err(Fault::new(
                line,
                format!("{SAME} stands opposite another symbol"),
                format!("use {OTHER} there"),
            ));
        }
        self.builder.add_arc(source, label, target);
        Ok(())
    }

    pub(super) fn set_final(&mut self, mut state: StateId, weight: Weight) {
        if weight != Weight::FREE {
            let end = self.builder.add_state();
            self.builder.add_arc(state, Label::costing(weight), end);
            state = end;
        }
        self.builder.set_final(state);
    }

    pub(super) fn finish(self, limit: Limit) -> Result<Relation, TooLarge> {
        self.table.relation(&self.builder.build(), limit)
    }
}
