//! Lexicons as other projects keep them: rows of a form, a lemma and a tag.

pub mod prolex;
mod read;
mod write;

use std::borrow::Cow;
use std::str::FromStr;

pub use read::{read_conllu, read_table};
pub use write::{Layout, Writer};

/// One row.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Triple<'a> {
    /// The word.
    pub form: Cow<'a, str>,
    /// The word's lemma.
    pub lemma: Cow<'a, str>,
    /// The word's tag, in the lexicon's own notation.
    pub tag: Cow<'a, str>,
    /// The row as the source has it, for messages to point at.
    pub line: &'a str,
}

/// The columns of the form, the lemma and the tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Columns(pub [usize; 3]);

impl Columns {
    /// Form, lemma, tag.
    pub const USUAL: Self = Self([0, 1, 2]);
    /// Lemma, form, tag, as in UniMorph.
    pub const LEMMA_FIRST: Self = Self([1, 0, 2]);

    const NAMES: [&'static [&'static str]; 3] =
        [&["form", "word", "wordform"], &["lemma"], &["tag", "tags", "msd", "codes", "features"]];

    fn named(names: &[impl AsRef<str>]) -> Option<Self> {
        let [form, lemma, tag] =
            Self::NAMES.map(|known| names.iter().position(|name| known.contains(&name.as_ref())));
        Some(Self([form?, lemma?, tag?]))
    }
}

impl FromStr for Columns {
    type Err = &'static str;

    fn from_str(list: &str) -> Result<Self, Self::Err> {
        let names: Vec<_> = list.split(',').map(|name| name.trim().to_lowercase()).collect();
        Self::named(&names).ok_or("list form, lemma and tag in their order, with any name for another column: id,lemma,form,tag")
    }
}
