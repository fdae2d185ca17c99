//! What a name stands for: an argument, a definition, a function or a symbol.

use osnova_fsm::Relation;
use osnova_text::is_combining_mark;

use super::Scope;
use crate::compiler::{Step, Stop};
use crate::spelling::nearest;
use crate::syntax::{Expression, Spelling};
use crate::{Compiler, Network};

impl Compiler<'_> {
    pub(super) fn name(
        &mut self,
        name: &str,
        spelling: Spelling,
        expression: &Expression,
        scope: &Scope<'_>,
    ) -> Step {
        if spelling != Spelling::Quoted {
            if let Some(argument) = scope.arguments.get(name) {
                return Ok(argument.clone());
            }
            if let Some(definition) = self.definitions.get(name) {
                return definition.clone().ok_or(Stop::Reported);
            }
        }
        let is_multichar = name.chars().skip(1).any(|c| !is_combining_mark(c));
        let is_new = is_multichar && self.speller.is_new(name);
        if is_new && let Some(hint) = self.suggestion(name, spelling) {
            self.speller.count_warning();
            self.diagnostics.push(
                scope
                    .site(expression)
                    .warning(format!("`{name}` is a new multi-character symbol"), hint),
            );
        }
        Ok(Relation::word([name]).into())
    }

    /// What may have been meant by a symbol that nothing declares.
    fn suggestion(&self, name: &str, spelling: Spelling) -> Option<String> {
        let definitions =
            self.definitions.keys().map(String::as_str).filter(|_| spelling == Spelling::Bare);
        match (self.speller.declared_like(name), nearest(name, definitions)) {
            (Some(declared), _) => Some(format!("the lexicon declares `{declared}`")),
            (_, Some(defined)) => {
                Some(format!("`{defined}` is defined; write \"{name}\" if a symbol is meant"))
            }
            _ => (spelling == Spelling::Bare).then(|| {
                format!("write {{{name}}} for the letters, or \"{name}\" if one symbol is meant")
            }),
        }
    }

    pub(super) fn call(&mut self, name: &str, arguments: Vec<Network>) -> Step {
        let Some(function) = self.functions.get(&(name.to_owned(), arguments.len())).cloned()
        else {
            return self.builtin(name, &arguments);
        };
        let source = &function.body.source;
        let parameters = function.parameters.iter().map(String::as_str);
        let scope = Scope { arguments: parameters.zip(arguments).collect(), ..Scope::of(source) };
        self.nested(4, |this| this.evaluate_all(&source.text()[function.body.span.clone()], &scope))
    }
}
