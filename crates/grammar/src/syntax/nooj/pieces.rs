//! An output taken apart: text, the brackets of annotations, variables and constraints.

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_until, take_while, take_while1};
use nom::character::complete::{anychar, char, satisfy, space0};
use nom::combinator::{opt, peek, recognize, value, verify};
use nom::multi::{many0_count, many1_count};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::Kind;
use super::translator::Translator;

/// A token of an output in NooJ's notation.
#[derive(Clone, Debug)]
pub(super) enum Piece<'a> {
    /// Plain text, without its escapes.
    Text(String),
    Open,
    Close,
    Value(Reference<'a>),
    /// `<ONCE>` or `<ONCE-name>`.
    Once(&'a str),
    Constraint(Constraint<'a>),
}

/// A variable that is read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reference<'a> {
    pub(super) written: &'a str,
    pub(super) name: &'a str,
    pub(super) aspect: Aspect<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Aspect<'a> {
    /// `$V`
    Text,
    /// `$V_`
    Lemma,
    /// `$V$Tense`
    Property(&'a str),
    /// `$V_V+PR`
    OtherForm,
}

/// `<left=right>`, with `=:`, `!=` or `!=:` as other signs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Constraint<'a> {
    pub(super) left: &'a str,
    pub(super) sign: &'a str,
    pub(super) right: &'a str,
    pub(super) is_closed: bool,
}

impl Piece<'_> {
    /// Whether it reads the variable `$THIS`.
    pub(super) fn reads_this(&self) -> bool {
        let is_this =
            |name: &str| name.split(|c: char| !c.is_alphanumeric()).next() == Some("THIS");
        match self {
            Self::Value(reference) => is_this(reference.name),
            Self::Constraint(Constraint { left, right, .. }) => {
                [left, right].iter().any(|side| side.split('$').skip(1).any(is_this))
            }
            _ => false,
        }
    }
}

impl Translator<'_> {
    /// Takes `input` apart. Quotes that are kept protect the angle brackets between them.
    pub(super) fn pieces<'i>(&self, mut input: &'i str, keeps_quotes: bool) -> Vec<Piece<'i>> {
        let mut pieces = Vec::new();
        let mut is_quoted = false;
        loop {
            let character = preceded(opt(char('\\')), anychar).map(|c| Piece::Text(c.into()));
            let reference = preceded(opt(char('#')), |i| self.reference(i)).map(Piece::Value);
            let parsed = alt((verify(bracket, |_| !is_quoted), reference, character)).parse(input);
            let Ok((rest, piece)) = parsed else { return pieces };
            let is_quote = input.starts_with('"');
            is_quoted ^= is_quote && keeps_quotes;
            match (piece, pieces.last_mut()) {
                _ if is_quote && !keeps_quotes => {}
                (Piece::Text(empty), _) if empty.is_empty() => {}
                (Piece::Text(more), Some(Piece::Text(text))) => text.push_str(&more),
                (piece, _) => pieces.push(piece),
            }
            input = rest;
        }
    }

    /// A variable, and the `#` that may end it.
    fn reference<'i>(&self, input: &'i str) -> IResult<&'i str, Reference<'i>> {
        let word = || take_while1(char::is_alphanumeric);
        let (rest, name) = preceded((char('$'), opt(char('@'))), word()).parse(input)?;
        // In `$1S$1F`, and in a word's `$Stem$Suffix`, the second name is a variable of its own.
        let is_property = |second: &str| {
            ![name, second].iter().any(|name| name.starts_with(|c: char| c.is_ascii_digit()))
                && (self.kind == Kind::Syntax || !self.variables.contains(second))
        };
        let is_in_codes = |c: char| c.is_alphanumeric() || matches!(c, '+' | '\\');
        let other_form = (char('_'), peek(satisfy(is_in_codes)), take_while(is_in_codes));
        let (rest, aspect) = opt(alt((
            value(Aspect::OtherForm, other_form),
            value(Aspect::Lemma, char('_')),
            preceded(char('$'), verify(word(), is_property)).map(Aspect::Property),
        )))
        .parse(rest)?;
        let written = &input[..input.len() - rest.len()];
        let reference = Reference { written, name, aspect: aspect.unwrap_or(Aspect::Text) };
        value(reference, opt(char('#'))).parse(rest)
    }
}

fn bracket(input: &str) -> IResult<&str, Piece<'_>> {
    let once = delimited(tag("<ONCE"), opt(preceded(char('-'), is_not("<>"))), char('>'));
    alt((
        once.map(|name| Piece::Once(name.unwrap_or_default())),
        constraint.map(Piece::Constraint),
        value(Piece::Text(String::new()), tag("<E>")),
        value(Piece::Open, char('<')),
        value(Piece::Close, char('>')),
    ))
    .parse(input)
}

/// Reads a constraint. An annotation, in contrast, has a comma, a feature or a space before its
/// first `=`.
fn constraint(input: &str) -> IResult<&str, Constraint<'_>> {
    let quoted = || recognize((char('"'), take_until("\""), char('"')));
    let escaped = recognize((char('\\'), anychar));
    let left = recognize(many1_count(alt((is_not(" ,+\\<>=!\""), quoted()))));
    let sign = recognize((opt(char('!')), char('='), opt(char(':'))));
    let right = recognize(many0_count(alt((is_not(">\"\\"), escaped, quoted()))));
    let parts = (char('<'), left, space0, sign, right, opt(char('>')));
    let constraint = parts.map(|(_, left, _, sign, right, end): (_, _, _, _, &str, _)| {
        Constraint { left, sign, right: right.trim(), is_closed: end.is_some() }
    });
    verify(constraint, |found| found.left.contains('$') || found.sign.ends_with(':')).parse(input)
}
