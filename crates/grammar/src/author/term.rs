//! Hash-consed regular expressions in rule text's spelling: each is stored once, however often it
//! is used.
//!
//! Equal terms have equal numbers, so comparing or copying one takes constant time. Smart
//! constructors apply the laws that keep the text short:
//!
//! ```text
//! a (b c) = a b c      a <E> = a      b | a | b = a | b      (a | <E>)* = a*      (a*)* = a*
//! ```

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::syntax::Turns;

/// The number of a term, which is always above the numbers of its parts.
pub(super) type TermId = usize;

/// The empty word, `<E>`.
pub(super) const EMPTY: TermId = 0;

/// The cap on a term's size. Sizes only steer choices, and must not overflow when they are summed.
const MAX_SIZE: u64 = 1 << 24;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Item(Item),
    Sequence(Vec<TermId>),
    Union(Vec<TermId>),
    Star(TermId),
    Repeat(TermId, Turns),
    /// The opening mark and the interior. It is one unit, so no rewriting can part its marks.
    Context(String, TermId),
}

/// An atom, a mark or a call, with its output.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Item {
    pub(super) text: String,
    /// Whether `*` or a count may follow it without brackets.
    pub(super) is_bare: bool,
    /// Whether it would mean something else in a rule of its own.
    pub(super) is_pinned: bool,
}

impl Term {
    pub(super) fn parts(&self) -> &[TermId] {
        match self {
            Self::Item(_) => &[],
            Self::Sequence(parts) | Self::Union(parts) => parts,
            Self::Star(part) | Self::Repeat(part, _) | Self::Context(_, part) => {
                std::slice::from_ref(part)
            }
        }
    }
}

struct Measure {
    /// The number of items when the term is written out, up to [`MAX_SIZE`].
    size: u64,
    /// The term's leftmost item. Alternatives are sorted by it, which keeps the author's order.
    first_item: TermId,
}

/// The table of all terms of one expression.
pub(super) struct Terms {
    terms: IndexSet<Term, FxBuildHasher>,
    /// The measure of each term.
    measures: Vec<Measure>,
    /// How many parts have been handled.
    pub(super) work: usize,
}

impl Terms {
    pub(super) fn new() -> Self {
        let terms = IndexSet::from_iter([Term::Sequence(Vec::new())]);
        Self { terms, measures: vec![Measure { size: 1, first_item: TermId::MAX }], work: 0 }
    }

    pub(super) fn get(&self, id: TermId) -> &Term {
        &self.terms[id]
    }

    pub(super) fn size(&self, id: TermId) -> u64 {
        self.measures[id].size
    }

    /// Interns `term` as it is.
    pub(super) fn add(&mut self, term: Term) -> TermId {
        self.work += 1 + term.parts().len();
        let (id, is_new) = self.terms.insert_full(term);
        if is_new {
            let parts = self.terms[id].parts();
            let size = parts.iter().map(|&part| self.size(part)).sum::<u64>().clamp(1, MAX_SIZE);
            let first_item = parts.first().map_or(id, |&part| self.measures[part].first_item);
            self.measures.push(Measure { size, first_item });
        }
        id
    }

    pub(super) fn sequence(&mut self, parts: &[TermId]) -> TermId {
        let mut flat = Vec::new();
        for &part in parts {
            match self.get(part) {
                Term::Sequence(inner) => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        if let [only] = flat[..] { only } else { self.add(Term::Sequence(flat)) }
    }

    /// The union of `parts`, sorted and without repeats. With no parts it is [`EMPTY`], the empty
    /// word.
    pub(super) fn union(&mut self, parts: &[TermId]) -> TermId {
        let mut flat: Vec<_> = parts.iter().flat_map(|&part| self.alternatives(part)).collect();
        flat.sort_unstable_by_key(|&part| (self.measures[part].first_item, part));
        flat.dedup();
        match flat[..] {
            [] => EMPTY,
            [only] => only,
            _ => self.add(Term::Union(flat)),
        }
    }

    pub(super) fn star(&mut self, inner: TermId) -> TermId {
        let mut turns = self.alternatives(inner);
        turns.retain(|&turn| turn != EMPTY);
        match self.union(&turns) {
            turn if turn == EMPTY || matches!(self.get(turn), Term::Star(_)) => turn,
            turn => self.add(Term::Star(turn)),
        }
    }

    fn alternatives(&self, id: TermId) -> Vec<TermId> {
        if let Term::Union(parts) = self.get(id) { parts.clone() } else { vec![id] }
    }
}
