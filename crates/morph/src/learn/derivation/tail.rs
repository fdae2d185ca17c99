//! Editing the end of a word: a cut, then sound changes, then a suffix.
//!
//! Many tails lead from a word to its derivative. *Beograd* gives *Beograđanin* by cutting *d* and adding
//! *đanin*, or by a sound change from *d* to *đ* and adding *anin*; the second also serves other consonants.
//! [`Chains::tails`] lists the tails of each word, and [`cover`] picks few that serve all the words.
//!
//! # Cost
//!
//! Each word is tried with a few cuts and with every chain. There are exponentially many chains, so those of
//! two changes or more are added only while all stay within [`MAX_CHAINS`].

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;
use std::sync::Arc;

use indexmap::IndexMap;
use osnova_fsm::Rewrite;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::join::{insert, times};
use super::{Spelling, common_prefix};
use crate::SoundChanges;
use crate::edit::{Command, Operator};

/// With many sound changes, only the shorter chains are tried.
const MAX_CHAINS: usize = 800;
/// How far before the end of a stem a sound change is expected to act.
const REACH: usize = 3;
/// A sound change is sought inside so many of the commonest suffixes, on so many words each.
const CHANGING_SUFFIXES: usize = 4;
const MAX_TRIED_WORDS: usize = 200;

/// The chains of sound changes that are tried: each takes some, in the order of their definitions.
#[derive(Debug)]
pub(super) struct Chains {
    changes: Vec<Arc<Rewrite>>,
    /// The chains as a trie. Chain 0 is empty, and chain `n` ends with `steps[n - 1]`.
    steps: Vec<Step>,
}

/// The last step of a chain.
#[derive(Clone, Copy, Debug)]
struct Step {
    /// The chain before this step. It has a lower number, so one pass in order can run all chains.
    before: usize,
    change: usize,
}

/// What follows a stem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Suffix<S> {
    pub(super) text: S,
    /// A sound change that acts after so many of its bytes, as in `sk<Merging>i`.
    pub(super) change: Option<(usize, usize)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Tail<'a> {
    pub(super) cut: &'a str,
    pub(super) chain: usize,
    pub(super) suffix: Suffix<&'a str>,
}

impl Chains {
    pub(super) fn new(sounds: &SoundChanges, max_length: usize) -> Self {
        let changes = sounds.all().to_vec();
        let mut steps = Vec::<Step>::new();
        let mut longest = 0..1_usize;
        for length in 0..max_length {
            let longer = longest.clone().flat_map(|chain| {
                let first = chain.checked_sub(1).map_or(0, |step| steps[step].change + 1);
                (first..changes.len()).map(move |change| Step { before: chain, change })
            });
            let longer = Vec::from_iter(longer);
            if length > 0 && steps.len() + longer.len() > MAX_CHAINS {
                break;
            }
            longest = longest.end..longest.end + longer.len();
            steps.extend(longer);
        }
        Self { changes, steps }
    }

    /// The stem that `cut` and `chain` make of `word`, if they fit it.
    pub(super) fn stem(&self, word: &str, cut: &str, chain: usize) -> Option<String> {
        match chain.checked_sub(1).map(|step| self.steps[step]) {
            Some(Step { before, change }) => {
                self.changes[change].apply(&self.stem(word, cut, before)?)
            }
            None => word.strip_suffix(cut).filter(|stem| !stem.is_empty()).map(str::to_owned),
        }
    }

    pub(super) fn attach(&self, stem: &str, suffix: Suffix<&str>) -> Option<String> {
        let Some((at, change)) = suffix.change else { return Some([stem, suffix.text].concat()) };
        Some(self.changes[change].apply(&[stem, &suffix.text[..at]].concat())? + &suffix.text[at..])
    }

