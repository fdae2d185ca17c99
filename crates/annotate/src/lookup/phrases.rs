//! Multi-word entries: a trie over words, built lazily from the sequences that the text has.
//!
//! A node is a *phrase*, a sequence of tokens with which some entry begins. An edge is found in the
//! dictionaries the first time that the text takes it, and is remembered even if it leads nowhere.
//!
//! In a real dictionary most common words begin some entry, so every token would cost a probe in every
//! pass. Two filters run once, when a token is cut, and mark the few pairs that do begin one:
//!
//! 1. Each word has a Bloom filter, of 64 bits and one hash function, of the first two characters of
//!    the tokens that may follow it. With the entry `New York`, the filter of `New` has the bit for
//!    `Yo`, and `New car` is most likely dropped by one bitwise AND.
//! 2. A direct-mapped cache holds the pairs that got through and led nowhere, such as `New Yorkshire`.
//!
//! # Guarantee
//!
//! A filter may pass a token that leads nowhere, and never stops one that continues an entry:
//! [`signature`] sets a bit for each spelling that the look-up itself would try.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use osnova_text::{Alphabet, TokenKind, Tokenizer, equivalent_spellings};
use rustc_hash::FxHashMap;

use super::Lexicon;
use super::walk::Cursor;
use crate::pool::{Lent, Pool};
use crate::vocabulary::{Column, Token, Vocabulary, WordId};

/// The cache of dead pairs has 2 to this power of cells.
const DEAD_PAIR_BITS: u32 = 18;

/// A thread forgets its trie at this size.
const MAX_TRIE_BYTES: usize = 12 * 1024 * 1024;

/// The bit that is set in every filter and signature that has been worked out. No token has it.
const KNOWN: u64 = 1;

/// What is known of the phrases over one vocabulary.
#[derive(Default)]
pub(super) struct PhraseTables {
    /// For each word, its Bloom filter and its [`signature`].
    filters: Column<[AtomicU64; 2]>,
    dead_pairs: OnceLock<Box<[AtomicU64]>>,
    tries: Pool<Trie>,
}

/// A node of the trie: a word's number, or [`LONGER`] and a count.
type Phrase = u32;
const LONGER: Phrase = 1 << 30;

/// A phrase, the next word, and one bit for a space between them.
type Edge = u64;

#[derive(Default)]
struct Trie {
    /// Where each phrase has led in the dictionaries.
    places: FxHashMap<Phrase, Place>,
    edges: FxHashMap<Edge, Extension>,
    bytes: usize,
}

struct Place {
    spelling: String,
    cursors: Vec<Cursor>,
}

/// What one more token makes of a phrase.
#[derive(Clone, Copy, Default)]
struct Extension {
    /// The Bloom filter of the tokens that may follow; zero if none may.
    followers: u64,
    /// The longer phrase, if it has followers.
    phrase: Phrase,
    /// The longer sequence as a word, if it is an entry.
    entry: Option<WordId>,
}

impl Extension {
    fn is_dead_end(self) -> bool {
        self.followers == 0 && self.entry.is_none()
    }
}

/// One thread's access to the phrases of a lexicon, for the words that the vocabulary has now.
pub(super) struct PhraseFinder<'a> {
    lexicon: &'a Lexicon,
    vocabulary: &'a Vocabulary,
    tables: &'a PhraseTables,
    filters: Arc<[[AtomicU64; 2]]>,
    trie: Lent<'a, Trie>,
}

impl<'a> PhraseFinder<'a> {
    pub(super) fn new(
        lexicon: &'a Lexicon,
        vocabulary: &'a Vocabulary,
        tables: &'a PhraseTables,
    ) -> Self {
        let mut trie = tables.tries.lend(Trie::default);
        if trie.bytes > MAX_TRIE_BYTES {
            *trie = Trie::default();
        }
        Self { lexicon, vocabulary, tables, filters: tables.filters.cells(vocabulary), trie }
    }

