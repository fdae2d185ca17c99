//! The calculus against its laws, against a naive rewriter, and on chosen examples.

mod examples;
mod laws;
mod rewriting;

use std::collections::BTreeSet;
use std::sync::Arc;

use osnova_calculus::Compiler;
use osnova_fsm::{Limit, Lookup, Outputs, Relation, Side};
use osnova_text::{Diagnostics, Files, Source};
use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() }
}

fn try_compile(expression: &str) -> Result<Arc<Relation>, String> {
    let mut diagnostics = Diagnostics::default();
    let network = Compiler::new(&Files::Disk, Limit::default(), &mut diagnostics)
        .expression(Source::new("e", expression));
    network
        .map(|network| network.relation)
        .map_err(|_| diagnostics.take().pop().unwrap().to_string())
}

#[track_caller]
fn compile(expression: &str) -> Arc<Relation> {
    try_compile(expression).unwrap()
}

fn outputs(lookup: &Lookup, word: &str) -> BTreeSet<String> {
    let mut outputs = Outputs::default();
    lookup.apply(word, None, &mut outputs).unwrap();
    outputs.iter().map(|(output, _)| output.to_owned()).collect()
}

/// The outputs for `word`, with spaces between them.
#[track_caller]
fn down(expression: &str, word: &str) -> String {
    Vec::from_iter(outputs(&Lookup::new(&compile(expression), Side::Upper), word)).join(" ")
}

/// All strings of `letters` up to `length`.
fn words(letters: &str, length: usize) -> Vec<String> {
    let longer = |words: &Vec<String>| {
        Some(
            words
                .iter()
                .flat_map(|word| letters.chars().map(move |c| format!("{word}{c}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(length + 1).flatten().collect()
}
