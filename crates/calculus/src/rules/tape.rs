//! The algebra in which rules are written: sets of strings over a fixed list of labels, and
//! *places* in those strings.
//!
//! "Every x has a context" is about occurrences, which a set of strings cannot tell apart.
//! *Generalised restriction* (Yli-Jyrä and Koskenniemi 2004) sets one occurrence off with two
//! diamonds, `u ◇ x ◇ v`. Sets of places can then be joined and subtracted like any other. For `a
//! => b _`:
//!
//! ```text
//! the places of a        ?* ◇ a ◇ ?*
//! those in context       ?* b ◇ ?* ◇ ?*
//! the faulty strings     the difference of the two, with its diamonds erased
//! ```
//!
//! Each string has exactly one pair of diamonds, so this is right even where occurrences or
//! contexts overlap. Erasing the diamonds makes the automaton nondeterministic, and determinising
//! it can take exponential space.

use osnova_fsm::{Label, Limit, Side, StateId, Symbol, TooLarge, Transducer};

pub(crate) type Built = Result<Transducer, TooLarge>;

const DIAMOND: Label = Label::same(Symbol(u32::MAX));
pub(crate) const EDGE: Label = Label::same(Symbol::EDGE);

/// An alphabet of labels. Its concatenation, union, intersection and difference give minimal
/// automata.
pub(crate) struct Tape {
    labels: Vec<Label>,
    /// Symbols from this one on are marks, which no context sees.
    first_mark: Symbol,
    pub(crate) limit: Limit,
    /// Every string of the labels.
    pub(crate) all: Transducer,
}

impl Tape {
    pub(crate) fn new(
        labels: impl IntoIterator<Item = Label>,
        first_mark: Symbol,
        limit: Limit,
    ) -> Self {
        let all = Transducer::strings_of(
            labels.into_iter().map(Label::free).filter(|&label| label != Label::EPSILON),
        );
        Self { labels: all.labels().collect(), first_mark, limit, all }
    }

    /// Each label that is `wanted`, as a string of its own.
    pub(crate) fn any_label(&self, wanted: impl Fn(Label) -> bool) -> Transducer {
        Transducer::path([DIAMOND])
            .relabel(|_| self.labels.iter().copied().filter(|&label| wanted(label)))
    }

    /// Every string of the labels that are `wanted`.
    pub(crate) fn strings_of(&self, wanted: impl Fn(Label) -> bool) -> Transducer {
        Transducer::strings_of(self.labels.iter().copied().filter(|&label| wanted(label)))
    }

    pub(crate) fn is_mark(&self, label: Label) -> bool {
        label.input >= self.first_mark
    }

    /// Whether `label` has a symbol of the text on `side`.
    pub(crate) fn shows(&self, label: Label, side: Side) -> bool {
        !self.is_mark(label) && label.on(side) != Symbol::EPSILON
    }

    pub(crate) fn concatenate(&self, parts: &[&Transducer]) -> Built {
        Transducer::concatenation(&Vec::from_iter(parts.iter().map(|&part| part.clone())))
            .into_minimal(self.limit)
    }

    pub(crate) fn union(&self, parts: &[Transducer]) -> Built {
        Transducer::union(parts).into_minimal(self.limit)
    }

    pub(crate) fn intersect(&self, one: &Transducer, other: &Transducer) -> Built {
        one.intersect(other, self.limit)?.into_minimal(self.limit)
    }

    pub(crate) fn subtract(&self, strings: &Transducer, unwanted: &Transducer) -> Built {
        strings.subtract(unwanted, self.limit)?.into_minimal(self.limit)
    }

    /// The strings whose `side` spells a string of `language`: its inverse image under projection.
    /// Marks, and labels with epsilon on that side, may stand anywhere.
    pub(crate) fn lift(&self, language: &Transducer, side: Side) -> Built {
        let language = language.relabel(|label| [label.free()]).into_minimal(self.limit)?;
        Transducer::explore(StateId::START, self.limit, |state, steps| {
            for &label in &self.labels {
                let next = if self.shows(label, side) {
                    language.step(state, label.projected(side))
                } else {
                    Some(state)
                };
                if let Some(next) = next {
                    steps.add(label, next);
                }
            }
            language.is_final(state)
        })
    }

    /// The places of `centre` that have `before` and `after` as all the rest of their string.
    pub(crate) fn places(
        &self,
        before: &Transducer,
        centre: &Transducer,
        after: &Transducer,
    ) -> Built {
        let diamond = Transducer::path([DIAMOND]);
        self.concatenate(&[before, &diamond, centre, &diamond, after])
    }

    /// The strings that have one of `places`.
    pub(crate) fn erase_diamonds(&self, places: &Transducer) -> Built {
        places
            .relabel(|label| [if label == DIAMOND { Label::EPSILON } else { label }])
            .into_minimal(self.limit)
    }

    /// The strings in which one of `places` has none of the `contexts`. Each context is all that may
    /// come before, and all that may come after.
    pub(crate) fn out_of_context(
        &self,
        mut places: Transducer,
        contexts: &[[Transducer; 2]],
    ) -> Built {
        for [before, after] in contexts {
            places = self.subtract(&places, &self.places(before, &self.all, after)?)?;
        }
        self.erase_diamonds(&places)
    }

    /// `strings` without their marks and edges.
    pub(crate) fn erase_marks(&self, strings: &Transducer) -> Transducer {
        strings.relabel(|label| {
            [if self.is_mark(label) || label == EDGE { Label::EPSILON } else { label }]
        })
    }
}
