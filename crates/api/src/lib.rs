//! The library under Osnova's command line, Python package and workbench.
//!
//! It owns every rule of precedence, every check and every warning, so that the front ends agree. A front
//! end turns arguments into a call, and results into output.
//!
//! Depend on the crate `osnova`, which exports all of this and opens with a tour.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod automaton;
mod built_in;
mod derive;
mod dictionary;
mod entry;
mod error;
mod expand;
mod fst;
mod grammar;
mod hyphenate;
mod input;
#[doc(hidden)]
pub mod internal;
mod language;
mod no_effect;
mod recipe;
mod records;
mod resource;
mod results;
mod sources;
mod transliterate;

pub use automaton::{Automaton, State, Symbol, Transition};
pub use derive::{Derivative, DerivativeSource, Deriver};
pub use dictionary::{Dictionary, DictionaryBuilder};
pub use entry::Entry;
pub use error::{Diagnostic, Error, ErrorKind, Severity};
pub use fst::{Fst, Pair};
pub use grammar::{Grammar, GrammarBuilder, Outputs, Policy};
pub use hyphenate::Hyphenator;
pub use input::Input;
pub use language::{Language, LanguageBuilder};
pub use records::{Annotation, Match, Token};
pub use resource::Resource;
pub use results::Results;
pub use transliterate::Transliterator;
