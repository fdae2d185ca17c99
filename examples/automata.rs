//! Builds an automaton state by state, determinises and minimises it, and combines it with others.

use osnova::{Automaton, Error, Fst, Transition};

fn main() -> Result<(), Error> {
    // One path for each word, each behind an epsilon transition: easy to write, and far from minimal.
    let mut stems = Automaton::new();
    for word in ["junak", "vojnik", "radnik"] {
        let mut state = stems.add_state();
        stems.add_transition(stems.start(), Transition::new("", state));
        for letter in word.chars() {
            let next = stems.add_state();
            stems.add_transition(state, Transition::new(letter, next));
            state = next;
        }
        stems.set_final(state);
    }
    let minimal = stems.minimize()?;
    println!("as built: {} states", stems.states().len());
    println!("determinised: {} states", stems.determinize()?.states().len());
    println!("minimised: {} states", minimal.states().len());
    for Transition { upper, target, .. } in minimal.transitions(minimal.start()) {
        println!("  {} --{upper}--> {target}", minimal.start());
    }

    // A transducer has two symbols on each transition: here a tag above, and an ending below.
    let mut endings = Automaton::new();
    let end = endings.add_state();
    endings.add_transition(endings.start(), Transition::pair("+Sg", "", end));
    endings.add_transition(endings.start(), Transition::pair("+Pl", 'i', end));
    endings.set_final(end);

    let lexicon = Fst::from_automaton(&stems)?.concatenate(&Fst::from_automaton(&endings)?)?;
    let nouns = lexicon.compose(&Fst::regex("k -> c || _ i")?)?;
    println!("vojnik+Pl is {}", nouns.down("vojnik+Pl")?.join(", "));
    println!("junaci is {}", nouns.up("junaci")?.join(", "));
    Ok(())
}
