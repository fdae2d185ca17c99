//! Choosing patterns by greedy covering, value by value, as Liang's PATGEN does by levels.
//!
//! Odd values add the breaks that are missed so far, and even ones remove those that are spurious. Within
//! a value, the pattern that mends most, less what it spoils, is taken first. A suffix array finds the
//! candidates: all occurrences of a string are one range of it.
//!
//! # Guarantee
//!
//! The patterns fit the listed words, unless the list contradicts itself: a gap that is still wrong at the
//! end gets a pattern for its whole word. Nothing says that they are the fewest that do.
//!
//! # Cost
//!
//! The suffixes are sorted once, by their first [`LONGEST`] letters. Each round then scans them once for each
//! length and gap, and counts a candidate's occurrences again whenever it comes to the top of the queue.

use std::collections::BinaryHeap;
use std::ops::Range;

use rayon::prelude::*;

use super::{Code, END_CODE, Word};

/// The most letters in a pattern, but for those of whole words.
const LONGEST: usize = 8;
/// The two values above this are for the words that are still wrong, which become patterns as they are.
const TOP_VALUE: u8 = 7;

/// The least gain in each round of a value. The first spoils the chances of most of the rest, which then
/// never enter the queue.
const THRESHOLDS: [u32; 2] = [12, 1];

/// Letters with one value.
pub(super) struct Pattern {
    pub(super) codes: Vec<Code>,
    pub(super) gap: usize,
    pub(super) value: u8,
}

/// What a gap should be, and what the patterns so far make of it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Gap {
    /// Either answer will do.
    Free,
    /// A true positive: a break that is made.
    Found,
    /// A false negative: a break that is not made.
    Missed,
    /// A false positive: a break that should not be made.
    Spurious,
    /// A true negative: no break, rightly.
    Whole,
}

/// How many gaps there are of each kind.
type Counts = [u32; 5];

/// A gap of the string with which a range of suffixes begins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    score: i64,
    first: u32,
    end: u32,
    length: u8,
    gap: u8,
}

/// All words in a row, with a suffix array.
struct Corpus {
    codes: Vec<Code>,
    /// The gap before each code.
    gaps: Vec<Gap>,
    suffixes: Vec<u32>,
    /// One for each of `suffixes`.
    lengths: Vec<Lengths>,
}

/// The lengths of a suffix, in letters, up to [`LONGEST`].
struct Lengths {
    /// The longest common prefix (LCP) with the suffix before it in the array, or [`LONGEST`] if they are equal.
    shared: u8,
    /// How far it is to the end of the word.
    own: u8,
}

/// Patterns that fit `words` wholly, and `spliced` as far as short patterns can.
pub(super) fn patterns(words: &[Word], spliced: Vec<Word>) -> Vec<Pattern> {
    let mut corpus = Corpus::new(words.iter().chain(&spliced));
    drop(spliced);
    let mut patterns = Vec::new();
    for value in 1..=TOP_VALUE {
        for least in THRESHOLDS {
            corpus.cover(value, least, &mut patterns);
        }
    }
    let mut gaps = corpus.gaps.into_iter();
    for Word { codes, .. } in words {
        for (gap, kind) in gaps.by_ref().take(codes.len() + 1).enumerate() {
            if matches!(kind, Gap::Missed | Gap::Spurious) {
                let value = TOP_VALUE + 1 + u8::from(kind == Gap::Missed);
                patterns.push(Pattern { codes: codes.clone(), gap, value });
            }
        }
    }
    patterns
}

