//! Operations that rewrite arcs one by one.

use crate::{Arc, Builder, Label, StateId, Transducer};

impl Transducer {
    /// A transducer with these states and new arcs. `rewrite` fills in the arcs of each state, and
    /// tells whether it is final.
    pub fn map_states(&self, mut rewrite: impl FnMut(StateId, &mut Vec<Arc>) -> bool) -> Self {
        let mut result = Self::without_states();
        let mut arcs = Vec::new();
        for state in self.states() {
            let is_final = rewrite(state, &mut arcs);
            result.push_state(is_final, &mut arcs);
        }
        result
    }

    /// Replaces each label by those that `relabel` gives for it. With none, the arc is dropped.
    pub fn relabel<I: IntoIterator<Item = Label>>(
        &self,
        mut relabel: impl FnMut(Label) -> I,
    ) -> Self {
        self.map_states(|state, arcs| {
            for &Arc { label, target } in self.arcs(state) {
                arcs.extend(relabel(label).into_iter().map(|label| Arc { label, target }));
            }
            self.is_final(state)
        })
    }

    /// Exchanges the two sides of every label.
    pub fn invert(&self) -> Self {
        self.relabel(|label| [label.inverted()])
    }

    /// Accepts each string backwards.
    pub fn reverse(&self) -> Self {
        let mut builder = Builder::default();
        let copies: Vec<_> = self.states().map(|_| builder.add_state()).collect();
        builder.set_final(copies[StateId::START.index()]);
        for state in self.states().filter(|&state| self.is_final(state)) {
            builder.add_arc(StateId::START, Label::EPSILON, copies[state.index()]);
        }
        for (source, arc) in self.all_arcs() {
            builder.add_arc(copies[arc.target.index()], arc.label, copies[source.index()]);
        }
        builder.build()
    }

    /// Puts the paths of `part` in place of each arc whose label `is_replaced`. The arc's cost
    /// stays.
    pub fn substitute(&self, is_replaced: impl Fn(Label) -> bool, part: &Self) -> Self {
        let mut builder = self.builder_with(|label| !is_replaced(label));
        for (source, arc) in self.all_arcs().filter(|(_, arc)| is_replaced(arc.label)) {
            let entry = builder.add_state();
            builder.add_arc(source, Label::costing(arc.label.weight), entry);
            builder.embed(entry, part, arc.target);
        }
        builder.build()
    }

    /// Allows any number of strings of `noise` at each state that `is_noisy`.
    pub fn with_loops(&self, noise: &Self, is_noisy: impl Fn(StateId) -> bool) -> Self {
        let mut builder = self.builder_with(|_| true);
        for state in self.states().filter(|&state| is_noisy(state)) {
            builder.embed(state, noise, state);
        }
        builder.build()
    }

    /// A builder that holds these states, and the arcs whose label `is_kept`.
    fn builder_with(&self, is_kept: impl Fn(Label) -> bool) -> Builder {
        let mut builder = Builder::default();
        for _ in 1..self.state_count() {
            builder.add_state();
        }
        for state in self.states().filter(|&state| self.is_final(state)) {
            builder.set_final(state);
        }
        for (source, arc) in self.all_arcs().filter(|(_, arc)| is_kept(arc.label)) {
            builder.add_arc(source, arc.label, arc.target);
        }
        builder
    }
}
