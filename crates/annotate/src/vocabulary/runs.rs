//! The tokeniser's fast path: SIMD, sixteen bytes at a time and with no knowledge of the alphabet.
//!
//! A *run* is a longest row of ASCII letters and non-ASCII bytes, or one other byte that is not a
//! space. Nearly every run is exactly one token. The vocabulary knows which ones are, and any other
//! run goes to the plain tokeniser, so nothing here can change a result.
//!
//! A block of 64 bytes becomes bit masks, from which the starts of its runs follow without a branch:
//!
//! ```text
//! text      to be, or
//! wordlike  110110011
//! spaces    001000100
//! starts    100101010    neither a space, nor wordlike after wordlike
//! ```

use std::ops::Range;

use wide::u8x16;

pub(crate) const BLOCK_BYTES: usize = 64;

/// A run of up to [`MAX_RUN_BYTES`], padded with zeros.
pub(crate) type Key = [u64; 4];
const KEY_BYTES: usize = 32;

/// The rest of a key is room for the number of its word.
const MAX_RUN_BYTES: usize = 28;

/// `KEEP[n]` keeps the first `n` bytes of a key.
static KEEP: [Key; MAX_RUN_BYTES + 1] = {
    let mut masks = [[0; 4]; MAX_RUN_BYTES + 1];
    let mut length = 1;
    while length <= MAX_RUN_BYTES {
        masks[length] = masks[length - 1];
        masks[length][(length - 1) / 8] |= 0xFF << (8 * ((length - 1) % 8));
        length += 1;
    }
    masks
};

/// The key of a run that is too long for one. No slot of the index has it.
const NO_KEY: Key = [u64::MAX; 4];

/// A batch has this many runs, and those of the rest of a block.
const BATCH_RUNS: usize = 128;

/// A run of a text, ready to be sought in the index.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub(crate) key: Key,
    pub(crate) hash: usize,
    start: u32,
    end: u32,
}

impl Run {
    /// Where it lies. One that is longer than a block is cut short, and has no key anyway.
    #[inline]
    pub(crate) fn span(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The runs that begin in the whole blocks of a stretch.
pub(crate) struct Runs<'a> {
    text: &'a [u8],
    /// What is left of the stretch.
    rest: Range<usize>,
    /// Whether the byte before `rest` is wordlike.
    in_word: bool,
}

impl<'a> Runs<'a> {
    pub(crate) fn new(text: &'a [u8], stretch: Range<usize>) -> Self {
        Self { text, rest: stretch, in_word: false }
    }

    /// Leaves out what lies before `offset`, which is where a token ends.
    pub(crate) fn skip_to(&mut self, offset: usize) {
        if offset > self.rest.start {
            self.rest.start = offset;
            self.in_word = false;
        }
    }

    /// Replaces `batch` with the next runs. It is empty at the end.
    #[inline]
    pub(crate) fn next_batch(&mut self, batch: &mut Vec<Run>) {
        batch.clear();
        let Some(mut block) = self.text[self.rest.start..].first_chunk().map(Block::new) else {
            return;
        };
        // A window has the next block too, so that a run at the block's end can be loaded whole.
        while batch.len() < BATCH_RUNS
            && self.rest.len() >= BLOCK_BYTES
            && let Some(window) = self.text[self.rest.start..].first_chunk::<{ 2 * BLOCK_BYTES }>()
            && let Some(next) = window.last_chunk().map(Block::new)
        {
            let base = self.rest.start;
            let mut starts = block.starts(self.in_word);
            batch.extend((0..starts.count_ones()).map(|_| {
                let offset = starts.trailing_zeros() as usize % BLOCK_BYTES;
                starts &= starts - 1;
                let length = block.run_length(offset, next);
                let key = window[offset..]
                    .first_chunk()
                    .and_then(|bytes| key(bytes, length))
                    .unwrap_or(NO_KEY);
                let start = (base + offset) as u32;
                Run { key, hash: hash(&key), start, end: start + length as u32 }
            }));
            self.in_word = block.wordlike >> 63 == 1;
            self.rest.start += BLOCK_BYTES;
            block = next;
        }
    }
}

/// A bit for each byte of a block, the first byte's lowest.
#[derive(Clone, Copy)]
struct Block {
    wordlike: u64,
    spaces: u64,
}

impl Block {
    #[inline]
    fn new(bytes: &[u8; BLOCK_BYTES]) -> Self {
        let mut block = Self { wordlike: 0, spaces: 0 };
        for (index, &bytes) in bytes.as_chunks::<16>().0.iter().enumerate() {
            let bytes = u8x16::from_array(bytes);
            let is = |space| bytes.simd_eq(u8x16::splat(space));
            let spaces = (is(b' ') | is(b'\n') | is(b'\r') | is(b'\t')).to_bitmask();
            block.wordlike |= u64::from(wordlike_bits(bytes)) << (16 * index);
            block.spaces |= u64::from(spaces) << (16 * index);
        }
        block
    }

    /// A bit for each byte at which a run starts. `in_word` tells whether the byte before is wordlike.
    #[inline]
    fn starts(self, in_word: bool) -> u64 {
        let after_wordlike = self.wordlike << 1 | u64::from(in_word);
        !(self.spaces | self.wordlike & after_wordlike)
    }

    /// The length of the run at `offset`, which may go on in the `next` block; 64 at most.
    #[inline]
    fn run_length(self, offset: usize, next: Self) -> usize {
        let both = u128::from(next.wordlike) << 64 | u128::from(self.wordlike);
        ((both >> offset) as u64).trailing_ones().max(1) as usize
    }
}

/// A folded multiply: two halves of the key are multiplied, and two parts of the product mixed.
#[inline]
pub(super) fn hash(key: &Key) -> usize {
    let left = key[0] ^ key[2].rotate_left(23) ^ 0x243F_6A88_85A3_08D3;
    let right = key[1] ^ key[3].rotate_left(23) ^ 0x9E37_79B9_7F4A_7C15;
    let product = u128::from(left) * u128::from(right);
    ((product >> 64) as u64 ^ (product >> 32) as u64) as u32 as usize
}

#[inline]
pub(crate) fn is_wordlike(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || !byte.is_ascii()
}

/// The key of the first `length` of `bytes`, unless they are too many.
#[inline]
fn key(bytes: &[u8; KEY_BYTES], length: usize) -> Option<Key> {
    let keep = KEEP.get(length)?;
    let parts = bytes.as_chunks::<8>().0;
    Some(std::array::from_fn(|part| u64::from_le_bytes(parts[part]) & keep[part]))
}

/// The key of `token`, if it is short and is one whole run.
pub(super) fn key_of(token: &str) -> Option<Key> {
    let mut padded = [0; KEY_BYTES];
    padded.get_mut(..token.len())?.copy_from_slice(token.as_bytes());
    let is_run = token.len() == 1 || token.bytes().all(is_wordlike);
    key(&padded, token.len()).filter(|_| is_run)
}

#[inline]
fn wordlike_bits(bytes: u8x16) -> u32 {
    let from_a = (bytes | u8x16::splat(0x20)) - u8x16::splat(b'a');
    let is_letter = from_a.min(u8x16::splat(25)).simd_eq(from_a);
    // The mask takes each byte's top bit, which a non-ASCII byte has already.
    (is_letter | bytes).to_bitmask()
}
