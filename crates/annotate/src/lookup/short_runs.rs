//! From a short run to its word: the one probe that every token of a text pays for.
//!
//! A general hash map scatters its entries, and the text that streams by keeps pushing them out of the
//! processor's cache. Here the keys lie in the order in which they were met, so the common ones lie together.
//!
//! It is a compact hash table, like Python's `dict`: open addressing with linear probing, over slots
//! that hold only indexes into the dense list of keys. At most a quarter of the slots are in use, so a
//! probe always ends, and a look-up takes constant time on average.

use super::runs::Key;

const EMPTY: u32 = u32::MAX;

/// The key of a word that is no short run. A real key ends in a zero byte, so none equals it.
const NO_KEY: Key = [u64::MAX; 2];

/// The least number of slots for each word. With so many, the first one tried is nearly always right.
const SLOTS_PER_WORD: usize = 4;

pub(super) struct ShortRuns {
    /// A word or [`EMPTY`] in each slot. The number of slots is a power of two.
    slots: Vec<u32>,
    /// The key of each word.
    keys: Vec<Key>,
}

impl ShortRuns {
    /// Roughly the most memory that a word takes.
    pub(super) const WORD_BYTES: usize = 2 * (size_of::<Key>() + SLOTS_PER_WORD * size_of::<u32>());

    pub(super) fn new() -> Self {
        Self { slots: vec![EMPTY; 256], keys: Vec::new() }
    }

    #[inline]
    pub(super) fn get(&self, key: &Key) -> Option<u32> {
        let mut slot = hash(key);
        loop {
            let word = self.slots[slot & (self.slots.len() - 1)];
            // `EMPTY` is past the end of `keys`, so the bounds check is also the test for a miss.
            let known = self.keys.get(word as usize)?;
            if known[0] == key[0] && known[1] == key[1] {
                return Some(word);
            }
            slot += 1;
        }
    }

    /// Adds the next word, which has a new key or none.
    pub(super) fn push(&mut self, key: Option<Key>) {
        self.keys.push(key.unwrap_or(NO_KEY));
        let mut unplaced = self.keys.len() - 1;
        if self.keys.len() * SLOTS_PER_WORD > self.slots.len() {
            self.slots = vec![EMPTY; 2 * self.slots.len()];
            unplaced = 0;
        }
        let last = self.slots.len() - 1;
        for word in (unplaced..self.keys.len()).filter(|&word| self.keys[word] != NO_KEY) {
            let mut slot = hash(&self.keys[word]) & last;
            while self.slots[slot] != EMPTY {
                slot = (slot + 1) & last;
            }
            self.slots[slot] = word as u32;
        }
    }
}

/// A folded multiply: the two halves of the key are multiplied, and two parts of the product mixed.
#[inline]
fn hash(key: &Key) -> usize {
    let product =
        u128::from(key[0] ^ 0x243F_6A88_85A3_08D3) * u128::from(key[1] ^ 0x9E37_79B9_7F4A_7C15);
    ((product >> 64) as u64 ^ (product >> 32) as u64) as u32 as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_keeps_its_word_as_the_table_grows() {
        let mut runs = ShortRuns::new();
        let key = |word: u32| [u64::from(word) << 8, 7];
        let kept = |word: &u32| !word.is_multiple_of(5);
        (0..3000).for_each(|word| runs.push(kept(&word).then(|| key(word))));
        for word in 0..3000 {
            assert_eq!(runs.get(&key(word)), Some(word).filter(kept));
        }
    }
}
