//! The finite-state calculus of xfst and foma (Beesley and Karttunen 2003; Hulden 2009): expressions,
//! replace rules, scripts, lexc lexicons and two-level rules, compiled to [`osnova_fsm::Relation`]s.
//!
//! A [`Compiler`] holds the definitions and the stack of one run. An expression goes from `syntax/`
//! through `eval/` to a [`Network`]. The constructions for rules are in `rules/`, best read from `tape.rs`.
//!
//! This crate is an internal part of Osnova. The offered API is that of the crate `osnova`.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod compiler;
mod eval;
pub mod format;
mod lexc;
mod network;
mod open;
mod rules;
mod script;
mod spelling;
mod syntax;
mod trace;
mod twolc;

pub use compiler::Compiler;
pub use network::{Network, Stage, describe_size};
pub use open::Notation;
pub use trace::{Trace, Tracer};

/// Whether the script `text` certainly reads no other file.
pub fn is_self_contained(text: &str) -> bool {
    let commands = text.lines().filter_map(|line| line.split_whitespace().next());
    let mut commands =
        commands.chain(text.split(';').filter_map(|rest| rest.split_whitespace().next()));
    !commands.any(|word| ["source", "read", "load", "loadd"].contains(&word))
        && !["@\"", "@bin", "@txt", "@stxt", "@re", "@pl"]
            .iter()
            .any(|mark| text.replace("\"@\"", "").contains(mark))
}
