//! Running text through dictionaries and grammars: look-up, matching, and the output formats.
//!
//! [`stream::run`] takes texts through some passes ([`Step`]), cuts the result into pieces, and gives
//! each to a [`stream::Job`] on some thread. The jobs are [`Analyze`], [`Paths`] and [`Locate`];
//! [`stream::Passthrough`] only hands on what the passes have made, which is how a text is annotated.
//!
//! This crate is an internal part of Osnova. The offered API is that of the crate `osnova`.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod analyze;
pub mod eval;
pub mod format;
mod lattice;
mod locate;
mod lookup;
mod matcher;
mod overlay;
mod pass;
mod pool;
mod readings;
pub mod stream;
mod vocabulary;

pub use analyze::{Analysis, Analyze};
pub use lattice::{Paths, Sentences};
pub use locate::{Locate, Match, Outputs, Policy};
pub use lookup::{Lexicon, Priority};
pub use matcher::{Key, Matcher, Options, TraceStep, check_for_plain_text, check_for_tags};
pub use overlay::Annotation;
pub use pass::{
    Compatibility, Constraints, DictionaryGraph, EntryNotation, Normalization, Rewriting, Step,
};
pub use readings::Readings;
