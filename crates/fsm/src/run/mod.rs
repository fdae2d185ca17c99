//! Look-up: applying a relation to words.
//!
//! [`Lookup::new`] takes the first engine that fits. All give the same outputs.
//!
//! | Engine | Fits | Cost of a word |
//! |---|---|---|
//! | [`direct`] | From the upper side, where the next symbol decides the path | One cell for each symbol |
//! | [`subsequential`] | A small relation that can be determinised on its input | One cell for each symbol |
//! | [`search`] | Any relation; it alone takes flags and weights | Backtracking, up to a budget |
//!
//! The rare word that exhausts the budget gets an automaton of its own outputs ([`lattice`]), so
//! the work for one word is always bounded.

mod direct;
mod lattice;
mod real_time;
mod rewrite;
mod search;
mod splitter;
mod subsequential;

use std::ops::Range;

use crate::{Limit, Relation, Side, Sigma, Symbol};
use direct::Direct;
pub use rewrite::Rewrite;
use search::{Scratch, Searcher};
pub use splitter::Splitter;
pub use subsequential::{NotSubsequential, Subsequential};

/// The most outputs given for a word that has finitely many.
pub const MAX_OUTPUTS: usize = 100_000;
/// The most outputs given for a word that has infinitely many, unless the caller asks for a number.
pub const MAX_ENDLESS_OUTPUTS: usize = 100;

/// What a dense table may cost. Building it then takes some milliseconds at most.
const DENSE_LIMIT: Limit = Limit(400_000);

/// A relation, ready to be applied from one side by any number of threads.
#[derive(Debug)]
pub struct Lookup {
    sigma: Sigma,
    splitter: Splitter,
    engine: Engine,
}

#[derive(Debug)]
enum Engine {
    Direct(Direct),
    Dense(Subsequential),
    Search(Searcher),
}

/// Why some of a word's outputs are missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Shortfall {
    /// The word has infinitely many outputs.
    #[error("it has infinitely many outputs, more than the limit of {MAX_ENDLESS_OUTPUTS}")]
    Endless,
    /// The word has more than [`MAX_OUTPUTS`] outputs.
    #[error("it has more outputs than the limit of {MAX_OUTPUTS}")]
    TooMany,
    /// The automaton of the word's outputs is too large.
    #[error("its outputs need an automaton of over {} states and arcs", lattice::LIMIT.0)]
    TooLarge,
    /// A cycle of negative weight leaves no output the cheapest.
    #[error("it meets a cycle of negative weight")]
    NegativeCycle,
}

/// The outputs for the last word. One value serves for word after word, so that none allocates.
#[derive(Debug, Default)]
pub struct Outputs {
    text: String,
    /// Each output as its range in `text`, with its cost.
    found: Vec<(Range<usize>, f32)>,
    symbols: Vec<(Symbol, usize)>,
    scratch: Scratch,
    bytes: Vec<u8>,
}

impl Outputs {
    /// Each distinct output with its least cost: the cheapest first, and otherwise sorted.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, f32)> {
        self.found.iter().map(|(range, weight)| (&self.text[range.clone()], *weight))
    }

    fn sort(&mut self) {
        let Self { text, found, .. } = self;
        let bytes = |one: &(Range<usize>, f32)| &text.as_bytes()[one.0.clone()];
        found.sort_unstable_by(|a, b| bytes(a).cmp(bytes(b)).then(a.1.total_cmp(&b.1)));
        found.dedup_by(|a, b| bytes(a) == bytes(b));
        if found.iter().any(|one| one.1 != 0.0) {
            found.sort_by(|a, b| a.1.total_cmp(&b.1));
        }
    }
}

/// A word as symbols, each with its end in the text.
#[derive(Clone, Copy)]
struct Word<'a> {
    text: &'a str,
    symbols: &'a [(Symbol, usize)],
}

impl Word<'_> {
    fn text_at(&self, position: usize) -> &str {
        let start = position.checked_sub(1).map_or(0, |before| self.symbols[before].1);
        &self.text[start..self.symbols[position].1]
    }
}

impl Lookup {
    /// Prepares `relation` for words of the side `input`. Flags on that side are obeyed, and none is printed.
    pub fn new(relation: &Relation, input: Side) -> Self {
        let sigma = relation.sigma().clone();
        let transducer = relation.transducer();
        let splitter = Splitter::for_input(&sigma);
        let is_plain = !transducer.is_weighted() && sigma.flags().next().is_none();
        if is_plain
            && input == Side::Upper
            && let Some(table) = Direct::new(transducer, &sigma)
        {
            return Self { splitter, sigma, engine: Engine::Direct(table) };
        }
        let may_be_dense = is_plain && transducer.size() < DENSE_LIMIT.0 / 8;
        let dense = may_be_dense.then(|| match input {
            Side::Upper => relation.subsequential(DENSE_LIMIT),
            Side::Lower => relation.invert().subsequential(DENSE_LIMIT),
        });
        let engine = dense
            .and_then(Result::ok)
            .map_or_else(|| Engine::Search(Searcher::new(relation, input)), Engine::Dense);
        Self { splitter, sigma, engine }
    }

    /// Whether it runs from a dense table.
    pub fn is_dense(&self) -> bool {
        !matches!(self.engine, Engine::Search(_))
    }

    /// Fills `outputs` with the outputs for `word`, or with only the `best` of them.
    pub fn apply(
        &self,
        word: &str,
        best: Option<usize>,
        outputs: &mut Outputs,
    ) -> Result<(), Shortfall> {
        let Outputs { text, found, symbols, scratch, bytes } = outputs;
        text.clear();
        found.clear();
        if let Engine::Direct(table) = &self.engine
            && let Some(row) = table.read_chars(word, bytes)
        {
            table.finish(row, bytes, text, found);
            found.truncate(best.unwrap_or(1));
            return Ok(());
        }
        self.splitter.split(word, symbols);
        let word = Word { text: word, symbols };
        let mut outcome = Ok(());
        match &self.engine {
            Engine::Direct(table) => {
                table.finish(table.read_symbols(word, bytes), bytes, text, found)
            }
            Engine::Dense(table) => table.run(word, text, found),
            Engine::Search(searcher) => {
                let is_complete = searcher.run(word, &self.sigma, scratch, text, found);
                if !is_complete {
                    found.clear();
                    outcome = lattice::run(searcher, word, &self.sigma, best, text, found);
                }
            }
        }
        outputs.sort();
        outputs.found.truncate(best.unwrap_or(usize::MAX));
        outcome
    }
}