    /// Sets [`Token::BEGINS_PHRASE`] on each of `tokens` that begins a phrase with the next of them.
    pub(super) fn mark(&mut self, tokens: &mut [Token]) {
        const BATCH: usize = 256;
        // Whether a pair passes is too hard to predict, so the filters do not branch on it. Each writes
        // every candidate, and advances `count` only past one that it keeps.
        let mut candidates = [0u32; BATCH + 1];
        let mut followers = 0;
        for batch_start in (0..tokens.len()).step_by(BATCH) {
            let mut count = 0;
            let batch = batch_start..tokens.len().min(batch_start + BATCH);
            for (second, token) in batch.clone().zip(&tokens[batch]) {
                let [own_followers, signature] = self.filters_of(token.word());
                candidates[count] = second as u32;
                count += usize::from(followers & signature != 0);
                followers = own_followers;
            }
            if count == 0 {
                continue;
            }
            let tables = self.tables;
            let dead_pairs = tables
                .dead_pairs
                .get_or_init(|| (0..1 << DEAD_PAIR_BITS).map(|_| AtomicU64::new(0)).collect());
            let cell =
                |edge: Edge| &dead_pairs[(fibonacci_hash(edge) >> (64 - DEAD_PAIR_BITS)) as usize];
            let edge_into = |tokens: &[Token], second: u32| {
                let pair = [tokens[second as usize - 1], tokens[second as usize]];
                edge(pair[0].word(), pair)
            };
            let mut alive = 0;
            for index in 0..count {
                let edge = edge_into(tokens, candidates[index]);
                candidates[alive] = candidates[index];
                alive += usize::from(cell(edge).load(Relaxed) != edge);
            }
            for &second in &candidates[..alive] {
                let edge = edge_into(tokens, second);
                if self.extend(edge).is_dead_end() {
                    cell(edge).store(edge, Relaxed);
                } else {
                    tokens[second as usize - 1].set(Token::BEGINS_PHRASE, true);
                }
            }
        }
    }

    /// Visits the entries with which `tokens` begin, shortest first: the index of the last token, and the word.
    #[inline]
    pub(super) fn for_each_entry(
        &mut self,
        tokens: &[Token],
        mut visit: impl FnMut(usize, WordId),
    ) {
        let mut phrase = tokens[0].word();
        for (last, pair) in (1..).zip(tokens.windows(2)) {
            let extension = self.extend(edge(phrase, [pair[0], pair[1]]));
            if let Some(word) = extension.entry {
                visit(last, word);
            }
            let goes_on = |next: &Token| extension.followers & self.filters_of(next.word())[1] != 0;
            if extension.followers == 0 || !tokens.get(last + 1).is_some_and(goes_on) {
                return;
            }
            phrase = extension.phrase;
        }
    }

    /// The Bloom filter of `word`, and its signature.
    #[inline]
    fn filters_of(&self, word: WordId) -> [u64; 2] {
        let [followers, signature] =
            self.filters[word as usize].each_ref().map(|part| part.load(Relaxed));
        if followers & signature & KNOWN == 0 {
            return self.look_up_word(word);
        }
        [followers ^ KNOWN, signature]
    }

    #[cold]
    fn look_up_word(&self, word: WordId) -> [u64; 2] {
        let known = self.vocabulary.word(word);
        let mut filters = [0, 0];
        if matches!(known.kind, Some(TokenKind::Word | TokenKind::Symbol)) {
            let mut cursors = self.lexicon.cursors_of(known);
            // The entries will be asked for soon, and the walk is most of their cost.
            if !self.lexicon.is_partial {
                self.lexicon.entries_after(self.vocabulary, known, &cursors);
            }
            let signature = signature(&known.spelling, self.lexicon.alphabet());
            filters = [self.keep_continued(&mut cursors), signature];
        }
        for (cell, filter) in self.filters[word as usize].iter().zip(filters) {
            cell.store(filter | KNOWN, Relaxed);
        }
        filters
    }

