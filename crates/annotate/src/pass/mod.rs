//! What is done to a text before a job sees it: normalising, marking sentences, dictionary graphs,
//! disambiguation, and the grammars of a cascade.

mod disambiguate;
mod entries;
mod normalize;
mod rewrite;
mod tags;
mod transliterate;

use osnova_grammar::local::Grammar;
use osnova_text::Diagnostic;

use crate::overlay::Draft;
use crate::stream::Piece;
use crate::{Lexicon, Policy, Priority};
pub use disambiguate::Constraints;
pub use normalize::Normalization;

/// The most times that a repeated grammar may change a text.
pub(crate) const MAX_ROUNDS: u32 = 40;

/// One pass over the texts.
pub enum Step {
    /// Unitex's Normalize.
    Normalize(Normalization),
    /// Each word is brought to the script of the dictionaries.
    Transliterate,
    /// A grammar whose matches, from left to right, are written back into the text.
    Rewrite(Rewriting),
    /// A grammar whose matches are entries.
    Entries(DictionaryGraph),
    /// Rules that remove readings.
    Disambiguate(Constraints),
}

/// A grammar that marks a text up, or rewrites it.
pub struct Rewriting {
    /// The grammar.
    pub grammar: Grammar,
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
    pub grammar: Grammar,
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
    /// The grammar, if it is one that writes into the text.
    pub fn rewriting(&self) -> Option<&Rewriting> {
        if let Self::Rewrite(rewriting) = self { Some(rewriting) } else { None }
    }

    pub(crate) fn marks_sentences(&self) -> bool {
        self.rewriting()
            .is_some_and(|rewriting| rewriting.compatibility == Compatibility::Sentences)
    }

    pub(crate) fn prepare<'a>(&'a self, lexicon: &'a Lexicon) -> Box<dyn Pass + 'a> {
        match self {
            Self::Normalize(rules) => Box::new(normalize::Normalizer { rules }),
            Self::Transliterate => Box::new(transliterate::Transliterator { lexicon }),
            Self::Rewrite(rewriting) => Box::new(rewrite::Rewriter::new(rewriting, lexicon)),
            Self::Entries(graph) => Box::new(entries::EntryFinder::new(graph, lexicon)),
            Self::Disambiguate(constraints) => {
                Box::new(disambiguate::Disambiguator::new(constraints, lexicon))
            }
        }
    }
}

/// A step, ready to be run by any number of threads.
pub(crate) trait Pass: Sync {
    fn worker(&self) -> Box<dyn Worker + '_>;

    fn repeats(&self) -> bool {
        false
    }

    /// The error for a repeated pass that does not come to rest.
    fn endless(&self) -> Option<Diagnostic> {
        None
    }
}

/// One thread's state for a [`Pass`].
pub(crate) trait Worker: Send {
    /// Prepares for runs on `piece`.
    fn load(&mut self, piece: &Piece);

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
