//! Unitex's regular expressions: the items of a box, with `+`, `( )`, `*`, and `.` or a space
//! between.
//!
//! The parser has one function for each level of precedence:
//!
//! ```text
//! union    = sequence { "+" sequence }
//! sequence = starred { ["."] starred }
//! starred  = ( (group | delimited atom) ["/" output] | word ) { "*" }
//! group    = "(" union ")"
//! ```

use std::sync::Arc;

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{char, one_of};
use nom::combinator::{all_consuming, opt, verify};
use nom::multi::many0_count;
use nom::sequence::preceded;
use osnova_text::{Diagnostics, Site, Source, escape};

use super::atoms::{delimited_atom, is_space, mark, raw_text, spaces};
use super::scanner::{Parsed, Scanner, deeper, fail, first_char};
use super::{Definition, Expression};

/// Reads an expression. On the command line, where `pipe_is_union`, `|` means what `+` does.
pub(crate) fn parse(
    source: &Arc<Source>,
    pipe_is_union: bool,
    diagnostics: &mut Diagnostics,
) -> Definition {
    let parser = Regexp {
        scanner: Scanner::whole(source),
        union_signs: if pipe_is_union { "+|" } else { "+" },
    };
    let parsed = parser.scanner.finish(parser.whole(source.text()), diagnostics);
    let expression = parsed.map_or(Expression::Union(Vec::new()), |(_, expression)| expression);
    let site = Site { source: source.clone(), span: source.span_of(source.text().trim()) };
    Definition::from_expression("Main", site, expression)
}

struct Regexp<'a> {
    scanner: Scanner<'a>,
    union_signs: &'static str,
}

impl Regexp<'_> {
    fn whole<'i>(&self, text: &'i str) -> Parsed<'i, Expression> {
        let text = text.trim_start_matches(is_space);
        let (line, later) = text.split_at(text.find('\n').unwrap_or(text.len()));
        if !later.trim().is_empty() {
            let hint = "join the lines with `+`, or write rules in a .rules file";
            return fail(later.trim(), "a regular expression has one line", hint);
        }
        all_consuming(|i| self.union(i, 0)).parse(line)
    }

    fn union<'i>(&self, mut input: &'i str, depth: usize) -> Parsed<'i, Expression> {
        let mut alternatives = Vec::new();
        loop {
            let (rest, sequence) = self.sequence(input, depth)?;
            alternatives.push(sequence);
            match opt(one_of(self.union_signs)).parse(rest)? {
                (rest, Some(_)) => input = rest,
                (rest, None) => return Ok((rest, Expression::Union(alternatives))),
            }
        }
    }

    fn sequence<'i>(&self, mut input: &'i str, depth: usize) -> Parsed<'i, Expression> {
        let mut items = Vec::new();
        loop {
            let (start, _) = spaces(input)?;
            let (rest, dot) =
                opt(verify((char('.'), spaces), |_| !items.is_empty())).parse(start)?;
            match opt(|i| self.starred(i, depth)).parse(rest)? {
                (rest, Some(item)) => {
                    items.push(item);
                    input = rest;
                }
                _ if items.is_empty() || dot.is_some() => {
                    let hint = r#"`<E>` is the empty word; quote `"."`, `"+"`, `"*"` or a bracket to find it"#;
                    return fail(first_char(start), "a word or a mask is missing here", hint);
                }
                _ => return Ok((rest, Expression::Sequence(items))),
            }
        }
    }

    fn starred<'i>(&self, input: &'i str, depth: usize) -> Parsed<'i, Expression> {
        let enclosed = alt((|i| self.group(i, depth), |i| self.scanner.leaf(i, delimited_atom)));
        let output = opt(preceded(char('/'), raw_text(|c| self.ends_word(c))));
        let enclosed = (enclosed, output).map(|(item, output)| match output {
            Some(text) => Expression::writing(item, text, self.scanner.span(text)),
            None => item,
        });
        let stars = many0_count((spaces, char('*')));
        let (rest, (item, stars)) = (alt((enclosed, |i| self.word(i))), stars).parse(input)?;
        Ok((rest, if stars > 0 { Expression::Star(item.into()) } else { item }))
    }

    fn group<'i>(&self, input: &'i str, depth: usize) -> Parsed<'i, Expression> {
        let (inside, _) = char('(').parse(input)?;
        let (_, inner_depth) = deeper(input, depth)?;
        let (rest, expression) = self.union(inside, inner_depth)?;
        match rest.strip_prefix(')') {
            Some(rest) => Ok((rest, expression)),
            None => {
                fail(&input[..1], "`(` is not closed", r"add `)`, or write `\(` for the character")
            }
        }
    }

    /// A bare word, read as a box. Unitex makes a box of each, and drops the backslash of `\+` on
    /// the way.
    fn word<'i>(&self, input: &'i str) -> Parsed<'i, Expression> {
        let (rest, word) =
            verify(raw_text(|c| self.ends_word(c)), |word: &str| !word.is_empty()).parse(input)?;
        if let Ok((_, mark)) = all_consuming(|i| self.scanner.leaf(i, mark)).parse(word) {
            return Ok((rest, mark));
        }
        let (mut text, output) =
            escape::split_once(word, b'/').map_or((word, None), |(t, o)| (t, Some(o)));
        if text.is_empty() {
            return fail(
                word,
                "no item stands before this output",
                r"write `<E>/output`, or `\/` for the character",
            );
        }
        let mut alternatives = Vec::new();
        loop {
            // The word has no bare `+`, so each one follows its backslash.
            let (alternative, later) =
                text.split_once(r"\+").map_or((text, None), |(a, b)| (a, Some(b)));
            let (_, parsed) = all_consuming(|i| self.scanner.alternative(i)).parse(alternative)?;
            alternatives.extend(parsed);
            let Some(later) = later else { break };
            let sign = &text[alternative.len()..][..2];
            self.scanner.warn(
                sign,
                r"`\+` is a union here, as in Unitex",
                r#"write `"+"` for the character"#,
            );
            text = later;
        }
        Ok((rest, self.scanner.with_output(alternatives.into_iter(), output)))
    }

    fn ends_word(&self, c: char) -> bool {
        is_space(c) || "().*<\"{".contains(c) || self.union_signs.contains(c)
    }
}
