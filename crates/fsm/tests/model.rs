//! Every operation against a naive model: the set of accepted label strings, up to a length.

use std::collections::BTreeSet;

use osnova_fsm::{Builder, Label, Limit, StateId, Symbol, TooLarge, Transducer};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const MAX_LENGTH: usize = 5;

type Strings = BTreeSet<Vec<Label>>;

#[derive(Clone, Debug)]
enum Expression {
    Label(Label),
    Union(Vec<Expression>),
    Concatenation(Vec<Expression>),
    Closure(Box<Expression>),
}

fn label() -> impl Strategy<Value = Label> {
    (0..3u32, 0..2u32).prop_map(|(i, o)| Label::new(Symbol(i), Symbol(o)))
}

fn expression() -> impl Strategy<Value = Expression> {
    label().prop_map(Expression::Label).prop_recursive(4, 14, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..4).prop_map(Expression::Union),
            prop::collection::vec(inner.clone(), 0..4).prop_map(Expression::Concatenation),
            inner.prop_map(|inner| Expression::Closure(Box::new(inner))),
        ]
    })
}

/// Any wiring at all: epsilon cycles, dead ends and unreachable states.
fn machine() -> impl Strategy<Value = Transducer> {
    let arcs = prop::collection::vec((0..6u32, label(), 0..6u32), 0..14);
    (arcs, prop::collection::vec(0..6u32, 0..3)).prop_map(|(arcs, finals)| {
        let mut builder = Builder::default();
        (1..6).for_each(|_| _ = builder.add_state());
        for (source, label, target) in arcs {
            builder.add_arc(StateId(source), label, StateId(target));
        }
        finals.into_iter().for_each(|state| builder.set_final(StateId(state)));
        builder.build()
    })
}

fn build(expression: &Expression) -> Transducer {
    let all = |parts: &[Expression]| parts.iter().map(build).collect::<Vec<_>>();
    match expression {
        Expression::Label(label) => Transducer::path([*label]),
        Expression::Union(parts) => Transducer::union(&all(parts)),
        Expression::Concatenation(parts) => Transducer::concatenation(&all(parts)),
        Expression::Closure(inner) => build(inner).closure(),
    }
}

fn product(left: &Strings, right: &Strings) -> Strings {
    let fitting = |a: &Vec<Label>| {
        let short = right.iter().filter(|b| a.len() + b.len() <= MAX_LENGTH);
        short.map(|b| [&a[..], b].concat()).collect::<Vec<_>>()
    };
    left.iter().flat_map(fitting).collect()
}

fn model(expression: &Expression) -> Strings {
    let empty_string = Strings::from([vec![]]);
    match expression {
        Expression::Label(Label::EPSILON) => empty_string,
        Expression::Label(label) => Strings::from([vec![*label]]),
        Expression::Union(parts) => parts.iter().flat_map(model).collect(),
        Expression::Concatenation(parts) => {
            parts.iter().fold(empty_string, |so_far, part| product(&so_far, &model(part)))
        }
        Expression::Closure(inner) => {
            let optional = &model(inner) | &empty_string;
            (0..MAX_LENGTH).fold(empty_string, |so_far, _| product(&so_far, &optional))
        }
    }
}

fn accepted(transducer: &Transducer) -> Strings {
    let mut seen = BTreeSet::new();
    let mut pending = vec![(StateId::START, vec![])];
    while let Some((state, string)) = pending.pop() {
        if string.len() <= MAX_LENGTH && seen.insert((state, string.clone())) {
            for arc in transducer.arcs(state) {
                let read = (arc.label != Label::EPSILON).then_some(arc.label);
                pending.push((arc.target, string.iter().copied().chain(read).collect()));
            }
        }
    }
    seen.into_iter().filter(|(state, _)| transducer.is_final(*state)).map(|(_, s)| s).collect()
}

/// Moore's table filling, for a deterministic transducer without useless states.
fn has_equivalent_states(transducer: &Transducer) -> bool {
    let pairs = transducer.states().flat_map(|a| transducer.states().map(move |b| (a, b)));
    let mut alike: BTreeSet<_> = pairs.collect();
    loop {
        let before = alike.clone();
        alike.retain(|&(a, b)| {
            let left = transducer.arcs(a);
            let right = transducer.arcs(b);
            transducer.is_final(a) == transducer.is_final(b)
                && left.len() == right.len()
                && left
                    .iter()
                    .zip(right)
                    .all(|(x, y)| x.label == y.label && before.contains(&(x.target, y.target)))
        });
        if alike == before {
            return alike.len() > transducer.state_count();
        }
    }
}

fn minimal(transducer: &Transducer) -> Transducer {
    transducer.minimize(Limit::default()).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), ..Default::default() })]

    #[test]
    fn constructions_accept_what_the_model_does(expression in expression()) {
        prop_assert_eq!(accepted(&build(&expression)), model(&expression));
    }

    #[test]
    fn optimisations_keep_the_strings(
        original in prop_oneof![machine(), expression().prop_map(|e| build(&e))],
    ) {
        let without_epsilons = original.remove_epsilons(Limit::default()).unwrap();
        let deterministic = original.determinize(Limit::default()).unwrap();
        let minimal = minimal(&original);
        let strings = accepted(&original);
        for result in [&original.trim(), &without_epsilons, &deterministic, &minimal] {
            prop_assert_eq!(&accepted(result), &strings);
        }
        prop_assert!(without_epsilons.all_arcs().all(|(_, arc)| arc.label != Label::EPSILON));
        prop_assert!(deterministic.is_deterministic() && minimal.is_deterministic());
        prop_assert_eq!(&minimal.trim(), &minimal);
        prop_assert!(!has_equivalent_states(&minimal));
    }

    #[test]
    fn equivalent_transducers_have_one_minimal_form(a in machine(), b in machine(), c in machine()) {
        let or = |x: &Transducer, y: &Transducer| Transducer::union(&[x.clone(), y.clone()]);
        let then = |x: &Transducer, y: &Transducer| Transducer::concatenation(&[x.clone(), y.clone()]);
        prop_assert_eq!(minimal(&or(&a, &b)), minimal(&or(&b, &a)));
        prop_assert_eq!(minimal(&then(&a, &or(&b, &c))), minimal(&or(&then(&a, &b), &then(&a, &c))));
        prop_assert_eq!(
            minimal(&or(&a, &b).closure()),
            minimal(&then(&a.closure(), &b.closure()).closure())
        );
    }
}

fn letter(symbol: u32) -> Transducer {
    Transducer::path([Label::same(Symbol(symbol))])
}

#[test]
fn a_blow_up_stops_at_the_limit() {
    let any = Transducer::union(&[letter(1), letter(2)]);
    let with_tail = |length| {
        Transducer::concatenation(
            &[vec![any.closure(), letter(1)], vec![any.clone(); length]].concat(),
        )
    };
    assert_eq!(minimal(&with_tail(9)).state_count(), 1024);
    assert_eq!(with_tail(40).minimize(Limit(10_000)), Err(TooLarge(Limit(10_000))));
}

#[test]
fn a_long_list_in_a_loop_stays_small() {
    let list = Transducer::union(&(1..=5000).map(letter).collect::<Vec<_>>());
    assert_eq!(list.closure().minimize(Limit(20_000)).unwrap().arc_count(), 5000);
}
