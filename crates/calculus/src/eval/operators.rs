//! The operators that are operations of [`Relation`].

use osnova_fsm::{Relation, Transducer};

use crate::compiler::{Step, Stop};
use crate::syntax::{Binary, Unary};
use crate::{Compiler, Network};

impl Compiler<'_> {
    pub(crate) fn unary(&mut self, operator: &Unary, operand: &Network) -> Step {
        let relation = &*operand.relation;
        let limit = self.limit;
        let result = match operator {
            Unary::Repeat(least, most) => relation.repeat(*least, *most, limit)?,
            Unary::Weighted(weight) => {
                Relation::concatenation(&[relation, &Relation::costing(*weight)], limit)?
            }
            Unary::Project(side) => relation.project(*side, limit)?,
            Unary::Invert => return Ok(operand.invert()),
            Unary::Reverse => relation.reverse(limit)?,
            Unary::EliminateFlags => relation.eliminate_flags(limit)?.into_owned(),
            Unary::Complement => language(relation, "a complement")?.complement(limit)?,
            Unary::Substitute(old, new) => match &new[..] {
                [new] => relation.rename(|name| if name == old { new } else { name }, limit)?,
                _ => {
                    let choices: Vec<_> =
                        new.iter().map(|name| Relation::word([name.as_str()])).collect();
                    relation.substitute(old, &Relation::union(&choices, limit)?, limit)?
                }
            },
            Unary::Derived(sign) => return self.derived(sign, &[operand]),
        };
        Ok(result.into())
    }

    pub(crate) fn binary(&mut self, operator: Binary, left: &Network, right: &Network) -> Step {
        let a = &*left.relation;
        let b = &*right.relation;
        let limit = self.limit;
        let result = match operator {
            Binary::Union => Relation::union(&[a, b], limit),
            Binary::Intersect => a.intersect(b, limit),
            Binary::Subtract => a.subtract(b, limit),
            Binary::Compose => {
                return self
                    .cascade(vec![("(unnamed)", left.clone()), ("(unnamed)", right.clone())]);
            }
            Binary::Cross => a.cross(b, limit),
            Binary::Shuffle => a.combine(b, limit, Transducer::shuffle),
            Binary::Ignore => a.ignore(b, limit),
            Binary::IgnoreInside => a.ignore_inside(b, limit),
            Binary::Derived(sign) => return self.derived(sign, &[left, right]),
        };
        Ok(result?.into())
    }
}

/// `relation`, if it is a language, as the operation for `purpose` needs.
pub(super) fn language<'a>(relation: &'a Relation, purpose: &str) -> Step<&'a Relation> {
    let hint = "take one side of it with `.u` or `.l`";
    relation.is_language().then_some(relation).ok_or_else(|| {
        Stop::fault(format!("{purpose} needs a language, and this is a transducer"), hint)
    })
}
