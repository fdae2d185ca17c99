//! What paths have done.
//!
//! Most paths fail, so it would be wasteful to build their output. A path keeps only a *trail*: a linked
//! list of events, such as "wrote output 3 at byte 10". [`replay`](super::replay) turns the trail of a
//! match into text.
//!
//! The links are hash-consed: a trail with one more event gets a number, and the same number every time.
//! So copying or comparing a trail is copying or comparing a `u32`, and paths that have done the same merge.

use indexmap::IndexSet;
use osnova_fsm::Symbol;
use osnova_grammar::local::Variable;
use osnova_lexicon::Entry;
use rustc_hash::FxBuildHasher;

use super::limit::KEPT_CAPACITY;

/// A list of events. Equal lists have equal numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Trail(u32);

impl Trail {
    pub(super) const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Event {
    Output {
        output: Symbol,
        offset: u32,
    },
    /// A terminal that stands for an entry has read this text.
    Entry {
        terminal: Symbol,
        start: u32,
        end: u32,
    },
    /// The path has settled on one entry, by its number in [`Trails`].
    Bind {
        name: Binding,
        entry: u32,
    },
    Open {
        variable: Variable,
        start: u32,
    },
    Capture {
        variable: Variable,
        start: u32,
        end: u32,
    },
    OpenOutput(Variable),
    CloseOutput(Variable),
    /// The match begins at this token.
    Cut {
        token: u32,
    },
    /// A context has ended, and what was written since that trail is lost.
    Rewind(Trail),
    /// In a trace: the terminal has read this text.
    Step {
        terminal: Symbol,
        start: u32,
        end: u32,
    },
    /// In a trace: a call of the rule with this index begins.
    Enter(u32),
    /// In a trace: the innermost call ends.
    Leave,
}

/// Under which name an entry can be quoted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Binding {
    LastMask,
    Variable(Variable),
    Constraint,
}

/// The trails of one search: each is an earlier one and one more event.
#[derive(Default)]
pub(super) struct Trails {
    links: IndexSet<(Trail, Event), FxBuildHasher>,
    entries: IndexSet<Entry<'static>, FxBuildHasher>,
}

impl Trails {
    pub(super) fn clear(&mut self) {
        if !self.links.is_empty() {
            self.links.clear();
            self.links.shrink_to(KEPT_CAPACITY);
            self.entries.clear();
        }
    }

    #[inline]
    pub(super) fn push(&mut self, trail: Trail, event: Event) -> Trail {
        Trail(self.links.insert_full((trail, event)).0 as u32 + 1)
    }

    pub(super) fn bind(&mut self, trail: Trail, name: Binding, entry: Entry<'_>) -> Trail {
        let entry = self.entries.insert_full(entry.into_owned()).0 as u32;
        self.push(trail, Event::Bind { name, entry })
    }

    pub(super) fn entry(&self, number: u32) -> &Entry<'static> {
        &self.entries[number as usize]
    }

    /// The last event of `trail`, after the trail before it.
    #[inline]
    pub(super) fn last(&self, trail: Trail) -> Option<(Trail, Event)> {
        Some(self.links[trail.0.checked_sub(1)? as usize])
    }

    /// The events from the last to the first, each after the trail before it.
    #[inline]
    pub(super) fn backwards(&self, trail: Trail) -> impl Iterator<Item = (Trail, Event)> {
        std::iter::successors(self.last(trail), |&(before, _)| self.last(before))
    }

    /// Like [`Self::backwards`], but without the events inside contexts.
    pub(super) fn backwards_outside_contexts(
        &self,
        trail: Trail,
    ) -> impl Iterator<Item = (Trail, Event)> {
        std::iter::successors(self.last(trail), |&(before, event)| match event {
            Event::Rewind(start) => self.last(start),
            _ => self.last(before),
        })
    }

    /// The token at which the last `$*` stands.
    pub(super) fn cut(&self, trail: Trail) -> Option<u32> {
        self.backwards_outside_contexts(trail).find_map(|(_, event)| match event {
            Event::Cut { token } => Some(token),
            _ => None,
        })
    }

    /// The variable that a closing mark for `name` closes, and where its text starts.
    pub(super) fn opening(&self, trail: Trail, name: Option<Variable>) -> Option<(Variable, u32)> {
        let mut closed = 0;
        self.backwards(trail).find_map(|(_, event)| {
            match event {
                Event::Open { variable, start }
                    if name.map_or(closed == 0, |name| name == variable) =>
                {
                    return Some((variable, start));
                }
                Event::Open { .. } => closed -= 1,
                Event::Capture { .. } => closed += 1,
                _ => {}
            }
            None
        })
    }

    /// The outputs and their places; a path that writes nothing comes last.
    pub(super) fn rank(&self, trail: Trail) -> (bool, Vec<(Symbol, u32)>) {
        let output = |(_, event)| match event {
            Event::Output { output, offset } => Some((output, offset)),
            _ => None,
        };
        let mut outputs: Vec<_> =
            self.backwards_outside_contexts(trail).filter_map(output).collect();
        outputs.reverse();
        (outputs.is_empty(), outputs)
    }
}
