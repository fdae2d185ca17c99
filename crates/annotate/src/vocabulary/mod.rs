//! Interning: each distinct spelling gets a number, which all passes and threads share.
//!
//! A few words make up most of any text (Zipf's law). So whatever depends only on a spelling is worked
//! out once and kept under its number: its form in the dictionaries' script, its entries, its class
//! under each grammar. A piece of text then becomes a [`Row`] of such numbers.
//!
//! ```text
//! text         из   Новог  Сада  из
//! row          3    4      5     3
//! vocabulary   3 "iz"   4 "Novog"   5 "Sada"
//! ```
//!
//! # Guarantee
//!
//! A vocabulary is a cache: no result depends on what it holds. A word never changes or leaves it, so
//! reading takes no lock. One that is [full](Vocabulary::is_full) is replaced as a whole, and each piece
//! moves to the new one at its next pass.
//!
//! # Cost
//!
//! A known token is one probe of the [`index`]. A new one takes a lock once.

mod column;
mod index;
mod row;
pub(crate) mod runs;

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use osnova_text::TokenKind;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::pool::lock;
pub(crate) use column::{Column, PerVocabulary};
pub(crate) use index::Index;
pub(crate) use row::{Row, Token};

/// The size at which a vocabulary is full, with all that is kept under its numbers.
const MAX_BYTES: usize = 120 * 1024 * 1024;

/// It is also full with this many words, so that its index stays at 32 MB. A hundred Serbian novels
/// have half as many.
const MAX_WORDS: usize = 480_000;

/// The number of a [`Word`].
pub(crate) type WordId = u32;

pub(crate) const SENTENCE_MARK: WordId = 0;
pub(crate) const STOP: WordId = 1;
/// A `{` that opens no tag. It stays out of the index, since the same run may open one elsewhere.
pub(crate) const BRACE: WordId = 2;

/// A distinct token, or the text of a multi-word entry.
pub(crate) struct Word {
    /// The kind of the token; `None` for several tokens.
    pub(crate) kind: Option<TokenKind>,
    /// The word as dictionaries and grammars see it, which the user's text may write otherwise.
    pub(crate) spelling: SmolStr,
    /// What all the dictionaries say, once somebody has asked. It is packed, since there are many words.
    pub(crate) entries: OnceLock<Box<[u8]>>,
}

/// The words that have been met so far.
pub(crate) struct Vocabulary {
    /// Tells it from every other vocabulary.
    pub(crate) serial: u64,
    words: boxcar::Vec<Word>,
    numbers: Mutex<Numbers>,
    bytes: AtomicUsize,
}

/// From the user's spelling of a word to its number.
struct Numbers {
    index: Arc<Index>,
    indexed: usize,
    /// The tokens that do not fit the index, and the multi-word entries.
    others: [FxHashMap<Box<str>, WordId>; 2],
}

impl Default for Vocabulary {
    fn default() -> Self {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        let numbers = Numbers { index: Arc::default(), indexed: 0, others: Default::default() };
        let vocabulary = Self {
            serial: SERIAL.fetch_add(1, Ordering::Relaxed),
            words: boxcar::Vec::new(),
            numbers: Mutex::new(numbers),
            bytes: AtomicUsize::new(0),
        };
        let fixed = [
            (TokenKind::SentenceMark, "{S}"),
            (TokenKind::Stop, "{STOP}"),
            (TokenKind::Symbol, "{"),
        ];
        for (kind, spelling) in fixed {
            vocabulary.push(Some(kind), spelling.into());
        }
        vocabulary
    }
}

impl Vocabulary {
    #[inline]
    pub(crate) fn word(&self, word: WordId) -> &Word {
        &self.words[word as usize]
    }

    /// One more than the highest number that has been given out.
    pub(crate) fn len(&self) -> usize {
        let _writers_are_done = lock(&self.numbers);
        self.words.count()
    }

    /// Counts memory that lives as long as this vocabulary.
    pub(crate) fn add_bytes(&self, bytes: usize) {
        self.bytes.fetch_add(bytes, Ordering::Relaxed);
    }

