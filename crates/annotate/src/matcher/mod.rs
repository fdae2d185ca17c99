//! Matching a local grammar at the tokens of a piece.
//!
//! Each distinct unit of text is tested once against all the grammar's terminals ([`terminals`]), and the
//! set that it passes is its class ([`classes`]). A lazy automaton over classes ([`prefilter`])
//! rejects most tokens at one step each. The full matcher ([`search`]) runs from the rest, and
//! [`replay`] turns its paths into outputs.

mod barren;
mod classes;
mod conditions;
mod context;
mod explain;
mod letters;
mod limit;
mod lints;
mod memo;
mod path;
mod prefilter;
mod preprocessing;
mod program;
mod reading;
mod replay;
mod runner;
mod search;
mod terminals;
mod trail;
mod viable;
mod written;
mod zone;

use std::sync::atomic::{AtomicBool, Ordering};

use osnova_grammar::local::Grammar;

use crate::Lexicon;
pub use explain::{Key, TraceStep};
pub use lints::{check_for_plain_text, check_for_tags};
pub(crate) use path::Path;
use preprocessing::Openings;
use program::Program;
pub(crate) use reading::holds_line_end;
pub use runner::Runner;
pub(crate) use terminals::{CodeResults, Terminals};
pub(crate) use written::{Written, print};

/// A grammar bound to a lexicon, ready to be run by any number of threads.
pub struct Matcher<'a> {
    lexicon: &'a Lexicon,
    grammar: &'a Grammar,
    options: Options,
    program: Program,
    terminals: Terminals<'a>,
    openings: Openings<'a>,
    stop: Option<&'a AtomicBool>,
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

impl<'a> Matcher<'a> {
    /// Binds `grammar` to `lexicon`.
    pub fn new(lexicon: &'a Lexicon, grammar: &'a Grammar, options: Options) -> Self {
        let (program, terminals) = (Program::new(grammar), Terminals::new(grammar, lexicon));
        let mut matcher = Self {
            lexicon,
            grammar,
            options,
            program,
            terminals,
            openings: Openings::default(),
            stop: None,
        };
        if options.preprocesses {
            matcher.openings = Openings::of(&matcher);
        }
        matcher
    }

    /// Lets it find nothing more once `stop` is set.
    pub fn until(self, stop: &'a AtomicBool) -> Self {
        Self { stop: Some(stop), ..self }
    }

    #[inline]
    fn is_stopped(&self) -> bool {
        self.stop.is_some_and(|stop| stop.load(Ordering::Relaxed))
    }

    pub(crate) fn lexicon(&self) -> &'a Lexicon {
        self.lexicon
    }

    #[inline]
    fn records_entries(&self) -> bool {
        self.program.quotes_entries || self.options.keeps_entries
    }
}
