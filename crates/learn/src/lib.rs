//! Log-linear models over sparse features, trained by AdaGrad (Duchi, Hazan and Singer 2011).
//!
//! A feature is an index into a table of weights, and the [`score`] of an answer is the sum of its
//! features' weights. [`softmax`] turns the scores of rival answers into probabilities, and [`sigmoid`]
//! does so for yes or no. The gradient of the log-likelihood with respect to a score is then
//! *observed minus expected*: 1 for the right answer or 0 for a wrong one, less its probability.
//!
//! Training is stochastic gradient ascent. In language a few features are common and most are rare, so
//! no one learning rate suits them all. [`AdaGrad`] divides each weight's rate by the root of the squared
//! gradients that it has had so far: a common feature settles, while a rare one still takes long steps.
//!
//! Logistic regression, in which feature 0 speaks for yes, 1 for no, and 2 for neither:
//!
//! ```
//! use osnova_learn::{AdaGrad, Settings, for_each_shuffled, score, sigmoid};
//!
//! let settings = Settings { rate: 0.5, initial_squares: 0.1, damping: 0.0, tolerance: 0.0 };
//! let mut trainer = AdaGrad::new(3, settings);
//! for_each_shuffled(&mut [([0, 2], true), ([1, 2], false)], 20, |&(features, is_yes)| {
//!     let expected = sigmoid(score(trainer.weights(), features));
//!     trainer.step(features, f32::from(is_yes) - expected);
//! });
//! assert!(sigmoid(score(trainer.weights(), [0, 2])) > 0.9);
//! assert!(sigmoid(score(trainer.weights(), [1, 2])) < 0.1);
//! ```
//!
//! The features and the loss are the caller's, since they are what its model is about.
//!
//! # Guarantee
//!
//! Training is deterministic: the same examples in the same order give the same weights. No update moves
//! a weight by more than [`Settings::rate`]. There is no penalty on large weights, so a caller limits
//! overfitting by stopping after a few epochs.
//!
//! # Cost
//!
//! A step is linear in the features of one example, whatever the size of the table. Training holds two
//! numbers for each weight.
//!
//! This crate is an internal part of Osnova. The offered API is that of the crate `osnova`.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]

/// The hyperparameters of [`AdaGrad`]. One of `initial_squares` and `damping` must be above zero.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The learning rate, before it is adapted to each weight.
    pub rate: f32,
    /// Where each sum of squared gradients starts. It keeps a small first gradient from making a full step.
    pub initial_squares: f32,
    /// A constant under the root. It acts as `initial_squares` does, but for rounding.
    pub damping: f32,
    /// A gradient no larger than this is skipped, which saves the work on examples that are learned already.
    pub tolerance: f32,
}

/// Weights in training.
#[derive(Debug)]
pub struct AdaGrad {
    settings: Settings,
    weights: Vec<f32>,
    /// For each weight, the sum of its squared gradients. It only grows, so the weight's rate only falls.
    squares: Vec<f32>,
}

impl AdaGrad {
    /// Starts `count` weights at zero.
    #[inline]
    pub fn new(count: usize, settings: Settings) -> Self {
        Self { settings, weights: vec![0.0; count], squares: vec![settings.initial_squares; count] }
    }

    /// The weights as they are now.
    #[inline]
    pub fn weights(&self) -> &[f32] {
        &self.weights
    }

    /// Moves the weight of each of `features` along `gradient`: up, if that is positive.
    /// A feature that is listed twice is moved twice.
    #[inline]
    pub fn step(&mut self, features: impl IntoIterator<Item = usize>, gradient: f32) {
        let Settings { rate, damping, tolerance, .. } = self.settings;
        if gradient.abs() > tolerance {
            for feature in features {
                // The sum includes this gradient, so its root is at least as large: the move is within `rate`.
                let squares = &mut self.squares[feature];
                *squares += gradient * gradient;
                self.weights[feature] += rate * gradient / (damping + *squares).sqrt();
            }
        }
    }

    /// Ends the training, and returns the weights.
    pub fn into_weights(self) -> Vec<f32> {
        self.weights
    }
}

