//! Learning Liang's patterns from hyphenated words, by model compression (or distillation).
//!
//! A few patterns that fit a list generalise worse than a model that weighs all the evidence. So such a
//! [`Teacher`] is trained first. It hyphenates words that are spliced from those of the list, and the
//! patterns are chosen to fit these too (Bucilă, Caruana and Niculescu-Mizil 2006).

mod cover;
mod teacher;

use std::collections::BTreeSet;

use rayon::prelude::*;

use crate::patterns::EDGE;
use crate::{Example, Level, Minima};
use teacher::Teacher;

/// A letter's place in the list's alphabet, after the two codes below.
type Code = u16;
const END_CODE: Code = 0;
const EDGE_CODE: Code = 1;

/// No longer word is learned from, since TeX takes no longer pattern.
const MAX_LETTERS: usize = 60;
const SPLICES_PER_WORD: usize = 30;
const MAX_SPLICES: usize = 2_000_000;
const MAX_MIDDLE: usize = 5;
/// The least log-odds at which the teacher is believed.
const CERTAIN: f32 = 3.0;

/// Letters between two edges, each with whether a break comes before it, if that matters.
struct Word {
    codes: Vec<Code>,
    breaks: Vec<Option<bool>>,
}

/// Patterns that give the breaks of `examples` within `minima`, and likely ones in other words.
pub fn learn(examples: &[Example], minima: Minima) -> Level {
    let letters = BTreeSet::from_iter(examples.iter().flat_map(|example| &example.letters));
    let alphabet =
        Vec::from_iter(['\0', EDGE].iter().chain(letters).copied().take(Code::MAX.into()));
    let words = examples.iter().filter_map(|example| Word::of(example, &alphabet, minima));
    let words = Vec::from_iter(words);
    let teacher = Teacher::new(&words, alphabet.len());
    let seeds = 0..MAX_SPLICES.min(SPLICES_PER_WORD * words.len());
    let spliced = seeds.into_par_iter().map(|seed| splice(&words, seed as u64, &teacher, minima));
    let mut level = Level::new();
    for pattern in cover::patterns(&words, spliced.collect()) {
        let letters = pattern.codes.iter().map(|&code| alphabet[usize::from(code)]).collect();
        let values = level.entry(letters).or_insert_with(|| vec![0; pattern.codes.len() + 1]);
        values[pattern.gap] = pattern.value;
    }
    level
}

impl Word {
    fn of(
        Example { letters, breaks }: &Example,
        alphabet: &[char],
        minima: Minima,
    ) -> Option<Self> {
        let code = |letter| Some(alphabet[2..].binary_search(letter).ok()? as Code + 2);
        let inner = letters.iter().map(code);
        let codes = [Some(EDGE_CODE)].into_iter().chain(inner).chain([Some(EDGE_CODE)]);
        let codes = codes.collect::<Option<Vec<_>>>().filter(|_| letters.len() <= MAX_LETTERS)?;
        let label = |gap| may_break(&codes, gap, minima).then(|| breaks[gap - 1]);
        Some(Self { breaks: (0..codes.len()).map(label).collect(), codes })
    }
}

fn may_break(codes: &[Code], gap: usize, minima: Minima) -> bool {
    gap > minima.left.max(1) && codes.len() - gap > minima.right.max(1)
}

/// The beginning of one word, a few letters of a second and the end of a third, as the teacher breaks them.
fn splice(words: &[Word], seed: u64, teacher: &Teacher, minima: Minima) -> Word {
    let mut random = fastrand::Rng::with_seed(seed);
    let length = random.usize(..=MAX_MIDDLE);
    let mut cut = || {
        let codes = &words[random.usize(..words.len())].codes;
        codes.split_at(random.usize(1..codes.len()))
    };
    let (head, _) = cut();
    let (_, middle) = cut();
    let (_, tail) = cut();
    let codes = [head, &middle[..length.min(middle.len() - 1)], tail].concat();
    let label = |gap| {
        let odds = may_break(&codes, gap, minima).then(|| teacher.log_odds(&codes, gap))?;
        (odds.abs() >= CERTAIN).then_some(odds > 0.0)
    };
    Word { breaks: (0..codes.len()).map(label).collect(), codes }
}
