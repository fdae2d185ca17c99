//! From entries to one transducer, by way of a minimal acyclic automaton.
//!
//! Each entry becomes a word of labels between two *links*: from its lexicon, and to its
//! continuation.
//!
//! ```text
//! LEXICON Root   cat N ;       →Root c a t →N
//! LEXICON N      +Pl:s # ;     →N +Pl:s →#
//! ```
//!
//! That list is finite even where continuations form a cycle, so
//! [`osnova_fsm::Transducer::from_sorted`] builds its minimal automaton with no trie. The links
//! then become epsilon arcs, from and to a state for each lexicon. Since the links are part of the
//! words, shared prefixes and suffixes never join an entry to a wrong lexicon. A last
//! determinisation and minimisation removes those arcs.

use std::sync::Arc;

use indexmap::IndexMap;
use osnova_fsm::{Builder, Label, Limit, Relation, Sigma, StateId, Symbol, SymbolTable, Weight};
use osnova_text::Fault;
use rustc_hash::FxBuildHasher;

use crate::compiler::{Step, Stop};
use crate::format::words::WordList;
use crate::spelling::nearest;

const END_OF_WORD: &str = "#";

/// The input of a link. Its output is the number of a lexicon.
const LINK: Symbol = WordList::MARKS[0];
/// The input of a label that stands for an entry in `<` and `>`. Its output is the number of the
/// expression.
const EXPRESSION: Symbol = WordList::MARKS[1];

pub(super) enum Form<'a> {
    Pair([&'a [Symbol]; 2]),
    Expression(Arc<Relation>),
}

#[derive(Default)]
pub(super) struct Lexicons<'a> {
    /// Each name as it first stands in the file, and whether it is defined.
    names: IndexMap<&'a str, bool, FxBuildHasher>,
    current: u32,
    entries: WordList,
    expressions: Vec<Arc<Relation>>,
}

impl<'a> Lexicons<'a> {
    pub(super) fn open(&mut self, name: &'a str) {
        self.current = self.names.insert_full(name, true).0 as u32;
    }

    pub(super) fn add(&mut self, form: Form<'_>, weight: Weight, next: &'a str) {
        let named = self.names.entry(next);
        let next = named.index() as u32;
        named.or_insert(false);
        self.entries.push(Label::new(LINK, Symbol(self.current)));
        match form {
            Form::Pair([upper, lower]) => self.entries.push_pair(upper, lower),
            Form::Expression(relation) => {
                self.entries.push(Label::new(EXPRESSION, Symbol(self.expressions.len() as u32)));
                self.expressions.push(relation);
            }
        }
        self.entries.push(Label { weight, ..Label::new(LINK, Symbol(next)) });
        self.entries.end_word();
    }

    pub(super) fn undefined(&self) -> impl Iterator<Item = Fault<'a>> {
        self.names.iter().filter(|&(&name, &is_defined)| !is_defined && name != END_OF_WORD).map(
            |(&name, _)| {
                let defined =
                    self.names.iter().filter(|(_, is_defined)| **is_defined).map(|(&name, _)| name);
                let hint = nearest(name, defined)
                    .map_or(format!("add `LEXICON {name}`, or end the word with `#`"), |near| {
                        format!("`{near}` may be meant")
                    });
                Fault::new(
                    name,
                    format!("there is no lexicon `{name}`, so words end here, as they do in foma"),
                    hint,
                )
            },
        )
    }

    pub(super) fn build(self, table: SymbolTable, limit: Limit) -> Step<Relation> {
        if self.names.is_empty() {
            return Err(Stop::fault("the file has no lexicon", "begin with `LEXICON Root`"));
        }
        let sigma = Sigma::union(
            self.expressions.iter().map(|relation| relation.sigma()).chain([&table.sigma()]),
        );
        let entries = self.entries.into_transducer(&table, &sigma);
        let mut builder = Builder::default();
        for _ in 1..entries.state_count() {
            builder.add_state();
        }
        let starts: Vec<_> = self.names.iter().map(|_| builder.add_state()).collect();
        // A word ends at `#`, and at any other lexicon that is not defined.
        for (&start, &is_defined) in starts.iter().zip(self.names.values()) {
            if !is_defined {
                builder.set_final(start);
            }
        }
        let root = self
            .names
            .get_full("Root")
            .filter(|(_, _, is_defined)| **is_defined)
            .map_or(0, |(root, ..)| root);
        builder.add_arc(StateId::START, Label::EPSILON, starts[root]);
        for (source, arc) in entries.all_arcs() {
            let number = arc.label.output.index();
            match arc.label.input {
                // No arc of an acyclic automaton returns to its start, so a link from there is a
                // first one.
                LINK if source == StateId::START => {
                    builder.add_arc(starts[number], Label::EPSILON, arc.target)
                }
                LINK => builder.add_arc(source, Label::costing(arc.label.weight), starts[number]),
                EXPRESSION => builder.embed(
                    source,
                    &*self.expressions[number].over(&sigma, limit)?,
                    arc.target,
                ),
                _ => builder.add_arc(source, arc.label, arc.target),
            }
        }
        drop(entries);
        Ok(Relation::new(sigma, &builder.build(), limit)?)
    }
}