/// Visits each of `examples` once in each of so many `epochs`, in a new order each time, so that a sorted
/// list does not favour its end. The seed is fixed.
#[inline]
pub fn for_each_shuffled<T>(examples: &mut [T], epochs: usize, mut visit: impl FnMut(&T)) {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..epochs {
        random.shuffle(examples);
        examples.iter().for_each(&mut visit);
    }
}

/// The sum of the weights of `features`.
#[inline]
pub fn score(weights: &[f32], features: impl IntoIterator<Item = usize>) -> f32 {
    features.into_iter().map(|feature| weights[feature]).sum()
}

/// The logistic function: the probability that has these log-odds.
#[inline]
pub fn sigmoid(log_odds: f32) -> f32 {
    1.0 / (1.0 + (-log_odds).exp())
}

/// Replaces the scores of rival answers by their probabilities, which are in proportion to `exp(score)`.
#[inline]
pub fn softmax(scores: &mut [f32]) {
    // A shift of all scores changes no ratio, and this one keeps `exp` from overflowing.
    let best = scores.iter().copied().fold(f32::MIN, f32::max);
    scores.iter_mut().for_each(|score| *score = (*score - best).exp());
    let total: f32 = scores.iter().sum();
    scores.iter_mut().for_each(|score| *score /= total);
}

#[cfg(test)]
mod tests {
    use super::*;

    const SETTINGS: Settings =
        Settings { rate: 1.0, initial_squares: 4.0, damping: 5.0, tolerance: 0.5 };

    #[test]
    fn each_weight_has_its_own_rate() {
        let mut trainer = AdaGrad::new(3, SETTINGS);
        trainer.step([0], 4.0);
        assert_eq!(trainer.weights(), [4.0 / 5.0, 0.0, 0.0]);
        trainer.step([0, 1], -12.0);
        let fresh = -12.0 / 153.0_f32.sqrt();
        assert_eq!(trainer.into_weights(), [4.0 / 5.0 - 12.0 / 13.0, fresh, 0.0]);
    }

    #[test]
    fn a_gradient_within_the_tolerance_leaves_no_trace() {
        let mut trainer = AdaGrad::new(1, SETTINGS);
        trainer.step([0], -0.5);
        trainer.step([0], 4.0);
        assert_eq!(trainer.weights(), [4.0 / 5.0]);
    }

    #[test]
    fn training_finds_the_frequencies_of_the_answers() {
        let mut trainer = AdaGrad::new(3, Settings { rate: 0.2, tolerance: 0.0, ..SETTINGS });
        let probabilities = |trainer: &AdaGrad| {
            let mut scores = trainer.weights().to_vec();
            softmax(&mut scores);
            scores
        };
        for_each_shuffled(&mut [0, 0, 0, 1, 2], 500, |&right| {
            for (answer, expected) in probabilities(&trainer).into_iter().enumerate() {
                trainer.step([answer], f32::from(answer == right) - expected);
            }
        });
        for (found, frequency) in probabilities(&trainer).into_iter().zip([0.6, 0.2, 0.2]) {
            assert!((found - frequency).abs() < 0.02, "{found} for {frequency}");
        }
    }

    #[test]
    fn extreme_scores_do_not_overflow() {
        let mut scores = [1000.0, 1000.0, -1000.0];
        softmax(&mut scores);
        assert_eq!(scores, [0.5, 0.5, 0.0]);
        assert_eq!([-1000.0, 0.0, 1000.0].map(sigmoid), [0.0, 0.5, 1.0]);
    }

    #[test]
    fn each_epoch_is_a_new_permutation_and_every_run_is_alike() {
        let all = Vec::from_iter(0..10);
        let run = || {
            let mut visited = Vec::new();
            for_each_shuffled(&mut all.clone(), 2, |&example| visited.push(example));
            visited
        };
        let mut visited = run();
        assert_eq!(visited, run());
        assert_ne!(visited[..10], visited[10..]);
        visited.chunks_mut(10).for_each(<[_]>::sort_unstable);
        assert_eq!(visited, all.repeat(2));
    }
}
