//! Listing the pairs of a relation, as they are asked for.

use rustc_hash::FxHashSet;

use super::Relation;
use crate::{Label, Limit, NegativeCycle, Side, TooLarge, Transducer};

/// Two strings that a relation pairs. A symbol outside the alphabet is printed as `?`.
#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    /// The upper string.
    pub upper: String,
    /// The lower string.
    pub lower: String,
    /// The cost of their cheapest path.
    pub weight: f32,
}

/// Why a relation's pairs cannot be listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unlistable {
    /// Obeying the flags takes too many states.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    /// No pair is the cheapest.
    #[error(transparent)]
    NegativeCycle(#[from] NegativeCycle),
}

impl Relation {
    /// The pairs that the flags allow. If there are weights the cheapest come first; otherwise, if
    /// there is no end of them, the shortest; otherwise they come in the order of their symbols.
    pub fn pairs(&self, limit: Limit) -> Result<impl Iterator<Item = Pair> + use<>, Unlistable> {
        let Self { sigma, transducer } = self.eliminate_flags(limit)?.into_owned();
        let mut seen = FxHashSet::default();
        let may_repeat = transducer.is_weighted() || transducer.path_count().is_none();
        let pairs = transducer.into_ranked_paths()?.map(move |(path, weight)| {
            let [upper, lower] = [Side::Upper, Side::Lower]
                .map(|side| path.iter().map(|label| sigma.name(label.on(side))).collect());
            Pair { upper, lower, weight }
        });
        Ok(pairs.filter(move |pair| {
            if !may_repeat {
                return true;
            }
            seen.insert((pair.upper.clone(), pair.lower.clone()))
        }))
    }
}

type RankedPaths = Box<dyn Iterator<Item = (Vec<Label>, f32)> + Send>;

impl Transducer {
    /// The paths of a minimal transducer with their costs, by the search that suits it.
    pub(crate) fn into_ranked_paths(self) -> Result<RankedPaths, NegativeCycle> {
        Ok(if self.is_weighted() || self.path_count().is_none() {
            Box::new(self.into_best_paths()?)
        } else {
            Box::new(self.into_paths().map(|path| (path, 0.0)))
        })
    }
}
