//! The content of a box: `alternative+alternative/output`.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::char;
use nom::combinator::{all_consuming, consumed, opt, rest, value};
use nom::multi::{many0, separated_list1};
use nom::sequence::{preceded, terminated};
use osnova_text::escape;

use super::atoms::{delimited_atom, is_space, mark, raw_text, spaces, text_atom};
use super::scanner::{Parsed, Scanner};
use super::{Atom, Expression};

impl Scanner<'_> {
    /// A whole box.
    pub(super) fn box_content<'i>(&self, input: &'i str) -> Parsed<'i, Expression> {
        if let Ok(mark) = all_consuming(|i| self.leaf(i, mark)).parse(input) {
            return Ok(mark);
        }
        if !input.is_empty() && input.trim_matches(is_space).is_empty() {
            return Ok(("", Expression::EMPTY));
        }
        let alternatives = separated_list1(char('+'), |i| self.alternative(i));
        let output = opt(preceded(char('/'), rest));
        let (rest, (alternatives, output)) = all_consuming((alternatives, output)).parse(input)?;
        if alternatives.iter().rev().skip(1).any(Option::is_none) {
            self.warn(
                input,
                "an empty alternative is left out",
                r"write `<E>` for the empty word, `\+` for the sign",
            );
        }
        Ok((rest, self.with_output(alternatives.into_iter().flatten(), output)))
    }

    /// A call, or a row of atoms. An alternative with neither is no path.
    pub(super) fn alternative<'i>(&self, input: &'i str) -> Parsed<'i, Option<Expression>> {
        let name = preceded(char(':'), raw_text(|c| matches!(c, '+' | '/')));
        if let Ok((rest, (call, name))) = preceded(spaces, consumed(name)).parse(input) {
            let name = escape::remove(name.trim()).into_owned();
            return Ok((rest, Some(Expression::Call(name, self.span(call)))));
        }
        let atom = |i| {
            alt((
                delimited_atom,
                value(Atom::NoSpace, char('#')),
                value(Atom::Colon, char(':')),
                text_atom("+/:#"),
            ))
            .parse(i)
        };
        let mut atoms = preceded(spaces, many0(terminated(|i| self.leaf(i, atom), spaces)));
        let (rest, atoms) = atoms.parse(input)?;
        Ok((rest, (!atoms.is_empty()).then_some(Expression::Sequence(atoms))))
    }

    /// The union of `alternatives`, with `output` on the first item of each.
    pub(super) fn with_output(
        &self,
        alternatives: impl Iterator<Item = Expression>,
        output: Option<&str>,
    ) -> Expression {
        let Some(output) = output else { return Expression::Union(alternatives.collect()) };
        Expression::repeated_by(output, self.span(output), |rest| self.attach(alternatives, rest))
    }

    /// Puts `output` on the first item of each alternative. On a call it is dropped, with a
    /// warning.
    fn attach(&self, alternatives: impl Iterator<Item = Expression>, output: &str) -> Expression {
        if output.is_empty() {
            return Expression::Union(alternatives.collect());
        }
        let attach = |alternative| match alternative {
            Expression::Sequence(mut items) => {
                let first = if items.is_empty() { Expression::EMPTY } else { items.remove(0) };
                items.insert(
                    0,
                    Expression::Output(first.into(), output.to_owned(), self.span(output)),
                );
                Expression::Sequence(items)
            }
            call => {
                let message = "an output on a call is dropped, as in Unitex";
                self.warn(output, message, "put it in an `<E>` box before or after the call");
                call
            }
        };
        Expression::Union(alternatives.map(attach).collect())
    }
}
