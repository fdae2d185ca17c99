//! Multi-word entries: a trie over tokens, built lazily from the sequences that the text has.
//!
//! A node is a [`Phrase`], a sequence of tokens with which some entry begins. An edge is found in the
//! dictionaries the first time that the text takes it, and is remembered even if it leads nowhere.
//!
//! In a real dictionary most common words begin some entry, so every token would cost a probe. So each
//! phrase has a Bloom filter, of 64 bits and one hash function, of the first two characters of the
//! tokens that may follow it. With the entry `New York`, the filter of `New` has the bit for `Yo`, and
//! `New car` is most likely dropped by one bitwise AND.
//!
//! # Guarantee
//!
//! The filter may pass a token that leads nowhere, and never stops one that continues an entry:
//! [`signature`] sets a bit for each spelling that the look-up itself would try.

use osnova_text::{Alphabet, equivalent_spellings};
use rustc_hash::FxHashMap;

use super::lexicon::Cursor;
use super::{Class, Classify, Lexicon, Unit};

/// A sequence of tokens that some entry begins with.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Phrase {
    /// The [`signature`]s of the tokens that may follow; zero if none may.
    pub(super) followers: u64,
    /// The phrase's index in [`Phrases::prefixes`], if it has followers.
    pub(super) prefix: u32,
}

/// What one more token makes of a phrase.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extension {
    pub(super) phrase: Phrase,
    /// Set if the longer sequence is an entry.
    pub(super) class: Option<Class>,
}

/// The token after a phrase.
#[derive(Clone, Copy)]
pub(super) struct Next<'a> {
    pub(super) word: u32,
    pub(super) spelling: &'a str,
    pub(super) after_space: bool,
}

struct Prefix {
    spelling: String,
    cursors: Vec<Cursor>,
}

pub(super) struct Phrases<'a> {
    lexicon: &'a Lexicon,
    prefixes: Vec<Prefix>,
    /// The trie's edges: from a [`step`] to an index in `extensions`. Index 0 is the dead end, as most are.
    steps: FxHashMap<(u32, u32), u32>,
    extensions: Vec<Extension>,
    pub(super) bytes: usize,
}

impl<'a> Phrases<'a> {
    pub(super) fn new(lexicon: &'a Lexicon) -> Self {
        let extensions = vec![Extension::default()];
        Self { lexicon, prefixes: Vec::new(), steps: FxHashMap::default(), extensions, bytes: 0 }
    }

    /// The phrase for text that has led to `cursors`.
    pub(super) fn add(&mut self, spelling: &str, mut cursors: Vec<Cursor>) -> Phrase {
        let mut followers = 0;
        cursors.retain(|cursor| {
            let more = self.followers(cursor);
            followers |= more;
            more != 0
        });
        let prefix = self.prefixes.len() as u32;
        if followers != 0 {
            cursors.shrink_to_fit();
            self.bytes += 2 * size_of::<Prefix>()
                + (cursors.len() + 1) * (size_of::<Cursor>() + spelling.len() + 16);
            self.prefixes.push(Prefix { spelling: spelling.to_owned(), cursors });
        }
        Phrase { followers, prefix }
    }

    /// Whether it is known that no entry goes on from `phrase` with `word`.
    #[inline]
    pub(super) fn is_dead_end(&self, phrase: Phrase, word: u32, after_space: bool) -> bool {
        self.steps.get(&step(phrase, word, after_space)) == Some(&0)
    }

    /// What `next` makes of `phrase`, which must have followers.
    #[inline]
    pub(super) fn extend(
        &mut self,
        phrase: Phrase,
        next: Next<'_>,
        classifier: &mut impl Classify,
    ) -> Extension {
        let key = step(phrase, next.word, next.after_space);
        let place = self.steps.get(&key).copied().unwrap_or_else(|| {
            let extension = self.look_up(phrase, next, classifier);
            let mut place = 0;
            if extension.class.is_some() || extension.phrase.followers != 0 {
                place = self.extensions.len() as u32;
                self.extensions.push(extension);
                self.bytes += 2 * size_of::<Extension>();
            }
            self.bytes += 2 * size_of_val(&(key, place));
            self.steps.insert(key, place);
            place
        });
        self.extensions[place as usize]
    }

    #[inline(never)]
    fn look_up(
        &mut self,
        phrase: Phrase,
        next: Next<'_>,
        classifier: &mut impl Classify,
    ) -> Extension {
        let prefix = &self.prefixes[phrase.prefix as usize];
        let added = [if next.after_space { " " } else { "" }, next.spelling].concat();
        let cursors = self.lexicon.advance(&prefix.cursors, &added);
        if cursors.is_empty() {
            return Extension::default();
        }
        let spelling = prefix.spelling.clone() + &added;
        let entries = self.lexicon.entries(&cursors);
        let unit = Unit::new(None, &spelling, &entries);
        let class = (!entries.is_empty()).then(|| classifier.classify(&unit));
        Extension { phrase: self.add(&spelling, cursors), class }
    }

    /// The Bloom filter of the tokens with which some form goes on from `cursor`.
    fn followers(&self, cursor: &Cursor) -> u64 {
        let tokenizer = osnova_text::Tokenizer { alphabet: self.lexicon.alphabet(), tagged: false };
        let (dictionary, node) = self.lexicon.position(cursor);
        let mut followers = 0;
        let mut token_begins = |first: char, node| {
            let mut may_end = !tokenizer.alphabet.is_letter(first) || dictionary.ends_form(node);
            dictionary.for_each_step(node, &mut |second, _| {
                if tokenizer.continues_word(second) {
                    followers |= bit(first, Some(second));
                } else {
                    may_end = true;
                }
            });
            followers |= if may_end { bit(first, None) } else { 0 };
        };
        let in_word = cursor.form.ends_with(|c| tokenizer.alphabet.is_letter(c));
        dictionary.for_each_step(node, &mut |c, next| match c {
            ' ' => dictionary.for_each_step(next, &mut token_begins),
            _ if in_word && tokenizer.continues_word(c) => {}
            _ => token_begins(c, next),
        });
        followers
    }
}

/// The key of an edge: the phrase, and the next word with one bit for a space before it.
#[inline]
fn step(phrase: Phrase, word: u32, after_space: bool) -> (u32, u32) {
    (phrase.prefix, word << 1 | u32::from(after_space))
}

/// A bit for each way in which a dictionary may spell the first two characters of `token`.
pub(super) fn signature(token: &str, alphabet: &Alphabet) -> u64 {
    let mut bits = 0;
    for spelling in equivalent_spellings(token) {
        let mut chars = spelling.chars();
        let first = chars.next();
        let second = chars.next();
        for first in first.into_iter().flat_map(|c| alphabet.readings(c)) {
            bits |= match second {
                Some(second) => {
                    alphabet.readings(second).fold(0, |bits, c| bits | bit(first, Some(c)))
                }
                None => bit(first, None),
            };
        }
    }
    bits
}

/// The filter's bit for a token that begins with these characters, by Fibonacci hashing.
fn bit(first: char, second: Option<char>) -> u64 {
    let pair = u64::from(first) << 21 | second.map_or(0, u64::from);
    1 << (pair.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 58)
}
