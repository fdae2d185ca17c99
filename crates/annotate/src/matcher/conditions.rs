//! Answering the tests in outputs, such as `$a.EQUAL=b$`. A variable's value is read back from the trail.

use std::borrow::Cow;

use osnova_grammar::local::{Condition, Operand, Question, Subject, Variable};
use osnova_lexicon::{Entry, Mask};

use super::limit::MAX_CHOICES;
use super::replay::{Replay, Value};
use super::trail::{Event, Trail};

impl<'c, 'a: 'c> Replay<'c, 'a> {
    /// Whether `condition` holds after `trail`, for some choice of entries.
    pub(super) fn holds(mut self, trail: Trail, condition: &Condition) -> bool {
        for _ in 0..MAX_CHOICES {
            if self.answer(trail, condition) == Some(condition.answer) {
                return true;
            }
            if !self.next_choice() {
                break;
            }
        }
        false
    }

    /// `None` if a variable is unset, so that neither answer holds.
    fn answer(&mut self, trail: Trail, condition: &Condition) -> Option<bool> {
        let variable = condition.variable;
        let mut texts = |operand: &'_ Operand, compare: fn(&str, &str) -> bool| {
            let other = match operand {
                Operand::Variable(other) => self.text(trail, *other)?,
                Operand::Text(text) => Cow::Borrowed(text.as_str()),
            };
            Some(compare(&self.text(trail, variable)?, &other))
        };
        match &condition.question {
            Question::Equals(operand) => texts(operand, |a, b| a == b),
            Question::EqualsInAnyCase(operand) => texts(operand, |a, b| {
                a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
            }),
            Question::LiesIn(operand) => texts(operand, |a, b| b.contains(a)),
            Question::IsSet => Some(match self.value(trail, variable) {
                Some(Value::Outputs(..)) => self.text(trail, variable).is_some(),
                value => value.is_some(),
            }),
            Question::HasCode(code) => {
                Some(self.entry(trail, Subject::Variable(variable))?.codes().has_label(code))
            }
            Question::Is(mask) => Some(!self.passing(trail, variable, mask)?.is_empty()),
            Question::Agrees(other, field) => {
                let mut value = |name| Some(field.of(self.entry(trail, Subject::Variable(name))?));
                let own = value(variable)?;
                let others = value(*other)?;
                // What is not marked for a property agrees with anything.
                Some(own == others || own.is_empty() || others.is_empty())
            }
            Question::IsFirstUse => {
                let grammar = &self.context.matcher.grammar;
                Some(!self.trails.backwards(trail).any(|(_, event)| {
                    matches!(event, Event::Output { output, .. }
                        if grammar.output(output).is_some_and(|output| output.conditions.contains(condition)))
                }))
            }
        }
    }

    /// The entries of the variable that pass `mask`. `None` if it is unset.
    pub(super) fn passing(
        &mut self,
        trail: Trail,
        variable: Variable,
        mask: &Mask,
    ) -> Option<Vec<Entry<'c>>> {
        let lexicon = &self.context.matcher.lexicon;
        let mut entries = match self.value(trail, variable)? {
            Value::Entry(entry) => vec![self.trails.entry(entry).clone()],
            Value::Text(span, _) => lexicon.entries_or_stems_at(self.context.piece, &span),
            Value::Outputs(..) => lexicon.entries_of(&self.text(trail, variable)?),
        };
        entries.retain(|entry| mask.matches(entry));
        Some(entries)
    }
}
