//! Evaluating the parts of a rule.

use std::sync::Arc;

use osnova_fsm::{Relation, Side, Symbol};

use super::Scope;
use super::operators::language;
use crate::Compiler;
use crate::compiler::{Step, Stop};
use crate::rules::{self, Rewrite, Rules};
use crate::syntax::{Context, Expression, Group, Mapping, Replacement};

impl Compiler<'_> {
    pub(super) fn restrict(
        &mut self,
        centre: &Expression,
        contexts: &[Context],
        scope: &Scope<'_>,
    ) -> Step<Relation> {
        let centre = self.language(Some(centre), "a restriction", scope)?;
        Ok(rules::restrict(&centre, &self.contexts(contexts, scope)?, self.limit)?)
    }

    pub(super) fn replace(&mut self, groups: &[Group], scope: &Scope<'_>) -> Step<Relation> {
        let arrows = groups.iter().flat_map(|group| &group.mappings).map(|mapping| mapping.arrow);
        let mut directions = arrows
            .filter(|arrow| arrow.choice.is_some())
            .map(|arrow| (arrow.is_from_the_right, arrow.inputs));
        let first = directions.next();
        if directions.any(|other| Some(other) != first) {
            return Err(Stop::fault(
                "these parallel rules scan in different directions",
                "use one direction, or compose the rules with `.o.`",
            ));
        }
        let mut all = Vec::new();
        for group in groups {
            let rewrites = group
                .mappings
                .iter()
                .map(|mapping| self.rewrite(mapping, scope))
                .collect::<Step<_>>()?;
            all.push(Rules {
                rewrites: self.merged(rewrites)?,
                contexts: self.contexts(&group.contexts, scope)?,
                on_output: group.on_output,
            });
        }
        Ok(rules::replace(all, self.limit)?)
    }

    /// One rewrite for each kind of arrow, since each costs a pair of brackets.
    fn merged(&self, mut rest: Vec<Rewrite>) -> Step<Vec<Rewrite>> {
        let mut merged = Vec::new();
        while let Some(arrow) = rest.first().map(|first| first.arrow) {
            let alike: Vec<_> = rest.extract_if(.., |rewrite| rewrite.arrow == arrow).collect();
            let union = |part: &dyn Fn(&Rewrite) -> &Relation| {
                Relation::union(&Vec::from_iter(alike.iter().map(part)), self.limit)
            };
            let matched =
                (0..arrow.inputs.len()).map(|input| union(&|rewrite| &rewrite.matched[input]));
            merged.push(Rewrite {
                arrow,
                matched: matched.collect::<Result<_, _>>()?,
                centre: union(&|rewrite| &rewrite.centre)?,
            });
        }
        Ok(merged)
    }

    fn rewrite(&mut self, mapping: &Mapping, scope: &Scope<'_>) -> Step<Rewrite> {
        let arrow = mapping.arrow;
        let limit = self.limit;
        let epsilon = Relation::epsilon();
        let matched = self.without_edges(Some(&mapping.matched), scope)?;
        let centre = match &mapping.replacement {
            Replacement::By(replacement) => {
                matched.cross(&*self.without_edges(Some(replacement), scope)?, limit)?
            }
            Replacement::Markup([before, after]) => {
                let before = epsilon.cross(&*self.without_edges(before.as_ref(), scope)?, limit)?;
                let after = epsilon.cross(&*self.without_edges(after.as_ref(), scope)?, limit)?;
                Relation::concatenation(&[&before, &matched, &after], limit)?
            }
            Replacement::Own => {
                if matched.is_language() && !scope.is_internal {
                    self.diagnostics.push(scope.site(&mapping.matched).warning(
                        "nothing follows the arrow, so this is replaced by itself",
                        "write `-> 0` to delete it",
                    ));
                }
                (*matched).clone()
            }
        };
        let mut matched = vec![matched.project(Side::Upper, limit)?];
        if arrow.inputs.len() > 1 {
            matched.push(centre.project(Side::Lower, limit)?);
        }
        Ok(Rewrite {
            arrow,
            centre: if arrow.inputs[0] == Side::Lower { centre.invert() } else { centre },
            matched,
        })
    }

    /// Evaluates a part of a centre, and drops its strings with `.#.`. That is only a warning,
    /// since a class with `.#.` in it is often shared between a context and a centre.
    fn without_edges(
        &mut self,
        part: Option<&Expression>,
        scope: &Scope<'_>,
    ) -> Step<Arc<Relation>> {
        let Some(part) = part else { return Ok(Relation::epsilon().into()) };
        let relation = self.evaluate(part, scope)?.relation;
        let has_edge =
            |label: &osnova_fsm::Label| [label.input, label.output].contains(&Symbol::EDGE);
        if !relation.transducer().labels().any(|label| has_edge(&label)) {
            return Ok(relation);
        }
        self.diagnostics.push(scope.site(part).warning(
            "`.#.` matches only in a context, so the strings with it are left out",
            "move it after `||`",
        ));
        let inside =
            relation.transducer().relabel(|label| Some(label).filter(|label| !has_edge(label)));
        Ok(Relation::new(relation.sigma().without_edge(), &inside, self.limit)?.into())
    }

    pub(crate) fn contexts(
        &mut self,
        contexts: &[Context],
        scope: &Scope<'_>,
    ) -> Step<Vec<[Relation; 2]>> {
        let mut side = |part: &Option<Expression>| self.language(part.as_ref(), "a context", scope);
        contexts.iter().map(|[left, right]| Ok([side(left)?, side(right)?])).collect()
    }

    /// Evaluates `part`, which must be a language, and drops its weights. A missing part is the
    /// empty string.
    fn language(
        &mut self,
        part: Option<&Expression>,
        purpose: &str,
        scope: &Scope<'_>,
    ) -> Step<Relation> {
        let Some(part) = part else { return Ok(Relation::epsilon()) };
        let relation = self.evaluate(part, scope)?.relation;
        let checked = language(&relation, purpose).map_err(|stop| self.blame(stop, part, scope))?;
        Ok(checked.without_weights(self.limit)?.into_owned())
    }
}