    /// For each word and its derivative, all the tails that lead from the one to the other.
    pub(super) fn tails<'a>(&self, pairs: &[(&'a str, &'a str)]) -> Vec<Vec<Tail<'a>>> {
        let changing = self.changing_suffixes(pairs);
        let tails = |&(word, derivative): &(&'a str, &'a str)| {
            let mut tails = Vec::new();
            let kept = common_prefix(word, derivative);
            // The suffix may begin a letter early, as in Austrij-anac.
            let early = word[..kept].char_indices().next_back().map(|(at, _)| at);
            let ends = word[kept..].char_indices().map(|(at, _)| kept + at).chain([word.len()]);
            for end in early.into_iter().chain(ends.take(REACH + 2)) {
                for (stem, chains) in self.stems(&word[..end]) {
                    let plain =
                        derivative.strip_prefix(&*stem).map(|text| Suffix { text, change: None });
                    let is_near = stem[common_prefix(&stem, derivative)..].chars().count() < REACH;
                    let gives = |suffix: &Suffix<&str>| {
                        is_near && self.attach(&stem, *suffix).as_deref() == Some(derivative)
                    };
                    for suffix in plain.into_iter().chain(changing.iter().copied().filter(gives)) {
                        tails.extend(chains.iter().map(|&chain| Tail {
                            cut: &word[end..],
                            chain,
                            suffix,
                        }));
                    }
                }
            }
            tails
        };
        pairs.par_iter().map(tails).collect()
    }

    /// The commonest suffixes, each with the sound change inside it that explains the most other derivatives.
    fn changing_suffixes<'a>(&self, pairs: &[(&'a str, &'a str)]) -> Vec<Suffix<&'a str>> {
        let mut counts = IndexMap::<_, usize>::new();
        for (word, derivative) in pairs {
            *counts.entry(&derivative[common_prefix(word, derivative)..]).or_default() += 1;
        }
        counts.sort_by(|_, a, _, b| b.cmp(a));
        let best = |text: &'a str| {
            let others = pairs.iter().filter(|(word, derivative)| {
                derivative[common_prefix(word, derivative)..] != *text
            });
            let others = Vec::from_iter(others.take(MAX_TRIED_WORDS));
            let explained = |suffix: Suffix<&str>, rest: &str| {
                let gives = |&&&(word, derivative): &&&(&str, &str)| {
                    let is_changed = |stem: &str| {
                        // A change that adds letters would only spell a longer suffix in an odd way.
                        derivative.chars().count() <= stem.chars().chain(text.chars()).count()
                            && derivative.strip_prefix(stem) != Some(text)
                            && self.attach(stem, suffix).as_deref() == Some(derivative)
                    };
                    let shorter = &word[..word.floor_char_boundary(word.len().saturating_sub(1))];
                    derivative.ends_with(rest) && (is_changed(word) || is_changed(shorter))
                };
                others.iter().filter(gives).count()
            };
            let places = text
                .char_indices()
                .skip(1)
                .flat_map(|(at, _)| (0..self.changes.len()).map(move |change| (at, change)));
            let counted = places.map(|place| {
                let suffix = Suffix { text, change: Some(place) };
                (suffix, explained(suffix, &text[place.0..]))
            });
            counted
                .filter(|&(_, count)| count > 0)
                .max_by_key(|&(_, count)| count)
                .map(|(suffix, _)| suffix)
        };
        counts.into_keys().take(CHANGING_SUFFIXES).filter_map(best).collect()
    }

    /// What the chains make of `word`, each result with the chains that give it.
    fn stems(&self, word: &str) -> IndexMap<String, Vec<usize>, FxBuildHasher> {
        let mut stems = IndexMap::<_, _, FxBuildHasher>::from_iter([(word.to_owned(), vec![0])]);
        // Most changes leave a stem as it is, so many chains meet, and each change runs once on each stem.
        let mut by_chain = vec![Some(0)];
        let mut memo = FxHashMap::default();
        for &Step { before: chain, change } in &self.steps {
            let stem = by_chain[chain].and_then(|before: usize| {
                *memo.entry((before, change)).or_insert_with(|| {
                    let entry = stems.entry(self.changes[change].apply(&stems.keys()[before])?);
                    let index = entry.index();
                    entry.or_default();
                    Some(index)
                })
            });
            if let Some(stem) = stem {
                stems[stem].push(by_chain.len());
            }
            by_chain.push(stem);
        }
        stems
    }

    fn commands(&self, chain: usize) -> Vec<Command> {
        let Some(&Step { before, change }) = chain.checked_sub(1).map(|step| &self.steps[step])
        else {
            return Vec::new();
        };
        let mut commands = self.commands(before);
        commands.push(Command::Change(self.changes[change].clone()));
        commands
    }
}

