//! Tests on variables, which are written in outputs.

use osnova_lexicon::Mask;
use osnova_text::{Diagnostic, Site};
use serde::{Deserialize, Serialize};

use super::field::Field;
use super::mark::{Names, Variable};

/// A test on a variable, written `$a.TEST$` in an output.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Condition {
    /// The variable before the dot.
    pub variable: Variable,
    /// What is asked of it.
    pub question: Question,
    /// The answer with which the path goes on. A question about an unset variable has neither,
    /// [`Question::IsSet`] aside.
    pub answer: bool,
}

/// What a test asks, with the names of its two answers.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Question {
    /// `SET`, `UNSET`
    IsSet,
    /// `EQUAL=`, `UNEQUAL=`
    Equals(Operand),
    /// `EQUALcC=`, `UNEQUALcC=`
    EqualsInAnyCase(Operand),
    /// `SUBSTR=`, `NOT_SUBSTR=`
    LiesIn(Operand),
    /// `EQ=code`: its entry has that part of speech or marker.
    HasCode(String),
    /// `IS=mask`, `IS_NOT=mask`: its text has an entry that passes. NooJ's lexical constraint.
    Is(Mask),
    /// `AGREE=b:key`, `DISAGREE=b:key`: its entry and that of `b` have one value of an attribute.
    Agrees(Variable, Field),
    /// `ONCE`: the path has not met this test before.
    IsFirstUse,
}

/// What a variable is compared with.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Operand {
    /// `b`
    Variable(Variable),
    /// `#text`
    Text(String),
}

impl Condition {
    /// Reads the `TEST` of `$a.TEST$`. Gives `None` if `text` is no test.
    pub(super) fn parse(
        variable: Variable,
        text: &str,
        names: &Names,
        site: &Site,
    ) -> Result<Option<Self>, Diagnostic> {
        let (name, argument) = text.split_once('=').unwrap_or((text, ""));
        let operand = || match argument.strip_prefix('#') {
            Some(text) => Operand::Text(text.to_owned()),
            None => Operand::Variable(names.variable(argument)),
        };
        let question = match (name, argument) {
            ("SET" | "UNSET", "") => Question::IsSet,
            ("ONCE", "") => Question::IsFirstUse,
            (_, "") => return Ok(None),
            ("EQUAL" | "UNEQUAL", _) => Question::Equals(operand()),
            ("EQUALcC" | "UNEQUALcC", _) => Question::EqualsInAnyCase(operand()),
            ("SUBSTR" | "NOT_SUBSTR", _) => Question::LiesIn(operand()),
            ("EQ", code) => Question::HasCode(code.to_owned()),
            ("IS" | "IS_NOT", mask) => Question::Is(super::parse_mask(mask, site)?),
            ("AGREE" | "DISAGREE", _) => {
                let Some((other, property)) = argument.split_once(':') else { return Ok(None) };
                Question::Agrees(names.variable(other), Field::attribute(property))
            }
            _ => return Ok(None),
        };
        let answer = !(name.starts_with("UN") || name.starts_with("DIS") || name.contains("NOT"));
        Ok(Some(Self { variable, question, answer }))
    }

    /// Whether the output `text` has one of NooJ's tests, which hold even when outputs are ignored.
    pub(super) fn is_constraint_in(text: &str) -> bool {
        [".IS=", ".IS_NOT=", ".AGREE=", ".DISAGREE=", ".ONCE$"]
            .iter()
            .any(|test| text.contains(test))
    }

    /// The variables that the test reads. The name before `ONCE` only tells such tests apart.
    pub(super) fn variables(&self) -> impl Iterator<Item = Variable> + use<> {
        let other = match self.question {
            Question::Equals(Operand::Variable(other))
            | Question::EqualsInAnyCase(Operand::Variable(other))
            | Question::LiesIn(Operand::Variable(other))
            | Question::Agrees(other, _) => Some(other),
            _ => None,
        };
        other.into_iter().chain((self.question != Question::IsFirstUse).then_some(self.variable))
    }
}
