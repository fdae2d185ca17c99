//! Guessing a word's class from its ending: a suffix model with successive abstraction (after Brants 2000).
//!
//! A long ending says much but has few examples, so the estimate for each ending is smoothed with that
//! for the ending one letter shorter. For *norma*, the words in *-rma* correct those in *-ma*, which correct
//! those in *-a*:
//!
//! ```text
//! P(class | ending) = (count(class, ending) + PRIOR * P(class | shorter ending)) / (count(ending) + PRIOR)
//! ```
//!
//! Only classes that fit the word are counted, and their scores sum to 1.
//!
//! # Cost
//!
//! The words are sorted from their ends, so those with one ending are a range. Each byte of the new word
//! takes two binary searches, and a count of at most [`MAX_SAMPLE`] words.

use std::collections::HashMap;
use std::hash::Hash;

/// How many words' worth of trust the shorter ending keeps.
const PRIOR: f64 = 3.0;

/// The most words that are counted for one ending. A larger set is sampled evenly.
const MAX_SAMPLE: usize = 400;

/// Known words with their classes.
#[derive(Clone, Debug)]
pub struct Analogy<C> {
    /// Sorted by their [`key`]s.
    words: Vec<(Box<[u8]>, C)>,
}

/// A class for a new word.
#[derive(Clone, Debug)]
pub struct Proposal<C> {
    /// The class.
    pub class: C,
    /// The estimated probability of the class.
    pub score: f64,
    /// A few known words of the class, those with the longest common ending first.
    pub examples: Vec<String>,
    /// How many bytes at the end of the word the first of `examples` shares.
    pub shared: usize,
}

/// The evidence for one class so far.
#[derive(Default)]
struct Tally {
    score: f64,
    /// The bytes of the longest ending that the class was found with.
    shared: usize,
    /// Indices of known words, those of longer endings last.
    examples: Vec<usize>,
}

impl<C: Copy + Ord + Hash> Analogy<C> {
    /// Learns from each word and its class.
    pub fn new(words: impl IntoIterator<Item = (impl AsRef<str>, C)>) -> Self {
        let mut words: Vec<_> =
            words.into_iter().map(|(word, class)| (key(word.as_ref()), class)).collect();
        words.sort_unstable();
        Self { words }
    }

    /// The classes that `fit`, the most likely first.
    pub fn propose(&self, word: &str, mut fits: impl FnMut(C) -> bool) -> Vec<Proposal<C>> {
        let key = key(word);
        let mut alike = &self.words[..];
        let mut found = HashMap::<C, Tally>::new();
        let mut verdicts = HashMap::new();
        let mut first = 0;
        // `alike` narrows to the words whose keys begin with `key[..length]`. It starts at `words[first]`.
        for length in 0..=key.len() {
            let skipped = alike.partition_point(|(other, _)| **other < key[..length]);
            first += skipped;
            alike = &alike[skipped..];
            alike = &alike[..alike.partition_point(|(other, _)| other.starts_with(&key[..length]))];
            let shared = length.saturating_sub(1);
            if !word.is_char_boundary(word.len() - shared) {
                continue;
            }
            let sample = (first..first + alike.len()).step_by(alike.len() / MAX_SAMPLE + 1);
            let sample: Vec<_> = sample
                .filter(|&index| {
                    *verdicts.entry(self.words[index].1).or_insert_with_key(|&class| fits(class))
                })
                .collect();
            let total = sample.len() as f64 + if found.is_empty() { 0.0 } else { PRIOR };
            found.values_mut().for_each(|tally| tally.score *= PRIOR / total);
            for index in sample {
                let tally = found.entry(self.words[index].1).or_default();
                tally.score += 1.0 / total;
                tally.shared = shared;
                tally.examples.push(index);
            }
        }
        let mut proposals: Vec<_> = found.into_iter().collect();
        proposals.sort_by(|a, b| b.1.score.total_cmp(&a.1.score).then(a.0.cmp(&b.0)));
        let proposal = |(class, Tally { score, shared, examples }): (C, Tally)| {
            let distinct: indexmap::IndexSet<_> = examples.into_iter().rev().take(20).collect();
            Proposal {
                class,
                score,
                shared,
                examples: distinct
                    .into_iter()
                    .take(3)
                    .map(|index| spelling(&self.words[index].0))
                    .collect(),
            }
        };
        proposals.into_iter().take(MAX_PROPOSALS).map(proposal).collect()
    }
}

const MAX_PROPOSALS: usize = 20;

/// Whether the word has a capital, since names inflect in their own ways, and then its bytes from the end.
fn key(word: &str) -> Box<[u8]> {
    [u8::from(word.starts_with(char::is_uppercase))].into_iter().chain(word.bytes().rev()).collect()
}

fn spelling(key: &[u8]) -> String {
    String::from_utf8_lossy(&Vec::from_iter(key[1..].iter().rev().copied())).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_longer_ending_outweighs_a_commoner_class() {
        let analogy = Analogy::new([
            ("miza", 1),
            ("lipa", 1),
            ("roka", 1),
            ("tekma", 2),
            ("firma", 2),
            ("Ema", 3),
        ]);
        let classes = |word| {
            analogy
                .propose(word, |class| class != 4)
                .iter()
                .map(|proposal| proposal.class)
                .collect::<Vec<_>>()
        };
        assert_eq!(
            [classes("norma"), classes("hiša"), classes("Irma")],
            [[2, 1, 3], [1, 2, 3], [3, 1, 2]]
        );
        let best = &analogy.propose("norma", |_| true)[0];
        assert_eq!((&*best.examples[0], best.shared), ("firma", 3));
        assert!(analogy.propose("ž", |_| false).is_empty());
    }
}
