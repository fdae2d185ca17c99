//! Reading a trail back: the values of its variables, and what it writes.
//!
//! A word may have several entries for an output to quote. A replay picks one of each, and
//! [`Replay::next_choice`] counts through the combinations.

use std::borrow::Cow;
use std::ops::Range;

use osnova_fsm::Symbol;
use osnova_grammar::local::{Part, Recasing, Subject, Variable};
use osnova_lexicon::Entry;
use osnova_text::ordered::recurse;

use super::context::Context;
use super::limit::MAX_PARTS;
use super::trail::{Binding, Event, Trail, Trails};
use super::written::{Written, print};

pub(super) struct Replay<'c, 'a> {
    pub(super) context: &'c Context<'c, 'a>,
    pub(super) trails: &'c Trails,
    choices: Vec<Choice<'c>>,
    /// How many of them this round has used.
    used: usize,
    /// How many parts have been written.
    parts: usize,
    /// How many output variables are being written, one inside another.
    depth: usize,
}

/// The entries of a stretch that a terminal, if there is one, selects.
struct Choice<'c> {
    of: (Option<Symbol>, Range<usize>),
    entries: Vec<Entry<'c>>,
    index: usize,
}

/// What a variable holds.
pub(super) enum Value {
    /// Text, and the trail before its capture.
    Text(Range<usize>, Trail),
    /// The outputs of a trail since an earlier one.
    Outputs(Trail, Trail),
    Entry(u32),
}

