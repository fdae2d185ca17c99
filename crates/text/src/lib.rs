//! Text as people save it: files, encodings, alphabets, tokens, and messages about them.
//!
//! This crate is an internal part of Osnova. The offered API is that of the crate `osnova`.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod alphabet;
mod atomic;
pub mod conllu;
pub mod container;
mod decode;
mod detect;
mod diagnostic;
mod diagnostics;
mod encode;
pub mod escape;
mod files;
mod gallop;
mod lines;
mod lookalike;
pub mod ordered;
mod source;
mod spelling;
pub mod table;
mod token;
pub mod wire;
pub mod xml;

pub use alphabet::Alphabet;
pub use atomic::AtomicFile;
pub use decode::{Encoding, TextReader};
pub use diagnostic::{Cause, Diagnostic, Excerpt, Fault, Place, Severity};
pub use diagnostics::{Diagnostics, OrReport, Reported, Reporter};
pub use encode::encoded_like;
pub use files::{Bytes, FileView, Files, beside, without_dots};
pub use gallop::partition_point_near;
pub use lines::LineReader;
pub use lookalike::{hidden_letter, mixed_scripts, odd_space};
pub use source::{Site, Source, Span, span_within};
pub use spelling::{Spellings, composed, equivalent_spellings, without_accents};
pub use token::{MAX_TAG_BYTES, TokenKind, Tokenizer};
pub use unicode_normalization::char::is_combining_mark;
