//! The label of a node: `alternative+alternative/output`.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_while};
use nom::character::complete::{anychar, char, satisfy};
use nom::combinator::{all_consuming, consumed, opt, recognize, rest, value};
use nom::multi::{many0, many0_count, many1_count, separated_list1};
use nom::sequence::{preceded, terminated};
use osnova_text::{Diagnostics, Source, escape};

use crate::syntax::atoms::{enclosed, is_space, raw_text, spaces};
use crate::syntax::graph::{BoxText, box_text};
use crate::syntax::scanner::{Parsed, Scanner, fail, first_char};
use crate::syntax::{Atom, Expression};

/// Reads a label as the file has it. `graphs` are the names that it may call.
pub(super) fn parse(
    source: &Source,
    stored: &str,
    graphs: &[&str],
    diagnostics: &mut Diagnostics,
) -> Expression {
    let BoxText { text, dropped } = box_text(stored);
    let scanner = Scanner::part(source, &text, source.span_of(stored).start, &dropped);
    let parsed = Label { scanner: &scanner, graphs }.whole(&text);
    scanner.finish(parsed, diagnostics).map_or(Expression::NOTHING, |(_, content)| content)
}

struct Label<'a> {
    scanner: &'a Scanner<'a>,
    graphs: &'a [&'a str],
}

impl Label<'_> {
    fn whole<'i>(&self, input: &'i str) -> Parsed<'i, Expression> {
        let alternatives = separated_list1(char('+'), |i| self.alternative(i));
        let output = opt(preceded(char('/'), rest));
        let (rest, (alternatives, output)) = all_consuming((alternatives, output)).parse(input)?;
        let item = match alternatives[..] {
            [None] => Expression::EMPTY,
            _ => {
                if alternatives.iter().rev().skip(1).any(Option::is_none) {
                    let hint = r"write `<E>` for the empty word, `\+` for the sign";
                    self.scanner.warn(input, "an empty alternative is left out", hint);
                }
                Expression::Union(alternatives.into_iter().flatten().collect())
            }
        };
        Ok(match output {
            Some(text) => {
                (rest, Expression::Output(item.into(), text.into(), self.scanner.span(text)))
            }
            None => (rest, item),
        })
    }

    /// A call, or a row of atoms. An alternative with neither is no path.
    fn alternative<'i>(&self, input: &'i str) -> Parsed<'i, Option<Expression>> {
        let name = preceded(char(':'), raw_text(|c| matches!(c, '+' | '/')));
        if let Ok((rest, (call, name))) = preceded(spaces, consumed(name)).parse(input) {
            let name = escape::remove(name.trim()).into_owned();
            if !self.graphs.contains(&name.as_str()) {
                let hint = r#"draw it in this file, or check the spelling; `":"` is the character"#;
                return fail(call, &format!("no graph is named `{name}`"), hint);
            }
            return Ok((rest, Some(Expression::Call(name, self.scanner.span(call)))));
        }
        let mut atoms = preceded(spaces, many0(terminated(|i| self.scanner.leaf(i, atom), spaces)));
        let (rest, atoms) = atoms.parse(input)?;
        Ok((rest, (!atoms.is_empty()).then_some(Expression::Sequence(atoms))))
    }
}

fn atom(input: &str) -> Parsed<'_, Atom> {
    let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '@');
    let variable = alt((
        tag("$)"),
        recognize((tag("$("), take_while(is_in_name))),
        recognize((char('$'), satisfy(is_in_name), take_while(|c| is_in_name(c) || c == '$'))),
    ));
    let plain = recognize(satisfy(|c| !is_space(c) && !"+/:#<\"\\$|".contains(c)));
    let escaped = recognize((char('\\'), satisfy(|c| !is_space(c))));
    let text = recognize(many1_count(alt((plain, escaped))));
    alt((
        variable.map(|text: &str| Atom::Mark(text.to_owned())),
        symbol.map(|text| Atom::Angle(text.to_owned(), None)),
        enclosed("\"", "\"").map(|text| Atom::Quoted(escape::remove(text).into_owned())),
        value(Atom::Quoted(" ".to_owned()), tag("\\ ")),
        value(Atom::NoSpace, char('#')),
        alt((text, tag("$"))).map(|text| Atom::Text(escape::remove(text).into_owned())),
    ))
    .parse(input)
}

/// What stands in `<...>`, where a quoted part may hold `>`.
fn symbol(input: &str) -> Parsed<'_, &str> {
    let escaped = recognize((char('\\'), anychar));
    let inside = many0_count(alt((is_not(">\"\\"), escaped, enclosed("\"", "\""))));
    let (rest, text) = preceded(char('<'), recognize(inside)).parse(input)?;
    match rest.strip_prefix('>') {
        Some(rest) => Ok((rest, text)),
        None => {
            let hint = r"close it with `>`, or write `\<` for the character";
            fail(first_char(input), "`<` is not closed", hint)
        }
    }
}
