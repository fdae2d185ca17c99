//! From a piece of text to its tokens and multi-word entries, each with a class.
//!
//! The technique is interning with memoisation. A spelling is looked up once, and a [`Classify`] reduces
//! its entries to a number, its class. From then on the spelling costs one probe of a hash table. A few
//! words make up most of any text (Zipf's law), so the dictionaries are seldom walked.
//!
//! | Module | Job |
//! |---|---|
//! | [`scanner`] | Drives the others over a piece |
//! | [`runs`], [`short_runs`] | Find a known token without decoding it |
//! | [`vocabulary`] | Interns spellings |
//! | [`phrases`] | Finds multi-word entries |
//! | [`lexicon`], [`prefixes`] | Walk the dictionaries |
//! | [`overlaid`] | Puts in the readings of earlier passes |

mod lexicon;
mod overlaid;
mod phrases;
mod prefixes;
mod runs;
mod scanner;
mod short_runs;
mod vocabulary;

use osnova_lexicon::Entry;
use osnova_text::TokenKind;

pub(crate) use lexicon::tag_entry;
pub use lexicon::{Lexicon, Priority};
pub(crate) use prefixes::{Prefixes, first_letter};
pub(crate) use scanner::{Scan, Scanner};

/// What a [`Classify`] makes of a unit.
pub(crate) type Class = u32;

/// A token, or the text of a multi-word entry.
pub(crate) struct Unit<'a> {
    /// The kind of the token; `None` for several tokens.
    pub(crate) kind: Option<TokenKind>,
    /// The unit's text, with each run of spaces as one space.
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

    /// The class of `unit`.
    fn classify(&mut self, unit: &Unit<'_>) -> Class;

    /// Roughly how much memory it holds.
    fn bytes(&self) -> usize;

    /// Forgets all classes.
    fn clear(&mut self);
}
