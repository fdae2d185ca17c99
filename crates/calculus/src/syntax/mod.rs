//! The syntax tree of an expression.

mod parser;
mod rules;
pub(crate) mod token;

use osnova_fsm::{Side, Weight};
use osnova_text::Span;

use crate::Notation;
pub(crate) use parser::Parser;

#[derive(Debug)]
pub(crate) struct Expression {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum Kind {
    /// A symbol, or the name of a definition.
    Name(String, Spelling),
    /// `{abc}`
    Letters(String),
    Any,
    Nothing,
    /// `@"file"` and its relatives.
    File(Notation, String),
    Call(String, Vec<Expression>),
    Unary(Unary, Box<Expression>),
    Concatenation(Vec<Expression>),
    /// Operators of one precedence, which apply from the left.
    Chain(Box<Expression>, Vec<(Binary, Expression)>),
    Replace(Vec<Group>),
    Restrict(Box<Expression>, Vec<Context>),
}

/// How a name was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spelling {
    Bare,
    /// Written with a `%` in it.
    Escaped,
    /// Always a symbol, never a definition.
    Quoted,
}

#[derive(Debug)]
pub(crate) enum Unary {
    Repeat(usize, Option<usize>),
    Weighted(Weight),
    Project(Side),
    Invert,
    Reverse,
    EliminateFlags,
    Complement,
    /// The first symbol gives way to each of the others.
    Substitute(String, Vec<String>),
    /// An operator that `eval/derived.rs` defines, by its sign.
    Derived(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    Union,
    Intersect,
    Subtract,
    Compose,
    Cross,
    Shuffle,
    Ignore,
    IgnoreInside,
    Derived(&'static str),
}

/// Mappings with the contexts that they share.
#[derive(Debug)]
pub(crate) struct Group {
    pub(crate) mappings: Vec<Mapping>,
    pub(crate) contexts: Vec<Context>,
    /// Whether the left and the right context are sought in the rule's output.
    pub(crate) on_output: [bool; 2],
}

/// What stands before and after `_`.
pub(crate) type Context = [Option<Expression>; 2];

#[derive(Debug)]
pub(crate) struct Mapping {
    pub(crate) arrow: Arrow,
    /// The side from which the arrow points.
    pub(crate) matched: Expression,
    pub(crate) replacement: Replacement,
}

#[derive(Debug)]
pub(crate) enum Replacement {
    By(Expression),
    /// `before ... after`
    Markup([Option<Expression>; 2]),
    /// `T ->`: the matched side is a transducer already.
    Own,
}

/// All that sets one kind of replacement apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Arrow {
    /// The sides whose matches must be replaced. `<->` has both.
    pub(crate) inputs: &'static [Side],
    /// How a directed rule chooses among the matches at one place.
    pub(crate) choice: Option<Choice>,
    pub(crate) is_from_the_right: bool,
    pub(crate) is_optional: bool,
    /// `[. A .]`: the empty string is matched once at each place.
    pub(crate) is_dotted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    Longest,
    Shortest,
}
