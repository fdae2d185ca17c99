//! The syntax tree that all notations share, and their parsers.
//!
//! The parsers work by recursive descent, straight on the characters, with `nom`'s combinators.
//! They leave the meaning of an [`Atom`] open, and keep a span on every leaf for later messages.

mod atoms;
mod boxes;
pub(crate) mod fst2;
pub(crate) mod graph;
pub(crate) mod nooj;
pub(crate) mod regexp;
pub(crate) mod rules;
mod scanner;

use osnova_text::{Site, Span};

/// A leaf as it was written. What it means depends on the kind of grammar.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// Text without quotes or spaces, its escapes removed.
    Text(String),
    /// Text in quotes, its escapes removed.
    Quoted(String),
    /// `<...>`, with its escapes, and the filter directly after it. A lone filter follows
    /// `<TOKEN>`.
    Angle(String, Option<Filter>),
    /// `{...}`, with its braces and escapes.
    Brace(String),
    /// No space here: `#` in a box, `<#>` in rule text.
    NoSpace,
    /// A `:` in the middle of an alternative, which only an inflection graph may have.
    Colon,
    /// A mark for a variable, a context or morphological mode, such as `$a(`.
    Mark(String),
}

/// `<<expression>>`, a test on a spelling.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Filter {
    /// A POSIX extended regular expression.
    pub expression: String,
    /// Followed by `_f_`: a small letter does not match its capitals.
    pub exact_case: bool,
}

/// A regular expression over atoms and calls. An empty `Sequence` is the empty word, and an empty
/// `Union` is the empty language.
#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Atom(Atom, Span),
    Call(String, Span),
    Sequence(Vec<Expression>),
    Union(Vec<Expression>),
    Star(Box<Expression>),
    /// `$[least,most]$` at the head of the item's output.
    Repeat(Box<Expression>, Turns, Span),
    /// An item with its output, which keeps its escapes.
    Output(Box<Expression>, String, Span),
}

impl Expression {
    /// The empty word.
    pub(crate) const EMPTY: Self = Self::Sequence(Vec::new());

    /// Visits this expression and all its parts, in preorder.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match self {
            Self::Atom(..) | Self::Call(..) => {}
            Self::Sequence(parts) | Self::Union(parts) => {
                for part in parts {
                    part.walk(visit);
                }
            }
            Self::Star(inner) | Self::Repeat(inner, ..) | Self::Output(inner, ..) => {
                inner.walk(visit)
            }
        }
    }

    pub(crate) fn respell(&mut self, change: &impl Fn(&str) -> Option<String>) {
        let respell = |text: &mut String| {
            if let Some(changed) = change(text) {
                *text = changed;
            }
        };
        match self {
            Self::Atom(Atom::Text(text) | Atom::Quoted(text) | Atom::Brace(text), _) => {
                respell(text)
            }
            Self::Atom(Atom::Angle(text, filter), _) => {
                respell(text);
                if let Some(filter) = filter {
                    respell(&mut filter.expression);
                }
            }
            Self::Atom(..) | Self::Call(..) => {}
            Self::Sequence(parts) | Self::Union(parts) => {
                for part in parts {
                    part.respell(change);
                }
            }
            Self::Star(inner) | Self::Repeat(inner, ..) | Self::Output(inner, ..) => {
                inner.respell(change)
            }
        }
    }

    /// `item` with an output.
    pub(crate) fn writing(item: Self, output: &str, span: Span) -> Self {
        Self::repeated_by(output, span.clone(), |rest| {
            Self::Output(item.into(), rest.to_owned(), span)
        })
    }

    /// What `attach` makes of an output, repeated if the output begins with `$[least,most]$`.
    pub(crate) fn repeated_by(output: &str, span: Span, attach: impl FnOnce(&str) -> Self) -> Self {
        match Turns::split(output) {
            Some((turns, rest)) => Self::Repeat(attach(rest).into(), turns, span),
            None => attach(output),
        }
    }
}

/// The bounds of a counted repetition. With no `most`, it has no upper bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Turns {
    pub(crate) least: usize,
    pub(crate) most: Option<usize>,
}

impl Turns {
    /// Splits `$[least,most]$` off the head of `output`. As in Unitex, `$[,3]$` means from one to
    /// three.
    fn split(output: &str) -> Option<(Self, &str)> {
        let (counts, rest) = output.strip_prefix("$[")?.split_once("]$")?;
        let (least, most) = counts.split_once(',').unwrap_or((counts, counts));
        let count =
            |text: &str| (!text.trim().is_empty()).then(|| text.trim().parse()).transpose().ok();
        Some((Self { least: count(least)?.unwrap_or(1), most: count(most)? }, rest))
    }
}

/// A box of a graph, and the boxes that its arrows lead to.
#[derive(Clone, Debug)]
pub(crate) struct GraphBox {
    pub(crate) content: Expression,
    pub(crate) targets: Vec<usize>,
}

/// A graph or a rule. Paths run from box [`START_BOX`] to box [`END_BOX`]; a rule is one box.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) name: String,
    pub(crate) site: Site,
    pub(crate) boxes: Vec<GraphBox>,
}

pub(crate) const START_BOX: usize = 0;
pub(crate) const END_BOX: usize = 1;

impl Definition {
    pub(crate) fn from_expression(name: &str, site: Site, content: Expression) -> Self {
        let end = GraphBox { content: Expression::EMPTY, targets: Vec::new() };
        Self {
            name: name.to_owned(),
            site,
            boxes: vec![GraphBox { content, targets: vec![END_BOX] }, end],
        }
    }

    /// The name and place of every call in the boxes.
    pub(crate) fn calls(&self) -> Vec<(&str, Span)> {
        let mut calls = Vec::new();
        self.walk(|expression| {
            if let Expression::Call(name, span) = expression {
                calls.push((name.as_str(), span.clone()));
            }
        });
        calls
    }

    /// Visits every expression in its boxes.
    pub(crate) fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Expression)) {
        for graph_box in &self.boxes {
            graph_box.content.walk(&mut visit);
        }
    }

    pub(crate) fn site_at(&self, span: &Span) -> Site {
        Site { source: self.site.source.clone(), span: span.clone() }
    }
}
