//! Intersecting composition (Karttunen 1994): a lexicon composed with all the two-level rules at
//! once.
//!
//! The intersection of the rules can be as large as the product of their sizes, mostly for strings
//! that no lexicon has. So the rules run side by side, and only the combinations of their states
//! that the lexicon reaches are built. Each rule's automaton is deterministic, so a combination has
//! at most one successor for each pair.

use indexmap::IndexSet;
use osnova_fsm::{Label, Limit, Relation, Sigma, StateId, Symbol, TooLarge, Transducer};

use super::pairs::Pairs;

pub(crate) struct RuleSet {
    pub(super) sigma: Sigma,
    /// What each feasible pair reads and writes.
    pub(super) meanings: Vec<Label>,
    /// For each constraint, the strings of pairs that it allows. A word has an edge at both ends.
    pub(super) allowed: Vec<Transducer>,
}

impl RuleSet {
    /// The one transducer for all the rules.
    pub(crate) fn intersection(mut self, limit: Limit) -> Result<Relation, TooLarge> {
        // Intersect in a balanced tree, minimising at each step. An odd one out meets itself.
        while self.allowed.len() > 1 {
            let both = |rules: &[Transducer]| {
                rules[0].intersect(&rules[rules.len() - 1], limit)?.into_minimal(limit)
            };
            self.allowed = self.allowed.chunks(2).map(both).collect::<Result<_, _>>()?;
        }
        self.applied_to(&Relation::everything(), limit)
    }

    /// `lexicon` composed with the intersection, of which only the part that the lexicon reaches is
    /// built (Karttunen 1994). Flags pass unseen.
    pub(crate) fn applied_to(
        &self,
        lexicon: &Relation,
        limit: Limit,
    ) -> Result<Relation, TooLarge> {
        let sigma = Sigma::union([&self.sigma, lexicon.sigma()]);
        let ours = sigma.numbers_in(&self.sigma);
        let wide = self.sigma.numbers_in(&sigma);
        let words = lexicon.over(&sigma, limit)?;
        let flags = Sigma::new(sigma.flags().filter(|flag| self.sigma.symbol(flag).is_none()));
        // For each upper symbol, the pairs that read it.
        let mut reading = vec![Vec::new(); self.sigma.end()];
        for (pair, label) in self.meanings.iter().enumerate() {
            reading[if label.input.is_open() { Symbol::OTHER } else { label.input }.index()]
                .push(pair);
        }
        let edge = reading[Symbol::EDGE.index()][0];
        let mut product = Product::new(&self.allowed);
        let Some(start) = product.step(0, edge) else { return Ok(Relation::empty()) };
        let composed =
            Transducer::explore((StateId::START, start), limit, |(state, rules), steps| {
                for &pair in &reading[Symbol::EPSILON.index()] {
                    let label =
                        Label::new(Symbol::EPSILON, wide[self.meanings[pair].output.index()]);
                    if let Some(next) = product.step(rules, pair) {
                        steps.add(label, (state, next));
                    }
                }
                for arc in words.arcs(state) {
                    let middle = arc.label.output;
                    if middle == Symbol::EPSILON || flags.symbol(sigma.name(middle)).is_some() {
                        steps.add(arc.label, (arc.target, rules));
                        continue;
                    }
                    let read = if middle.is_open() { Symbol::OTHER } else { ours[middle.index()] };
                    for &pair in &reading[read.index()] {
                        let lower = self.meanings[pair].output;
                        let label = Label {
                            output: if lower == Symbol::SAME {
                                middle
                            } else {
                                wide[lower.index()]
                            },
                            ..arc.label
                        };
                        if let Some(next) = product.step(rules, pair) {
                            steps.add(label, (arc.target, next));
                        }
                    }
                }
                if !words.is_final(state) {
                    return false;
                }
                let after_edge = product.step(rules, edge);
                after_edge.is_some_and(|end| product.is_final(end))
            })?;
        Relation::new(sigma, &composed, limit)
    }
}

/// The lazy product of the rules, with a number for each combination of states that is met.
struct Product<'a> {
    rules: &'a [Transducer],
    states: IndexSet<Vec<StateId>>,
    steps: rustc_hash::FxHashMap<(usize, usize), Option<usize>>,
}

impl<'a> Product<'a> {
    fn new(rules: &'a [Transducer]) -> Self {
        Self {
            rules,
            states: IndexSet::from([vec![StateId::START; rules.len()]]),
            steps: Default::default(),
        }
    }

    /// The combination after `pair`, or `None` if some rule rejects it. The answer is cached.
    fn step(&mut self, from: usize, pair: usize) -> Option<usize> {
        *self.steps.entry((from, pair)).or_insert_with(|| {
            let next = self
                .rules
                .iter()
                .zip(&self.states[from])
                .map(|(rule, &state)| rule.step(state, Pairs::label(pair)));
            Some(self.states.insert_full(next.collect::<Option<_>>()?).0)
        })
    }

    fn is_final(&self, at: usize) -> bool {
        self.rules.iter().zip(&self.states[at]).all(|(rule, &state)| rule.is_final(state))
    }
}
