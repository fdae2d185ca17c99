//! The statements that hold an expression: `regex` and `define`.

use osnova_text::Fault;

use super::{Statement, commands};
use crate::compiler::{Function, Step, Stop};
use crate::eval::Scope;
use crate::syntax::Parser;
use crate::syntax::token::{self, Lexeme, Token, is_space, skip_gap, unescape};
use crate::{Compiler, Network, describe_size};

impl Compiler<'_> {
    pub(super) fn run_regex(&mut self, statement: &mut Statement<'_>) -> Step<()> {
        let network = self.next_network(statement).ok();
        self.announce("regex", network.as_ref());
        self.stack.push(network);
        Ok(())
    }

    pub(super) fn run_define(&mut self, statement: &mut Statement<'_>) -> Step<()> {
        let head = token::escaped_word(statement.rest.trim_ascii_start(), |c| {
            !is_space(c) && !"([{\";".contains(c)
        });
        let Ok((rest, name)) = head else {
            statement.rest = commands::next_statement(statement.rest);
            return Err(Stop::fault(
                "the definition has no name",
                "write `define Name expression ;`",
            ));
        };
        let name = unescape(name);
        statement.rest = rest;
        if rest.starts_with('(') {
            return self.define_function(name, statement);
        }
        // A name alone on its line takes the top of the stack, unless an expression follows below.
        let next = skip_gap(rest, "#!");
        let ends_line = rest[..rest.len() - next.len()].contains('\n');
        let network = if next.is_empty()
            || next.starts_with(';')
            || ends_line && commands::recognise(next).is_some()
        {
            statement.rest = next.strip_prefix(';').unwrap_or(next);
            self.pop()
        } else {
            let outer = self.defining.replace(name.clone());
            let network = self.next_network(statement);
            self.defining = outer;
            network
        };
        self.announce(&name, network.as_ref().ok());
        self.definitions.insert(name, network.as_ref().ok().cloned());
        network.map(drop)
    }

    pub(super) fn run_undefine(&mut self, names: &str) -> Step<()> {
        for name in names.split_ascii_whitespace().map(unescape) {
            self.definitions.shift_remove(&name);
            self.functions.retain(|(function, _), _| *function != name);
        }
        Ok(())
    }

    fn define_function(&mut self, name: String, statement: &mut Statement<'_>) -> Step<()> {
        let tokens = self.next_tokens(statement)?;
        let (parameters, body) = self.parsed(statement.source, parameters(&tokens))?;
        self.parsed(statement.source, Parser::new(statement.source, body, &|_| true).whole())?;
        let mut site = statement.site(body[0].text);
        site.span.end = statement.source.span_of(body[body.len() - 1].text).start;
        self.functions.insert((name, parameters.len()), Function { parameters, body: site });
        Ok(())
    }

    fn next_network(&mut self, statement: &mut Statement<'_>) -> Step {
        let tokens = self.next_tokens(statement)?;
        self.evaluate_tokens(&tokens, &Scope::of(statement.source))
    }

    /// Reads up to the next `;`.
    fn next_tokens<'s>(&mut self, statement: &mut Statement<'s>) -> Step<Vec<Token<'s>>> {
        let read = token::expression(statement.rest, ";").and_then(|(tokens, rest)| {
            check_for_run_on(statement, &tokens).map(|()| (tokens, rest))
        });
        statement.rest = read
            .as_ref()
            .map_or_else(|_| commands::next_statement(statement.rest), |(_, rest)| rest);
        Ok(self.parsed(statement.source, read)?.0)
    }

    fn announce(&mut self, name: &str, network: Option<&Network>) {
        if let Some(network) = network.filter(|_| self.is_verbose) {
            self.say(format!("{name}: {}\n", describe_size(&network.relation)).as_bytes());
        }
    }
}

/// Refuses an expression that lacks its `;`, and so would swallow the next statement as symbols.
fn check_for_run_on<'a>(statement: &Statement<'_>, tokens: &[Token<'a>]) -> Result<(), Fault<'a>> {
    let begins_line = |word: &str| {
        statement.source.text()[..statement.source.span_of(word).start]
            .trim_end_matches([' ', '\t'])
            .ends_with('\n')
    };
    match tokens
        .windows(2)
        .find(|pair| matches!(pair[1].text, "define" | "regex") && begins_line(pair[1].text))
    {
        Some(pair) => Err(Fault::new(
            pair[0].text,
            "this expression does not end with `;`",
            format!("add `;` before the next `{}`", pair[1].text),
        )),
        None => Ok(()),
    }
}

/// The names in the brackets with which `tokens` begin, and the tokens after them.
fn parameters<'a, 't>(
    mut tokens: &'t [Token<'a>],
) -> Result<(Vec<String>, &'t [Token<'a>]), Fault<'a>> {
    let mut names = Vec::new();
    while let [_, Token { kind: Lexeme::Name(name, _), .. }, after, ..] = tokens {
        names.push(name.clone());
        match after.kind {
            Lexeme::Sign(",") => tokens = &tokens[2..],
            Lexeme::Sign(")") => return Ok((names, &tokens[3..])),
            _ => break,
        }
    }
    Err(Fault::new(
        tokens[0].text,
        "a list of parameters is expected here",
        "write `define F(X, Y) body ;`, or put a space after a plain name",
    ))
}
