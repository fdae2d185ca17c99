//! Nearest neighbours as features: the accents of the known words that begin or end as a word does.
//!
//! A word with the same beginning often has the same root, and one with the same ending the same suffix.
//! The model learns how far to trust each, from how the two words differ.
//!
//! The known words are sorted forwards and backwards. The longest common prefixes of a key are beside its
//! place in a sorted list, so a search is one bisection and a look at a few entries.

use osnova_text::wire;

use super::spelling::{Spelling, hash};

/// How many relatives are taken for the beginning, and how many for the ending.
const TAKEN: usize = 4;
/// A relative must share so many letters, the edge included.
const MIN_SHARED: usize = 4;

/// Where a word's accent is, and which it is.
#[derive(Clone, Copy)]
pub(super) struct Accent {
    pub(super) syllable: usize,
    /// An index among the language's accents.
    pub(super) kind: usize,
}

/// A word that was learned from.
pub(super) struct Known {
    pub(super) letters: Vec<u8>,
    pub(super) answer: Accent,
    /// For each syllable, whether it has a mark.
    pub(super) marked: Vec<bool>,
}

pub(super) struct Relatives {
    pub(super) known: Vec<Known>,
    /// The letters of each known word with its index, sorted: forwards on side 0, and backwards on side 1.
    sorted: [Vec<(Vec<u8>, usize)>; 2],
}

fn key(letters: &[u8], side: usize) -> Vec<u8> {
    if side == 0 { letters.to_vec() } else { letters.iter().rev().copied().collect() }
}

impl Relatives {
    pub(super) fn new(known: Vec<Known>) -> Self {
        let sorted = [0, 1].map(|side| {
            let mut keys = Vec::from_iter(known.iter().map(|one| key(&one.letters, side)).zip(0..));
            keys.sort_unstable();
            keys
        });
        Self { known, sorted }
    }

    /// The nearest known words, each with how many letters it shares. The word itself is left out, or else
    /// training would learn only to copy it.
    fn nearest(&self, letters: &[u8], side: usize) -> impl Iterator<Item = (usize, &Known)> {
        let own = key(letters, side);
        let sorted = &self.sorted[side];
        let place = sorted.partition_point(|(other, _)| *other < own);
        let around = &sorted[place.saturating_sub(TAKEN + 2)..sorted.len().min(place + TAKEN + 2)];
        let shared = |other: &[u8]| other.iter().zip(&own).take_while(|(a, b)| a == b).count();
        let others = around.iter().filter(|(other, _)| *other != own);
        let mut found =
            Vec::from_iter(others.map(|(other, index)| (shared(other), &self.known[*index])));
        found.sort_by_key(|(shared, other)| {
            (usize::MAX - shared, other.letters.len().abs_diff(own.len()))
        });
        found.into_iter().take(TAKEN).filter(|&(shared, _)| shared >= MIN_SHARED)
    }

    pub(super) fn add_features(
        &self,
        Spelling { letters, nuclei, .. }: &Spelling,
        syllable: usize,
        all: &mut Vec<u32>,
    ) {
        let end = letters.len();
        let to_come = nuclei.len() - syllable;
        let is_first = usize::from(syllable == 0);
        for side in [0, 1] {
            for (rank, (shared, Known { letters: other, answer, marked })) in
                self.nearest(letters, side).enumerate()
            {
                // The relative's syllable that answers to this one, and how far past it the two agree.
                let twin = if side == 0 {
                    syllable as isize
                } else {
                    marked.len() as isize - to_come as isize
                };
                let reach = (shared + 1)
                    .saturating_sub(if side == 0 {
                        nuclei[syllable]
                    } else {
                        end - 1 - nuclei[syllable]
                    })
                    .min(6);
                let covers = reach > 1;
                let twin_is_first = usize::from(twin == 0);
                let is_marked = covers && marked.get(twin as usize) == Some(&true);
                let says = [
                    side,
                    ((answer.syllable as isize - twin).clamp(-2, 2) + 2) as usize,
                    answer.kind,
                    usize::from(is_marked),
                ];
                let mut add = |kind: &[usize], text: &[&[u8]]| {
                    all.push(hash(&[kind, &says].concat(), &text.join(&0)))
                };
                let rests = [end - shared, other.len() - shared];
                add(&[40, rank.min(1), reach, is_first, twin_is_first], &[]);
                add(
                    &[
                        41,
                        rank.min(1),
                        usize::from(reach > 2),
                        shared.min(8),
                        rests[0].min(4),
                        rests[1].min(4),
                    ],
                    &[],
                );
                if !covers {
                    continue;
                }
                add(
                    &[
                        42,
                        is_first,
                        twin_is_first,
                        to_come.min(4),
                        (marked.len() as isize - twin).clamp(0, 4) as usize,
                    ],
                    &[],
                );
                for length in 2..=4.min(end).min(other.len()) {
                    add(&[43, is_first, to_come], &[&letters[end - length..]]);
                    if side == 0 {
                        add(&[44], &[&letters[end - length..], &other[other.len() - length..]]);
                    }
                }
                if side == 0 {
                    add(&[45], &[&letters[shared..], &other[shared..]]);
                } else {
                    add(&[45], &[&letters[..rests[0]], &other[..rests[1]]]);
                    add(&[46, twin_is_first], &[&letters[..rests[0]]]);
                }
            }
        }
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        wire::push_number(out, self.known.len());
        for Known { letters, answer, marked } in &self.known {
            [letters.len(), marked.len(), answer.syllable, answer.kind]
                .into_iter()
                .for_each(|number| wire::push_number(out, number));
            out.extend(letters.iter().copied().chain(marked.iter().map(|&is| u8::from(is))));
        }
    }

    pub(super) fn read(input: &mut &[u8]) -> Option<Self> {
        let count = wire::take_number(input)?;
        let mut one = || {
            let [letters, syllables, accented, accent] =
                [(); 4].map(|()| wire::take_number(input).filter(|&number| number < 256));
            let letters = input.split_off(..letters?)?.to_vec();
            let marked = input.split_off(..syllables?)?.iter().map(|&byte| byte != 0).collect();
            Some(Known { letters, answer: Accent { syllable: accented?, kind: accent? }, marked })
        };
        (0..count).map(|_| one()).collect::<Option<_>>().map(Self::new)
    }
}
