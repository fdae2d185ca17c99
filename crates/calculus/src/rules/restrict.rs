//! Context restriction, `A => L _ R`: the strings in which each A has one of the contexts.
//!
//! The result is all strings, less those with a place of A that no context covers; [`super::tape`]
//! shows the construction. As in foma and HFST, `?` matches the edge of the word too if any part
//! names the edge.

use osnova_fsm::{Limit, Relation, Sigma, Symbol, TooLarge, Transducer};

use super::tape::{EDGE, Tape};

pub(crate) fn restrict(
    centre: &Relation,
    contexts: &[[Relation; 2]],
    limit: Limit,
) -> Result<Relation, TooLarge> {
    let sigma = Sigma::union(contexts.iter().flatten().chain([centre]).map(Relation::sigma));
    let tape = Tape::new(sigma.copying_labels().chain([EDGE]), Symbol(sigma.end() as u32), limit);
    let text = tape.strings_of(|label| label != EDGE);
    let edge = Transducer::path([EDGE]);
    let empty = Transducer::path([]);
    let mut whole_contexts = Vec::new();
    for [left, right] in contexts {
        whole_contexts.push([
            tape.concatenate(&[&tape.all, &*left.over(&sigma, limit)?])?,
            tape.concatenate(&[&*right.over(&sigma, limit)?, &tape.all])?,
        ]);
    }
    let places = tape.places(&tape.all, &*centre.over(&sigma, limit)?, &tape.all)?;
    // An empty A must not be sought before the first edge or after the last.
    let outside = tape.union(&[
        tape.places(&empty, &empty, &tape.all)?,
        tape.places(&tape.all, &empty, &empty)?,
    ])?;
    let places = tape.subtract(&places, &outside)?;
    let faulty = tape.out_of_context(places, &whole_contexts)?;
    let allowed = tape.subtract(&tape.concatenate(&[&edge, &text, &edge])?, &faulty)?;
    Relation::new(sigma.without_edge(), &tape.erase_marks(&allowed), limit)
}
