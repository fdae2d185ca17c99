//! `_eq(T, L, R)`: the pairs of T whose lower side has the same string between every L and R, as
//! reduplication needs (Hulden 2009, chapter 8).
//!
//! A cursor is put after each L and a stop before each R. In each round all the cursors of a string
//! step over one symbol, which must be the same for all, until they reach their stops together.
//!
//! Copying is not regular in general, so the rounds are bounded by [`MAX_LENGTH`].

use std::collections::BTreeSet;

use osnova_fsm::{Relation, Side};

use crate::compiler::{Step, Stop};
use crate::{Compiler, Network};

/// The mark before the next symbol to compare. No grammar can name it: a line end stands in no
/// symbol.
const CURSOR: &str = "\ncursor";
/// The mark at the end of a string to compare.
const STOP: &str = "\nstop";

/// Moves every cursor `A` over the symbol `B`.
const STEP: &str = r"\A* [A:B B:A \A*]+";

const MAX_LENGTH: usize = 200;

impl Compiler<'_> {
    pub(super) fn equal_substrings(&mut self, arguments: &[Network]) -> Step {
        let limit = self.limit;
        let [cursor, stop] = [CURSOR, STOP].map(|name| Network::from(Relation::word([name])));
        let mut marked = self.formula("A .o. ~$[B|C]", &[&arguments[0], &cursor, &stop])?;
        marked = self.formula("A .o. [..] -> B || C _", &[&marked, &cursor, &arguments[1]])?;
        marked = self.formula("A .o. [..] -> B || _ C", &[&marked, &stop, &arguments[2]])?;

        let several = self.formula(r"[\[A|B]* A \[A|B]* B]^>1 \[A|B]*", &[&cursor, &stop])?;
        let mut kept = vec![self.formula("A .o. ~B", &[&marked, &several])?.relation];
        let mut open = self.formula("A .o. B", &[&marked, &several])?;
        for _ in 0..MAX_LENGTH {
            if open.relation.is_empty() {
                let whole = Relation::union(&kept, limit)?;
                return Ok(whole
                    .rename(|name| if [CURSOR, STOP].contains(&name) { "" } else { name }, limit)?
                    .into());
            }
            kept.push(self.formula(r"A .o. ~$[B \C]", &[&open, &cursor, &stop])?.relation);
            let mut steps = Vec::new();
            let mut unnamed = Relation::any();
            let lower = open.relation.project(Side::Lower, limit)?;
            for name in after_cursors(&lower) {
                steps
                    .push(self.formula(STEP, &[&cursor, &Relation::word([name]).into()])?.relation);
            }
            for (_, name) in lower.sigma().iter() {
                unnamed = unnamed.subtract(&Relation::word([name]), limit)?;
            }
            if !self
                .formula(r"C & \A* [A B \A*]+", &[&cursor, &unnamed.into(), &lower.into()])?
                .relation
                .is_empty()
            {
                break;
            }
            open = open.relation.compose(&Relation::union(&steps, limit)?, limit)?.into();
        }
        let message = format!(
            "`_eq` compares up to {MAX_LENGTH} named symbols, and here it meets more, or any symbol"
        );
        Err(Stop::limit(message, "compose with a finite lexicon first"))
    }
}

fn after_cursors(language: &Relation) -> BTreeSet<&str> {
    let sigma = language.sigma();
    let automaton = language.transducer();
    let cursors = automaton.all_arcs().filter(|(_, arc)| sigma.name(arc.label.input) == CURSOR);
    let symbols =
        cursors.flat_map(|(_, arc)| automaton.arcs(arc.target)).map(|arc| arc.label.input);
    symbols
        .filter(|symbol| !symbol.is_open())
        .map(|symbol| sigma.name(symbol))
        .filter(|name| ![STOP, ""].contains(name))
        .collect()
}