    #[inline]
    fn extend(&mut self, edge: Edge) -> Extension {
        self.trie.edges.get(&edge).copied().unwrap_or_else(|| self.look_up_edge(edge))
    }

    #[inline(never)]
    fn look_up_edge(&mut self, edge: Edge) -> Extension {
        let Self { lexicon, vocabulary, .. } = *self;
        let phrase = (edge >> 32) as Phrase;
        let next = vocabulary.word(edge as u32 >> 1);
        let gap = if edge & 1 == 1 { " " } else { "" };
        let Trie { places, bytes, .. } = &mut *self.trie;
        let place = places.entry(phrase).or_insert_with(|| {
            let word = vocabulary.word(phrase);
            Place::new(word.spelling.to_string(), lexicon.cursors_of(word), bytes)
        });
        let added = [gap, &next.spelling].concat();
        let mut cursors = lexicon.advance(&place.cursors, &added);
        let mut extension = Extension::default();
        if !cursors.is_empty() {
            let spelling = [place.spelling.as_str(), &added].concat();
            if !lexicon.best_entries(&cursors).0.is_empty() {
                extension.entry = Some(vocabulary.intern_phrase(&spelling));
            }
            extension.followers = self.keep_continued(&mut cursors);
            if extension.followers != 0 {
                let Trie { places, bytes, .. } = &mut *self.trie;
                extension.phrase = LONGER | places.len() as Phrase;
                places.insert(extension.phrase, Place::new(spelling, cursors, bytes));
            }
        }
        // The shared cache remembers the dead pairs of the whole lexicon.
        if !extension.is_dead_end() || phrase >= LONGER || lexicon.is_partial {
            self.trie.bytes += 2 * size_of::<(Edge, Extension)>();
            self.trie.edges.insert(edge, extension);
        }
        extension
    }

    /// Keeps the cursors from which a form goes on with another token, and returns the Bloom filter of those.
    fn keep_continued(&self, cursors: &mut Vec<Cursor>) -> u64 {
        let mut followers = 0;
        cursors.retain(|cursor| {
            let more = self.followers(cursor);
            followers |= more;
            more != 0
        });
        followers
    }

    /// The Bloom filter of the tokens with which some form goes on from `cursor`.
    fn followers(&self, cursor: &Cursor) -> u64 {
        let tokenizer = Tokenizer { alphabet: self.lexicon.alphabet(), tagged: false };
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

impl Place {
    fn new(spelling: String, mut cursors: Vec<Cursor>, bytes: &mut usize) -> Self {
        cursors.shrink_to_fit();
        *bytes += 2 * size_of::<Self>() + (cursors.len() + 1) * (size_of::<Cursor>() + 32);
        Self { spelling, cursors }
    }
}

/// The edge from `phrase`, which ends with the first of two tokens, over the second.
#[inline]
fn edge(phrase: Phrase, [last, next]: [Token; 2]) -> Edge {
    u64::from(phrase) << 32 | u64::from(next.word() << 1 | u32::from(last.end < next.start))
}

/// A bit for each way in which a dictionary may spell the first two characters of `token`.
fn signature(token: &str, alphabet: &Alphabet) -> u64 {
    // No accent can bear on two ASCII letters that a third follows.
    let start = token.get(..3).filter(|start| start.is_ascii()).unwrap_or(token);
    let mut bits = 0;
    for spelling in equivalent_spellings(start).iter() {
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

/// The filter's bit for a token that begins with these characters. It is never [`KNOWN`].
fn bit(first: char, second: Option<char>) -> u64 {
    let pair = u64::from(first) << 21 | second.map_or(0, u64::from);
    1 << (fibonacci_hash(pair) >> 58).max(1)
}

/// A hash whose highest bits are the good ones.
#[inline]
fn fibonacci_hash(value: u64) -> u64 {
    value.wrapping_mul(0x9E37_79B9_7F4A_7C15)
}
