//! The teacher: logistic regression that says whether a word may break at a gap.
//!
//! Its features are the n-grams that touch the gap, both as letters and as vowels and consonants, and
//! the letters near the gap, singly and in pairs. They find their weights by the hashing trick. A gap has
//! a bounded number of them, so training and prediction are linear in the text.

use osnova_learn::{AdaGrad, Settings, for_each_shuffled, score, sigmoid};

use super::{Code, EDGE_CODE, END_CODE, Word};

/// The most letters in an n-gram.
const LONGEST: usize = 6;
/// How many letters on each side are paired.
const NEAR: usize = 4;
/// Features share weights by their hash.
const HASH_BITS: u32 = 22;
const EPOCHS: usize = 8;
const TRAINING: Settings =
    Settings { rate: 0.2, initial_squares: 0.1, damping: 0.0, tolerance: 1e-3 };
/// A gap is trained on until its log-odds are about this far on the right side.
const MARGIN: f32 = 8.0;

pub(super) struct Teacher {
    weights: Vec<f32>,
    is_vowel: Vec<bool>,
}

impl Teacher {
    /// Trains on the labelled gaps of `words`, whose codes are below `alphabet`.
    pub(super) fn new(words: &[Word], alphabet: usize) -> Self {
        let mut teacher = Self { weights: Vec::new(), is_vowel: vowels(words, alphabet) };
        let mut trainer = AdaGrad::new(1 << HASH_BITS, TRAINING);
        let mut features = Vec::new();
        for_each_shuffled(&mut Vec::from_iter(words), EPOCHS, |Word { codes, breaks }| {
            for (gap, &label) in breaks.iter().enumerate() {
                let Some(is_break) = label else { continue };
                features.clear();
                teacher.for_each_feature(codes, gap, |feature| features.push(feature));
                let log_odds = score(trainer.weights(), features.iter().copied());
                // The chance of the wrong answer, were that given a head start of `MARGIN`.
                let sign = if is_break { 1.0 } else { -1.0 };
                let error = sigmoid(MARGIN - sign * log_odds);
                trainer.step(features.iter().copied(), sign * error);
            }
        });
        teacher.weights = trainer.into_weights();
        teacher
    }

    /// The log-odds that the word may break just before `codes[gap]`. Above zero, a break is the likelier.
    pub(super) fn log_odds(&self, codes: &[Code], gap: usize) -> f32 {
        let mut sum = 0.0;
        self.for_each_feature(codes, gap, |feature| sum += self.weights[feature]);
        sum
    }

    #[inline]
    fn for_each_feature(&self, codes: &[Code], gap: usize, mut visit: impl FnMut(usize)) {
        let mix = |hash: u64, value: u64| {
            (hash.rotate_left(23) ^ value).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let mut visit = |hash: u64| visit((hash >> (64 - HASH_BITS)) as usize);
        let near: [u64; 2 * NEAR] = std::array::from_fn(|place| {
            let code = codes.get((gap + place).wrapping_sub(NEAR)).copied().unwrap_or(END_CODE);
            (place as u64) << Code::BITS | u64::from(code)
        });
        for (place, &first) in near.iter().enumerate() {
            let hash = mix(mix(0, 3), first);
            visit(hash);
            near.iter().skip(place + 2).for_each(|&second| visit(mix(hash, second)));
        }
        for start in gap.saturating_sub(LONGEST)..=gap {
            let mut hashes = [1, 2].map(|kind| mix(mix(0, kind), (gap - start) as u64));
            for (at, &code) in codes.iter().enumerate().skip(start).take(LONGEST) {
                let class = if code == EDGE_CODE {
                    3
                } else {
                    1 + u64::from(self.is_vowel[usize::from(code)])
                };
                hashes = [mix(hashes[0], code.into()), mix(hashes[1], class)];
                if at + 1 >= gap {
                    hashes.into_iter().for_each(&mut visit);
                }
            }
        }
    }
}

/// Vowels are the letters that stand beside consonants more than beside each other (Sukhotin 1962).
fn vowels(words: &[Word], alphabet: usize) -> Vec<bool> {
    let mut neighbours = vec![rustc_hash::FxHashMap::<usize, i64>::default(); alphabet];
    for pair in words.iter().flat_map(|word| word.codes.windows(2)) {
        if pair[0] != pair[1] && !pair.contains(&EDGE_CODE) {
            let [a, b] = [pair[0], pair[1]].map(usize::from);
            *neighbours[a].entry(b).or_default() += 1;
            *neighbours[b].entry(a).or_default() += 1;
        }
    }
    let mut surplus = Vec::from_iter(neighbours.iter().map(|counts| counts.values().sum::<i64>()));
    let mut is_vowel = vec![false; alphabet];
    let best = |surplus: &[i64]| {
        (0..alphabet).filter(|&code| surplus[code] > 0).max_by_key(|&code| surplus[code])
    };
    // A consonant's surplus is its contacts with consonants less those with vowels. All letters start as
    // consonants, so a new vowel moves each of its contacts from one side to the other, which counts twice.
    while let Some(vowel) = best(&surplus) {
        is_vowel[vowel] = true;
        surplus[vowel] = 0;
        neighbours[vowel].iter().for_each(|(&other, count)| surplus[other] -= 2 * count);
    }
    is_vowel
}
