//! Where a path through the grammar has come to, apart from its state.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::trail::Trail;

/// A place in the text, and what was done on the way there. Two paths that are in one state with equal
/// configurations have the same future, so the search follows only one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Configuration {
    /// The end of the text read. A space lies ahead if the next token starts later.
    pub(super) offset: u32,
    /// The first token that has not been read to its end.
    pub(super) token: u32,
    pub(super) trail: Trail,
    /// One more than the last weight met in the current call; zero if there was none.
    pub(super) weight: u32,
    pub(super) mode: ReadMode,
    pub(super) trace: Trace,
}

/// How the next item is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum ReadMode {
    /// By whole tokens and multi-word entries.
    Tokens,
    /// By characters: morphological mode.
    Characters,
    /// By the arcs of the lattice that leave this node.
    Lattice(u16),
    /// So many words of a contraction have been read, and the offset is at its end.
    Contraction(u16),
}

/// The steps of a path. All traces are equal, so that tracing cannot change which paths merge.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Trace(pub(super) Trail);

impl Configuration {
    /// A path that has done nothing, at `offset`. That is in `token`, or in the space before it.
    pub(super) fn new(offset: u32, token: usize) -> Self {
        Self {
            offset,
            token: token as u32,
            trail: Trail::EMPTY,
            weight: 0,
            mode: ReadMode::Tokens,
            trace: Trace::default(),
        }
    }

    /// The end of the text read.
    pub(crate) fn end(self) -> usize {
        self.offset as usize
    }

    /// The first token after the text read.
    pub(crate) fn next_token(self) -> usize {
        self.token as usize
    }

    /// Whether it certainly writes nothing.
    pub(crate) fn is_silent(self) -> bool {
        self.trail == Trail::EMPTY
    }
}

impl PartialEq for Trace {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Trace {}

impl PartialOrd for Trace {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Trace {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl Hash for Trace {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
