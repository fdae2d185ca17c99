//! The syntax of replace rules and restrictions.

use osnova_fsm::Side;
use osnova_text::Fault;

use super::parser::{Parsed, Parser};
use super::token::Lexeme;
use super::{Arrow, Choice, Context, Expression, Group, Kind, Mapping, Replacement};

/// An expression beside an arrow.
struct Term {
    expression: Expression,
    /// Whether it is in dotted brackets, `[. A .]`.
    is_dotted: bool,
}

impl<'a> Parser<'a, '_> {
    /// Parallel rules, a restriction, or a plain operand.
    pub(super) fn rules(&mut self) -> Parsed<'a> {
        let start = self.peek();
        let Term { expression: first, is_dotted } = self.term()?;
        if !is_dotted && self.take("=>") {
            let contexts = self.contexts()?;
            return Ok(self.node(start, Kind::Restrict(first.into(), contexts)));
        }
        if !is_dotted && arrow(self.sign()).is_none() {
            return Ok(first);
        }
        let mut groups = vec![self.group(Term { expression: first, is_dotted })?];
        while self.take(",,") {
            let term = self.term()?;
            groups.push(self.group(term)?);
        }
        Ok(self.node(start, Kind::Replace(groups)))
    }

    /// `left _ right`, where either side may be missing.
    pub(crate) fn context(&mut self) -> Parsed<'a, Context> {
        let left = self.optional_operand()?;
        self.expect("_", "a context is written `left _ right`")?;
        Ok([left, self.optional_operand()?])
    }

    fn contexts(&mut self) -> Parsed<'a, Vec<Context>> {
        let mut contexts = vec![self.context()?];
        while self.take_comma_before(|sign| sign == "_") {
            contexts.push(self.context()?);
        }
        Ok(contexts)
    }

    fn term(&mut self) -> Parsed<'a, Term> {
        let open = self.peek();
        if !self.take("[.") {
            return Ok(Term { expression: self.operand()?, is_dotted: false });
        }
        let inner = self.optional_operand()?;
        self.close(open, ".]")?;
        let expression = inner.unwrap_or_else(|| self.node(open, Kind::Letters(String::new())));
        Ok(Term { expression, is_dotted: true })
    }

    fn group(&mut self, first: Term) -> Parsed<'a, Group> {
        let mut mappings = vec![self.mapping(first)?];
        while self.take_comma_before(|sign| arrow(sign).is_some()) {
            let term = self.term()?;
            mappings.push(self.mapping(term)?);
        }
        let on_output = match self.sign() {
            "||" => [false, false],
            "//" => [true, false],
            r"\\" => [false, true],
            r"\/" => [true, true],
            _ => return Ok(Group { mappings, contexts: Vec::new(), on_output: [false; 2] }),
        };
        self.advance();
        Ok(Group { mappings, contexts: self.contexts()?, on_output })
    }

    fn mapping(&mut self, Term { expression: left, is_dotted }: Term) -> Parsed<'a, Mapping> {
        let missing = || {
            Fault::new(
                self.peek().text,
                "an arrow is missing here",
                "a rule is written `a -> b || left _ right`",
            )
        };
        let arrow = Arrow { is_dotted, ..arrow(self.sign()).ok_or_else(missing)? };
        self.advance();
        if arrow.inputs == [Side::Lower] {
            let Term { expression: matched, is_dotted } = self.term()?;
            return Ok(Mapping {
                arrow: Arrow { is_dotted, ..arrow },
                matched,
                replacement: Replacement::By(left),
            });
        }
        let right = self.optional_operand()?;
        let replacement = if self.take("...") {
            Replacement::Markup([right, self.optional_operand()?])
        } else {
            right.map_or(Replacement::Own, Replacement::By)
        };
        Ok(Mapping { arrow, matched: left, replacement })
    }

    /// Passes a comma if the item after it has a `wanted` sign. Any other comma ends a function's
    /// argument, and is no part of the rule.
    fn take_comma_before(&mut self, wanted: impl Fn(&str) -> bool) -> bool {
        let mut depth = 0;
        for token in self.ahead().iter().skip(1).take_while(|_| self.sign() == ",") {
            match token.kind {
                Lexeme::Sign("[" | "(" | "[.") => depth += 1,
                Lexeme::Sign("]" | ")" | ".]") if depth > 0 => depth -= 1,
                Lexeme::Sign(_) if depth > 0 => {}
                Lexeme::Sign(sign) if wanted(sign) => return self.take(","),
                Lexeme::Sign(sign)
                    if matches!(sign, "]" | ")" | "," | ",," | ".o." | "=>")
                        || arrow(sign).is_some() =>
                {
                    break;
                }
                _ => {}
            }
        }
        false
    }
}

fn arrow(sign: &str) -> Option<Arrow> {
    use {
        Choice::{Longest, Shortest},
        Side::{Lower, Upper},
    };
    let bare = sign.trim_matches(['(', ')']);
    let (inputs, choice): (&[Side], _) = match bare {
        "->" => (&[Upper], None),
        "<-" => (&[Lower], None),
        "<->" => (&[Upper, Lower], None),
        "@->" | "->@" => (&[Upper], Some(Longest)),
        "@>" | ">@" => (&[Upper], Some(Shortest)),
        "<-@" => (&[Lower], Some(Longest)),
        "<@" => (&[Lower], Some(Shortest)),
        _ => return None,
    };
    Some(Arrow {
        inputs,
        choice,
        is_from_the_right: bare.ends_with(">@"),
        is_optional: bare != sign,
        is_dotted: false,
    })
}
