//! Rule text, which is NooJ's: `Name = item/output :Call | (other)* ;` with `#` comments.
//!
//! ```text
//! rule  = name "=" union ";"
//! union = item { item } { ("|" | "+") item { item } }
//! item  = ( "(" union ")" | ":" name | atom ) { "*" } [ "/" output ]  |  "/" output
//! ```
//!
//! Errors are recovered from in panic mode: the parser skips to the next line that begins a rule.
//! The faulty rule keeps its name, so that its callers give no further errors.

use std::sync::Arc;

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while1};
use nom::character::complete::{char, one_of};
use nom::combinator::{consumed, opt, recognize, value, verify};
use nom::multi::{many0, many0_count};
use nom::sequence::{preceded, terminated};
use osnova_text::{Diagnostics, Site, Source};

use super::atoms::{delimited_atom, enclosed, mark, raw_text, text_atom};
use super::scanner::{Parsed, Scanner, deeper, fail, first_char};
use super::{Atom, Definition, Expression};

/// Reads every rule. A faulty one is reported and matches nothing; the next one is read as usual.
pub(crate) fn parse(source: &Arc<Source>, diagnostics: &mut Diagnostics) -> Vec<Definition> {
    let scanner = Scanner::whole(source);
    let mut definitions = Vec::new();
    let mut input = source.text();
    while let Ok((start, _)) = trivia(input)
        && !start.is_empty()
    {
        let parsed = scanner.finish(scanner.rule(start), diagnostics);
        let body;
        (input, body) = parsed.unwrap_or_else(|| (next_rule(start), Expression::Union(Vec::new())));
        if let Ok((_, name)) = head(start) {
            let site = Site { source: source.clone(), span: source.span_of(name) };
            definitions.push(Definition::from_expression(name, site, body));
        }
    }
    definitions
}

/// Whether `text` begins with a rule.
pub(crate) fn is_rule_text(text: &str) -> bool {
    preceded(trivia, head).parse(text).is_ok()
}

impl Scanner<'_> {
    fn rule<'i>(&self, input: &'i str) -> Parsed<'i, Expression> {
        let Ok((body, name)) = head(input) else {
            let line = input.lines().next().unwrap_or(input);
            return fail(line, "a rule must begin here", "a rule is `Name = items ;`");
        };
        let (rest, expression) = self.union(body, 0)?;
        if rest.is_empty() || rest.starts_with('=') {
            let hint = r"put `;` before the next rule; write `\=` for the character";
            return fail(name, "this rule does not end with `;`", hint);
        }
        value(expression, char(';')).parse(rest)
    }

    fn union<'i>(&self, mut input: &'i str, depth: usize) -> Parsed<'i, Expression> {
        let mut alternatives = Vec::new();
        loop {
            let (rest, items) =
                preceded(trivia, many0(terminated(|i| self.item(i, depth), trivia)))
                    .parse(input)?;
            if items.is_empty() {
                let hint =
                    r"`<E>` is the empty word; put `\` before a sign to use it as a character";
                return fail(first_char(rest), "a word, a mask or a call is missing here", hint);
            }
            alternatives.push(Expression::Sequence(items));
            match opt(one_of("|+")).parse(rest)? {
                (rest, Some(_)) => input = rest,
                (rest, None) => return Ok((rest, Expression::Union(alternatives))),
            }
        }
    }

    fn item<'i>(&self, input: &'i str, depth: usize) -> Parsed<'i, Expression> {
        let (rest, mut item) = match first_char(input) {
            "/" => (input, Expression::EMPTY),
            "(" => self.group(input, depth)?,
            ":" => self.call(input)?,
            _ => self.leaf(input, atom)?,
        };
        let (rest, stars) = many0_count((trivia, char('*'))).parse(rest)?;
        if stars > 0 {
            item = Expression::Star(item.into());
        }
        Ok(match opt(preceded((trivia, char('/')), consumed(output))).parse(rest)? {
            (rest, Some((written, text))) => {
                (rest, Expression::writing(item, &text, self.span(written)))
            }
            (rest, None) => (rest, item),
        })
    }

    fn group<'i>(&self, input: &'i str, depth: usize) -> Parsed<'i, Expression> {
        let (_, inner_depth) = deeper(input, depth)?;
        let (rest, expression) = self.union(&input[1..], inner_depth)?;
        match rest.strip_prefix(')') {
            Some(rest) => Ok((rest, expression)),
            None => {
                fail(&input[..1], "`(` is not closed", r"add `)`, or write `\(` for the character")
            }
        }
    }

    fn call<'i>(&self, input: &'i str) -> Parsed<'i, Expression> {
        match consumed(preceded(char(':'), name)).parse(input) {
            Ok((rest, (call, name))) => {
                Ok((rest, Expression::Call(name.to_owned(), self.span(call))))
            }
            Err(_) => fail(
                &input[..1],
                "no name follows `:`",
                r"write `:Rule`, or `\:` for the character",
            ),
        }
    }
}

fn atom(input: &str) -> Parsed<'_, Atom> {
    let nooj_variable =
        recognize((char('$'), alt((recognize((char('('), opt(name))), tag(")"), name))));
    alt((
        value(Atom::NoSpace, tag("<#>")),
        mark,
        nooj_variable.map(|text: &str| Atom::Mark(text.to_owned())),
        delimited_atom,
        text_atom("|+/:#;=()*"),
    ))
    .parse(input)
}

/// An output runs to the next space or sign, quoted parts aside.
fn output(input: &str) -> Parsed<'_, String> {
    let bare = raw_text(|c| c.is_whitespace() || "|;)#\"".contains(c));
    let part = alt((enclosed("\"", "\""), verify(bare, |text: &str| !text.is_empty())));
    let (rest, parts) = many0(part).parse(input)?;
    let after_spaces = rest.trim_start_matches([' ', '\t']);
    if parts.is_empty() && after_spaces.starts_with(|c: char| c.is_alphanumeric() || c == '{') {
        let hint = "remove the space, or quote the output with it";
        return fail(first_char(rest), "a space separates `/` from its output", hint);
    }
    Ok((rest, parts.concat()))
}

/// Reads `Name =`, and gives the name.
fn head(input: &str) -> Parsed<'_, &str> {
    terminated(name, (trivia, char('='))).parse(input)
}

fn name(input: &str) -> Parsed<'_, &str> {
    take_while1(|c: char| !c.is_whitespace() && !"|+/:#;=()*<>{}\"\\,$".contains(c)).parse(input)
}

/// Spaces, line ends and comments.
fn trivia(input: &str) -> Parsed<'_, usize> {
    let comment = recognize((char('#'), take_while(|c| c != '\n')));
    many0_count(alt((take_while1(char::is_whitespace), comment))).parse(input)
}

/// The text from the next line that begins a rule.
fn next_rule(mut input: &str) -> &str {
    while let Some((_, later)) = input.split_once('\n') {
        if head(later.trim_start_matches([' ', '\t'])).is_ok() {
            return later;
        }
        input = later;
    }
    &input[input.len()..]
}
