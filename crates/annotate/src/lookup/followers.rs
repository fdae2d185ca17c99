//! Which tokens may follow a phrase in some entry: a Bloom filter (1970) that all threads share.
//!
//! When a phrase is first met, the tokens that follow it in the dictionaries are listed, and each pair
//! goes into the filter. With the entries `New York` and `New Year`, `New car` is then dropped by one read
//! of a table, and the dictionaries are not walked for it.
//!
//! A text may write `NEW YORK`, or an accent in another way. So both sides are hashed by their
//! [skeletons](osnova_text::Alphabet::skeleton), which are alike for all spellings that can match.
//!
//! # Guarantee
//!
//! It may admit a pair that leads nowhere, and never drops one that continues an entry. A phrase with
//! more followers than are worth listing admits all.

use std::num::NonZeroU32;
use std::sync::OnceLock;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use osnova_lexicon::Node;
use osnova_text::{Alphabet, Tokenizer};

use super::Lexicon;
use super::walk::Cursor;

/// The filter has 2 to this power of cells of 64 bits. A pair sets two bits of one cell.
const CELL_BITS: u32 = 15;

/// The most steps that listing the followers of one phrase may take.
const MAX_STEPS: usize = 20_000;

#[derive(Default)]
pub(super) struct Followers(OnceLock<Box<[AtomicU64; 1 << CELL_BITS]>>);

/// The hash of a phrase's skeleton, with three flags in its lowest bits.
#[derive(Clone, Copy)]
pub(super) struct Signature(NonZeroU32);

impl Signature {
    /// A signature without followers. The lowest bit is set in all, so that none is an empty cell.
    pub(super) const NONE: Self = Self(NonZeroU32::MIN);
    const HAS_FOLLOWERS: u32 = 2;
    const ADMITS_ALL: u32 = 4;

    #[inline]
    pub(super) fn from_bits(bits: u32) -> Option<Self> {
        NonZeroU32::new(bits).map(Self)
    }

    pub(super) fn bits(self) -> u32 {
        self.0.get()
    }

    pub(super) fn has_followers(self) -> bool {
        self.bits() & Self::HAS_FOLLOWERS != 0
    }

    fn new(Hash(hash): Hash, flags: u32) -> Self {
        Self(Self::NONE.0 | hash & !7 | flags)
    }
}

/// The hash of a skeleton, as far as it has been read.
#[derive(Clone, Copy, Default)]
struct Hash(u32);

impl Hash {
    #[inline]
    fn then(self, c: char, alphabet: &Alphabet) -> Self {
        let mix = |c: char| Self((self.0.rotate_left(13) ^ u32::from(c)).wrapping_mul(0x9E37_79B1));
        alphabet.skeleton(c).map_or(self, mix)
    }
}

/// The cells of [`Followers`], once some phrase has any.
#[derive(Clone, Copy)]
pub(super) struct Filter<'a>(&'a [AtomicU64; 1 << CELL_BITS]);

impl Filter<'_> {
    /// Whether some entry may go on from the phrase `first` with the token `next`.
    #[inline]
    pub(super) fn admits(self, first: Signature, has_space: bool, next: Signature) -> bool {
        let Self(cells) = self;
        // The answer is too hard to predict, so nothing here branches on it. A phrase without followers
        // reads the first cell, which is surely in the processor's cache.
        let (cell, bits) = place(first, has_space, next);
        let cell = cell * usize::from(first.has_followers());
        let is_listed = cells[cell % cells.len()].load(Relaxed) & bits == bits;
        first.has_followers() & is_listed | (first.bits() & Signature::ADMITS_ALL != 0)
    }
}

impl Followers {
    #[inline]
    pub(super) fn filter(&self) -> Option<Filter<'_>> {
        self.0.get().map(|cells| Filter(cells))
    }

    /// Lists the followers of the phrase `spelling`, which has led to `cursors`, and returns its signature.
    pub(super) fn add(&self, lexicon: &Lexicon, spelling: &str, cursors: &[Cursor]) -> Signature {
        let alphabet = lexicon.alphabet();
        let hash = spelling.chars().fold(Hash::default(), |hash, c| hash.then(c, alphabet));
        let own = Signature::new(hash, 0);
        let mut flags = 0;
        for cursor in cursors {
            let is_whole = for_each_follower(lexicon, cursor, |has_space, follower| {
                let (cell, bits) = place(own, has_space, Signature::new(follower, 0));
                let cells = self.cells();
                // A write takes the cell from the other cores' caches, so it is avoided where it can be.
                if cells[cell].load(Relaxed) & bits != bits {
                    cells[cell].fetch_or(bits, Relaxed);
                }
                flags |= Signature::HAS_FOLLOWERS;
            });
            if !is_whole {
                self.cells();
                flags |= Signature::HAS_FOLLOWERS | Signature::ADMITS_ALL;
            }
        }
        Signature::new(hash, flags)
    }

    fn cells(&self) -> &[AtomicU64; 1 << CELL_BITS] {
        self.0.get_or_init(|| {
            let cells: Box<[_]> = (0..1 << CELL_BITS).map(|_| AtomicU64::new(0)).collect();
            cells.try_into().expect("there are that many")
        })
    }
}

/// The cell of a pair, and its two bits there.
#[inline]
fn place(first: Signature, has_space: bool, next: Signature) -> (usize, u64) {
    let pair =
        u64::from(first.bits() >> 3) << 32 | u64::from(next.bits() & !7) | u64::from(has_space);
    let hash = pair.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((hash >> (64 - CELL_BITS)) as usize, 1 << (hash >> 43 & 63) | 1 << (hash >> 37 & 63))
}

/// Visits each token with which a form goes on from `cursor`: whether a space comes first, and the hash.
/// Tells whether it has come to an end within [`MAX_STEPS`].
fn for_each_follower(
    lexicon: &Lexicon,
    cursor: &Cursor,
    mut visit: impl FnMut(bool, Hash),
) -> bool {
    /// A beginning of a word that follows.
    struct Begun {
        has_space: bool,
        hash: Hash,
        node: Node,
    }
    let alphabet = lexicon.alphabet();
    let tokenizer = Tokenizer { alphabet, tagged: false };
    let (dictionary, node) = lexicon.position(cursor);
    let mut pending = Vec::new();
    let mut begin = |has_space, c, node| {
        let hash = Hash::default().then(c, alphabet);
        if alphabet.is_letter(c) {
            pending.push(Begun { has_space, hash, node });
        } else {
            visit(has_space, hash);
        }
    };
    let in_word = cursor.form.ends_with(|c| alphabet.is_letter(c));
    dictionary.for_each_step(node, &mut |c, next| match c {
        ' ' => dictionary.for_each_step(next, &mut |c, next| begin(true, c, next)),
        _ if in_word && tokenizer.continues_word(c) => {}
        _ => begin(false, c, next),
    });
    for _ in 0..MAX_STEPS {
        let Some(Begun { has_space, hash, node }) = pending.pop() else { return true };
        let mut may_end = dictionary.ends_form(node);
        dictionary.for_each_step(node, &mut |c, node| {
            if tokenizer.continues_word(c) {
                pending.push(Begun { has_space, hash: hash.then(c, alphabet), node });
            } else {
                may_end = true;
            }
        });
        if may_end {
            visit(has_space, hash);
        }
    }
    false
}
