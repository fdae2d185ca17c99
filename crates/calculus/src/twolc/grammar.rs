//! The sections of a twolc file.

use indexmap::IndexMap;
use osnova_text::{Fault, Source};

use super::token::{SECTIONS, only_words};
use super::variables::{self, Bindings};
use crate::syntax::token::{Lexeme, Token};
use crate::syntax::{Context, Expression, Parser};

const OPERATORS: [&str; 4] = ["=>", "<=", "<=>", "/<="];

#[derive(Default)]
pub(super) struct Grammar<'a> {
    pub(super) alphabet: Vec<&'a str>,
    pub(super) diacritics: Vec<&'a str>,
    pub(super) sets: IndexMap<&'a str, Vec<&'a str>>,
    pub(super) definitions: Vec<Definition<'a>>,
    pub(super) rules: Vec<Rule<'a>>,
}

pub(super) struct Definition<'a> {
    pub(super) name: &'a str,
    pub(super) body: Expression,
    /// The symbols and pairs in the body.
    pub(super) words: Vec<&'a str>,
}

pub(super) struct Rule<'a> {
    /// The rule's name, or else its first word.
    pub(super) title: &'a str,
    pub(super) centre: Vec<&'a str>,
    pub(super) operator: &'static str,
    pub(super) contexts: Vec<Context>,
    pub(super) exceptions: Vec<Context>,
    pub(super) words: Vec<&'a str>,
    /// The values of the variables, for each rule that this one stands for.
    pub(super) bindings: Vec<Bindings<'a>>,
}

/// Reads the statements, each of which ends with `;`.
pub(super) fn parse<'a>(source: &'a Source, tokens: &[Token<'a>]) -> (Grammar<'a>, Vec<Fault<'a>>) {
    let mut grammar = Grammar::default();
    let mut faults = Vec::new();
    let mut section = "Rules";
    let mut is_exception = false;
    for mut statement in tokens.split_inclusive(|token| token.kind == Lexeme::Sign(";")) {
        while let Some((keyword, length)) =
            SECTIONS.iter().find_map(|&keyword| Some((keyword, spelled(statement, keyword)?)))
        {
            section = keyword;
            statement = &statement[length..];
        }
        let outcome = match statement {
            [] | [Token { kind: Lexeme::Sign(";"), .. }] => Ok(()),
            [.., last] if last.kind != Lexeme::Sign(";") => Err(Fault::new(
                last.text,
                "`;` is missing after this",
                "end each list, definition and context with `;`",
            )),
            _ if section == "Rules" => grammar.add_to_rules(source, statement, &mut is_exception),
            _ => grammar.declare(source, section, statement),
        };
        faults.extend(outcome.err());
    }
    if grammar.rules.is_empty() && faults.is_empty() {
        faults.push(Fault::new(
            source.text(),
            "the file has no rule",
            "after `Rules`, write `\"name\" a:b <=> left _ right ;`",
        ));
    }
    (grammar, faults)
}

impl<'a> Grammar<'a> {
    fn declare(
        &mut self,
        source: &'a Source,
        section: &str,
        statement: &[Token<'a>],
    ) -> Result<(), Fault<'a>> {
        match (section, statement) {
            ("Alphabet", [list @ .., _]) => self.alphabet.extend(only_words(list)?),
            ("Diacritics", [list @ .., _]) => self.diacritics.extend(only_words(list)?),
            ("Sets", [name, Token { kind: Lexeme::Sign("="), .. }, list @ .., _]) => {
                let members = variables::members(&only_words(list)?, &self.sets);
                self.sets.insert(name.text, members);
            }
            ("Definitions", [name, Token { kind: Lexeme::Sign("="), .. }, body @ ..]) => {
                let expression = Parser::new(source, &ended(body), &|_| false).whole()?;
                self.definitions.push(Definition {
                    name: name.text,
                    body: expression,
                    words: words(body),
                });
            }
            ("Rule-variables", _) => {}
            _ => {
                return Err(Fault::new(
                    statement[0].text,
                    "`=` must follow this name",
                    "write `Name = ... ;`, and `Rules` before the rules",
                ));
            }
        }
        Ok(())
    }

    /// A statement is the head of a rule with its first context, one more context, or a `where`.
    fn add_to_rules(
        &mut self,
        source: &'a Source,
        mut statement: &[Token<'a>],
        is_exception: &mut bool,
    ) -> Result<(), Fault<'a>> {
        let first = statement[0].text;
        let operator = statement.iter().enumerate().find_map(|(at, token)| {
            Some((at, *OPERATORS.iter().find(|&&sign| token.kind == Lexeme::Sign(sign))?))
        });
        if let Some((at, operator)) = operator {
            let head = &statement[usize::from(matches!(statement[0].kind, Lexeme::Letters(_)))..at];
            let centre = only_words(
                head.iter().filter(|token| !matches!(token.kind, Lexeme::Sign("[" | "]" | "|"))),
            )?;
            let is_list = centre.len()
                == 1 + head.iter().filter(|token| token.kind == Lexeme::Sign("|")).count();
            let contexts = Vec::new();
            let exceptions = Vec::new();
            let words = centre.clone();
            self.rules.push(Rule {
                title: first,
                centre,
                operator,
                contexts,
                exceptions,
                words,
                bindings: vec![Bindings::new()],
            });
            if !is_list {
                return Err(Fault::new(
                    statement[at].text,
                    "one pair must stand before this",
                    "write `a:b`, or `a:b | c:d`",
                ));
            }
            statement = &statement[at + 1..];
            *is_exception = false;
        }
        let no_rule = || {
            Fault::new(
                first,
                "a rule must begin here",
                "write `\"name\" a:b <=> left _ right ;`, or begin a section such as `Alphabet`",
            )
        };
        let rule = self.rules.last_mut().ok_or_else(no_rule)?;
        if statement[0].text == "where" {
            rule.bindings = variables::bindings(&statement[1..], &self.sets)?;
            return Ok(());
        }
        if statement[0].text == "except" {
            statement = &statement[1..];
            *is_exception = true;
        }
        let tokens = ended(statement);
        let mut parser = Parser::new(source, &tokens, &|_| false);
        let context = parser.context()?;
        parser.finish()?;
        if *is_exception {
            rule.exceptions.push(context);
        } else {
            rule.contexts.push(context);
        }
        rule.words.extend(words(statement));
        Ok(())
    }
}

/// How many of `tokens` spell `keyword`, whose hyphen is a token.
fn spelled(tokens: &[Token<'_>], keyword: &str) -> Option<usize> {
    let length = if keyword.contains('-') { 3 } else { 1 };
    (tokens.get(..length)?.iter().map(|token| token.text).collect::<String>() == keyword)
        .then_some(length)
}

/// A copy of `statement` whose `;` is the end that the parser expects.
fn ended<'a>(statement: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut tokens = statement.to_vec();
    if let Some(last) = tokens.last_mut() {
        last.kind = Lexeme::End;
    }
    tokens
}

fn words<'a>(tokens: &[Token<'a>]) -> Vec<&'a str> {
    tokens
        .iter()
        .filter(|token| matches!(token.kind, Lexeme::Name(..)))
        .map(|token| token.text)
        .collect()
}
