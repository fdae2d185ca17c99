//! The operators that are defined in the calculus itself.

use std::sync::Arc;

use osnova_text::Source;

use super::Scope;
use crate::compiler::{Step, Stop};
use crate::{Compiler, Network};

/// Each operator with its formula, in which the operands are `A` and `B`.
const DEFINITIONS: &[(&str, &str)] = &[
    (r"\", "? & ~A"),
    ("$", "?* A ?*"),
    ("$.", "$A - $[[?+ A ?* & A ?*] | [A ?+ & A]]"),
    ("$?", "$.A | ~$A"),
    ("<", "~[?* B ?* A ?*]"),
    (">", "~[?* A ?* B ?*]"),
    (".P.", "A | [~A.u .o. B]"),
    (".p.", "A | [B .o. ~A.l]"),
    (".O.", "[A .o. B] .P. A"),
    ("///", "[A .o. ?* B:0].l"),
    (r"\\\", "[B .o. A:0 ?*].l"),
    (r"/\/", "[A .o. ?* <> B:0].l"),
    ("_leftrewr", "B -> || .#. A _"),
    ("_ambdom", "_ambpart(A).u"),
    ("_unambpart", "~_ambdom(A) .o. A"),
];

impl Compiler<'_> {
    pub(crate) fn derived(&mut self, sign: &str, operands: &[&Network]) -> Step {
        let definition = DEFINITIONS.iter().find(|(known, _)| *known == sign);
        let (_, formula) = definition.ok_or_else(|| {
            Stop::fault(format!("`{sign}` is not supported"), "state it with other operators")
        })?;
        self.formula(formula, operands)
    }

    /// The value of `formula`, in which `A`, `B`, `C` and `D` are the `operands`.
    pub(crate) fn formula(&mut self, formula: &str, operands: &[&Network]) -> Step {
        let source = Arc::new(Source::new("", formula));
        let arguments = ["A", "B", "C", "D"]
            .into_iter()
            .zip(operands.iter().map(|&operand| operand.clone()))
            .collect();
        let value = self.evaluate_all(
            source.text(),
            &Scope { source: &source, arguments, is_internal: true },
        )?;
        Ok(Network { stages: Vec::new(), ..value })
    }
}
