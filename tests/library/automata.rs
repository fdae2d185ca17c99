//! Automata that are built state by state.

use osnova::{Automaton, ErrorKind, Fst, State, Symbol, Transition};

/// The plain definition: some path reads `word` and ends in a final state.
fn accepts(automaton: &Automaton, word: &str) -> bool {
    let mut seen = vec![(automaton.start(), 0)];
    let mut next = 0;
    while let Some(&(state, read)) = seen.get(next) {
        next += 1;
        for Transition { upper, target, .. } in automaton.transitions(state) {
            let name = if let Symbol::Named(name) = upper { name } else { "" };
            let step = (*target, read + name.len());
            if word[read..].starts_with(name) && !seen.contains(&step) {
                seen.push(step);
            }
        }
    }
    seen.iter().any(|&(state, read)| read == word.len() && automaton.is_final(state))
}

fn random(rng: &mut fastrand::Rng) -> Automaton {
    let mut automaton = Automaton::new();
    (0..rng.usize(..6)).for_each(|_| _ = automaton.add_state());
    let states: Vec<State> = automaton.states().collect();
    for _ in 0..rng.usize(..14) {
        let [source, target] = [(); 2].map(|()| *rng.choice(&states).unwrap());
        automaton.add_transition(
            source,
            Transition::new(rng.choice(["a", "b", "a", "b", ""]).unwrap(), target),
        );
    }
    automaton.set_final(*rng.choice(&states).unwrap());
    automaton
}

#[test]
fn every_operation_keeps_the_language() {
    let spell = |bits: u32| format!("{bits:b}")[1..].replace('0', "a").replace('1', "b");
    let words = Vec::from_iter((1..64).map(spell));
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let automaton = random(&mut rng);
        let fst = Fst::from_automaton(&automaton).unwrap();
        let [plain, deterministic, minimal] =
            [automaton.remove_epsilons(), automaton.determinize(), automaton.minimize()]
                .map(Result::unwrap);
        assert!(deterministic.is_deterministic() && minimal.is_deterministic());
        assert!(minimal.states().len() <= deterministic.states().len());
        assert_eq!(fst.to_automaton().states().len(), minimal.states().len());
        for word in &words {
            let wanted = accepts(&automaton, word);
            assert_eq!(
                [&plain, &deterministic, &minimal].map(|one| accepts(one, word)),
                [wanted; 3]
            );
            assert_eq!(!fst.down(word).unwrap().is_empty(), wanted);
        }
    }
}

#[test]
fn any_other_symbol_keeps_its_meaning_through_an_automaton() {
    for expression in ["k -> c || _ i", r"\a", "?:a b::1.5", "?:?", r#""+Pl":0"#] {
        let fst = Fst::regex(expression).unwrap();
        let copy = Fst::from_automaton(&fst.to_automaton()).unwrap();
        assert_eq!(copy.to_automaton(), fst.to_automaton());
        for word in ["a", "b", "ki", "xb", "+Pl"] {
            assert_eq!(
                copy.best_down(word, 5).unwrap(),
                fst.best_down(word, 5).unwrap(),
                "{expression}"
            );
        }
    }
}

#[test]
fn a_faulty_automaton_is_an_error_and_no_panic() {
    let foreign = Automaton::new().add_state();
    let start = Automaton::new().start();
    for (source, transition) in [
        (foreign, Transition::new('a', start)),
        (start, Transition::new('a', foreign)),
        (start, Transition::new('a', start).with_weight(f32::NAN)),
        (start, Transition::pair(Symbol::Identity, 'a', start)),
    ] {
        let mut automaton = Automaton::new();
        automaton.add_transition(source, transition);
        assert_eq!(automaton.minimize().unwrap_err().kind(), ErrorKind::InvalidInput);
        assert!(automaton.transitions(foreign).is_empty() && !automaton.is_final(foreign));
    }
}

#[test]
fn a_blow_up_stops_at_the_limit() {
    // The twentieth symbol from the end is an a: its DFA has a million states.
    let mut automaton = Automaton::new().with_limit(1000);
    let mut state = automaton.start();
    for symbol in ['a', 'b'] {
        automaton.add_transition(state, Transition::new(symbol, state));
    }
    for symbols in ["a"].into_iter().chain(["ab"; 19]) {
        let next = automaton.add_state();
        symbols
            .chars()
            .for_each(|symbol| automaton.add_transition(state, Transition::new(symbol, next)));
        state = next;
    }
    automaton.set_final(state);
    assert_eq!(automaton.determinize().unwrap_err().kind(), ErrorKind::Limit);
}