impl Suffix<String> {
    pub(super) fn borrowed(&self) -> Suffix<&str> {
        Suffix { text: &self.text, change: self.change }
    }
}

impl<'a> Tail<'a> {
    /// The tail by Utvić (2008, 4.3.1, steps 1 to 4), which has no sound change.
    pub(super) fn plain(word: &'a str, derivative: &'a str, spelling: &Spelling) -> Self {
        let kept = spelling.common_prefix(word, derivative);
        let kept = if kept == word.len() { spelling.stem(word).len() } else { kept };
        Self {
            chain: 0,
            cut: &word[kept..],
            suffix: Suffix { text: &derivative[kept..], change: None },
        }
    }

    pub(super) fn commands(&self, chains: &Chains) -> Vec<Command> {
        let Suffix { text, change } = self.suffix;
        let (before, after) = text.split_at(change.map_or(0, |(at, _)| at));
        let mut commands = Vec::from_iter(times(Operator::Backspace, self.cut.chars().count()));
        commands.extend(chains.commands(self.chain));
        commands.extend(insert(before));
        commands.extend(change.map(|(_, change)| Command::Change(chains.changes[change].clone())));
        commands.extend(insert(after));
        commands
    }

    /// A key that is least for the plainest of the tails that serve the same words.
    pub(super) fn cost(&self) -> (bool, usize, usize, usize) {
        (self.suffix.change.is_some(), self.cut.chars().count(), self.chain, self.suffix.text.len())
    }
}

/// Greedy set cover: picks one of each item's options so that few classes are used. An option is a class,
/// its cost, and a value.
///
/// It keeps taking the class that serves the most of the remaining items. For n items, that uses at most
/// 1 + ln n times the fewest classes possible.
pub(super) fn cover<K: Eq + Hash, C: Ord + Copy, T: Copy>(
    items: impl Iterator<Item = impl Iterator<Item = (K, C, T)>>,
) -> Vec<Option<T>> {
    let mut classes = IndexMap::<K, (C, Vec<(usize, T)>), FxBuildHasher>::default();
    let mut chosen = Vec::new();
    for (item, options) in items.enumerate() {
        chosen.push(None);
        for (class, cost, value) in options {
            let (_, served) = classes.entry(class).or_insert((cost, Vec::new()));
            if served.last().is_none_or(|&(last, _)| last != item) {
                served.push((item, value));
            }
        }
    }
    let entry = |(index, (cost, served)): (usize, &(C, Vec<_>))| {
        (served.len(), served.len(), Reverse((*cost, index)))
    };
    let mut queue: BinaryHeap<_> = classes.values().enumerate().map(entry).collect();
    let mut taken = Vec::new();
    // Lazy evaluation: a class's count of remaining items only falls, so a count in the queue is an upper
    // bound. If the top one is still true, no other class can do better.
    while let Some((count, total, rank @ Reverse((_, index)))) = queue.pop() {
        let served = &classes[index].1;
        match served.iter().filter(|&&(item, _)| chosen[item].is_none()).count() {
            0 => {}
            left if left < count => queue.push((left, total, rank)),
            _ => {
                served.iter().for_each(|&(item, value)| chosen[item] = Some(value));
                taken.push(rank);
            }
        }
    }
    // An item that several of the taken classes serve ends in the cheapest.
    taken.sort_unstable();
    for Reverse((_, index)) in taken {
        classes[index].1.iter().for_each(|&(item, value)| chosen[item] = Some(value));
    }
    chosen
}
