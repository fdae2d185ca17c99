//! Automata and transducers as explicit states and transitions.

use std::fmt;

use osnova_fsm::{
    self as fsm, Label, Limit, Relation, Sigma, StateId, TooLarge, Transducer, Weight,
};

use crate::{Error, Fst};

/// An automaton or a transducer, to build and inspect state by state.
///
/// It is what you make it: it may be nondeterministic, and have epsilon transitions and useless states.
/// To combine it with others or apply it to words, make an [`Fst`] of it.
///
/// ```
/// # use osnova_api as osnova;
/// use osnova::{Automaton, Fst, Transition};
///
/// // The strings of a and b that end in "ab".
/// let mut nfa = Automaton::new();
/// let [start, seen_a, end] = [nfa.start(), nfa.add_state(), nfa.add_state()];
/// nfa.add_transition(start, Transition::new('a', start));
/// nfa.add_transition(start, Transition::new('b', start));
/// nfa.add_transition(start, Transition::new('a', seen_a));
/// nfa.add_transition(seen_a, Transition::new('b', end));
/// nfa.set_final(end);
///
/// assert!(!nfa.is_deterministic());
/// assert!(nfa.determinize()?.is_deterministic());
/// assert!(Fst::from_automaton(&nfa)?.is_equivalent(&Fst::regex("[a|b]* a b")?)?);
/// # Ok::<(), osnova::Error>(())
/// ```
///
/// # Errors
///
/// An operation fails if the automaton has a state of another one, a weight that is not finite, or
/// [`Symbol::Identity`] on one side only; and if it would pass the [limit](Self::with_limit).
#[derive(Clone, Debug, PartialEq)]
pub struct Automaton {
    states: Vec<StateData>,
    /// Names that no transition need have, and that "any other symbol" leaves out all the same.
    alphabet: Vec<String>,
    /// Whether a state that is not ours has been given to us.
    has_foreign_state: bool,
    limit: usize,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct StateData {
    transitions: Vec<Transition>,
    is_final: bool,
}

/// A state of one [`Automaton`]. It prints as its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(usize);

/// What a transition has on one side. A character or a string converts to it, and `""` to epsilon.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Symbol {
    /// Nothing. It prints as `0`.
    Epsilon,
    /// A character, or a symbol of several such as `+Pl`.
    Named(String),
    /// Any symbol outside the [alphabet](Automaton::alphabet), the same on both sides. It prints as `@`.
    Identity,
    /// Any symbol outside the alphabet; on both sides, two different ones. It prints as `?`.
    Unknown,
}

/// A way out of a state.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transition {
    /// What it reads when it is applied downwards.
    pub upper: Symbol,
    /// What it then writes.
    pub lower: Symbol,
    /// What it costs. A path costs the sum of its transitions, and the cheapest path counts.
    pub weight: f32,
    /// Where it leads.
    pub target: State,
}

impl State {
    /// The state's number, from 0 for the start.
    pub fn index(self) -> usize {
        self.0
    }
}

impl Transition {
    /// A transition of an automaton, which has one symbol on both sides.
    pub fn new(symbol: impl Into<Symbol>, target: State) -> Self {
        let symbol = symbol.into();
        Self::pair(symbol.clone(), symbol, target)
    }

    /// A transition of a transducer.
    pub fn pair(upper: impl Into<Symbol>, lower: impl Into<Symbol>, target: State) -> Self {
        Self { upper: upper.into(), lower: lower.into(), weight: 0.0, target }
    }

    /// Sets the cost, which is zero at first.
    #[must_use]
    pub fn with_weight(self, weight: f32) -> Self {
        Self { weight, ..self }
    }
}

impl Automaton {
    /// An automaton with only a start state, which is not final.
    pub fn new() -> Self {
        let states = vec![StateData::default()];
        Self { states, alphabet: Vec::new(), has_foreign_state: false, limit: Limit::default().0 }
    }

    /// Sets the most states and transitions that an operation may build. It is 20 million at first.
    #[must_use]
    pub fn with_limit(self, limit: usize) -> Self {
        Self { limit, ..self }
    }

    /// The state in which every path begins.
    pub fn start(&self) -> State {
        State(0)
    }

    /// Adds a state that is not final.
    pub fn add_state(&mut self) -> State {
        self.states.push(StateData::default());
        State(self.states.len() - 1)
    }

    /// Lets paths end in `state`.
    pub fn set_final(&mut self, state: State) {
        match self.states.get_mut(state.0) {
            Some(data) => data.is_final = true,
            None => self.has_foreign_state = true,
        }
    }

    /// Adds a way out of `source`.
    pub fn add_transition(&mut self, source: State, transition: Transition) {
        let is_ours = source.max(transition.target).0 < self.states.len();
        if is_ours {
            self.states[source.0].transitions.push(transition);
        } else {
            self.has_foreign_state = true;
        }
    }

    /// All states, the start first.
    pub fn states(&self) -> impl ExactSizeIterator<Item = State> + use<> {
        (0..self.states.len()).map(State)
    }

    /// Whether a path may end in `state`.
    pub fn is_final(&self, state: State) -> bool {
        self.states.get(state.0).is_some_and(|data| data.is_final)
    }

    /// The ways out of `state`.
    pub fn transitions(&self, state: State) -> &[Transition] {
        self.states.get(state.0).map_or(&[], |data| &data.transitions)
    }

    /// The names of its symbols, sorted. [`Symbol::Identity`] and [`Symbol::Unknown`] stand for all others.
    pub fn alphabet(&self) -> Vec<String> {
        self.sigma().iter().map(|(_, name)| name.to_owned()).collect()
    }