    pub(crate) fn is_full(&self) -> bool {
        self.bytes.load(Ordering::Relaxed) > MAX_BYTES || self.words.count() > MAX_WORDS
    }

    /// The index as it is now. After it has grown, this one lacks the later words.
    pub(crate) fn index(&self) -> Arc<Index> {
        lock(&self.numbers).index.clone()
    }

    /// The number of the token that the user wrote as `text`. It renews `index` if that has grown.
    ///
    /// `respell` gives the [spelling](Word::spelling) of a new word.
    pub(crate) fn intern_token(
        &self,
        index: &mut Arc<Index>,
        kind: TokenKind,
        text: &str,
        respell: impl FnOnce() -> SmolStr,
    ) -> WordId {
        let key = match (kind, text) {
            (TokenKind::SentenceMark, _) => return SENTENCE_MARK,
            (TokenKind::Stop, _) => return STOP,
            (_, "{") => return BRACE,
            _ => runs::key_of(text),
        };
        let Some(key) = key else { return self.intern_other(Some(kind), text, respell) };
        if let Some(known) = index.get(&key) {
            return known;
        }
        let spelling = respell();
        let mut numbers = lock(&self.numbers);
        // Another thread may have added the word meanwhile.
        let word = numbers.index.get(&key).unwrap_or_else(|| {
            if !numbers.index.has_room_after(numbers.indexed) {
                self.add_bytes(numbers.index.bytes());
                numbers.index = Arc::new(numbers.index.doubled());
            }
            let word = self.push(Some(kind), spelling);
            numbers.index.insert(&key, word);
            numbers.indexed += 1;
            word
        });
        if !Arc::ptr_eq(index, &numbers.index) {
            *index = numbers.index.clone();
        }
        word
    }

    /// The number of the multi-word entry with this [spelling](Word::spelling).
    pub(crate) fn intern_phrase(&self, spelling: &str) -> WordId {
        self.intern_other(None, spelling, || spelling.into())
    }

    /// A number that no text leads to, for a word whose readings are not those of its spelling.
    pub(crate) fn reserve(&self) -> WordId {
        let _one_writer = lock(&self.numbers);
        self.push(None, SmolStr::default())
    }

    fn intern_other(
        &self,
        kind: Option<TokenKind>,
        text: &str,
        respell: impl FnOnce() -> SmolStr,
    ) -> WordId {
        let table = usize::from(kind.is_none());
        if let Some(&known) = lock(&self.numbers).others[table].get(text) {
            return known;
        }
        let spelling = respell();
        self.add_bytes(text.len() + 64);
        *lock(&self.numbers).others[table]
            .entry(text.into())
            .or_insert_with(|| self.push(kind, spelling))
    }

    fn push(&self, kind: Option<TokenKind>, spelling: SmolStr) -> WordId {
        let on_heap = if spelling.is_heap_allocated() { spelling.len() + 32 } else { 0 };
        self.add_bytes(size_of::<Word>() + 8 + on_heap);
        self.words.push(Word { kind, spelling, entries: OnceLock::new() }) as WordId
    }
}

impl std::fmt::Debug for Vocabulary {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Vocabulary").field("serial", &self.serial).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_agree_on_each_number_while_the_index_grows() {
        let vocabulary = Vocabulary::default();
        let spell = |number: usize| {
            let letters = number.to_string().into_bytes().into_iter().map(|digit| digit + 49);
            String::from_iter(letters.map(char::from)) + &"ж".repeat(number % 20)
        };
        let intern_all = || {
            let mut index = vocabulary.index();
            let mut intern = |text: String| {
                vocabulary.intern_token(&mut index, TokenKind::Word, &text, || text.as_str().into())
            };
            Vec::from_iter((0..5000).map(|number| intern(spell(number))))
        };
        let [first, second] = std::thread::scope(|scope| {
            [scope.spawn(intern_all), scope.spawn(intern_all)].map(|thread| thread.join().unwrap())
        });
        assert_eq!(first, second);
        for (number, word) in first.into_iter().enumerate() {
            assert_eq!(vocabulary.word(word).spelling, spell(number));
        }
    }
}
