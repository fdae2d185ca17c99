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

use wide::u8x16;

pub(super) const BLOCK_BYTES: usize = 64;

/// A run of up to 15 bytes, padded with zeros.
pub(super) type Key = [u64; 2];
pub(super) const KEY_BYTES: usize = 16;

/// `KEEP[n]` keeps the first `n` bytes of a key.
const KEEP: [u128; KEY_BYTES] = {
    let mut masks = [0; KEY_BYTES];
    let mut length = 0;
    while length < KEY_BYTES {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

#[inline]
pub(super) fn is_wordlike(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || !byte.is_ascii()
}

/// A bit for each byte of `block` at which a run starts. `in_word` carries over to the next block.
#[inline]
pub(super) fn starts(block: &[u8; BLOCK_BYTES], in_word: &mut bool) -> u64 {
    let mut wordlike = 0;
    let mut spaces = 0;
    for (index, &bytes) in block.as_chunks::<16>().0.iter().enumerate() {
        let bytes = u8x16::from_array(bytes);
        let is = |space| bytes.simd_eq(u8x16::splat(space));
        wordlike |= u64::from(wordlike_bits(bytes)) << (16 * index);
        spaces |=
            u64::from((is(b' ') | is(b'\n') | is(b'\r') | is(b'\t')).to_bitmask()) << (16 * index);
    }
    let after_wordlike = wordlike << 1 | u64::from(*in_word);
    *in_word = wordlike >> 63 == 1;
    !(spaces | wordlike & after_wordlike)
}

/// The key and the length of the run with which `bytes` begins, unless it fills them.
#[inline]
pub(super) fn short_run(bytes: &[u8; KEY_BYTES]) -> Option<(Key, usize)> {
    let length = wordlike_bits(u8x16::from_array(*bytes)).trailing_ones().max(1) as usize;
    let key = u128::from_le_bytes(*bytes) & KEEP.get(length)?;
    Some(([key as u64, (key >> 64) as u64], length))
}

/// The key of `token`, if it is short and is one whole run.
pub(super) fn key_of(token: &str) -> Option<Key> {
    let mut padded = [b' '; KEY_BYTES];
    padded.get_mut(..token.len())?.copy_from_slice(token.as_bytes());
    short_run(&padded).filter(|&(_, length)| length == token.len()).map(|(key, _)| key)
}

/// The length of the run of wordlike bytes with which `bytes` begins.
pub(super) fn long_run(bytes: &[u8]) -> usize {
    let mut length = 0;
    for &chunk in bytes.as_chunks::<16>().0 {
        match wordlike_bits(u8x16::from_array(chunk)).trailing_ones() as usize {
            16 => length += 16,
            more => return length + more,
        }
    }
    length + bytes[length..].iter().take_while(|&&byte| is_wordlike(byte)).count()
}

#[inline]
fn wordlike_bits(bytes: u8x16) -> u32 {
    let from_a = (bytes | u8x16::splat(0x20)) - u8x16::splat(b'a');
    let is_letter = from_a.min(u8x16::splat(25)).simd_eq(from_a);
    // The mask takes each byte's top bit, which a non-ASCII byte has already.
    (is_letter | bytes).to_bitmask()
}
