//! What is done to a text before a job sees it: normalising, marking sentences, dictionary graphs,
//! disambiguation, and the grammars of a cascade.

mod disambiguate;
mod entries;
mod normalize;
mod rewrite;
mod tags;
mod transliterate;
mod word_graph;

use std::sync::Arc;

use osnova_grammar::local::Grammar;
use osnova_text::Diagnostic;

use crate::overlay::Draft;
use crate::stream::{Needs, Piece};
use crate::{Lexicon, Policy, Priority};
pub use disambiguate::Constraints;
use disambiguate::Disambiguator;
use entries::EntryFinder;
pub use normalize::Normalization;
use rewrite::Rewriter;
pub(crate) use transliterate::Transliterator;
use word_graph::WordGraph;

/// The most times that a repeated grammar may change a text.
pub(crate) const MAX_ROUNDS: u32 = 40;

/// How many times as long the later rounds of a grammar may make what its first round gave.
pub(crate) const MAX_GROWTH: u64 = 4;

/// One pass over the texts. It keeps what it has learned of their words from one run to the next.
pub enum Step {
    /// Unitex's Normalize.
    Normalize(Normalization),
    /// See [`Self::rewrite`].
    Rewrite(Box<Rewriter>),
    /// See [`Self::entries`].
    Entries(Box<EntryFinder>),
    /// Like `Entries`, for a graph that looks at one word at a time.
    WordEntries(Box<WordGraph>),
    /// See [`Self::disambiguate`].
    Disambiguate(Box<Disambiguator>),
}

/// A grammar that marks a text up, or rewrites it.
pub struct Rewriting {
    /// The grammar.
    pub grammar: Arc<Grammar>,
    /// Whether its outputs take the place of the matched text.
    pub replaces: bool,
    /// Whether it is applied until it changes nothing.
    pub repeats: bool,
    /// Which Unitex program's rules for overlaps and spaces it reproduces, if any.
    pub compatibility: Compatibility,
}

/// The small ways in which rewritings differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compatibility {
    /// The leftmost match wins, then the longest.
    None,
    /// Unitex's CasSys: a match inside any other is dropped, even if that one is not applied, and
    /// the spaces in a match become plain.
    Cassys,
    /// Unitex's Fst2Txt: a line end is not a space, and tags match nothing.
    Preprocessing,
    /// Like `Preprocessing`, but what it writes only guides later passes, and is never printed.
    Sentences,
}

/// A grammar that serves as a dictionary.
pub struct DictionaryGraph {
    /// The grammar.
    pub grammar: Arc<Grammar>,
    /// The dictionaries that come before it.
    pub earlier: Lexicon,
    /// The graph's level among the dictionaries.
    pub priority: Priority,
    /// Which of its matches count.
    pub policy: Policy,
    /// How a match spells an entry.
    pub notation: EntryNotation,
    /// Whether morphological mode sees its entries.
    pub is_morphological: bool,
}

/// How a match of a [`DictionaryGraph`] spells an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryNotation {
    /// The text with the outputs in it is a DELAF line.
    Merged,
    /// The outputs alone are.
    Replaced,
    /// The outputs are NooJ's analysis of the word.
    Nooj,
}

impl Step {
    /// A grammar whose matches, from left to right, are written back into the text.
    pub fn rewrite(rewriting: Rewriting, lexicon: &Lexicon) -> Self {
        Self::Rewrite(Rewriter::new(rewriting, lexicon).into())
    }

    /// A grammar whose matches are entries. They join or hide those of `lexicon`.
    pub fn entries(graph: DictionaryGraph, lexicon: &Lexicon) -> Self {
        let finder = EntryFinder::new(graph, lexicon);
        if finder.matcher.keeps_to_one_token() {
            Self::WordEntries(WordGraph::new(finder).into())
        } else {
            Self::Entries(finder.into())
        }
    }

    /// Rules that remove readings.
    pub fn disambiguate(rules: Constraints, lexicon: &Lexicon) -> Self {
        Self::Disambiguate(Disambiguator::new(rules, lexicon).into())
    }

    /// The grammar, if it is one that writes into the text.
    pub fn rewriting(&self) -> Option<&Rewriting> {
        if let Self::Rewrite(rewriter) = self { Some(&rewriter.rewriting) } else { None }
    }

    /// The grammar, if it is one that serves as a dictionary.
    pub fn dictionary_graph(&self) -> Option<&DictionaryGraph> {
        match self {
            Self::Entries(finder) => Some(&finder.graph),
            Self::WordEntries(words) => Some(&words.finder.graph),
            _ => None,
        }
    }

    pub(crate) fn marks_sentences(&self) -> bool {
        self.rewriting()
            .is_some_and(|rewriting| rewriting.compatibility == Compatibility::Sentences)
    }

    pub(crate) fn only_changes_readings(&self) -> bool {
        matches!(self, Self::Entries(_) | Self::WordEntries(_) | Self::Disambiguate(_))
    }

    pub(crate) fn pass(&self) -> &dyn Pass {
        match self {
            Self::Normalize(pass) => pass,
            Self::Rewrite(pass) => &**pass,
            Self::Entries(pass) => &**pass,
            Self::WordEntries(pass) => &**pass,
            Self::Disambiguate(pass) => &**pass,
        }
    }
}

/// What any number of threads can apply to pieces.
pub(crate) trait Pass: Sync {
    fn needs(&self) -> Needs;

    /// Prepares for runs on `piece`, which has what the pass [needs](Self::needs).
    fn worker(&self, piece: &Piece) -> Box<dyn Worker + '_>;

    fn repeats(&self) -> bool {
        false
    }

    /// The error for a repeated pass that does not come to rest.
    fn unrest(&self, _: Unrest) -> Option<Diagnostic> {
        None
    }
}

/// Why a repeated pass is stopped.
#[derive(Clone, Copy)]
pub(crate) enum Unrest {
    /// It has had [`MAX_ROUNDS`].
    Rounds,
    /// The text has passed [`MAX_GROWTH`].
    Growth,
}

/// A [`Pass`] at work on one piece.
pub(crate) trait Worker {
    /// Writes the piece to `out`. Unless the reach of earlier pieces is `known`, it is guessed.
    fn run(&mut self, piece: &Piece, known: Option<Reach>, out: &mut Draft) -> Outcome;
}

/// How far the matches so far extend. At the start of a piece, none ends before that start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reach<T = usize> {
    /// The text has been written up to here.
    pub(crate) written: T,
    /// The end of the last match that was applied.
    pub(crate) applied: T,
    /// The furthest end of any match, where that matters.
    pub(crate) covered: T,
}

pub(crate) struct Outcome {
    /// The reach on which the result rests.
    pub(crate) assumed: Reach,
    pub(crate) reach: Reach,
    pub(crate) messages: Vec<Diagnostic>,
}

impl Outcome {
    /// The outcome of a pass whose work on one piece does not bear on the next.
    pub(crate) fn apart(piece: &Piece, messages: Vec<Diagnostic>) -> Self {
        let reach = Reach::at(piece.own.start);
        Self { assumed: reach, reach, messages }
    }
}

impl<T: Copy> Reach<T> {
    pub(crate) fn at(offset: T) -> Self {
        Self { written: offset, applied: offset, covered: offset }
    }

    pub(crate) fn map<U>(self, change: impl Fn(T) -> U) -> Reach<U> {
        Reach {
            written: change(self.written),
            applied: change(self.applied),
            covered: change(self.covered),
        }
    }
}