impl Corpus {
    fn new<'a>(words: impl Iterator<Item = &'a Word>) -> Self {
        let mut codes = Vec::new();
        let mut gaps = Vec::new();
        for word in words {
            let kind = |is_break| if is_break { Gap::Missed } else { Gap::Whole };
            codes.extend(word.codes.iter().chain([&END_CODE]));
            gaps.extend(
                word.breaks.iter().chain([&None]).map(|label| label.map_or(Gap::Free, kind)),
            );
        }
        gaps.extend([Gap::Free; LONGEST]);
        let string =
            |at: usize| codes[at..].iter().take(LONGEST).take_while(|&&code| code != END_CODE);
        // The letters are packed from the top bit down, so numbers compare as their strings do.
        let key = |at: usize| {
            let shifts = (0..LONGEST as u32).rev().map(|place| place * Code::BITS);
            string(at).zip(shifts).fold(0, |key, (&code, shift)| key | u128::from(code) << shift)
        };
        let matters =
            |at: usize| gaps[at..=at + string(at).count()].iter().any(|&gap| gap != Gap::Free);
        let starts =
            (0..codes.len()).into_par_iter().filter(|&at| codes[at] != END_CODE && matters(at));
        let mut keyed: Vec<_> = starts.map(|at| (key(at).to_be_bytes(), at as u32)).collect();
        keyed.par_sort_unstable_by_key(|&(key, _)| u128::from_be_bytes(key));
        let mut last = 0;
        let lengths = Vec::from_iter(keyed.iter().map(|&(key, _)| {
            let key = u128::from_be_bytes(key);
            let shared = ((last ^ key).leading_zeros() / Code::BITS) as u8;
            last = key;
            Lengths { shared, own: LONGEST as u8 - (key.trailing_zeros() / Code::BITS) as u8 }
        }));
        Self { suffixes: keyed.iter().map(|&(_, at)| at).collect(), codes, gaps, lengths }
    }

    /// Takes patterns with `value` from the candidates that gain at least `least`.
    fn cover(&mut self, value: u8, least: u32, patterns: &mut Vec<Pattern>) {
        let adds = value % 2 == 1;
        let mut queue = BinaryHeap::from(self.candidates(adds, least));
        // Lazy greedy choice: a score in the queue may be stale, so it is counted again, and the candidate goes
        // back if it has fallen. A score can also rise, so this only approximates the best-first order.
        while let Some(candidate) = queue.pop() {
            let starts = &self.suffixes[candidate.first as usize..candidate.end as usize];
            let places = starts.iter().map(|&at| at as usize + usize::from(candidate.gap));
            let mut counts = Counts::default();
            places.clone().for_each(|at| counts[self.gaps[at] as usize] += 1);
            match candidate.scored(counts, adds, least) {
                None => {}
                Some(now) if now.score < candidate.score => queue.push(now),
                Some(_) => {
                    places.for_each(|at| self.gaps[at] = self.gaps[at].with_break(adds));
                    let codes =
                        self.codes[starts[0] as usize..][..candidate.length.into()].to_vec();
                    patterns.push(Pattern { codes, gap: candidate.gap.into(), value });
                }
            }
        }
    }

    /// The candidates that mend at least `least` gaps more than they spoil.
    fn candidates(&self, adds: bool, least: u32) -> Vec<Candidate> {
        // Gathered once, so that the counting reads memory in order.
        let window = |&at: &u32| std::array::from_fn(|gap| self.gaps[at as usize + gap]);
        let windows: Vec<[Gap; LONGEST + 1]> = self.suffixes.par_iter().map(window).collect();
        let of_length = |length: u8| {
            let mut found = Vec::new();
            let wrong = if adds { Gap::Missed } else { Gap::Spurious };
            for range in self.strings(length) {
                let first = range.start as u32;
                let end = range.end as u32;
                let windows = &windows[range];
                for gap in 0..=length {
                    let kinds = || windows.iter().map(|window| window[usize::from(gap)]);
                    if windows.len() >= least as usize && kinds().any(|kind| kind == wrong) {
                        let mut counts = Counts::default();
                        kinds().for_each(|kind| counts[kind as usize] += 1);
                        found.extend(
                            Candidate { score: 0, first, end, length, gap }
                                .scored(counts, adds, least),
                        );
                    }
                }
            }
            found
        };
        (1..=LONGEST as u8).into_par_iter().flat_map_iter(of_length).collect()
    }

    /// The suffixes that begin with each string of `length` letters.
    fn strings(&self, length: u8) -> impl Iterator<Item = Range<usize>> {
        let mut end = 0;
        self.lengths.chunk_by(move |_, next| next.shared >= length).filter_map(move |run| {
            end += run.len();
            (run[0].own >= length).then(|| end - run.len()..end)
        })
    }
}

impl Gap {
    fn with_break(self, has_break: bool) -> Self {
        match (self, has_break) {
            (Self::Free, _) => Self::Free,
            (Self::Found | Self::Missed, true) => Self::Found,
            (Self::Found | Self::Missed, false) => Self::Missed,
            (Self::Spurious | Self::Whole, true) => Self::Spurious,
            (Self::Spurious | Self::Whole, false) => Self::Whole,
        }
    }
}

impl Candidate {
    /// This candidate with its score, unless it gains less than `least`. Among like gains, the better
    /// candidate agrees with more right gaps, and is longer.
    fn scored(
        self,
        [_, found, missed, spurious, whole]: Counts,
        adds: bool,
        least: u32,
    ) -> Option<Self> {
        let [mends, spoils, agrees, disagrees] =
            if adds { [missed, whole, found, spurious] } else { [spurious, found, whole, missed] };
        let gain = f64::from(mends.checked_sub(spoils).filter(|&gain| gain >= least)?);
        let support = f64::from(agrees).ln_1p() - f64::from(disagrees);
        Some(Self {
            score: (100.0 * gain + 30.0 * support + 5.0 * f64::from(self.length)) as i64,
            ..self
        })
    }
}
