//! Lexical constraints and comparisons: `<$Det=:DET+p>`, `<$A$Nb=$N$Nb>`, `<$V_="be">`.

use super::Kind;
use super::dataflow::Use;
use super::mask::{Query, is_category};
use super::pieces::{Aspect, Constraint, Piece, Reference};
use super::symbol::meta;
use super::translator::{Translated, Translator};
use crate::syntax::Expression;

const SHAPES: &str = r#"write `<$V=:V+tr>`, `<$A$Nb=$N$Nb>` or `<$V="text">`"#;

impl Translator<'_> {
    /// Appends the items that test `constraint`.
    pub(super) fn constraint(
        &mut self,
        constraint: &Constraint<'_>,
        steps: &mut Vec<Expression>,
    ) -> Translated<()> {
        let Constraint { left, sign, right, is_closed } = *constraint;
        if !is_closed {
            return Err(self.error("no `>` closes the constraint", SHAPES));
        } else if right.is_empty() {
            return Err(self.error(format!("nothing follows `{sign}` in the constraint"), SHAPES));
        }
        self.has_constraints = true;
        let left = self.pieces(left, false);
        let is_negated = sign.starts_with('!');
        let is_field = matches!(left[..], [Piece::Value(reference)] if !reference.is_plain());
        // Older grammars write `=` for `=:`.
        let test = if sign.ends_with(':') || !is_field && is_mask(right) {
            if sign.ends_with(':') {
                self.warn_of_recursion();
            }
            self.look_up(&left, right, is_negated, steps)?
        } else {
            self.comparison(&left, &self.pieces(right, false), is_negated, steps)?
        };
        steps.push(self.writing(test));
        Ok(())
    }

    /// The test `IS` or `IS_NOT`: whether the text of `left` has an entry that passes the mask
    /// `right`.
    fn look_up(
        &mut self,
        left: &[Piece<'_>],
        right: &str,
        is_negated: bool,
        steps: &mut Vec<Expression>,
    ) -> Translated<String> {
        let query = self.query(right)?;
        let mask = self.mask_in_output(&query)?;
        let name = self.variable_holding(left, "left_", steps)?;
        if is_negated != query.is_negated {
            return Ok(format!("${name}.IS_NOT={mask}$"));
        }
        self.pending_uses.push(Use::FindsEntry);
        Ok(format!("${name}.IS={mask}$"))
    }

    /// The test that two sides are equal, or that they agree if both name one property.
    fn comparison(
        &mut self,
        left: &[Piece<'_>],
        right: &[Piece<'_>],
        is_negated: bool,
        steps: &mut Vec<Expression>,
    ) -> Translated<String> {
        let ours = property_of(left);
        let theirs = property_of(right);
        for (_, property) in ours.into_iter().chain(theirs) {
            if self.properties.values(property, self.diagnostics).is_empty() {
                self.warn(
                    format!(
                        "`{property}` is not declared, so only features `{property}=...` count"
                    ),
                    format!(
                        "put `N_{property} = a | b ;` in a `_properties.def` beside the grammar"
                    ),
                );
            }
        }
        if let (Some((one, property)), Some((other, same))) = (ours, theirs)
            && property == same
        {
            let test = if is_negated { "DISAGREE" } else { "AGREE" };
            let one = self.read(one);
            let other = self.read(other);
            return Ok(format!("${one}.{test}={other}:{}$", self.property(property)?));
        }
        let name = self.variable_holding(left, "left_", steps)?;
        let operand = match right {
            // A variable that holds no text counts as unset.
            [] => return Ok(format!("${name}.{}$", if is_negated { "SET" } else { "UNSET" })),
            [Piece::Text(text)] if !text.contains('$') => format!("#{}", text.replace('\\', r"\\")),
            _ => self.variable_holding(right, "right_", steps)?,
        };
        Ok(format!("${name}.{}={operand}$", if is_negated { "UNEQUAL" } else { "EQUAL" }))
    }

    /// The mask of `query` with the escapes that an output needs. It can test only an entry.
    pub(super) fn mask_in_output(&mut self, query: &Query) -> Translated<String> {
        let hint = "name a lemma, a category and features; test the spelling in the input";
        if !query.patterns.is_empty() || query.names.is_empty() && meta(&query.category).is_some() {
            return Err(self.error("`MP` and special symbols are not supported in outputs", hint));
        }
        match self.mask(query)? {
            mask if mask.contains('$') => {
                Err(self.error("a variable inside a mask is not supported", SHAPES))
            }
            mask => Ok(mask.replace('\\', r"\\")),
        }
    }

    fn warn_of_recursion(&mut self) {
        if self.kind == Kind::Morphology && !self.has_warned_of_recursion {
            self.has_warned_of_recursion = true;
            self.warn(
                "`=:` consults only the dictionaries, and does not apply the grammar again",
                "draw a loop for a repeated affix; `=` gives no warning",
            );
        }
    }
}

/// Whether `text` has a category or a feature, and so is no string.
fn is_mask(text: &str) -> bool {
    let head = text.trim_start_matches('!').split(['\\', '-']).next().unwrap_or_default();
    !text.starts_with(['"', '$']) && (text.contains(['+', ',']) || is_category(head))
}

/// The variable and the property, if `side` is just `$N$Nb`.
fn property_of<'a>(side: &[Piece<'a>]) -> Option<(&'a str, &'a str)> {
    match *side {
        [Piece::Value(whole @ Reference { name, aspect: Aspect::Property(property), .. })] => {
            whole.features().is_none().then_some((name, property))
        }
        _ => None,
    }
}
