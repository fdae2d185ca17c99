//! A word as the model sees it. A stored model holds its hashes, so a change needs a new version of its format.

use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::Word;
use crate::marks::small;

const EDGE: u8 = b'#';

/// A word as bytes, one for each letter, between two edges.
pub(super) struct Spelling {
    pub(super) letters: Vec<u8>,
    /// The letters, with `C` for each that is neither a nucleus nor an edge.
    pub(super) outline: Vec<u8>,
    /// The indices in `letters` of those that can take an accent.
    pub(super) nuclei: Vec<usize>,
    pub(super) is_name: bool,
}

pub(super) fn hash(kind: &[usize], letters: &[u8]) -> u32 {
    let seed =
        kind.iter().fold(0_u64, |seed, &part| seed.wrapping_mul(251).wrapping_add(part as u64 + 1));
    xxh3_64_with_seed(letters, seed) as u32
}

impl Spelling {
    pub(super) fn new(word: &Word, nuclei: &[usize]) -> Self {
        let byte =
            |letter: char| if letter.is_ascii() { letter as u8 } else { letter as u8 | 0x80 };
        let inner = word.0.iter().map(|&(letter, _)| byte(small(letter)));
        let letters = Vec::from_iter([EDGE].into_iter().chain(inner).chain([EDGE]));
        let nuclei = Vec::from_iter(nuclei.iter().map(|index| index + 1));
        let outline = letters
            .iter()
            .enumerate()
            .map(|(at, &own)| if own == EDGE || nuclei.contains(&at) { own } else { b'C' });
        let is_name = word.0.first().is_some_and(|(first, _)| first.is_uppercase());
        Self { outline: outline.collect(), letters, nuclei, is_name }
    }
}
