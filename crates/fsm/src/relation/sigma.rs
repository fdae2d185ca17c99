//! Open alphabets: the symbols that a relation names, and two that stand for all others (Beesley
//! and Karttunen 2003). foma calls the two IDENTITY and UNKNOWN.
//!
//! What they stand for depends on the alphabet. So before two relations meet, each is *harmonised*
//! with the other: a name that is new to it gets the arcs that it had as an unnamed symbol.
//!
//! ```text
//! ?  over {}       SAME:SAME
//! ?  over {a, b}   SAME:SAME | a:a | b:b
//! ```
//!
//! With k new names, an arc with one open side, or one that copies, gains k arcs. `OTHER:OTHER`
//! gains about k².

use std::sync::Arc as Shared;

use crate::{Arc, Label, Limit, Symbol, TooLarge, Transducer};

impl Symbol {
    /// Any symbol outside the alphabet, the same on both sides. It stands only opposite itself.
    pub const SAME: Self = Self(1);
    /// Any symbol outside the alphabet. Opposite itself it is two different ones.
    pub const OTHER: Self = Self(2);
    /// The edge of the word, in the context of a rule. "Any symbol" comes to mean this one too when it meets it.
    pub const EDGE: Self = Self(3);

    /// Whether it stands for the symbols outside the alphabet.
    #[inline]
    pub fn is_open(self) -> bool {
        self == Self::SAME || self == Self::OTHER
    }
}

impl Label {
    /// The label that copies what this one has on one side.
    #[inline]
    pub fn projected(self, side: crate::Side) -> Self {
        let symbol = if self.on(side).is_open() { Symbol::SAME } else { self.on(side) };
        Self { input: symbol, output: symbol, ..self }
    }

    /// The labels that pair whatever `input` stands for with whatever `output` stands for.
    #[inline]
    pub fn crossing(input: Symbol, output: Symbol) -> impl Iterator<Item = Self> {
        let apart = |symbol: Symbol| if symbol.is_open() { Symbol::OTHER } else { symbol };
        let same = (input.is_open() && output.is_open()).then_some(Self::same(Symbol::SAME));
        same.into_iter().chain([Self::new(apart(input), apart(output))])
    }
}

const FIRST_NAMED: usize = 4;
const EDGE_NAME: &str = ".#.";

/// Names of one or more characters. They are sorted, so two alphabets number their common symbols in one order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sigma {
    names: Shared<[Shared<str>]>,
    has_edge: bool,
}

impl Sigma {
    /// The alphabet of `names`.
    pub fn new(names: impl IntoIterator<Item: Into<Shared<str>>>) -> Self {
        let mut names: Vec<Shared<str>> = names.into_iter().map(Into::into).collect();
        names.sort();
        names.dedup();
        let has_edge = names.iter().any(|name| &**name == EDGE_NAME);
        names.retain(|name| !matches!(&**name, "" | EDGE_NAME));
        Self { names: names.into(), has_edge }
    }

    /// All the names of `parts`.
    pub fn union<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let edge = |part: &Self| part.has_edge.then(|| EDGE_NAME.into());
        Self::new(parts.into_iter().flat_map(|part| part.names.iter().cloned().chain(edge(part))))
    }

    /// This alphabet as if the edge of the word had not been met.
    pub fn without_edge(&self) -> Self {
        Self { names: self.names.clone(), has_edge: false }
    }

    /// Whether `wider`, which holds all our names, has anything more.
    pub(super) fn is_less_than(&self, wider: &Self) -> bool {
        self.end() < wider.end() || wider.has_edge && !self.has_edge
    }

    /// The symbol of that name. The empty name is epsilon's.
    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        match name {
            "" => Some(Symbol::EPSILON),
            EDGE_NAME => Some(Symbol::EDGE),
            _ => self.names.binary_search_by(|other| (**other).cmp(name)).ok().map(named),
        }
    }

    /// How `symbol` is printed in a word.
    #[inline]
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::EPSILON => "",
            Symbol::SAME | Symbol::OTHER => "?",
            Symbol::EDGE => EDGE_NAME,
            _ => &self.names[symbol.index() - FIRST_NAMED],
        }
    }

    /// The named symbols, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Symbol, &str)> {
        self.names.iter().enumerate().map(|(index, name)| (named(index), &**name))
    }

    /// The labels that copy one symbol, named or not.
    pub fn copying_labels(&self) -> impl Iterator<Item = Label> {
        std::iter::once(Symbol::SAME).chain(self.iter().map(|(symbol, _)| symbol)).map(Label::same)
    }

    /// One more than the highest symbol.
    pub fn end(&self) -> usize {
        FIRST_NAMED + self.names.len()
    }

    /// For each of our symbols, the one that has its name in `other`, or else [`Symbol::OTHER`].
    pub fn numbers_in(&self, other: &Self) -> Vec<Symbol> {
        let named = self.names.iter().map(|name| other.symbol(name).unwrap_or(Symbol::OTHER));
        (0..FIRST_NAMED as u32).map(Symbol).chain(named).collect()
    }

    /// Harmonises `transducer`, which is over this alphabet, with a `wider` one. Each newly named
    /// symbol gets the arcs that it had as one of the others.
    pub(super) fn widen(
        &self,
        transducer: &Transducer,
        wider: &Self,
        limit: Limit,
    ) -> Result<Transducer, TooLarge> {
        let numbers = self.numbers_in(wider);
        let open_labels =
            || transducer.labels().filter(|label| label.input.is_open() || label.output.is_open());
        let mut added = Vec::new();
        if open_labels().next().is_some() {
            added.extend(
                wider
                    .iter()
                    .filter(|(_, name)| self.symbol(name).is_none())
                    .map(|(symbol, _)| symbol),
            );
            if wider.has_edge && !self.has_edge {
                added.push(Symbol::EDGE);
            }
        }
        let growth = |label: Label| {
            added.len().saturating_pow(1 + u32::from(label.free() == Label::same(Symbol::OTHER)))
        };
        limit.check(open_labels().map(growth).fold(0, usize::saturating_add))?;

        let meanings = |symbol: Symbol| {
            let more = if symbol.is_open() { added.as_slice() } else { &[] };
            std::iter::once(numbers[symbol.index()]).chain(more.iter().copied())
        };
        Ok(transducer.map_states(|state, arcs| {
            for &Arc { label, target } in transducer.arcs(state) {
                let arc = |input, output| Arc { label: Label { input, output, ..label }, target };
                match (label.input, label.output) {
                    (Symbol::SAME, _) => {
                        arcs.extend(meanings(Symbol::SAME).map(|symbol| arc(symbol, symbol)))
                    }
                    (Symbol::OTHER, _) | (_, Symbol::OTHER) => {
                        for input in meanings(label.input) {
                            let differs =
                                |&output: &Symbol| output != input || output == Symbol::OTHER;
                            arcs.extend(
                                meanings(label.output)
                                    .filter(differs)
                                    .map(|output| arc(input, output)),
                            );
                        }
                    }
                    (input, output) => {
                        arcs.push(arc(numbers[input.index()], numbers[output.index()]))
                    }
                }
            }
            transducer.is_final(state)
        }))
    }
}

fn named(index: usize) -> Symbol {
    Symbol((FIRST_NAMED + index) as u32)
}
