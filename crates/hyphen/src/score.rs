//! Scoring a hyphenator against a list.

use std::fmt::Write;

use crate::{Example, Hyphenator, Scratch, Unfit};

/// Counts of breaks and words. Breaks outside the minima count on neither side.
#[derive(Debug, Default)]
pub struct Score {
    gold: usize,
    found: usize,
    right: usize,
    words: usize,
    errors: Vec<Mistake>,
}

/// A word whose breaks are not those of the list.
#[derive(Debug)]
struct Mistake {
    /// Whether the word has a wrong break, and does not only lack one.
    is_wrong: bool,
    gold: String,
    found: String,
}

impl Score {
    /// Hyphenates each of `examples`.
    pub fn of(hyphenator: &Hyphenator, examples: &[Example]) -> Result<Self, Unfit> {
        let mut score = Self::default();
        let mut scratch = Scratch::default();
        for example in examples {
            let word = String::from_iter(&example.letters);
            let [first, last] = hyphenator.minima.bounds(&word);
            let gaps = word.char_indices().zip(&example.breaks);
            let gold =
                gaps.filter(|&((at, _), &is_break)| is_break && (first..=last).contains(&at));
            let gold = Vec::from_iter(gold.map(|((at, _), _)| at));
            let found = hyphenator.breaks(&word, &mut scratch)?.iter();
            let found = Vec::from_iter(found.filter(|one| one.is_usable()).map(|one| one.offset));
            let right = found.iter().filter(|at| gold.contains(at)).count();
            score.gold += gold.len();
            score.found += found.len();
            score.right += right;
            score.words += 1;
            if found != gold {
                score.errors.push(Mistake {
                    is_wrong: right < found.len(),
                    gold: written(&word, &gold),
                    found: written(&word, &found),
                });
            }
        }
        Ok(score)
    }

    /// A table of the measures, and then the words that are not right.
    pub fn report(&self) -> String {
        let Self { gold, found, right, words, .. } = *self;
        let wrong = self.errors.iter().filter(|mistake| mistake.is_wrong).count();
        let mut text = "measure\tcount\tof\tshare\n".to_owned();
        for (name, count, of) in [
            ("precision", right, found),
            ("recall", right, gold),
            ("wrong breaks", found - right, gold),
            ("words right", words - self.errors.len(), words),
            ("words with a wrong break", wrong, words),
            ("words that only lack a break", self.errors.len() - wrong, words),
        ] {
            _ = writeln!(text, "{name}\t{count}\t{of}\t{:.4}", count as f64 / of.max(1) as f64);
        }
        text += if self.errors.is_empty() { "" } else { "\nerror\tgold\tfound\n" };
        for Mistake { is_wrong, gold, found } in &self.errors {
            _ = writeln!(text, "{}\t{gold}\t{found}", if *is_wrong { "wrong" } else { "missed" });
        }
        text
    }
}

fn written(word: &str, breaks: &[usize]) -> String {
    let mut text = word.to_owned();
    breaks.iter().rev().for_each(|&at| text.insert(at, '-'));
    text
}
