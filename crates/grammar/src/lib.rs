//! Graphs, regular expressions and rule text, compiled to a network of minimal transducers.
//!
//! The crate is laid out like a compiler. To read it, follow a grammar through these stages:
//!
//! | Stage | Module | Result |
//! |---|---|---|
//! | Parsing | `syntax` | One syntax tree, whatever the notation |
//! | Name resolution | `load` | [`Definitions`]: each call is bound to a graph or rule |
//! | Lowering | `network` | A [`Network`], the recursive transition network |
//! | Static checks | [`local`] | Errors for left recursion, unpaired marks and the like |
//!
//! A [`Lowering`] says what the leaves of the tree mean: tests on tokens in a [`local`] grammar,
//! edit commands in a paradigm. [`author`] goes the other way, to graphs, rule text and pictures.
//!
//! This crate is an internal part of Osnova. The offered API is that of the crate `osnova`.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]

pub mod author;
mod examples;
mod flatten;
mod load;
pub mod local;
mod network;
mod syntax;

pub use examples::Example;
pub use flatten::Flat;
pub use load::{Definitions, Origin};
pub use network::{Input, Lowering, Network, Rule};
pub use syntax::{Atom, Filter};
