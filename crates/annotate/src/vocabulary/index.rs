//! From a run of text to its word: the one probe that every token of a text pays for.
//!
//! It is a hash table with open addressing and linear probing. A slot holds the run itself beside the
//! word's number, so a probe touches one line of the processor's cache.
//!
//! # Guarantee
//!
//! Any number of threads may read while one writes. A slot is written once, and its last part, which
//! has the number, is written last. So a reader that sees a number also sees the whole key.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::WordId;
use super::runs::{Key, hash};

/// The four parts of a [`Key`], with the word in the upper half of the last, which a key leaves free.
#[derive(Default)]
#[repr(align(32))]
struct Slot([AtomicU64; 4]);

/// The number of slots is a power of two.
pub(crate) struct Index(Box<[Slot]>);

impl Default for Index {
    fn default() -> Self {
        Self::with_slots(256)
    }
}

impl Index {
    fn with_slots(count: usize) -> Self {
        Self((0..count).map(|_| Slot::default()).collect())
    }

    #[inline]
    pub(super) fn get(&self, key: &Key) -> Option<WordId> {
        self.find(key, hash(key))
    }

    /// Reads the first slot for each of `hashes`. The loop is so short that the processor waits for many
    /// of them at once, and the probes that follow find them in its cache.
    #[inline]
    pub(crate) fn prefetch(&self, hashes: impl Iterator<Item = usize>) {
        let slots = hashes.map(|hash| &self.0[hash & (self.0.len() - 1)]);
        std::hint::black_box(slots.fold(0, |bits, slot| bits | slot.0[0].load(Relaxed)));
    }

    /// Like [`Self::get`], for a key whose hash is known.
    #[inline]
    pub(crate) fn find(&self, key: &Key, hash: usize) -> Option<WordId> {
        let mut place = hash;
        loop {
            let (known, word) = self.0[place & (self.0.len() - 1)].read()?;
            let difference = (0..4).fold(0, |bits, part| bits | (known[part] ^ key[part]));
            if difference == 0 {
                return Some(word);
            }
            place += 1;
        }
    }

    /// Whether it can take one more key when it has `count`. Free slots are what ends a probe.
    pub(super) fn has_room_after(&self, count: usize) -> bool {
        count < self.0.len() / 3 * 2
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }

    /// Adds a new key. `word` is not zero, and only one thread may call this at a time.
    pub(super) fn insert(&self, key: &Key, word: WordId) {
        let mut place = hash(key) & (self.0.len() - 1);
        while self.0[place].read().is_some() {
            place = (place + 1) & (self.0.len() - 1);
        }
        let Slot([first @ .., last]) = &self.0[place];
        first.iter().zip(key).for_each(|(part, &value)| part.store(value, Relaxed));
        last.store(key[3] | u64::from(word) << 32, Release);
    }

    /// A copy with twice the slots.
    pub(super) fn doubled(&self) -> Self {
        // Early words are the common ones. They go first, so that the first slot tried is theirs.
        const EARLY_WORDS: WordId = 16 * 1024;
        let larger = Self::with_slots(2 * self.0.len());
        let all = || self.0.iter().filter_map(Slot::read);
        let mut early = Vec::from_iter(all().filter(|&(_, word)| word < EARLY_WORDS));
        early.sort_unstable_by_key(|&(_, word)| word);
        for (key, word) in early.into_iter().chain(all().filter(|&(_, word)| word >= EARLY_WORDS)) {
            larger.insert(&key, word);
        }
        larger
    }
}

impl Slot {
    /// `None` if the slot is free.
    #[inline]
    fn read(&self) -> Option<(Key, WordId)> {
        let [a, b, c, last] = &self.0;
        let last = last.load(Acquire);
        let key = [a.load(Relaxed), b.load(Relaxed), c.load(Relaxed), last & 0xFFFF_FFFF];
        (last != 0).then_some((key, (last >> 32) as WordId))
    }
}
