//! Composition with an epsilon filter, and the cross product: two ways to pair the strings of two
//! machines.
//!
//! Composition is a product construction in which the first machine writes, on a *middle tape*,
//! what the second reads. An arc with epsilon on that tape moves its machine alone, and such moves
//! could be interleaved in many ways:
//!
//! ```text
//! a:0 composed with 0:b     a:0 0:b    kept
//!                           0:b a:0    filtered out
//! ```
//!
//! An epsilon filter (Mohri, Pereira and Riley 1996) keeps one of them, so that each pair of paths
//! gives one path. Ours is the *sequence filter*: between two symbols of the middle tape, the first
//! machine makes all its moves, and then the second. The filter is one bit, so there are at most 2
//! · n₁ · n₂ states.

use super::Relation;
use crate::product::join_arcs;
use crate::{Arc, Label, Limit, Side, StateId, Symbol, TooLarge, Transducer};

impl Relation {
    /// Pairs x with z wherever this relation pairs x with some y, and `next` pairs y with z.
    pub fn compose(&self, next: &Self, limit: Limit) -> Result<Self, TooLarge> {
        self.combine(next, limit, compose)
    }

    /// Pairs each upper string of this relation with each lower string of `lower`. Symbols are
    /// aligned from the left.
    pub fn cross(&self, lower: &Self, limit: Limit) -> Result<Self, TooLarge> {
        self.project(Side::Upper, limit)?.combine(&lower.project(Side::Lower, limit)?, limit, cross)
    }
}

/// Composes two transducers over one alphabet. A state of the result is a state of each, and the
/// filter's bit: whether the first machine must wait for the next symbol of the middle tape.
pub(super) fn compose(
    first: &Transducer,
    second: &Transducer,
    limit: Limit,
) -> Result<Transducer, TooLarge> {
    // Inverted, the first machine has its arcs sorted by the middle tape, as the second has.
    let first = first.invert();
    let middle =
        |label: Label| if label.input == Symbol::SAME { Symbol::OTHER } else { label.input };
    Transducer::explore(
        (StateId::START, StateId::START, false),
        limit,
        |(left, right, first_waits), steps| {
            let (left_alone, left_shared) = split_off_epsilons(first.arcs(left));
            let (right_alone, right_shared) = split_off_epsilons(second.arcs(right));
            if !first_waits {
                for arc in left_alone {
                    steps.add(arc.label.inverted(), (arc.target, right, false));
                }
            }
            // Once the second machine has moved alone, the first can only write a symbol or end. If it
            // can do neither, the move is a dead end.
            if !left_shared.is_empty() || first.is_final(left) {
                // With no move to forbid, setting the bit would only duplicate a state.
                let must_wait = !left_alone.is_empty();
                for arc in right_alone {
                    steps.add(arc.label, (left, arc.target, must_wait));
                }
            }
            join_arcs(left_shared, right_shared, middle, |a, b| {
                let upper = a.label.output;
                let lower = b.label.output;
                let weight = a.label.weight + b.label.weight;
                let mut add =
                    |label| steps.add(Label { weight, ..label }, (a.target, b.target, false));
                // An arc that copies an unnamed symbol leaves the other arc's label as it is. Two
                // unnamed symbols on the outer tapes may be equal or not, which takes two labels.
                match (upper, lower) {
                    (Symbol::SAME, _) => add(b.label),
                    (_, Symbol::SAME) => add(a.label.inverted()),
                    (Symbol::OTHER, Symbol::OTHER) => Label::crossing(upper, lower).for_each(add),
                    _ => add(Label::new(upper, lower)),
                }
            });
            first.is_final(left) && second.is_final(right)
        },
    )
}

/// The arcs that read nothing, and the rest.
#[inline]
fn split_off_epsilons(arcs: &[Arc]) -> (&[Arc], &[Arc]) {
    arcs.split_at(arcs.iter().take_while(|arc| arc.label.input == Symbol::EPSILON).count())
}

/// Pairs every string of the automaton `upper` with every string of `lower`, symbol by symbol. A
/// machine that has come to an end is in the state `None`, and reads epsilons from then on.
fn cross(upper: &Transducer, lower: &Transducer, limit: Limit) -> Result<Transducer, TooLarge> {
    let may_end = |machine: &Transducer, state: Option<StateId>| {
        state.is_none_or(|state| machine.is_final(state))
    };
    let moves = |machine: &Transducer, state: Option<StateId>| {
        let arcs = state
            .iter()
            .flat_map(|&state| machine.arcs(state))
            .map(|arc| (arc.label, Some(arc.target)));
        arcs.chain(may_end(machine, state).then_some((Label::EPSILON, None))).collect::<Vec<_>>()
    };
    let only_costs = |&(label, target): &(Label, Option<StateId>)| {
        label.input == Symbol::EPSILON && target.is_some()
    };
    Transducer::explore(
        (Some(StateId::START), Some(StateId::START)),
        limit,
        |(left, right), steps| {
            let (left_costs, left_moves): (Vec<_>, Vec<_>) =
                moves(upper, left).into_iter().partition(only_costs);
            let (right_costs, right_moves): (Vec<_>, Vec<_>) =
                moves(lower, right).into_iter().partition(only_costs);
            left_costs.into_iter().for_each(|(label, target)| steps.add(label, (target, right)));
            right_costs.into_iter().for_each(|(label, target)| steps.add(label, (left, target)));
            for &(a, left) in &left_moves {
                for &(b, right) in
                    right_moves.iter().filter(|(_, right)| left.is_some() || right.is_some())
                {
                    for label in Label::crossing(a.input, b.input) {
                        steps.add(Label { weight: a.weight + b.weight, ..label }, (left, right));
                    }
                }
            }
            may_end(upper, left) && may_end(lower, right)
        },
    )
}
