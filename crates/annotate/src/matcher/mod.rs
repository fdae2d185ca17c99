//! Matching a local grammar at the tokens of a piece.
//!
//! A grammar is a recursive transition network (RTN), and a match is a path through it. Following every
//! path from every token would be slow, so most of this module is about not doing that.
//! `docs/architecture.md` takes one sentence through it.
//!
//! | Problem | Answer | Modules |
//! |---|---|---|
//! | A test on a word is slow | Test each distinct word once; the result is its *class* | [`terminals`], [`classes`] |
//! | No match begins at most tokens | A lazy DFA over classes skips them | [`prefilter`], [`lazy_dfa`] |
//! | The rest needs all paths | A depth-first search of the RTN | [`search`], [`reading`], [`program`] |
//! | Most calls lead nowhere | The same kind of DFA predicts which may | [`prediction`] |
//! | Most paths fail after writing | They keep a trail, and only matches are written | [`trail`], [`replay`] |
//! | Most cuts of a word lead nowhere | A DFA reads the word backwards first | [`morphological_mode`], [`letter_filter`] |
//! | The same search comes again | Its result is remembered | [`memo`], [`negative_cache`] |
//!
//! None of these may change a result. `tests/matching` compares them with a matcher that has none.

mod classes;
mod conditions;
mod configuration;
mod context;
mod explain;
mod lazy_dfa;
mod left_context;
mod letter_filter;
mod letters;
mod limit;
mod lints;
mod locality;
mod memo;
mod morphological_mode;
mod negative_cache;
mod prediction;
mod prefilter;
mod preprocessing;
mod program;
mod reading;
mod replay;
mod runner;
mod search;
mod terminals;
mod trail;
mod word_ahead;
mod written;
mod zone_start;

use std::sync::Arc;

use osnova_grammar::local::Grammar;

use crate::Lexicon;
use crate::pool::Pool;
use crate::stream::Needs;
use classes::SharedClasses;
pub(crate) use configuration::Configuration;
pub use explain::{Key, TraceStep};
use letter_filter::LetterNetwork;
pub use lints::{check_for_plain_text, check_for_tags};
use preprocessing::Openings;
use program::Program;
pub(crate) use reading::holds_line_end;
pub use runner::Runner;
pub(crate) use terminals::{CodeResults, Terminals};
pub(crate) use written::{Written, print};

/// A grammar bound to a lexicon, ready to be run by any number of threads. It keeps what it has learned
/// from one run to the next.
pub struct Matcher {
    lexicon: Lexicon,
    grammar: Arc<Grammar>,
    options: Options,
    program: Program,
    terminals: Terminals,
    openings: Openings,
    /// `None` if the grammar has no morphological mode, or one that cannot be filtered.
    letters: Option<LetterNetwork>,
    classes: SharedClasses,
    tables: Pool<runner::Tables>,
}

/// What a [`Matcher`] does besides the usual.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// As in Unitex's preprocessing: a line end is not a space, tags match nothing, and see `preprocessing.rs`.
    pub preprocesses: bool,
    /// Remember which entries the masks have matched.
    pub keeps_entries: bool,
    /// Remember the steps of each path.
    pub traces: bool,
}

impl Matcher {
    /// Binds `grammar` to `lexicon`.
    pub fn new(lexicon: &Lexicon, grammar: Arc<Grammar>, options: Options) -> Self {
        let program = Program::new(&grammar);
        let alphabet = lexicon.alphabet();
        let openings = options.preprocesses.then(|| Openings::new(&program, &grammar, alphabet));
        Self {
            lexicon: lexicon.clone(),
            options,
            terminals: Terminals::new(grammar.clone(), lexicon),
            openings: openings.unwrap_or_default(),
            letters: LetterNetwork::new(&program, &grammar, alphabet),
            classes: SharedClasses::default(),
            tables: Pool::default(),
            program,
            grammar,
        }
    }

    /// The grammar.
    pub fn grammar(&self) -> &Arc<Grammar> {
        &self.grammar
    }

    /// The lexicon.
    pub fn lexicon(&self) -> &Lexicon {
        &self.lexicon
    }

    pub(crate) fn needs(&self) -> Needs {
        let Self { terminals, program, .. } = self;
        let entries = terminals.needs_entries || program.has_conditions || self.records_entries();
        Needs { tokens: true, entries, letters: !program.zones.is_empty() }
    }

    /// Whether every match is one token, and no path looks at what lies around it.
    pub(crate) fn keeps_to_one_token(&self) -> bool {
        locality::keeps_to_one_token(&self.program, &self.grammar, self.lexicon.alphabet())
    }

    #[inline]
    fn records_entries(&self) -> bool {
        self.program.quotes_entries || self.options.keeps_entries
    }
}