impl<'c, 'a: 'c> Replay<'c, 'a> {
    pub(super) fn new(context: &'c Context<'c, 'a>, trails: &'c Trails) -> Self {
        Self { context, trails, choices: Vec::new(), used: 0, parts: 0, depth: 0 }
    }

    /// Moves on to the next combination of entries, if there is one. It counts like an odometer.
    pub(super) fn next_choice(&mut self) -> bool {
        self.choices.truncate(std::mem::take(&mut self.used));
        while self.choices.pop_if(|choice| choice.index + 1 >= choice.entries.len()).is_some() {}
        self.choices.last_mut().map(|choice| choice.index += 1).is_some()
    }

    /// Whether something was left out for [`MAX_PARTS`].
    pub(super) fn is_exhausted(&self) -> bool {
        self.parts > MAX_PARTS
    }

    /// What the match of `span` writes, among its own text if it is to `merge`.
    pub(super) fn writing(
        &mut self,
        trail: Trail,
        span: Range<usize>,
        merges: bool,
    ) -> Vec<Written<'a>> {
        let mut events: Vec<_> = self.trails.backwards_outside_contexts(trail).collect();
        let mut writing = Vec::with_capacity(2 * events.len() + 1);
        let mut copied = span.start;
        // The output variables that are open. What is written then goes to them alone.
        let mut open = Vec::new();
        // What is written before the last `$*` belongs to the left context, and is lost.
        let mut cuts_ahead =
            events.iter().filter(|(_, event)| matches!(event, Event::Cut { .. })).count();
        while let Some((before, event)) = events.pop() {
            match event {
                Event::OpenOutput(variable) => open.push(variable),
                Event::CloseOutput(variable) => open.retain(|&other| other != variable),
                Event::Cut { .. } => cuts_ahead -= 1,
                Event::Output { output, offset } if open.is_empty() && cuts_ahead == 0 => {
                    let offset = (offset as usize).clamp(copied, span.end);
                    writing.extend(
                        (merges && copied < offset).then_some(Written::Matched(copied..offset)),
                    );
                    copied = offset;
                    self.write(before, output, &mut writing);
                }
                _ => {}
            }
        }
        writing.extend((merges && copied < span.end).then_some(Written::Matched(copied..span.end)));
        writing
    }

    fn write(&mut self, trail: Trail, output: Symbol, writing: &mut Vec<Written<'a>>) {
        let grammar = &self.context.matcher.grammar;
        for part in grammar.output(output).into_iter().flat_map(|output| &output.parts) {
            self.parts += 1;
            match part {
                _ if self.is_exhausted() => return,
                Part::Text(text) => writing.push(Written::Output(text.into())),
                Part::TagStart => writing.push(Written::TagStart),
                Part::TagEnd => writing.push(Written::TagEnd),
                Part::Value(variable, None) => self.write_value(trail, *variable, writing),
                Part::Value(variable, Some(recasing)) => {
                    let text = self.text(trail, *variable).unwrap_or_default();
                    writing.push(Written::Quoted(recased(&text, *recasing).into()));
                }
                Part::Field(subject, field) => {
                    let value = self.entry(trail, *subject).map(|entry| field.of(entry).into());
                    writing.extend(value.map(if field.is_plain() {
                        Written::Quoted
                    } else {
                        Written::Output
                    }));
                }
            }
        }
    }

    fn write_value(&mut self, trail: Trail, variable: Variable, writing: &mut Vec<Written<'a>>) {
        match self.value(trail, variable) {
            Some(Value::Text(span, _)) => writing.push(Written::Copy(span)),
            Some(Value::Outputs(last, first)) => {
                let events = self.trails.backwards_outside_contexts(last);
                let events: Vec<_> = events.take_while(|&(before, _)| before > first).collect();
                self.depth += 1;
                for (before, event) in events.into_iter().rev() {
                    if let Event::Output { output, .. } = event {
                        recurse(self.depth, || self.write(before, output, writing));
                    }
                }
                self.depth -= 1;
            }
            Some(Value::Entry(_)) | None => {}
        }
    }

    /// `None` if the variable is unset, as it is after capturing no text.
    pub(super) fn value(&self, trail: Trail, name: Variable) -> Option<Value> {
        let mut last = trail;
        for (before, event) in self.trails.backwards(trail) {
            match event {
                Event::Capture { variable, start, end } if variable == name => {
                    return (start < end)
                        .then_some(Value::Text(start as usize..end as usize, before));
                }
                Event::Bind { name: Binding::Variable(variable), entry } if variable == name => {
                    return Some(Value::Entry(entry));
                }
                Event::CloseOutput(variable) if variable == name => last = before,
                Event::OpenOutput(variable) if variable == name => {
                    return Some(Value::Outputs(last, before));
                }
                _ => {}
            }
        }
        None
    }

    /// The variable as it would be printed. `None` if it is unset or empty.
    pub(super) fn text(&mut self, trail: Trail, variable: Variable) -> Option<Cow<'c, str>> {
        let Context { piece, matcher, .. } = *self.context;
        if let Value::Text(span, _) = self.value(trail, variable)?
            && piece.overlay.tags_in(&span).is_empty()
            && piece.text[span.clone()].bytes().all(|byte| byte.is_ascii_graphic())
        {
            return Some(matcher.lexicon.in_own_script(&piece.text[span]));
        }
        let mut writing = Vec::new();
        self.write_value(trail, variable, &mut writing);
        Some(print(&writing, piece, &matcher.lexicon))
            .filter(|text| !text.is_empty())
            .map(Cow::Owned)
    }

    /// The entry of `subject` in this round.
    pub(super) fn entry(&mut self, trail: Trail, subject: Subject) -> Option<&Entry<'c>> {
        let trails = self.trails;
        let read = |(_, event)| match event {
            Event::Entry { terminal, start, end } => {
                Some((Some(terminal), start as usize..end as usize))
            }
            _ => None,
        };
        let of = match subject {
            Subject::LastMask => {
                let is_mask = |(_, event): &_| {
                    matches!(
                        event,
                        Event::Entry { .. } | Event::Bind { name: Binding::LastMask, .. }
                    )
                };
                match trails.backwards(trail).find(is_mask)? {
                    (_, Event::Bind { entry, .. }) => return Some(trails.entry(entry)),
                    step => read(step)?,
                }
            }
            Subject::Constraint(number) => {
                let bound = trails.backwards(trail).filter_map(|(_, event)| match event {
                    Event::Bind { name: Binding::Constraint, entry } => Some(entry),
                    _ => None,
                });
                return bound
                    .collect::<Vec<_>>()
                    .iter()
                    .nth_back(number)
                    .map(|&entry| trails.entry(entry));
            }
            Subject::Variable(variable) => match self.value(trail, variable)? {
                Value::Entry(entry) => return Some(trails.entry(entry)),
                Value::Text(span, before) => {
                    let mask =
                        trails.backwards(before).find_map(read).filter(|(_, read)| *read == span);
                    mask.unwrap_or((None, span))
                }
                Value::Outputs(..) => return None,
            },
        };
        self.choose(of)
    }

    /// The entry that this round takes of a stretch. The same stretch gives the same entry each time.
    fn choose(&mut self, of: (Option<Symbol>, Range<usize>)) -> Option<&Entry<'c>> {
        let known = self.choices[..self.used].iter().position(|choice| choice.of == of);
        if known.is_none() {
            if self.used == self.choices.len() {
                let entries = self.context.selected(of.0, &of.1);
                self.choices.push(Choice { of, entries, index: 0 });
            }
            self.used += 1;
        }
        let choice = &self.choices[known.unwrap_or(self.used - 1)];
        choice.entries.get(choice.index)
    }
}

fn recased(text: &str, recasing: Recasing) -> String {
    let (first, rest) = text.split_at(text.ceil_char_boundary(1));
    match recasing {
        Recasing::Upper => text.to_uppercase(),
        Recasing::Lower => text.to_lowercase(),
        Recasing::FirstUpper => first.to_uppercase() + &rest.to_lowercase(),
    }
}
