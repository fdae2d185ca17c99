//! Our compiled dictionary: a minimal acyclic transducer from forms to sets of readings, or nearly
//! minimal, as the crate `fst` builds it. `docs/dictionaries.md` gives the layout.
//!
//! ```text
//! "cities" --index--> number of a set --sets--> numbers of readings --readings--> N:p, cut 3, add "y"
//! ```
//!
//! A reading holds its lemma and super-lemma as [edits](edit), not as text. So `cities` and `ladies`
//! have the same set, a few thousand sets serve a whole language, and the index can share endings.
//! The file is read in place. A look-up takes one arc for each byte of the form.

mod build;
mod edit;
mod read;
mod reading;
mod table;

use osnova_text::container::Format;

pub use build::{Batch, compile};
pub(crate) use read::Osn;

/// The kind and version of the files that [`compile`] makes.
pub const FORMAT: Format = Format { kind: *b"DICT", name: "dictionary", version: 1 };
