//! Regular relations between strings of named symbols: a minimal transducer with its alphabet.

mod algebra;
mod ambiguity;
mod compose;
mod decide;
pub(crate) mod delay;
pub(crate) mod flags;
mod sigma;
mod store;
mod table;
mod words;

use std::borrow::Cow;

use crate::{Label, Limit, Symbol, TooLarge, Transducer, Weight};
pub use sigma::Sigma;
pub use store::{FORMAT, Stored};
pub use table::SymbolTable;
pub use words::{Pair, Unlistable};

/// A set of pairs of strings. A language is the relation that pairs each of its strings with itself.
///
/// Operations on two relations first write both over one alphabet, so "any symbol" keeps its meaning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Relation {
    sigma: Sigma,
    transducer: Transducer,
}

impl Relation {
    /// The relation of `transducer`, whose symbols are those of `sigma`.
    pub fn new(sigma: Sigma, transducer: &Transducer, limit: Limit) -> Result<Self, TooLarge> {
        Ok(Self { sigma, transducer: transducer.minimize(limit)? }.without_unused_symbols())
    }

    /// The relation with no pair.
    pub fn empty() -> Self {
        Self::of_minimal(Sigma::default(), &Transducer::union(&[]))
    }

    /// The language of one string of symbols, given by their names.
    pub fn word<'a>(names: impl IntoIterator<Item = &'a str, IntoIter: Clone>) -> Self {
        let names = names.into_iter().filter(|name| !name.is_empty());
        let sigma = Sigma::new(names.clone());
        let path = Transducer::path(names.filter_map(|name| sigma.symbol(name)).map(Label::same));
        Self::of_minimal(sigma, &path)
    }

    /// The language of the empty string.
    pub fn epsilon() -> Self {
        Self::word([])
    }

    /// The empty string, at a cost.
    pub fn costing(weight: Weight) -> Self {
        let labels = (weight != Weight::FREE).then_some(Label::costing(weight));
        Self::of_minimal(Sigma::default(), &Transducer::path(labels))
    }

    /// The language of all single symbols.
    pub fn any() -> Self {
        Self::of_minimal(Sigma::default(), &Transducer::path([Label::same(Symbol::SAME)]))
    }

    /// The language of all strings.
    pub fn everything() -> Self {
        Self::of_minimal(Sigma::default(), &Transducer::strings_of([Label::same(Symbol::SAME)]))
    }

    fn of_minimal(sigma: Sigma, transducer: &Transducer) -> Self {
        Self { sigma, transducer: transducer.trim() }
    }

    /// The named symbols.
    pub fn sigma(&self) -> &Sigma {
        &self.sigma
    }

    /// The minimal transducer.
    pub fn transducer(&self) -> &Transducer {
        &self.transducer
    }

    /// Whether every arc writes what it reads.
    pub fn is_language(&self) -> bool {
        self.transducer
            .labels()
            .all(|label| label.input == label.output && label.input != Symbol::OTHER)
    }

    /// The transducer over `sigma`, which must hold all our names.
    pub fn over(&self, sigma: &Sigma, limit: Limit) -> Result<Cow<'_, Transducer>, TooLarge> {
        if !self.sigma.is_less_than(sigma) {
            return Ok(Cow::Borrowed(&self.transducer));
        }
        self.sigma.widen(&self.transducer, sigma, limit).map(Cow::Owned)
    }

    /// The relation that `operation` makes of our transducer.
    pub fn map(
        &self,
        limit: Limit,
        operation: impl FnOnce(&Transducer) -> Transducer,
    ) -> Result<Self, TooLarge> {
        Self::new(self.sigma.clone(), &operation(&self.transducer), limit)
    }

    /// The relation that `operation` makes of the two transducers, over one alphabet.
    pub fn combine(
        &self,
        other: &Self,
        limit: Limit,
        operation: impl FnOnce(&Transducer, &Transducer, Limit) -> Result<Transducer, TooLarge>,
    ) -> Result<Self, TooLarge> {
        let sigma = Sigma::union([&self.sigma, &other.sigma]);
        let raw = operation(&*self.over(&sigma, limit)?, &*other.over(&sigma, limit)?, limit)?;
        Ok(Self { sigma, transducer: raw.into_minimal(limit)? }.without_unused_symbols())
    }

    /// Drops the names that no arc has, as foma does, so that they do not change how input is cut
    /// into symbols. They stay if "any symbol" occurs, since it must leave them out.
    fn without_unused_symbols(self) -> Self {
        let mut is_used = vec![false; self.sigma.end()];
        for label in self.transducer.labels() {
            is_used[label.input.index()] = true;
            is_used[label.output.index()] = true;
        }
        let is_open = is_used[Symbol::SAME.index()] || is_used[Symbol::OTHER.index()];
        if is_open || self.sigma.iter().all(|(symbol, _)| is_used[symbol.index()]) {
            return self;
        }
        let sigma = Sigma::new(
            self.sigma.iter().filter(|(symbol, _)| is_used[symbol.index()]).map(|(_, name)| name),
        );
        Self { transducer: renumbered(&self.transducer, &self.sigma.numbers_in(&sigma)), sigma }
    }
}

/// `transducer` with each symbol `s` replaced by `numbers[s]`.
fn renumbered(transducer: &Transducer, numbers: &[Symbol]) -> Transducer {
    transducer.relabel(|label| {
        [Label {
            input: numbers[label.input.index()],
            output: numbers[label.output.index()],
            ..label
        }]
    })
}
