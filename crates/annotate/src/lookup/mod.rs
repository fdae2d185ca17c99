//! From a piece of text to its tokens and multi-word entries, each with a class.
//!
//! A spelling is looked up once, and a [`Classify`] reduces its entries to a number, its class. Both are
//! kept under the word's number in the [vocabulary](crate::vocabulary), so the dictionaries are seldom walked.
//!
//! | Module | Job |
//! |---|---|
//! | [`cutting`] | Turns text into a row of numbers |
//! | [`scan`] | Gives each token of a row its class under one grammar |
//! | [`phrases`], [`followers`] | Find multi-word entries |
//! | [`lexicon`], [`walk`], [`prefixes`] | Hold and walk the dictionaries |
//! | [`script`] | Brings a word to the script of the dictionaries |
//! | [`words`] | Keeps the entries of each word |
//! | [`overlaid`] | Puts in the readings of earlier passes |

mod cutting;
mod followers;
mod lexicon;
mod overlaid;
mod phrases;
mod prefixes;
mod scan;
mod script;
mod walk;
mod words;

use osnova_lexicon::Entry;
use osnova_text::TokenKind;

use crate::vocabulary::WordId;
pub use lexicon::{Lexicon, Priority};
pub(crate) use prefixes::{Prefixes, first_letter};
pub(crate) use scan::Scan;
pub(crate) use words::tag_entry;

/// What a [`Classify`] makes of a unit.
pub(crate) type Class = u32;

/// A token, or the text of a multi-word entry.
pub(crate) struct Unit<'a> {
    /// The kind of the token; `None` for several tokens.
    pub(crate) kind: Option<TokenKind>,
    /// The unit's text in the script of the dictionaries, with each run of spaces as one space.
    pub(crate) spelling: &'a str,
    pub(crate) entries: &'a [Entry<'a>],
    /// Whether a dictionary graph has given it entries that morphological mode sees.
    pub(crate) is_morphological: bool,
}

impl<'a> Unit<'a> {
    pub(crate) fn new(
        kind: Option<TokenKind>,
        spelling: &'a str,
        entries: &'a [Entry<'a>],
    ) -> Self {
        Self { kind, spelling, entries, is_morphological: false }
    }
}

/// Keeps what a job needs to know about each distinct unit.
pub(crate) trait Classify {
    /// Whether classes depend on entries. If not, the dictionaries are not consulted.
    fn needs_entries(&self) -> bool;

    /// The class of `word`, if it has been [remembered](Self::remember).
    fn known(&self, word: WordId) -> Option<Class>;

    /// The class of `unit`.
    fn classify(&mut self, unit: &Unit<'_>) -> Class;

    fn remember(&mut self, word: WordId, class: Class);
}
