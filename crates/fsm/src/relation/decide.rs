//! Decision procedures: emptiness, identity, functionality and equivalence. They are about the
//! pairs of a relation, however its paths align them. Weights do not count.
//!
//! Functionality is decided by *squaring* (Béal, Carton, Prieur and Sakarovitch 2003). The inverse
//! of T composed with T pairs any two outputs of one input, so T is a function exactly if that
//! square is an identity. Its size is quadratic in that of T, and the test for identity visits each
//! of its arcs once.

use std::collections::BTreeSet;

use super::delay::Delay;
use super::{Relation, Sigma};
use crate::{Limit, Side, StateId, Symbol, TooLarge};

impl Relation {
    /// Whether it has no pair.
    pub fn is_empty(&self) -> bool {
        self.transducer.arc_count() == 0 && !self.transducer.is_final(StateId::START)
    }

    /// Whether each string is paired only with itself.
    pub fn is_identity(&self) -> bool {
        // Every state leads on to a final one, and one continuation cannot make up for two
        // different delays. So in an identity each state has one delay, and a final state has none.
        let mut delays = vec![None; self.transducer.state_count()];
        let mut pending = vec![(StateId::START, Delay::default())];
        while let Some((state, delay)) = pending.pop() {
            match &delays[state.index()] {
                Some(known) if *known == delay => continue,
                None if delay.is_empty() || !self.transducer.is_final(state) => {}
                _ => return false,
            }
            for arc in self.transducer.arcs(state) {
                let Some(next) = delay.after(arc.label) else { return false };
                pending.push((arc.target, next));
            }
            delays[state.index()] = Some(delay);
        }
        true
    }

    /// Whether no upper string has two lower ones. Flags are obeyed.
    pub fn is_functional(&self, limit: Limit) -> Result<bool, TooLarge> {
        let plain = self.without_flags_and_weights(limit)?;
        // Only trimmed: a deterministic form of the square could be far larger, and is not needed.
        let square = super::compose::compose(&plain.transducer.invert(), &plain.transducer, limit)?;
        Ok(Self::of_minimal(plain.sigma, &square).is_identity())
    }

    /// Whether the two have the same pairs. Flags are obeyed.
    ///
    /// `None` where that cannot be told: both are infinite and not functional, their sides are equal,
    /// and their paths are not. In general the question is undecidable (Griffiths 1968).
    pub fn is_equivalent(&self, other: &Self, limit: Limit) -> Result<Option<bool>, TooLarge> {
        let ours = self.without_flags_and_weights(limit)?;
        let theirs = other.without_flags_and_weights(limit)?;
        if ours.has_paths_of(&theirs, limit)? {
            return Ok(Some(true));
        }
        for side in [Side::Upper, Side::Lower] {
            if !ours.project(side, limit)?.has_paths_of(&theirs.project(side, limit)?, limit)? {
                return Ok(Some(false));
            }
        }
        // The domains are equal by now. If one relation is a function, the two are therefore equal
        // exactly if their union is a function too.
        for (ours, theirs) in [(ours.clone(), theirs.clone()), (ours.invert(), theirs.invert())] {
            if ours.is_functional(limit)? || theirs.is_functional(limit)? {
                return Self::union(&[ours, theirs], limit)?.is_functional(limit).map(Some);
            }
        }
        Ok(ours
            .finite_pairs(limit)?
            .zip(theirs.finite_pairs(limit)?)
            .map(|(ours, theirs)| ours == theirs))
    }

    /// The pairs that the flags allow, at no cost.
    pub(crate) fn without_flags_and_weights(&self, limit: Limit) -> Result<Self, TooLarge> {
        Ok(self.eliminate_flags(limit)?.without_weights(limit)?.into_owned())
    }

    fn has_paths_of(&self, other: &Self, limit: Limit) -> Result<bool, TooLarge> {
        let sigma = Sigma::union([&self.sigma, &other.sigma]);
        Ok(self.over(&sigma, limit)?.minimize(limit)?
            == other.over(&sigma, limit)?.minimize(limit)?)
    }

    /// Every pair, as names of symbols. `None` if there are infinitely many.
    fn finite_pairs(&self, limit: Limit) -> Result<Option<BTreeSet<[Vec<&str>; 2]>>, TooLarge> {
        let is_open =
            self.transducer.labels().any(|label| label.input.is_open() || label.output.is_open());
        let Some(count) = self.transducer.path_count().filter(|_| !is_open) else {
            return Ok(None);
        };
        limit.check(usize::try_from(count.saturating_mul(20)).unwrap_or(usize::MAX))?;
        let pairs = self.transducer.clone().into_paths().map(|path| {
            [Side::Upper, Side::Lower].map(|side| {
                let symbols = path
                    .iter()
                    .map(|label| label.on(side))
                    .filter(|&symbol| symbol != Symbol::EPSILON);
                symbols.map(|symbol| self.sigma.name(symbol)).collect()
            })
        });
        Ok(Some(pairs.collect()))
    }
}
