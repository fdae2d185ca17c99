//! The derivatives of one word, by generating candidates and ranking them.
//!
//! The known words are first explained by few tails, the classes. Those that fit a new word give its
//! candidates, the language's own patterns add more, and a [`Ranker`] weighs them all.

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::features::{Backing, Candidate, Evidence, Example, Support};
use super::ranker::Ranker;
use super::tail::{Chains, Suffix, Tail, cover};
use super::{Knowledge, ROLES};
use crate::SoundChanges;
use crate::edit::Command;
use crate::learn::Analogy;

/// The most words that train the ranker. A larger set is sampled evenly.
const MAX_TRAINED: usize = 800;

/// Longer chains of sound changes take long to try, and predict no better.
const MAX_CHAIN: usize = 3;

/// A way to make a derivative.
#[derive(Debug, PartialEq, Eq, Hash)]
enum Class {
    Tail { cut: String, chain: usize, suffix: Suffix<String> },
    Pattern(usize),
}

/// The classes of one role, and the known names of each.
#[derive(Debug)]
struct Role {
    classes: IndexMap<Class, Support, FxBuildHasher>,
    names: Analogy<usize>,
}

#[derive(Debug)]
pub(super) struct WordModel {
    chains: Chains,
    patterns: SoundChanges,
    roles: Vec<Role>,
    evidence: Evidence,
    ranker: Ranker,
}

impl WordModel {
    /// Learns from `examples`, in which those of one word must be neighbours.
    pub(super) fn new(examples: &[Example], knowledge: &Knowledge) -> Self {
        let words = examples.chunk_by(|a, b| a.word == b.word).enumerate();
        let numbered = Vec::from_iter(
            words.flat_map(|(word, examples)| examples.iter().map(move |example| (word, example))),
        );
        let chains = Chains::new(&knowledge.sounds, MAX_CHAIN);
        let patterns = knowledge.patterns.clone();
        let role = |role| {
            let of_role = numbered.iter().copied().filter(|(_, example)| example.role == role);
            Role::new(&Vec::from_iter(of_role), &chains, &patterns)
        };
        let roles = (0..ROLES.len()).into_par_iter().map(role).collect();
        let evidence = Evidence::new(&numbered, &knowledge.spelling.vowels);
        let mut model = Self { chains, patterns, roles, evidence, ranker: Ranker::default() };

        let stride = numbered.last().map_or(0, |(last, _)| last / MAX_TRAINED) + 1;
        let choices = numbered.par_iter().filter(|(number, _)| number % stride == 0).map(
            |&(number, example)| {
                let Example { word, role, derivatives, .. } = example;
                let candidates = model.candidates(word, *role, Some(number));
                model.evidence.choice(word, *role, &candidates, Some((number, derivatives)))
            },
        );
        model.ranker = Ranker::train(choices.collect());
        model
    }

    /// The possible derivatives of `word`, which is in small letters, each with its main class and its probability.
    pub(super) fn propose(
        &self,
        word: &str,
        role: usize,
    ) -> impl Iterator<Item = (String, usize, f32)> {
        let candidates = self.candidates(word, role, None);
        let shares =
            self.ranker.probabilities(&self.evidence.choice(word, role, &candidates, None));
        candidates.into_iter().zip(shares).filter_map(|(candidate, share)| {
            let all = candidate.tails.iter().chain(&candidate.patterns);
            let class = all.max_by_key(|backing| backing.count)?.class;
            Some((candidate.derivative, class, share))
        })
    }

    /// The commands of a class, and those of its known names that end most like `name`.
    pub(super) fn explain(
        &self,
        name: &str,
        role: usize,
        class: usize,
    ) -> (Vec<Command>, Vec<String>) {
        let commands = match &self.roles[role].classes.keys()[class] {
            Class::Pattern(number) => vec![Command::Change(self.patterns.all()[*number].clone())],
            Class::Tail { cut, chain, suffix } => {
                Tail { cut, chain: *chain, suffix: suffix.borrowed() }.commands(&self.chains)
            }
        };
        let alike = self.roles[role].names.propose(name, |other| other == class);
        (commands, alike.into_iter().flat_map(|proposal| proposal.examples).collect())
    }

    /// What the classes of `role` make of `word`. A tail that only the word `left_out` has is not used.
    fn candidates(&self, word: &str, role: usize, left_out: Option<usize>) -> Vec<Candidate> {
        let mut found = IndexMap::<_, (Vec<_>, Vec<_>), FxBuildHasher>::default();
        for (index, (class, support)) in self.roles[role].classes.iter().enumerate() {
            let count = support.without(left_out);
            match class {
                Class::Pattern(number) => {
                    if let Some(derivative) = self.patterns.all()[*number].apply(word) {
                        found
                            .entry(derivative)
                            .or_default()
                            .1
                            .push(Backing { class: index, count });
                    }
                }
                Class::Tail { cut, chain, suffix } => {
                    let stem = self.chains.stem(word, cut, *chain).filter(|_| count > 0);
                    if let Some(derivative) =
                        stem.and_then(|stem| self.chains.attach(&stem, suffix.borrowed()))
                    {
                        found
                            .entry(derivative)
                            .or_default()
                            .0
                            .push(Backing { class: index, count });
                    }
                }
            }
        }
        let candidate = |(derivative, (tails, patterns))| Candidate { derivative, tails, patterns };
        found.into_iter().map(candidate).collect()
    }
}

impl Role {
    /// Finds the classes of one role's `examples`, each of which comes with the number of its word.
    fn new(examples: &[(usize, &Example)], chains: &Chains, patterns: &SoundChanges) -> Self {
        let mut classes = IndexMap::<_, Support, _>::default();
        let mut names = Vec::new();
        let (owners, pairs): (Vec<_>, Vec<_>) = examples
            .iter()
            .flat_map(|&(number, example)| {
                example.derivatives.iter().map(move |derivative| {
                    ((number, &example.name), (&*example.word, &**derivative))
                })
            })
            .unzip();
        let options = chains
            .tails(&pairs)
            .into_iter()
            .map(|tails| tails.into_iter().map(|tail| (tail, tail.cost(), tail)));
        for (((number, name), (word, derivative)), tail) in
            owners.into_iter().zip(&pairs).zip(cover(options))
        {
            let tail =
                tail.map(|Tail { cut, chain, suffix: Suffix { text, change } }| Class::Tail {
                    cut: cut.to_owned(),
                    chain,
                    suffix: Suffix { text: text.to_owned(), change },
                });
            let fitting = (0..patterns.all().len())
                .filter(|&at| patterns.all()[at].apply(word).as_deref() == Some(derivative));
            for class in fitting.map(Class::Pattern).chain(tail) {
                let entry = classes.entry(class);
                names.push((name, entry.index()));
                entry.or_default().add(number);
            }
        }
        Self { classes, names: Analogy::new(names) }
    }
}
