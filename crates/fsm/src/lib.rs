//! The automaton core: one transducer type, and the operations on it.
//!
//! A [`Transducer`] accepts strings of [`Label`]s, each a pair of an input and an output symbol.
//! An automaton is the case where the two are equal. What a symbol stands for (a character, a
//! mask, an edit command) is the caller's business. Each operation has a file under its textbook name.
//!
//! A [`Relation`] adds an alphabet of names with "any other symbol", and a [`Lookup`] applies one to words.
//!
//! To learn the crate, read `transducer.rs` and `explore.rs` first, then `determinize.rs` and
//! `minimize.rs`, then `relation/` and `run/`.
//!
//! ```
//! use osnova_fsm::{Label, Limit, Symbol, Transducer};
//!
//! let word = |text: &str| Transducer::path(text.chars().map(|c| Label::same(Symbol(c as u32))));
//! let cities = Transducer::union(&[word("Pula"), word("Tuzla")]);
//! let minimal = cities.minimize(Limit::default())?;
//! assert_eq!(minimal.state_count(), 7); // the two words share their ending
//! # Ok::<(), osnova_fsm::TooLarge>(())
//! ```
//!
//! This crate is an internal part of Osnova. The offered API is that of the crate `osnova`.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod acyclic;
mod best;
mod builder;
mod determinize;
mod epsilon;
mod explore;
mod label;
mod limit;
mod minimize;
mod partition;
mod paths;
mod product;
mod rational;
mod relabel;
mod relation;
mod run;
mod transducer;
mod trim;

pub use best::{BestPaths, NegativeCycle};
pub use builder::Builder;
pub use explore::Steps;
pub use label::{Label, Side, Symbol, Weight};
pub use limit::{Limit, TooLarge};
pub use relation::{FORMAT, Pair, Relation, Sigma, Stored, SymbolTable, Unlistable};
pub use run::{
    Lookup, MAX_ENDLESS_OUTPUTS, MAX_OUTPUTS, NotSubsequential, Outputs, Rewrite, Shortfall,
    Splitter, Subsequential,
};
pub use transducer::{Arc, StateId, Transducer};
