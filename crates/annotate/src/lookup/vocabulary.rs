//! Interning: each distinct token that one thread has met gets a number, and is looked up only then.

use osnova_text::TokenKind;
use rustc_hash::FxHashMap;

use super::lexicon::Cursor;
use super::phrases::{Phrase, Phrases, signature};
use super::runs;
use super::short_runs::ShortRuns;
use super::{Class, Classify, Lexicon, Unit};

/// What is known of one spelling.
#[derive(Clone, Copy, Debug)]
pub(super) struct Word {
    /// The token as the beginning of multi-word entries.
    pub(super) phrase: Phrase,
    /// The token as a later part of multi-word entries: see [`signature`].
    pub(super) signature: u64,
    pub(super) class: Class,
}

pub(super) struct Vocabulary<'a> {
    lexicon: &'a Lexicon,
    roots: Vec<Cursor>,
    /// Whether a run that spells a known token is that token, whatever surrounds it. Not so if the
    /// alphabet counts a digit or a hyphen as a letter.
    trusts_runs: bool,
    pub(super) short: ShortRuns,
    /// The words that `short` does not hold, by spelling.
    others: FxHashMap<Box<str>, u32>,
    pub(super) words: Vec<Word>,
    pub(super) phrases: Phrases<'a>,
    bytes: usize,
}

impl<'a> Vocabulary<'a> {
    pub(super) fn new(lexicon: &'a Lexicon, needs_entries: bool) -> Self {
        let is_odd_letter =
            |byte| !runs::is_wordlike(byte) && lexicon.alphabet().is_letter(char::from(byte));
        Self {
            lexicon,
            roots: if needs_entries { lexicon.roots() } else { Vec::new() },
            trusts_runs: !(0..0x80).any(is_odd_letter),
            short: ShortRuns::new(),
            others: FxHashMap::default(),
            words: Vec::new(),
            phrases: Phrases::new(lexicon),
            bytes: 0,
        }
    }

    /// Roughly how much memory it holds.
    pub(super) fn bytes(&self) -> usize {
        self.bytes + self.phrases.bytes
    }

    /// The word that a long run is known to be.
    pub(super) fn long_run(&self, run: &str) -> Option<u32> {
        self.others.get(run).copied().filter(|_| self.trusts_runs)
    }

    /// The word for `token`, which is looked up if it is new.
    pub(super) fn intern(
        &mut self,
        kind: TokenKind,
        token: &str,
        classifier: &mut impl Classify,
    ) -> u32 {
        // A brace is a token in one place, and opens a tag in another.
        let key = runs::key_of(token).filter(|_| self.trusts_runs && token != "{");
        if let Some(known) =
            key.map_or_else(|| self.others.get(token).copied(), |key| self.short.get(&key))
        {
            return known;
        }
        let word = self.look_up(kind, token, classifier);
        let index = self.words.len() as u32;
        self.words.push(word);
        self.bytes +=
            2 * size_of::<Word>() + ShortRuns::WORD_BYTES + key.map_or(token.len() + 64, |_| 0);
        self.short.push(key);
        if key.is_none() {
            self.others.insert(token.into(), index);
        }
        index
    }

    fn look_up(&mut self, kind: TokenKind, token: &str, classifier: &mut impl Classify) -> Word {
        let is_plain = matches!(kind, TokenKind::Word | TokenKind::Symbol);
        let cursors = self.lexicon.advance(if is_plain { &self.roots } else { &[] }, token);
        let entries = self.lexicon.entries_of_token(kind, token, &cursors);
        Word {
            class: classifier.classify(&Unit::new(Some(kind), token, &entries)),
            signature: if is_plain { signature(token, self.lexicon.alphabet()) } else { 0 },
            phrase: self.phrases.add(token, cursors),
        }
    }
}
