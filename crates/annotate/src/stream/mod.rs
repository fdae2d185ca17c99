//! Streaming texts of any length through a job, on all cores and in bounded memory.

mod cutter;
mod documents;
mod feed;
mod growth;
mod loaded;
mod piece;
mod pipeline;
mod plan;
mod reader;
mod records;
mod relay;
mod round;
mod text;
pub(crate) mod xml;

use osnova_text::Diagnostic;

use crate::{Lexicon, Step};
pub use loaded::LoadedText;
pub use piece::{Original, Piece};
pub use pipeline::{Completion, fold, gather, run};
pub use text::{Notation, ReadFn, Settings, Text};

/// The most text that one match may cover. A piece looks this far past its end.
pub const MAX_MATCH_BYTES: usize = 32 * 1024;

/// The most text that may lie before a `$*`, or in a sentence that gets a lattice.
pub(crate) const MAX_LEFT_CONTEXT_BYTES: usize = 8 * 1024;

/// The longest line of JSON Lines, and stretch of markup, since those are held whole.
pub const MAX_RECORD_BYTES: usize = 256 * 1024 * 1024;

/// Roughly how much output a job gathers before it hands some over.
pub(crate) const OUTPUT_BUDGET: usize = 16 * 1024 * 1024;

/// Texts to read one after another.
#[derive(Clone, Copy)]
pub struct Texts<'a> {
    /// The texts.
    pub texts: &'a [Text<'a>],
    /// What the steps consult. Its alphabet says where a text may be cut.
    pub lexicon: &'a Lexicon,
    /// What is done to them first.
    pub steps: &'a [Step],
    /// How they are read.
    pub settings: Settings<'a>,
}

/// Work that is done piece by piece.
///
/// A piece is first run on the guess that no earlier match reaches into it. When its turn comes to
/// be written the truth is known, and in the rare case that it matters the piece is run again.
pub trait Job: Sync {
    /// What a thread keeps from piece to piece.
    type Worker<'a>
    where
        Self: 'a;
    /// What is found in a piece.
    type Found;

    /// What the job reads of a piece.
    fn needs(&self) -> Needs;

    /// The state for one more thread.
    fn worker(&self) -> Self::Worker<'_>;

    /// Prepares `worker` for runs on `piece`.
    fn load(&self, worker: &mut Self::Worker<'_>, piece: &Piece);

    /// Finds what begins from `start` on, up to the end of the piece or until there is much to write.
    fn run(
        &self,
        worker: &mut Self::Worker<'_>,
        piece: &Piece,
        start: Position,
    ) -> (Self::Found, Progress);
}

/// What a job or a pass reads of a piece besides its text and tags. What none reads is not made.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    /// The tokens.
    pub tokens: bool,
    /// The entries: those of several words, and what dictionary graphs and disambiguation make of them.
    pub entries: bool,
    /// The letters inside words, in the script of the dictionaries.
    pub letters: bool,
}

impl Needs {
    /// The tokens with their entries.
    pub const READINGS: Self = Self { tokens: true, entries: true, letters: false };

    fn and(self, other: Self) -> Self {
        Self {
            tokens: self.tokens || other.tokens,
            entries: self.entries || other.entries,
            letters: self.letters || other.letters,
        }
    }
}

/// How far a job has come, in bytes of [`Piece::text`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// Everything that begins before this offset has been dealt with.
    pub next: usize,
    /// The end of the furthest match so far.
    pub reach: usize,
}

/// How a run ended.
#[derive(Clone, Debug)]
pub struct Progress {
    /// Where the next run starts.
    pub position: Position,
    /// The results hold if earlier matches reach no further than this.
    pub tolerated_reach: usize,
    /// The first place at which a limit cut the search short.
    pub limit: Option<Diagnostic>,
}

impl Progress {
    /// The end of a run that has dealt with all of `piece`, whatever came before it.
    pub fn done_with(piece: &Piece) -> Self {
        let position = Position { next: piece.own.end, reach: 0 };
        Self { position, tolerated_reach: usize::MAX, limit: None }
    }
}

/// The job that finds nothing, for when the steps have done all the work.
#[derive(Clone, Copy, Debug)]
pub struct Passthrough;

impl Job for Passthrough {
    type Worker<'a> = ();
    type Found = ();

    /// Some formats print readings.
    fn needs(&self) -> Needs {
        Needs { entries: true, ..Needs::default() }
    }

    fn worker(&self) {}

    fn load(&self, (): &mut (), _: &Piece) {}

    fn run(&self, (): &mut (), piece: &Piece, _: Position) -> ((), Progress) {
        ((), Progress::done_with(piece))
    }
}
