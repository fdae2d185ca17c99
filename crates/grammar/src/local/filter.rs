//! Filters: POSIX extended expressions, translated for `regex-automata`.
//!
//! Case is part of the translation, since the language's alphabet defines it: without `_f_`, a
//! small letter becomes the class of itself and its capitals, so `<<^a>>` runs as `^[aA]`. Back
//! references are refused, which keeps a test linear in the length of the spelling.

use std::fmt::Write;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_until};
use nom::character::complete::{anychar, char, none_of};
use nom::combinator::opt;
use nom::multi::many0;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};
use osnova_text::{Alphabet, Cause, Diagnostic, Diagnostics, Site, composed};
use regex_automata::meta::Regex;
use serde::{Deserialize, Serialize};

use crate::Filter;

const HINT: &str = r"a filter is a POSIX extended expression; put `\` before a sign to match it";

/// A compiled test on a spelling. It is not anchored.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SpellingFilter {
    pattern: String,
    /// Built at the first use of a filter that comes from the cache.
    #[serde(skip)]
    regex: OnceLock<Regex>,
}

impl SpellingFilter {
    pub(super) fn compile(
        filter: &Filter,
        alphabet: &Alphabet,
        site: &Site,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Diagnostic> {
        let refuse = |cause: &str| site.error(format!("the filter is faulty: {cause}"), HINT);
        let mut translator = Translator {
            alphabet,
            widens: !filter.exact_case,
            pattern: String::new(),
            has_named_class: false,
        };
        translator.translate(&composed(&filter.expression)).map_err(refuse)?;
        if translator.has_named_class && translator.widens {
            let message = "a filter with a named class matches nothing without `_f_`, as in Unitex";
            diagnostics.push(site.warning(message, "write `_f_` after `>>`"));
            translator.pattern = r"[^\s\S]".to_owned();
        }
        let regex =
            Regex::new(&translator.pattern).map_err(|error| match error.syntax_error() {
                Some(syntax) => {
                    refuse(syntax.to_string().rsplit("error: ").next().unwrap_or_default())
                }
                None => refuse("it is too large").caused_by(Cause::Limit),
            })?;
        Ok(Self { pattern: translator.pattern, regex: regex.into() })
    }

    /// Whether `spelling`, in composed form, passes.
    pub fn accepts(&self, spelling: &str) -> bool {
        let build = || Regex::new(&self.pattern).expect("the pattern has been compiled before");
        self.regex.get_or_init(build).is_match(spelling)
    }
}

impl PartialEq for SpellingFilter {
    fn eq(&self, other: &Self) -> bool {
        self.pattern == other.pattern
    }
}

impl Eq for SpellingFilter {}

impl Hash for SpellingFilter {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.pattern.hash(state);
    }
}

struct Translator<'a> {
    alphabet: &'a Alphabet,
    /// Whether a small letter also stands for its capitals.
    widens: bool,
    pattern: String,
    has_named_class: bool,
}

/// A member of a bracket expression: `[:alpha:]`, or `a-z`. One character is a range too.
enum Member<'a> {
    Named(&'a str),
    Range(char, char),
}

impl Translator<'_> {
    fn translate(&mut self, expression: &str) -> Result<(), &'static str> {
        if expression.is_empty() {
            return Err("it is empty");
        }
        let mut chars = expression.chars();
        while let Some(c) = chars.next() {
            match c {
                '[' => {
                    let (rest, (negated, members)) =
                        bracket(chars.as_str()).map_err(|_| "`[` is not closed")?;
                    self.push_class(negated, &members)?;
                    chars = rest.chars();
                }
                '\\' => match chars.next().ok_or("the backslash escapes nothing")? {
                    '1'..='9' => return Err("back references are not supported"),
                    class @ ('w' | 'W' | 'd' | 'D' | 's' | 'S' | 'b' | 'B') => {
                        self.has_named_class = true;
                        self.pattern.extend(['\\', class]);
                    }
                    edge @ ('<' | '>') => self.pattern.extend(['\\', edge]),
                    plain => self.push_class(false, &[Member::Range(plain, plain)])?,
                },
                '{' if chars.as_str().starts_with(',') => self.pattern.push_str("{0"),
                _ if self.widens && self.alphabet.is_letter(c) => {
                    self.push_class(false, &[Member::Range(c, c)])?
                }
                _ => self.pattern.push(c),
            }
        }
        Ok(())
    }

    fn push_class(&mut self, negated: bool, members: &[Member<'_>]) -> Result<(), &'static str> {
        self.pattern.push_str(if negated { "[^" } else { "[" });
        for member in members {
            match *member {
                Member::Named(name) => {
                    self.has_named_class = true;
                    self.pattern
                        .push_str(named_class(name).ok_or("there is no class of that name")?);
                }
                Member::Range(first, last) => {
                    self.push_range(first, last);
                    if self.widens {
                        let alphabet = self.alphabet;
                        for capital in (first..=last).flat_map(|c| alphabet.capitals(c)) {
                            self.push_range(capital, capital);
                        }
                    }
                }
            }
        }
        self.pattern.push(']');
        Ok(())
    }

    fn push_range(&mut self, first: char, last: char) {
        _ = write!(self.pattern, "{}-{}", first.escape_unicode(), last.escape_unicode());
    }
}

/// Reads a bracket expression after its `[`: whether it is negated, and its members.
/// As POSIX has it, a backslash is ordinary here, and so is a leading `]`.
fn bracket(input: &str) -> IResult<&str, (bool, Vec<Member<'_>>)> {
    let named = || delimited(tag("[:"), take_until(":]"), tag(":]")).map(Member::Named);
    let last = || opt(preceded(char('-'), none_of("]")));
    let range = |(first, last): (char, Option<char>)| Member::Range(first, last.unwrap_or(first));
    let leading = alt((named(), (anychar, last()).map(range)));
    let later = many0(alt((named(), (none_of("]"), last()).map(range))));
    let (rest, (negated, leading, mut members, _)) =
        (opt(char('^')), leading, later, char(']')).parse(input)?;
    members.push(leading);
    Ok((rest, (negated.is_some(), members)))
}

fn named_class(name: &str) -> Option<&'static str> {
    Some(match name {
        "alpha" => r"\p{Alphabetic}",
        "alnum" => r"\p{Alphabetic}0-9",
        "upper" => r"\p{Uppercase}",
        "lower" => r"\p{Lowercase}",
        "digit" => "0-9",
        "xdigit" => "0-9A-Fa-f",
        "space" | "blank" => r"\s",
        "punct" => r"\p{Punctuation}\p{Symbol}",
        "cntrl" => r"\p{Control}",
        "graph" => r"[^\s\p{Control}]",
        "print" => r"\P{Control}",
        _ => return None,
    })
}
