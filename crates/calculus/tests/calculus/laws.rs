//! The laws of the algebra, minimality, and look-up against listing.

use std::collections::BTreeSet;

use osnova_fsm::{Limit, Lookup, Outputs, Relation, Side, Stored};
use proptest::prelude::*;

use crate::{compile, outputs, seeded, try_compile, words};

fn built_from(
    leaves: &'static [&str],
    unary: &'static [&str],
    binary: &'static [&str],
) -> impl Strategy<Value = String> {
    prop::sample::select(leaves).prop_map(str::to_owned).prop_recursive(3, 8, 2, move |inner| {
        let patterns = prop::sample::select([unary, binary, binary].concat());
        (patterns, inner.clone(), inner)
            .prop_map(|(pattern, x, y)| format!("[{}]", pattern.replace('X', &x).replace('Y', &y)))
    })
}

fn language() -> impl Strategy<Value = String> {
    built_from(
        &["a", "b", "?", "0", "\"+N\""],
        &["X*", "~X", "$ X", "X.r"],
        &["X Y", "X | Y", "X & Y", "X - Y"],
    )
}

fn relation() -> impl Strategy<Value = String> {
    built_from(
        &["a", "?", "a:b", "b:0", "0:a", "?:a", "b:?", "?:?"],
        &["X*", "X.i", "(X)"],
        &["X Y", "X | Y", "X .o. Y"],
    )
}

/// Each word has finitely many outputs, all of named symbols or copies.
fn weighted() -> impl Strategy<Value = String> {
    built_from(
        &["a", "?", "a:b::1", "b:0::2", "[a 0:a]::0.5", "?:a::4"],
        &["X*", "(X)"],
        &["X Y", "X | Y", "X .o. Y"],
    )
}

fn same(left: &str, right: &str) -> bool {
    compile(left).is_equivalent(&compile(right), Limit::default()).unwrap() == Some(true)
}

/// `d` is a symbol that no expression names.
fn short_pairs(expression: &str) -> BTreeSet<(String, String)> {
    let finite = compile(&format!("[a|b|d]^<4 .o. [{expression}] .o. [a|b|d]^<4"));
    finite.pairs(Limit::default()).unwrap().map(|pair| (pair.upper, pair.lower)).collect()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn languages_form_a_boolean_algebra(a in language(), b in language(), c in language()) {
        for (left, right) in [
            ("~[A | B]", "~A & ~B"), ("~~A", "A"), ("A - B", "A & ~B"), ("A & [B | C]", "[A & B] | [A & C]"),
            ("A | ~A", "?*"), ("A [B | C]", "A B | A C"), ("[A B].r", "B.r A.r"), ("[A | B]*", "[A* B*]*"),
            ("A .o. B", "A & B"), ("[A .x. [B | a]].u", "A"), ("A => B _", "~[~[?* B] A ?*]"),
        ] {
            let fill = |law: &str| law.replace('A', &a).replace('B', &b).replace('C', &c);
            prop_assert!(same(&fill(left), &fill(right)), "{} = {}", left, right);
        }
    }

    #[test]
    fn relations_keep_their_laws(r in relation(), s in relation(), t in relation()) {
        for (left, right) in [
            ("[R .o. S] .o. T", "R .o. [S .o. T]"), ("[R .o. S].i", "S.i .o. R.i"), ("R .o. [S | T]", "[R .o. S] | [R .o. T]"),
            ("R .o. ?*", "R"), ("R.i.u", "R.l"), ("[R .o. S].r", "R.r .o. S.r"), ("R.u .o. R .o. R.l", "R"),
        ] {
            let fill = |law: &str| law.replace('R', &r).replace('S', &s).replace('T', &t);
            prop_assert_eq!(short_pairs(&fill(left)), short_pairs(&fill(right)), "{} = {}", left, right);
        }
    }

    /// Brzozowski's double reversal is an independent way to the minimal automaton.
    #[test]
    fn results_are_minimal(expression in prop_oneof![language(), relation()]) {
        let relation = compile(&expression);
        let limit = Limit::default();
        let transducer = relation.transducer();
        let twice = transducer.reverse().determinize(limit).unwrap().reverse().determinize(limit).unwrap();
        // The start of a reversal is a state of its own, which may have a twin.
        prop_assert!(transducer.is_deterministic() && (0..=1).contains(&(twice.state_count() - transducer.state_count())));
        prop_assert_eq!(&twice.minimize(limit).unwrap(), transducer);
    }

    #[test]
    fn a_list_of_words_gives_their_minimal_automaton(list in prop::collection::vec("[abc]{0,5}", 0..12)) {
        let built = osnova_calculus::format::words::language(&list, Limit::default()).unwrap();
        let parts: Vec<_> = list.iter().map(|word| Relation::word(word.split_inclusive(|_| true))).collect();
        prop_assert_eq!(built, Relation::union(&parts, Limit::default()).unwrap());
    }

    #[test]
    fn look_up_gives_the_listed_pairs_at_their_least_cost(expression in weighted()) {
        let relation = compile(&expression);
        let free = relation.without_weights(Limit::default()).unwrap();
        let lookup = Lookup::new(&relation, Side::Upper);
        let dense = Lookup::new(&free, Side::Upper);
        let mut found = Outputs::default();
        for word in words("abd", 3) {
            let listed = compile(&format!("{{{word}}} .o. {expression}")).pairs(Limit::default()).unwrap();
            let listed: Vec<_> = listed.map(|pair| (pair.lower, pair.weight.to_bits())).collect();
            prop_assert!(listed.is_sorted_by_key(|(_, weight)| *weight));
            lookup.apply(&word, None, &mut found).unwrap();
            let found: BTreeSet<_> = found.iter().map(|(output, weight)| (output.to_owned(), weight.to_bits())).collect();
            prop_assert_eq!(outputs(&dense, &word), listed.iter().map(|(output, _)| output.clone()).collect());
            prop_assert_eq!(found, listed.into_iter().collect());
        }
    }

    #[test]
    fn a_finite_relation_is_functional_if_its_pairs_say_so(expression in relation()) {
        let finite = compile(&format!("[a|b|d]^<4 .o. [{expression}] .o. [a|b|d]^<4"));
        let pairs = short_pairs(&expression);
        let most = pairs.iter().map(|(upper, _)| pairs.iter().filter(|(other, _)| other == upper).count()).max().unwrap_or(0);
        prop_assert_eq!(finite.is_functional(Limit::default()).unwrap(), most <= 1);
        prop_assert_eq!(finite.subsequential(Limit::default()).unwrap().most_outputs(), most);
    }

    #[test]
    fn a_stored_relation_comes_back(expression in prop_oneof![relation(), weighted()]) {
        let relation = compile(&expression);
        let file = Stored::write(&relation, [("stage", &*relation)]);
        prop_assert_eq!(Stored::open(&file).unwrap().read().unwrap(), ((*relation).clone(), vec![("stage".to_owned(), (*relation).clone())]));
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_text_gives_a_network_or_a_placed_error(signs in prop::collection::vec(prop::sample::select(&[
        "a", "ž", " ", "[", "]", "(", ")", "{", "}", "\"", "%", "|", "_", "->", "@->", "<-", "<->", "=>", "||", ",", ",,", ":", "::1", "*",
        "^2", "[.", ".]", "...", ".#.", ".o.", "~", "\\", "$.", "`", "?", "0", "_eq(", "/", ";", "#", "\n",
    ][..]), 0..9)) {
        if let Err(message) = try_compile(&signs.concat()) {
            prop_assert!(message.starts_with("e:"), "{}", message);
        }
    }
}
