//! The feature templates of the ranker: what speaks for a candidate derivative.
//!
//! A feature without the role carries evidence from one role to another. Some features count known words.
//! Those counts are *leave-one-out* in training, or else every right answer would be its own precedent.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::common_prefix;
use super::ranker::Choice;

/// Fitting a pattern counts as so many features, so that a small table is enough to learn its worth.
const PATTERN_FEATURES: u8 = 6;

/// A known word in small letters, with its derivatives in one role and the name that it is from.
#[derive(Debug)]
pub(super) struct Example {
    pub(super) name: String,
    pub(super) word: String,
    pub(super) role: usize,
    pub(super) derivatives: Vec<String>,
}

/// How many known words show something.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Support {
    count: usize,
    /// The numbers of the last two words that were counted.
    words: [Option<usize>; 2],
}

impl Support {
    /// Counts `word` once. All calls for one word must come together.
    pub(super) fn add(&mut self, word: usize) {
        if self.words[0] != Some(word) {
            *self = Self { count: self.count + 1, words: [Some(word), self.words[0]] };
        }
    }

    /// The count with `word` left out, so that a word in training looks as new as a word in use.
    /// A count above two is left as it is, since one word hardly shows in it.
    pub(super) fn without(self, word: Option<usize>) -> usize {
        self.count - usize::from(word.is_some() && self.count <= 2 && self.words.contains(&word))
    }
}

/// A derivative with the classes that give it.
#[derive(Debug)]
pub(super) struct Candidate {
    pub(super) derivative: String,
    pub(super) tails: Vec<Backing>,
    pub(super) patterns: Vec<Backing>,
}

/// A class that gives a candidate.
#[derive(Debug)]
pub(super) struct Backing {
    /// The index of the class among those of its role.
    pub(super) class: usize,
    /// How many known words the class has.
    pub(super) count: usize,
}

/// The [`trigrams`] and [`precedents`] of the known derivatives.
#[derive(Debug)]
pub(super) struct Evidence {
    seen: FxHashMap<u64, Support>,
    vowels: Vec<char>,
}

impl Evidence {
    pub(super) fn new(examples: &[(usize, &Example)], vowels: &str) -> Self {
        let mut seen = FxHashMap::<_, Support>::default();
        for &(number, Example { word, role, derivatives, .. }) in examples {
            for derivative in derivatives {
                let edits = [Some(*role), None]
                    .into_iter()
                    .flat_map(|role| precedents(word, derivative, role));
                trigrams(derivative)
                    .chain(edits)
                    .for_each(|key| seen.entry(key).or_default().add(number));
            }
        }
        Self { seen, vowels: vowels.chars().collect() }
    }

    /// The features of `candidates`. A word that is `known` has its number and its right derivatives.
    pub(super) fn choice(
        &self,
        word: &str,
        role: usize,
        candidates: &[Candidate],
        known: Option<(usize, &Vec<String>)>,
    ) -> Choice {
        let is_vowel = |c: char| self.vowels.contains(&c);
        let shape =
            |text: &str| text.chars().fold(1_u32, |shape, c| shape << 1 | u32::from(is_vowel(c)));
        let syllables = |text: &str| text.chars().filter(|&c| is_vowel(c)).count();
        let support = |key| {
            self.seen.get(&key).map_or(0, |support| support.without(known.map(|known| known.0)))
        };
        let size = syllables(word).min(4);
        let outline = shape(last(word, 3));
        let consonant = last(word.trim_end_matches(is_vowel), 1);
        let mut choice = Choice::default();
        for Candidate { derivative, tails, patterns } in candidates {
            let kept = common_prefix(word, derivative);
            let stem = &word[..kept];
            let cut = &word[kept..];
            let added = &derivative[kept..];

            choice.feature("edit", (role, cut, added));
            choice.feature("cut", cut);
            choice.feature("cut by size", (cut, size));
            choice.feature("suffix by size", (role, added, size));
            choice.feature("suffix's start by size", (first(added, 2), size, outline & 1));
            choice.feature("alternation", (first(cut, 1), first(added, 1)));
            for count in 1..=3 {
                choice.feature("edit by ending", (count, role, cut, added, last(word, count)));
                choice.feature("cut by stem", (count, cut, last(stem, count)));
                choice.feature(
                    "edit's start by ending",
                    (count, cut, first(added, 2), last(word, count)),
                );
            }
            for scope in [Some(role), None] {
                let found =
                    precedents(word, derivative, scope).map(support).take_while(|&count| count > 0);
                for (length, count) in found.enumerate() {
                    choice.feature("precedent", (scope.is_some(), length));
                    choice.feature("precedents", (scope.is_some(), length, count.min(3)));
                }
            }

            (2..=6).for_each(|count| choice.feature("end", (count, role, last(derivative, count))));
            choice.feature("end by consonant", (role, last(derivative, 3), consonant));
            choice.feature("end by outline", (role, last(derivative, 3), outline));
            choice.feature("seam", (last(stem, 1), first(added, 1)));
            choice.feature("seam's shape", (shape(last(stem, 2)), shape(first(added, 2))));
            for count in trigrams(derivative)
                .skip(stem.chars().count().saturating_sub(1))
                .take(4)
                .map(support)
            {
                choice.feature("seam's frequency", (count + 1).ilog2());
                if count < 2 {
                    choice.feature("rare seam", (role, count));
                }
            }

            let largest = tails.iter().map(|tail| tail.count + 1).max().unwrap_or(1);
            (0..largest.ilog2()).for_each(|level| choice.feature("class's size", level));
            for Backing { class, .. } in tails.iter().chain(patterns) {
                choice.feature("class", (role, class));
                choice.feature("class by size", (role, class, size));
                choice.feature("class by outline", (role, class, outline));
                choice.feature("class by consonant", (role, class, consonant));
            }
            if !patterns.is_empty() {
                (0..PATTERN_FEATURES).for_each(|copy| choice.feature("pattern", copy));
            }
            choice.end_candidate(known.is_some_and(|(_, right)| right.contains(derivative)));
        }
        choice
    }
}

/// Each character of `word` with its two neighbours.
fn trigrams(word: &str) -> impl Iterator<Item = u64> {
    let runs = word.chars().chain([' ']).scan([' '; 3], |run, c| {
        *run = [run[1], run[2], c];
        Some(FxBuildHasher.hash_one(*run))
    });
    runs.skip(1)
}

/// The edit from `word` to `derivative`, with ever more of what stands before it. With no role, only the start of the edit counts.
fn precedents<'a>(
    word: &'a str,
    derivative: &'a str,
    role: Option<usize>,
) -> impl Iterator<Item = u64> + 'a {
    let kept = common_prefix(word, derivative);
    let added = if role.is_some() { &derivative[kept..] } else { first(&derivative[kept..], 2) };
    (0..5).map(move |count| {
        FxBuildHasher.hash_one((role, count, last(&word[..kept], count), &word[kept..], added))
    })
}

fn first(text: &str, count: usize) -> &str {
    &text[..text.char_indices().nth(count).map_or(text.len(), |(at, _)| at)]
}

fn last(text: &str, count: usize) -> &str {
    &text[text.char_indices().rev().take(count).last().map_or(text.len(), |(at, _)| at)..]
}
