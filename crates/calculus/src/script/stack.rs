//! The commands that change the stack.

use osnova_fsm::{Label, Relation, Transducer};

use super::Statement;
use super::commands::Stack;
use crate::compiler::{Step, Stop};
use crate::eval::relations;
use crate::syntax::token::unescape;
use crate::syntax::{Binary, Unary};
use crate::{Compiler, Network};

impl Compiler<'_> {
    pub(super) fn run_on_stack(
        &mut self,
        command: Stack,
        statement: &mut Statement<'_>,
    ) -> Step<()> {
        let has_argument = matches!(
            command,
            Stack::Push | Stack::EliminateFlag | Stack::SubstituteSymbol | Stack::SubstituteDefined
        );
        let argument = if has_argument {
            statement.argument()
        } else {
            statement.no_argument().map(|()| "")?
        };
        match command {
            Stack::Pop => drop(self.stack.pop()),
            Stack::Clear => self.stack.clear(),
            Stack::Turn => self.stack.reverse(),
            Stack::Rotate => {
                if let [bottom, .., top] = &mut self.stack[..] {
                    std::mem::swap(bottom, top);
                }
            }
            _ => {
                let network = self.new_top(command, argument);
                self.stack.push(network.as_ref().ok().cloned());
                network?;
            }
        }
        Ok(())
    }

    pub(super) fn pop(&mut self) -> Step {
        self.stack.pop().ok_or_else(too_few)?.ok_or(Stop::Reported)
    }

    /// The network that has `depth` others above it.
    pub(super) fn peek(&self, depth: usize) -> Step {
        self.stack.iter().rev().nth(depth).ok_or_else(too_few)?.clone().ok_or(Stop::Reported)
    }

    fn new_top(&mut self, command: Stack, argument: &str) -> Step {
        if let Stack::Push = command {
            return self.definition(argument);
        }
        let top = self.pop()?;
        let limit = self.limit;
        let relation = match command {
            Stack::Formula("A.i") => return Ok(top.invert()),
            Stack::Formula(formula) => return self.formula(formula, &[&top]),
            Stack::Join(operator) => {
                return self.pop().and_then(|below| self.binary(operator, &top, &below));
            }
            Stack::Fold(Binary::Compose) => {
                let all = self.take_all(top)?;
                let names: Vec<_> =
                    (1..=all.len()).map(|number| format!("network {number}")).collect();
                return self.cascade(names.iter().map(String::as_str).zip(all).collect());
            }
            Stack::Fold(operator) => {
                let all = self.take_all(top)?;
                return all[1..]
                    .iter()
                    .try_fold(all[0].clone(), |whole, next| self.binary(operator, &whole, next));
            }
            Stack::Concatenate => Relation::concatenation(&relations(self.take_all(top)?), limit)?,
            Stack::EliminateFlag => {
                if !top
                    .relation
                    .sigma()
                    .flags()
                    .any(|flag| flag.trim_matches('@').split('.').nth(1) == Some(argument))
                {
                    return Err(Stop::fault(
                        format!("no flag has the feature `{argument}`"),
                        "the feature of @U.CASE.NOM@ is CASE",
                    ));
                }
                top.relation.eliminate_flag(argument, limit)?
            }
            Stack::TwoSidedFlags => top.relation.with_two_sided_flags(limit)?,
            Stack::SubstituteSymbol => {
                let (new, old) = substitution(argument)?;
                return self.unary(
                    &Unary::Substitute(
                        symbol(old),
                        new.split_ascii_whitespace().map(symbol).collect(),
                    ),
                    &top,
                );
            }
            Stack::SubstituteDefined => {
                let (new, old) = substitution(argument)?;
                top.relation.substitute(&symbol(old), &self.definition(new)?.relation, limit)?
            }
            Stack::Sigma => one_of(
                &top.relation,
                top.relation.sigma().iter().map(|(symbol, _)| Label::same(symbol)).collect(),
                self,
            )?,
            _ => one_of(
                &top.relation,
                top.relation.transducer().labels().map(Label::free).collect(),
                self,
            )?,
        };
        Ok(relation.into())
    }

    /// `top` and all that was below it, downwards.
    fn take_all(&mut self, top: Network) -> Step<Vec<Network>> {
        let below: Option<Vec<_>> = std::mem::take(&mut self.stack).into_iter().rev().collect();
        Ok([vec![top], below.ok_or(Stop::Reported)?].concat())
    }

    fn definition(&self, name: &str) -> Step {
        let unknown =
            || Stop::fault(format!("`{name}` is not defined"), "define it before this line");
        self.definitions.get(&unescape(name)).ok_or_else(unknown)?.clone().ok_or(Stop::Reported)
    }
}

fn one_of(relation: &Relation, labels: Vec<Label>, compiler: &Compiler<'_>) -> Step<Relation> {
    Ok(relation.map(compiler.limit, |_| {
        Transducer::path([Label::EPSILON]).relabel(|_| labels.iter().copied())
    })?)
}

fn too_few() -> Stop {
    Stop::fault(
        "the stack has too few networks for this command",
        "put one there with `regex`, `push` or `read`",
    )
}

fn substitution(argument: &str) -> Step<(&str, &str)> {
    let parts =
        argument.rsplit_once(" for ").map(|(new, old)| (new.trim_ascii(), old.trim_ascii()));
    parts.ok_or_else(|| Stop::fault("`for` is missing", "write `substitute symbol NEW for OLD`"))
}

fn symbol(written: &str) -> String {
    match written.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(quoted) => quoted.to_owned(),
        None if matches!(written, "0" | "NOTHING") => String::new(),
        None => unescape(written),
    }
}
