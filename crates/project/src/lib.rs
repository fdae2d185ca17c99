//! A language's resources: found, compiled, and cached.
//!
//! This crate is an internal part of Osnova. The offered API is that of the crate `osnova`.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod cache;
mod cascade;
mod copy;
mod dictionary;
mod families;
mod grammar_cache;
mod grammars;
mod hyphenation;
mod language;
mod load;
mod location;
mod manifest;
mod no_break;
mod resources;
mod scripts;

pub use cascade::Stage;
pub use copy::{built_in_folder, template_folder};
pub use dictionary::{
    Checks, ClassProposal, Entries, Foreign, Part, Proposer, SourceOptions, TableOptions,
    check_dictionary, compile_dictionary, open_dictionary, read_rows,
};
pub use families::{Derivative, Families, WordFormation, plain_name};
pub use grammars::{GrammarSource, Grammars};
pub use hyphenation::{Hyphenation, installed_patterns};
pub use language::{built_in_codes, built_in_path};
pub use load::Loaded;
pub use location::Location;
pub use no_break::NoBreakGrammar;
pub use resources::{Prosody, Resources};
pub use scripts::{Route, Routes, Scripts};
