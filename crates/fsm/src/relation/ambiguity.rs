//! The paths that share their upper string with another, and the strings that a relation changes.
//!
//! Both are found by following the [`Delay`] between two sides until they differ. For ambiguity the
//! two sides are two paths for one input, which squaring pairs up as in the test for functionality.
//! Delays can grow without bound, so their total length counts towards the limit.

use indexmap::IndexSet;

use super::Relation;
use super::compose::compose;
use super::delay::Delay;
use crate::{Label, Limit, Side, StateId, Symbol, TooLarge, Transducer};

impl Relation {
    /// The upper strings that are paired with something else than themselves. The result is not
    /// always regular; the search then ends at `limit`.
    pub fn changed_strings(&self, limit: Limit) -> Result<Self, TooLarge> {
        Self::new(self.sigma.clone(), &changed_strings(&self.transducer, limit)?, limit)
    }

    /// The paths whose upper string has another path too.
    pub fn ambiguous_paths(&self, limit: Limit) -> Result<Self, TooLarge> {
        // Each arc writes a number for its label, so that two paths differ in what they write.
        let mut labels = IndexSet::new();
        let first = self.sigma.end();
        let numbered = self.transducer.relabel(|label| {
            let input = if label.input.is_open() { Symbol::OTHER } else { label.input };
            [Label::new(input, Symbol((first + labels.insert_full(label).0) as u32))]
        });
        let square = compose(&numbered.invert(), &numbered, limit)?.trim();
        let original = |label: Label| {
            [label.input.index().checked_sub(first).map_or(Label::EPSILON, |index| labels[index])]
        };
        Self::new(self.sigma.clone(), &changed_strings(&square, limit)?.relabel(original), limit)
    }
}

/// The upper strings of the paths whose two sides differ. A state of the result remembers the
/// delay, or `None` once the sides have differed for good.
fn changed_strings(transducer: &Transducer, limit: Limit) -> Result<Transducer, TooLarge> {
    let mut remembered = 0;
    let changed = Transducer::explore(
        (StateId::START, Some(Delay::default())),
        limit,
        |(state, delay), steps| {
            remembered += delay.as_ref().map_or(0, Delay::len) * transducer.arcs(state).len();
            for arc in transducer.arcs(state).iter().filter(|_| remembered <= limit.0) {
                let next = delay.as_ref().and_then(|delay| delay.after(arc.label));
                steps.add(arc.label.projected(Side::Upper).free(), (arc.target, next));
            }
            transducer.is_final(state) && !delay.is_some_and(|delay| delay.is_empty())
        },
    );
    limit.check(remembered).and(changed)
}
