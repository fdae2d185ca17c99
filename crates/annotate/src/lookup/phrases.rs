//! Multi-word entries: a trie over words, built lazily from the sequences that the text has.
//!
//! A node is a *phrase*, a sequence of tokens with which some entry begins. An edge is found in the
//! dictionaries the first time that the text takes it, and is remembered even if it leads nowhere.
//!
//! In a real dictionary most common words begin some entry, so every pair of tokens would cost a probe
//! in every pass. The [filter of followers](super::followers) drops nearly all pairs instead. It runs
//! once, when the tokens are cut, and marks the few that are left.

use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{Acquire, Release};

use osnova_text::TokenKind;
use rustc_hash::FxHashMap;

use super::Lexicon;
use super::followers::{Filter, Followers, Signature};
use super::walk::Cursor;
use crate::pool::{Lent, Pool};
use crate::vocabulary::{Column, Token, Vocabulary, WordId};

/// A thread forgets its trie at this size.
const MAX_TRIE_BYTES: usize = 12 * 1024 * 1024;

/// What is known of the phrases over one vocabulary.
#[derive(Default)]
pub(super) struct PhraseTables {
    /// The [`Signature`] of each word.
    signatures: Column,
    followers: Followers,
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
    /// The longer phrase, if some entry goes on from it.
    longer: Option<(Phrase, Signature)>,
    /// The longer sequence as a word, if it is an entry.
    entry: Option<WordId>,
}

/// One thread's access to the phrases of a lexicon, for the words that the vocabulary has now.
pub(super) struct PhraseFinder<'a> {
    lexicon: &'a Lexicon,
    vocabulary: &'a Vocabulary,
    followers: &'a Followers,
    signatures: Arc<[AtomicU32]>,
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
        let signatures = tables.signatures.cells(vocabulary);
        Self { lexicon, vocabulary, followers: &tables.followers, signatures, trie }
    }

    /// Looks `words` up ahead of their use, in alphabetical order. Each then walks much of the way of the
    /// one before it, which is still in the processor's cache.
    pub(super) fn look_up_all(&self, mut words: Vec<WordId>) {
        words.sort_by_cached_key(|&word| {
            let beginning = self.vocabulary.word(word).spelling.bytes().chain(std::iter::repeat(0));
            beginning.take(8).fold(0, |key, byte| key << 8 | u64::from(byte))
        });
        for word in words {
            self.signature(word);
        }
    }

    /// Sets [`Token::MAY_BEGIN_PHRASE`] on each of `tokens` but the last, by the token after it.
    pub(super) fn mark(&self, tokens: &mut [Token]) {
        const BATCH: usize = 64;
        // Two short loops, so that the processor can wait for many reads of each table at once.
        let mut signatures = [Signature::NONE; BATCH + 1];
        for first in (0..tokens.len()).step_by(BATCH) {
            let end = tokens.len().min(first + BATCH + 1);
            let batch = &mut tokens[first..end];
            for (signature, token) in signatures.iter_mut().zip(&*batch) {
                *signature = self.signature(token.word());
            }
            let Some(filter) = self.followers.filter() else { continue };
            for index in 0..batch.len() - 1 {
                let has_space = batch[index].end < batch[index + 1].start;
                let may_begin = filter.admits(signatures[index], has_space, signatures[index + 1]);
                batch[index].set(Token::MAY_BEGIN_PHRASE, may_begin);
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
        let mut signature = self.signature(phrase);
        for (last, pair) in (1..).zip(tokens.windows(2)) {
            let next = pair[1].word();
            let has_space = pair[0].end < pair[1].start;
            let admits =
                |filter: Filter<'_>| filter.admits(signature, has_space, self.signature(next));
            if pair[1].has(Token::IS_TAG) || !self.followers.filter().is_some_and(admits) {
                return;
            }
            let edge = u64::from(phrase) << 32 | u64::from(next << 1 | u32::from(has_space));
            let known = self.trie.edges.get(&edge).copied();
            let extension = known.unwrap_or_else(|| self.look_up_edge(edge));
            if let Some(word) = extension.entry {
                visit(last, word);
            }
            let Some(longer) = extension.longer else { return };
            (phrase, signature) = longer;
        }
    }

    #[inline]
    fn signature(&self, word: WordId) -> Signature {
        let known = Signature::from_bits(self.signatures[word as usize].load(Acquire));
        known.unwrap_or_else(|| self.look_up_word(word))
    }

    #[cold]
    fn look_up_word(&self, word: WordId) -> Signature {
        let known = self.vocabulary.word(word);
        let mut cursors = Vec::new();
        if matches!(known.kind, Some(TokenKind::Word | TokenKind::Symbol)) {
            cursors = self.lexicon.cursors_of(known);
            // The entries will be asked for soon, and the walk is most of their cost.
            self.lexicon.keep_entries(self.vocabulary, known, &cursors);
        }
        let signature = self.followers.add(self.lexicon, &known.spelling, &cursors);
        self.signatures[word as usize].store(signature.bits(), Release);
        signature
    }

    #[inline(never)]
    fn look_up_edge(&mut self, edge: Edge) -> Extension {
        let Self { lexicon, vocabulary, .. } = *self;
        let Trie { places, edges, bytes } = &mut *self.trie;
        let phrase = (edge >> 32) as Phrase;
        let place = places.entry(phrase).or_insert_with(|| {
            let word = vocabulary.word(phrase);
            Place::new(word.spelling.to_string(), lexicon.cursors_of(word), bytes)
        });
        let gap = if edge & 1 == 1 { " " } else { "" };
        let added = [gap, &vocabulary.word(edge as u32 >> 1).spelling].concat();
        let cursors = lexicon.advance(&place.cursors, &added);
        let mut extension = Extension::default();
        if !cursors.is_empty() {
            let spelling = [place.spelling.as_str(), &added].concat();
            if !lexicon.best_entries(&cursors).0.is_empty() {
                extension.entry = Some(vocabulary.intern_phrase(&spelling));
            }
            let signature = self.followers.add(lexicon, &spelling, &cursors);
            if signature.has_followers() {
                let longer = LONGER | places.len() as Phrase;
                places.insert(longer, Place::new(spelling, cursors, bytes));
                extension.longer = Some((longer, signature));
            }
        }
        *bytes += 2 * size_of::<(Edge, Extension)>();
        edges.insert(edge, extension);
        extension
    }
}

impl Place {
    fn new(spelling: String, mut cursors: Vec<Cursor>, bytes: &mut usize) -> Self {
        cursors.shrink_to_fit();
        *bytes += 2 * size_of::<Self>() + (cursors.len() + 1) * (size_of::<Cursor>() + 32);
        Self { spelling, cursors }
    }
}
