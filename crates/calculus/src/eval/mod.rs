//! Evaluation of a syntax tree, bottom up. Every subexpression becomes a minimal transducer, which
//! keeps the operands of the next operator small.

mod builtin;
mod cascade;
mod derived;
mod equality;
mod names;
mod operators;
mod rules;

use std::collections::HashMap;
use std::sync::Arc;

use osnova_fsm::Relation;
use osnova_text::{Severity, Site, Source};

use crate::compiler::{Step, Stop};
use crate::syntax::token::{self, Token};
use crate::syntax::{Binary, Expression, Kind, Parser};
use crate::{Compiler, Network};

/// Where an expression stands.
pub(crate) struct Scope<'a> {
    pub(crate) source: &'a Arc<Source>,
    /// The arguments of a function, which hide definitions.
    pub(crate) arguments: HashMap<&'a str, Network>,
    /// Whether the source is ours. Its faults are then placed by the caller.
    pub(crate) is_internal: bool,
}

impl<'a> Scope<'a> {
    pub(crate) fn of(source: &'a Arc<Source>) -> Self {
        Self { source, arguments: HashMap::new(), is_internal: false }
    }

    pub(crate) fn site(&self, expression: &Expression) -> Site {
        Site { source: self.source.clone(), span: expression.span.clone() }
    }
}

impl Compiler<'_> {
    /// The network of the one expression that is all of `source`. Its `;` may be left out.
    pub fn expression(&mut self, source: Source) -> Result<Network, osnova_text::Reported> {
        let source = Arc::new(source);
        let network = self.evaluate_all(source.text(), &Scope::of(&source));
        self.conclude(network, |fault| fault.in_file(source.path().display(), None))
    }

    pub(crate) fn evaluate_all(&mut self, text: &str, scope: &Scope<'_>) -> Step {
        let (tokens, rest) = self.parsed(scope.source, token::expression(text, ""))?;
        let rest = token::skip_gap(rest, "#!");
        if !rest.is_empty() {
            let fault = osnova_text::Fault::new(
                rest,
                "text follows the expression's `;`",
                "write `%;` for the character",
            );
            return self.parsed(scope.source, Err(fault));
        }
        self.evaluate_tokens(&tokens, scope)
    }

    pub(crate) fn evaluate_tokens(&mut self, tokens: &[Token<'_>], scope: &Scope<'_>) -> Step {
        let is_function = |name: &str| {
            builtin::exists(name)
                || !scope.is_internal && self.functions.keys().any(|(known, _)| known == name)
        };
        let expression = Parser::new(scope.source, tokens, &is_function).whole();
        let expression = self.parsed(scope.source, expression)?;
        self.evaluate(&expression, scope)
    }

    /// Reports the fault of a parser.
    pub(crate) fn parsed<T>(
        &mut self,
        source: &Source,
        result: Result<T, osnova_text::Fault<'_>>,
    ) -> Step<T> {
        result.or_else(|fault| self.fail(source.report(Severity::Error, fault)))
    }

    pub(crate) fn evaluate(&mut self, expression: &Expression, scope: &Scope<'_>) -> Step {
        self.nested(1, |this| this.value(expression, scope))
            .map_err(|stop| self.blame(stop, expression, scope))
    }

    fn blame(&mut self, stop: Stop, expression: &Expression, scope: &Scope<'_>) -> Stop {
        if scope.is_internal { stop } else { self.report_at(stop, &scope.site(expression)) }
    }

    fn value(&mut self, expression: &Expression, scope: &Scope<'_>) -> Step {
        Ok(match &expression.kind {
            Kind::Name(name, spelling) => self.name(name, *spelling, expression, scope)?,
            Kind::Letters(letters) => Relation::word(letters.split_inclusive(|_| true)).into(),
            Kind::Any => Relation::any().into(),
            Kind::Nothing => Relation::empty().into(),
            Kind::File(notation, path) => self.included(scope.source, path, *notation)?,
            Kind::Call(name, arguments) => {
                let arguments = self.evaluate_each(arguments, scope)?;
                self.call(name, arguments)?
            }
            Kind::Unary(operator, operand) => {
                let operand = self.evaluate(operand, scope)?;
                self.unary(operator, &operand)?
            }
            Kind::Concatenation(parts) => {
                Relation::concatenation(&relations(self.evaluate_each(parts, scope)?), self.limit)?
                    .into()
            }
            Kind::Chain(first, rest) => self.chain(first, rest, scope)?,
            Kind::Replace(groups) => self.replace(groups, scope)?.into(),
            Kind::Restrict(centre, contexts) => self.restrict(centre, contexts, scope)?.into(),
        })
    }

    fn evaluate_each<'e>(
        &mut self,
        parts: impl IntoIterator<Item = &'e Expression>,
        scope: &Scope<'_>,
    ) -> Step<Vec<Network>> {
        parts.into_iter().map(|part| self.evaluate(part, scope)).collect()
    }

    /// Evaluates operators of one precedence from the left. A run of unions is minimised only once,
    /// and a run of compositions becomes one cascade.
    fn chain(
        &mut self,
        first: &Expression,
        rest: &[(Binary, Expression)],
        scope: &Scope<'_>,
    ) -> Step {
        let text = |expression: &Expression| &scope.source.text()[expression.span.clone()];
        let mut whole = self.evaluate(first, scope)?;
        let mut end = first.span.end;
        for run in rest.chunk_by(|a, b| a.0 == b.0) {
            let operands = self.evaluate_each(run.iter().map(|(_, operand)| operand), scope)?;
            whole = match run[0].0 {
                Binary::Union => {
                    Relation::union(&relations([whole].into_iter().chain(operands)), self.limit)?
                        .into()
                }
                Binary::Compose => {
                    let so_far = (&scope.source.text()[first.span.start..end], whole);
                    let named = run.iter().map(|(_, operand)| text(operand)).zip(operands);
                    self.cascade([so_far].into_iter().chain(named).collect())?
                }
                operator => operands
                    .iter()
                    .try_fold(whole, |whole, next| self.binary(operator, &whole, next))?,
            };
            end = run[run.len() - 1].1.span.end;
        }
        Ok(whole)
    }
}

pub(crate) fn relations(networks: impl IntoIterator<Item = Network>) -> Vec<Arc<Relation>> {
    networks.into_iter().map(|network| network.relation).collect()
}
