//! A conditional log-linear (maximum entropy) model, which ranks the candidate derivatives of a word.
//!
//! A word may have several right derivatives, so training maximises the *marginal* likelihood: the
//! probability of all the right candidates together. Features find their weights by the hashing trick,
//! so there is no table of names, and two features may share a weight.
//!
//! Ranking is linear in the candidates' features, and training takes [`EPOCHS`] passes over them.

use std::hash::{BuildHasher, Hash};

use osnova_learn::{AdaGrad, Settings, score, softmax};
use rustc_hash::FxBuildHasher;

/// Features are hashed to indices of this many bits.
const WEIGHT_BITS: u32 = 19;

/// Few passes at a low rate keep the model from learning the exceptions by heart.
const EPOCHS: usize = 4;
const TRAINING: Settings =
    Settings { rate: 0.06, initial_squares: 0.0, damping: 1.0, tolerance: 0.0 };

/// The candidates for one word.
#[derive(Debug, Default)]
pub(super) struct Choice {
    features: Vec<u32>,
    /// Where each candidate's features end, and whether it is right.
    candidates: Vec<(usize, bool)>,
}

impl Choice {
    /// Gives the next candidate a feature: its name, and some facts.
    pub(super) fn feature(&mut self, name: &str, facts: impl Hash) {
        let hash = FxBuildHasher.hash_one((name, facts)) as u32;
        self.features.push(hash.wrapping_mul(0x9E37_79B1) >> (32 - WEIGHT_BITS));
    }

    pub(super) fn end_candidate(&mut self, is_right: bool) {
        self.candidates.push((self.features.len(), is_right));
    }

    fn candidates(&self) -> impl Iterator<Item = (&[u32], bool)> {
        self.candidates.iter().scan(0, |start, &(end, is_right)| {
            let features = &self.features[*start..end];
            *start = end;
            Some((features, is_right))
        })
    }

    /// The probability that `weights` give to each candidate.
    fn probabilities(&self, weights: &[f32]) -> Vec<f32> {
        let mut scores = Vec::from_iter(
            self.candidates()
                .map(|(features, _)| score(weights, features.iter().map(|&at| at as usize))),
        );
        softmax(&mut scores);
        scores
    }
}

#[derive(Debug, Default)]
pub(super) struct Ranker {
    weights: Vec<f32>,
}

impl Ranker {
    /// Raises the probability of the right candidates, by AdaGrad. A choice that has none is left out.
    pub(super) fn train(mut choices: Vec<Choice>) -> Self {
        choices.retain(|choice| choice.candidates().any(|(_, is_right)| is_right));
        // A table's order, such as by country, must not matter.
        choices.sort_by_cached_key(|choice| FxBuildHasher.hash_one(&choice.features));
        let mut trainer = AdaGrad::new(1 << WEIGHT_BITS, TRAINING);
        // Candidates share features, so the gradient is summed over a choice before any step.
        // It is all zeros between choices.
        let mut gradient = vec![0.0_f32; 1 << WEIGHT_BITS];
        for choice in (0..EPOCHS).flat_map(|_| &choices) {
            let probabilities = choice.probabilities(trainer.weights());
            let ranked = || choice.candidates().zip(&probabilities);
            let right: f32 =
                ranked().filter(|((_, is_right), _)| *is_right).map(|(_, expected)| expected).sum();
            for ((features, is_right), expected) in ranked() {
                // The right candidates divide the one observation by their probabilities.
                let observed = if is_right { expected / right.max(f32::MIN_POSITIVE) } else { 0.0 };
                for &feature in features {
                    gradient[feature as usize] += observed - expected;
                }
            }
            for feature in choice.features.iter().map(|&feature| feature as usize) {
                trainer.step([feature], std::mem::take(&mut gradient[feature]));
            }
        }
        Self { weights: trainer.into_weights() }
    }

    /// The probability of each candidate of `choice`.
    pub(super) fn probabilities(&self, choice: &Choice) -> Vec<f32> {
        choice.probabilities(&self.weights)
    }
}
