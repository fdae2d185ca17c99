//! The regular operations on relations. Each writes its operands over one alphabet, applies the
//! operation on transducers, and minimises.

use std::borrow::{Borrow, Cow};

use super::{Relation, Sigma, renumbered};
use crate::{Label, Limit, Side, StateId, TooLarge, Transducer};

impl Relation {
    /// The pairs of any of `parts`.
    pub fn union(parts: &[impl Borrow<Self>], limit: Limit) -> Result<Self, TooLarge> {
        Self::combine_all(parts, limit, Transducer::union)
    }

    /// A pair of each of `parts` in turn.
    pub fn concatenation(parts: &[impl Borrow<Self>], limit: Limit) -> Result<Self, TooLarge> {
        Self::combine_all(parts, limit, Transducer::concatenation)
    }

    /// Repeats the relation from `least` to `most` times, or `least` times and more if there is no
    /// `most`.
    pub fn repeat(
        &self,
        least: usize,
        most: Option<usize>,
        limit: Limit,
    ) -> Result<Self, TooLarge> {
        limit.check(most.unwrap_or(least).saturating_mul(self.transducer.size() + 2))?;
        self.map(limit, |transducer| transducer.repeat(least, most))
    }

    /// The paths that both have. For transducers, the two must align a pair alike.
    pub fn intersect(&self, other: &Self, limit: Limit) -> Result<Self, TooLarge> {
        self.combine(other, limit, Transducer::intersect)
    }

    /// The paths that `other` does not have.
    pub fn subtract(&self, other: &Self, limit: Limit) -> Result<Self, TooLarge> {
        self.combine(other, limit, Transducer::subtract)
    }

    /// The strings that this language does not have.
    pub fn complement(&self, limit: Limit) -> Result<Self, TooLarge> {
        Self::everything().subtract(self, limit)
    }

    /// Turns both strings of each pair backwards.
    pub fn reverse(&self, limit: Limit) -> Result<Self, TooLarge> {
        self.map(limit, Transducer::reverse)
    }

    /// Exchanges the two sides of each pair.
    pub fn invert(&self) -> Self {
        Self::of_minimal(self.sigma.clone(), &self.transducer.invert())
    }

    /// The language of one side.
    pub fn project(&self, side: Side, limit: Limit) -> Result<Self, TooLarge> {
        if self.is_language() {
            return Ok(self.clone());
        }
        self.map(limit, |transducer| transducer.relabel(|label| [label.projected(side)]))
    }

    /// This relation with every cost removed.
    pub fn without_weights(&self, limit: Limit) -> Result<Cow<'_, Self>, TooLarge> {
        if !self.transducer.is_weighted() {
            return Ok(Cow::Borrowed(self));
        }
        self.map(limit, |transducer| transducer.relabel(|label| [label.free()])).map(Cow::Owned)
    }

    /// Gives each symbol the name that `rename` returns; the empty name erases it. "Any symbol"
    /// then leaves out the new names, not the old ones.
    pub fn rename<'a>(
        &'a self,
        rename: impl Fn(&'a str) -> &'a str,
        limit: Limit,
    ) -> Result<Self, TooLarge> {
        let sigma = Sigma::new(self.sigma.iter().map(|(_, name)| rename(name)));
        let mut numbers = Sigma::default().numbers_in(&sigma);
        numbers.extend(self.sigma.iter().filter_map(|(_, name)| sigma.symbol(rename(name))));
        Self::new(sigma, &renumbered(&self.transducer, &numbers), limit)
    }

    /// Puts the paths of `part` in place of each arc that copies the symbol `name`.
    pub fn substitute(&self, name: &str, part: &Self, limit: Limit) -> Result<Self, TooLarge> {
        let sigma = Sigma::union([&self.sigma, &part.sigma]);
        let Some(symbol) = self.sigma.symbol(name).and(sigma.symbol(name)) else {
            return Ok(self.clone());
        };
        let whole = self.over(&sigma, limit)?;
        let part = part.over(&sigma, limit)?;
        let is_replaced = |label: Label| label.free() == Label::same(symbol);
        limit.check(
            whole.labels().filter(|&label| is_replaced(label)).count().saturating_mul(part.size()),
        )?;
        Self::new(sigma, &whole.substitute(is_replaced, &part), limit)
    }

    /// Allows any number of pairs of `noise` before, between and after the symbols of each pair.
    pub fn ignore(&self, noise: &Self, limit: Limit) -> Result<Self, TooLarge> {
        self.combine(noise, limit, |whole, noise, limit| {
            limit.check(whole.state_count().saturating_mul(noise.size()))?;
            Ok(whole.with_loops(noise, |_| true))
        })
    }

    /// Like [`Self::ignore`], but allows `noise` only between symbols, and not at either end.
    pub fn ignore_inside(&self, noise: &Self, limit: Limit) -> Result<Self, TooLarge> {
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        enum Phase {
            Before,
            Inside,
            After,
        }
        self.combine(noise, limit, |whole, noise, limit| {
            let mut phases = Vec::new();
            let phased = Transducer::explore(
                (StateId::START, Phase::Before),
                limit,
                |(state, phase), steps| {
                    for arc in whole.arcs(state) {
                        if arc.label.free() == Label::EPSILON {
                            steps.add(arc.label, (arc.target, phase));
                        } else if phase != Phase::After {
                            // Guess whether this symbol is the last. A wrong guess is a dead end.
                            steps.add(arc.label, (arc.target, Phase::Inside));
                            steps.add(arc.label, (arc.target, Phase::After));
                        }
                    }
                    phases.push(phase);
                    whole.is_final(state) && phase != Phase::Inside
                },
            )?;
            limit.check(whole.state_count().saturating_mul(noise.size()))?;
            Ok(phased.with_loops(noise, |state| phases[state.index()] == Phase::Inside))
        })
    }

    fn combine_all(
        parts: &[impl Borrow<Self>],
        limit: Limit,
        operation: fn(&[Transducer]) -> Transducer,
    ) -> Result<Self, TooLarge> {
        let sigma = Sigma::union(parts.iter().map(|part| &part.borrow().sigma));
        let widened =
            parts.iter().map(|part| part.borrow().over(&sigma, limit).map(Cow::into_owned));
        let combined = operation(&widened.collect::<Result<Vec<_>, _>>()?);
        Self::new(sigma, &combined, limit)
    }
}
