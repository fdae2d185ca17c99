//! A text that has been through its passes and is kept in memory, for one job after another.

use std::ops::Range;

use osnova_text::Diagnostics;

use super::{Job, Needs, Piece, Position, Progress, Texts, gather};
use crate::overlay::View;

/// The pieces of a text.
pub struct LoadedText(pub Vec<Piece>);

/// The job that finds nothing, and asks for all that a later one may need.
struct ForAnyJob;

impl Job for ForAnyJob {
    type Worker<'a> = ();
    type Found = ();

    fn needs(&self) -> Needs {
        Needs { letters: true, ..Needs::READINGS }
    }

    fn worker(&self) {}

    fn load(&self, (): &mut (), _: &Piece) {}

    fn run(&self, (): &mut (), piece: &Piece, _: Position) -> ((), Progress) {
        ((), Progress::done_with(piece))
    }
}

impl LoadedText {
    /// Takes `texts` through their steps.
    pub fn new(texts: Texts<'_>, diagnostics: &mut Diagnostics) -> Self {
        Self(gather(&ForAnyJob, texts, |piece, ()| vec![piece.clone()], diagnostics))
    }

    /// Gives `visit` what `job` finds, with the index of its piece, for as long as it says to go on.
    /// The job runs on this thread.
    pub fn run<J: Job>(
        &self,
        job: &J,
        diagnostics: &mut Diagnostics,
        mut visit: impl FnMut(usize, J::Found) -> bool,
    ) {
        let mut worker = job.worker();
        let mut furthest = 0_u64;
        let mut limit = None;
        'pieces: for (index, piece) in self.0.iter().enumerate() {
            job.load(&mut worker, piece);
            let reach =
                if piece.is_first { 0 } else { furthest.saturating_sub(piece.before.bytes) };
            let mut position = Position { next: piece.own.start, reach: reach as usize };
            while position.next < piece.own.end {
                let (found, progress) = job.run(&mut worker, piece, position);
                position = Position {
                    reach: progress.position.reach.max(position.reach),
                    ..progress.position
                };
                limit = limit.or(progress.limit);
                if !visit(index, found) {
                    break 'pieces;
                }
            }
            furthest = piece.before.bytes + position.reach as u64;
        }
        diagnostics.extend(limit);
    }
}

impl Piece {
    /// What `job` finds that begins in `span`.
    pub fn find<J: Job>(&self, job: &J, span: Range<usize>) -> J::Found {
        let mut worker = job.worker();
        let start = Position { next: span.start, reach: 0 };
        let part = Self { own: span, ..self.clone() };
        job.load(&mut worker, &part);
        job.run(&mut worker, &part, start).0
    }

    /// What gives a span of [`Self::text`] as one reads it: in the user's script, and without markup.
    pub fn reader(&self) -> impl Fn(Range<usize>) -> String {
        let view = View::plain(&self.text, &self.overlay.patches);
        move |span| view.text.get(view.span(&span)).unwrap_or_default().to_owned()
    }
}
