//! Inflection and derivation: from a lemma and its rules to all the entries of its family, and from
//! forms back to rules.
//!
//! NooJ's rules and Unitex's graphs both become lists of commands for one edit machine.
//!
//! This crate is an internal part of Osnova. The offered API is that of the crate `osnova`.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod edit;
pub mod learn;
mod nooj;
mod paradigm;
mod sounds;
mod unitex;

use std::path::PathBuf;

pub use nooj::NoojDictionary;
use osnova_text::{Alphabet, Files};
pub use sounds::SoundChanges;
pub use unitex::Delas;

/// What is said about a dictionary of lemmas besides its text.
#[derive(Clone, Copy, Debug)]
pub struct Settings<'a> {
    /// The tree that holds the files of the dictionary.
    pub files: &'a Files,
    /// Folders of graphs, and files of rules.
    pub paradigms: &'a [PathBuf],
    /// Cuts a compound into units.
    pub alphabet: &'a Alphabet,
    /// Whether the parts of a NooJ compound must agree.
    pub has_agreement: bool,
}

/// A lemma with the name of its class, to learn from.
#[derive(Clone, Debug)]
pub struct Classified {
    /// The lemma.
    pub lemma: String,
    /// The part of speech.
    pub pos: String,
    /// What follows the comma in a line for another lemma that inflects alike.
    pub class: String,
    /// The lemma's other codes, as its line has them.
    pub markers: Vec<String>,
}