    /// Whether no transition is epsilon on both sides at no cost, and no state has two alike.
    ///
    /// As in all the operations here, a transition's two symbols and its weight count as one letter.
    /// So a deterministic transducer may still have several outputs for one input.
    pub fn is_deterministic(&self) -> bool {
        self.to_transducer().is_ok_and(|(_, transducer)| transducer.is_deterministic())
    }

    /// An equivalent automaton without epsilon transitions.
    pub fn remove_epsilons(&self) -> Result<Self, Error> {
        self.map(Transducer::remove_epsilons)
    }

    /// An equivalent automaton that [is deterministic](Self::is_deterministic), by the subset construction.
    /// It can be exponentially larger.
    pub fn determinize(&self) -> Result<Self, Error> {
        self.map(Transducer::determinize)
    }

    /// The smallest equivalent deterministic automaton, by Hopcroft's partition refinement.
    pub fn minimize(&self) -> Result<Self, Error> {
        self.map(Transducer::minimize)
    }

    fn map(
        &self,
        operation: fn(&Transducer, Limit) -> Result<Transducer, TooLarge>,
    ) -> Result<Self, Error> {
        let (sigma, transducer) = self.to_transducer()?;
        let result = operation(&transducer, Limit(self.limit)).map_err(Error::limit)?;
        Ok(Self::of(&sigma, &result, self.limit))
    }

    fn sigma(&self) -> Sigma {
        let transitions = self.states.iter().flat_map(|data| &data.transitions);
        let symbols = transitions.flat_map(|transition| [&transition.upper, &transition.lower]);
        let used = symbols.filter_map(|symbol| match symbol {
            Symbol::Named(name) => Some(name),
            _ => None,
        });
        let names = rustc_hash::FxHashSet::from_iter(used.chain(&self.alphabet));
        Sigma::new(names.into_iter().map(String::as_str))
    }

    fn to_transducer(&self) -> Result<(Sigma, Transducer), Error> {
        if self.has_foreign_state {
            return Err(Error::invalid("the automaton was given a state of another one"));
        }
        let sigma = self.sigma();
        let mut builder = fsm::Builder::default();
        for _ in 1..self.states.len() {
            builder.add_state();
        }
        let id = |state: State| StateId(state.0 as u32);
        for state in self.states() {
            if self.is_final(state) {
                builder.set_final(id(state));
            }
            for transition in self.transitions(state) {
                builder.add_arc(id(state), label(transition, &sigma)?, id(transition.target));
            }
        }
        Ok((sigma, builder.build()))
    }

    fn of(sigma: &Sigma, transducer: &Transducer, limit: usize) -> Self {
        let symbol = |symbol| match symbol {
            fsm::Symbol::SAME => Symbol::Identity,
            fsm::Symbol::OTHER => Symbol::Unknown,
            named => Symbol::from(sigma.name(named)),
        };
        let transition = |&fsm::Arc { label, target }| {
            Transition::pair(symbol(label.input), symbol(label.output), State(target.index()))
                .with_weight(label.weight.value())
        };
        let state = |state| StateData {
            transitions: transducer.arcs(state).iter().map(transition).collect(),
            is_final: transducer.is_final(state),
        };
        Self {
            states: transducer.states().map(state).collect(),
            alphabet: sigma.iter().map(|(_, name)| name.to_owned()).collect(),
            has_foreign_state: false,
            limit,
        }
    }
}

fn label(
    Transition { upper, lower, weight, .. }: &Transition,
    sigma: &Sigma,
) -> Result<Label, Error> {
    if (*upper == Symbol::Identity) != (*lower == Symbol::Identity) {
        return Err(Error::invalid(
            "`Identity` stands only opposite itself; use `Unknown` on one side",
        ));
    }
    let number = |symbol: &Symbol| match symbol {
        Symbol::Epsilon => fsm::Symbol::EPSILON,
        Symbol::Identity => fsm::Symbol::SAME,
        Symbol::Unknown => fsm::Symbol::OTHER,
        Symbol::Named(name) => sigma.symbol(name).unwrap_or(fsm::Symbol::OTHER),
    };
    let weight = Weight::new(*weight)
        .ok_or_else(|| Error::invalid(format!("the weight {weight} is not finite")))?;
    Ok(Label { input: number(upper), output: number(lower), weight })
}

impl Fst {
    /// The transducer with the paths of `automaton`, minimised. It takes over the automaton's limit.
    pub fn from_automaton(automaton: &Automaton) -> Result<Self, Error> {
        let (sigma, transducer) = automaton.to_transducer()?;
        let limit = Limit(automaton.limit);
        let relation = Relation::new(sigma, &transducer, limit).map_err(Error::limit)?;
        Ok(Self::new(relation.into(), limit))
    }

    /// A copy of its states and transitions, to inspect or change. It is deterministic and minimal.
    ///
    /// ```
    /// # use osnova_api as osnova;
    /// let cities = osnova::Fst::from_words(["Pula", "Tuzla"])?.to_automaton();
    /// assert_eq!(cities.states().len(), 7); // the two words share their ending
    /// # Ok::<(), osnova::Error>(())
    /// ```
    pub fn to_automaton(&self) -> Automaton {
        Automaton::of(self.relation().sigma(), self.relation().transducer(), self.limit.0)
    }
}

impl Default for Automaton {
    fn default() -> Self {
        Self::new()
    }
}

impl From<char> for Symbol {
    fn from(character: char) -> Self {
        Self::Named(character.into())
    }
}

impl From<&str> for Symbol {
    fn from(name: &str) -> Self {
        if name.is_empty() { Self::Epsilon } else { Self::Named(name.to_owned()) }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Epsilon => "0",
            Self::Named(name) => name,
            Self::Identity => "@",
            Self::Unknown => "?",
        })
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
