//! Tracing a word through a cascade, by a forward and a backward pass.
//!
//! The forward pass composes the word with each stage in turn, which gives the language after each.
//! The backward pass keeps only the strings that lead to a result. Each set is an automaton, so it
//! may be infinite.

use std::fmt;

use osnova_fsm::{Limit, Relation, Side, Sigma, Splitter, Symbol, Unlistable};

use crate::{Network, Stage};

/// The most strings shown for one stage.
const MAX_SHOWN: usize = 10;

/// The stages of a network in the order in which a word meets them.
#[derive(Debug)]
pub struct Tracer {
    stages: Vec<Stage>,
    sigma: Sigma,
    splitter: Splitter,
    limit: Limit,
}

/// What one stage makes of a word. It prints as `Stage: first | second`.
#[derive(Debug)]
pub struct Trace<'a> {
    stage: &'a str,
    strings: Vec<String>,
    is_cut: bool,
}

impl fmt::Display for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let strings =
            if self.strings.is_empty() { "+?".to_owned() } else { self.strings.join(" | ") };
        write!(f, "{}: {strings}{}", self.stage, if self.is_cut { " | …" } else { "" })
    }
}

impl Tracer {
    /// Prepares to follow words of the side `input`. A network with no stages is one stage, called `name`.
    pub fn new(network: &Network, name: &str, input: Side, limit: Limit) -> Self {
        let stages = if input == Side::Upper {
            network.stages_or(name)
        } else {
            network.invert().stages_or(name)
        };
        let sigma = network.relation.sigma().clone();
        Self { stages, splitter: Splitter::for_input(&sigma), sigma, limit }
    }

    /// The stages up to the first that leaves nothing. If the word comes through, only the strings that
    /// lead to a result are shown.
    pub fn trace(&self, word: &str) -> Result<Vec<Trace<'_>>, Unlistable> {
        let limit = self.limit;
        let mut sets = vec![self.language_of(word).transparent_to(self.sigma.flags(), limit)?];
        for stage in &self.stages {
            let last = &sets[sets.len() - 1];
            if last.eliminate_flags(limit)?.is_empty() {
                break;
            }
            sets.push(
                last.compose(&stage.relation, limit)?
                    .without_weights(limit)?
                    .project(Side::Lower, limit)?,
            );
        }
        if sets.len() > self.stages.len()
            && !sets[sets.len() - 1].eliminate_flags(limit)?.is_empty()
        {
            for (number, stage) in self.stages.iter().enumerate().skip(1).rev() {
                let step = sets[number]
                    .compose(&stage.relation, limit)?
                    .compose(&sets[number + 1], limit)?;
                sets[number] = step.without_weights(limit)?.project(Side::Upper, limit)?;
            }
        }
        let mut traces = Vec::new();
        for (stage, set) in self.stages.iter().zip(&sets[1..]) {
            let mut strings = set.pairs(limit)?.map(|pair| pair.upper);
            traces.push(Trace {
                stage: &stage.name,
                strings: strings.by_ref().take(MAX_SHOWN).collect(),
                is_cut: strings.next().is_some(),
            });
        }
        Ok(traces)
    }

    /// The language whose one string is `word`.
    pub fn language_of(&self, word: &str) -> Relation {
        let mut symbols = Vec::new();
        let mut start = 0;
        self.splitter.split(word, &mut symbols);
        let names = symbols.into_iter().map(|(symbol, end)| {
            let text = &word[std::mem::replace(&mut start, end)..end];
            if symbol == Symbol::OTHER { text } else { self.sigma.name(symbol) }
        });
        Relation::word(names.collect::<Vec<_>>())
    }
}
