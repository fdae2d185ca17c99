//! The bounds on the work at one place, and their messages.

use osnova_text::Diagnostic;

use crate::stream::{MAX_LEFT_CONTEXT_BYTES, MAX_MATCH_BYTES};

pub(super) const MAX_STEPS: usize = 1_000_000;

/// Each search that meets a limit halves the steps that later ones in its piece may take, down to this. So
/// a grammar that is hopeless at every token ends soon, and its easy matches are still found.
pub(super) const MIN_STEPS: usize = 256;

pub(super) const MAX_CALL_DEPTH: usize = 5_000;

/// The most combinations of entries that one path is written out for.
pub(super) const MAX_CHOICES: usize = 4096;

/// The most parts that one match may write. An output variable that quotes itself doubles at each turn.
pub(super) const MAX_PARTS: usize = 1_000_000;

/// A table that has grown past this is dropped, since clearing costs as much as it is large.
pub(super) const KEPT_CAPACITY: usize = 512;

/// What cut a search short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Limit {
    /// One token is longer than a match may be. It is the text's doing and not the grammar's, so it only
    /// gets a warning.
    LongWord,
    Length,
    LeftContext,
    Steps,
    Depth,
    Choices,
    Parts,
}

impl Limit {
    pub(super) fn message(self) -> Diagnostic {
        let (cause, hint) = match self {
            Self::LongWord => {
                let message = format!("no grammar reads a word of over {MAX_MATCH_BYTES} bytes");
                return Diagnostic::warning(message).with_hint("check that this is text");
            }
            Self::Length => (
                format!("a path runs on for over {MAX_MATCH_BYTES} bytes"),
                "give the loop something to stop at",
            ),
            Self::LeftContext => (
                format!("a left context is over {MAX_LEFT_CONTEXT_BYTES} bytes long"),
                "give the loop before `$*` something to stop at",
            ),
            Self::Steps => (
                format!("the search takes over {MAX_STEPS} steps"),
                "make the outputs and variables less ambiguous",
            ),
            Self::Depth => (
                format!("calls nest over {MAX_CALL_DEPTH} deep"),
                "use a loop in place of the recursion",
            ),
            Self::Choices => (
                format!("the outputs quote over {MAX_CHOICES} combinations of entries"),
                "quote fewer words, or narrow their masks",
            ),
            Self::Parts => (
                format!("a match writes over {MAX_PARTS} parts"),
                "do not let an output variable quote itself in a loop",
            ),
        };
        Diagnostic::limit(format!("{cause}, so matches may be missing here and later in this text"))
            .with_hint(hint)
    }
}
