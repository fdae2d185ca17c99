//! One application of a pass to a piece. A pass that repeats has many rounds, and any other has one.

use osnova_text::Diagnostic;

use super::Piece;
use super::feed::Messages;
use super::growth::Growth;
use crate::Lexicon;
use crate::overlay::Draft;
use crate::pass::{MAX_ROUNDS, Outcome, Pass, Reach, Unrest, Worker};

/// A pass in its place among those of a run.
#[derive(Clone, Copy)]
pub(super) struct Stage<'a> {
    pub(super) pass: &'a dyn Pass,
    /// How many come before it.
    pub(super) index: usize,
    pub(super) lexicon: &'a Lexicon,
    /// Whether any pass of the run, or its job, reads multi-word entries.
    pub(super) marks_phrases: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Round<'a> {
    stage: Stage<'a>,
    /// How many rounds of its stage come before it.
    earlier: u32,
}

/// A round that is ready to be run on one piece, perhaps twice.
pub(super) struct Attempt<'a> {
    round: Round<'a>,
    /// `None` if the piece only has to be copied.
    worker: Option<Box<dyn Worker + 'a>>,
    refusal: Option<Diagnostic>,
}

impl<'a> Stage<'a> {
    /// The last round of a repeated pass shows whether it has come to rest.
    pub(super) fn rounds(self) -> impl Iterator<Item = Round<'a>> {
        let last = if self.pass.repeats() { MAX_ROUNDS } else { 0 };
        (0..=last).map(move |earlier| Round { stage: self, earlier })
    }

    /// Applies the pass to a piece that is a whole text. `out` is room to work in.
    pub(super) fn apply(self, piece: &mut Piece, out: &mut Draft, messages: &mut Messages) {
        let growth = Growth::shared_by(1);
        for round in self.rounds() {
            if round.is_settled(piece) {
                break;
            }
            let outcome = round.prepare(piece, &growth).run(piece, None, out);
            round.charge(&growth, piece, out);
            messages.said.extend(outcome.messages);
            if !out.is_unchanged() {
                std::mem::swap(&mut piece.text, &mut out.text);
                std::mem::swap(&mut piece.overlay, &mut out.overlay);
                piece.own = 0..piece.text.len();
            }
        }
    }
}

impl<'a> Round<'a> {
    fn is_first(self) -> bool {
        self.earlier == 0
    }

    /// How many stages come before its own.
    pub(super) fn stage_index(self) -> usize {
        self.stage.index
    }

    pub(super) fn prepare(self, piece: &mut Piece, growth: &Growth) -> Attempt<'a> {
        let Stage { pass, lexicon, marks_phrases, .. } = self.stage;
        let mut attempt = Attempt { round: self, worker: None, refusal: None };
        if self.is_settled(piece) {
            return attempt;
        }
        if !self.is_first() && growth.is_excessive() {
            attempt.refusal = pass.unrest(Unrest::Growth);
            return attempt;
        }
        if pass.needs().tokens {
            lexicon.cut(piece, marks_phrases);
        }
        attempt.worker = Some(pass.worker(piece));
        attempt
    }

    /// Notes in `growth` that this round has made `out` of `piece`.
    pub(super) fn charge(self, growth: &Growth, piece: &Piece, out: &Draft) {
        if self.is_first() {
            growth.earn(out.text.len());
        } else {
            growth.spend(out.text.len().saturating_sub(piece.own.len()));
        }
    }

    /// The number that marks what this round changes.
    fn number(self) -> u32 {
        1 + self.stage.index as u32 * (MAX_ROUNDS + 1) + self.earlier
    }

    /// Whether the round before this one has left the piece as it was.
    fn is_settled(self, piece: &Piece) -> bool {
        !self.is_first() && !piece.overlay.shows(self.number() - 1)
    }
}

impl Attempt<'_> {
    /// Writes the piece to `out`. Unless the reach of earlier pieces is `known`, it is guessed.
    pub(super) fn run(&mut self, piece: &Piece, known: Option<Reach>, out: &mut Draft) -> Outcome {
        out.clear();
        out.pass = self.round.number();
        let Some(worker) = &mut self.worker else {
            let assumed = known.unwrap_or(Reach::at(piece.own.start));
            let rest = assumed.written..piece.overlay_end().max(assumed.written);
            out.copy(&piece.text, &piece.overlay, rest);
            return Outcome {
                assumed,
                reach: assumed,
                messages: Vec::from_iter(self.refusal.clone()),
            };
        };
        let mut outcome = worker.run(piece, known, out);
        if self.round.earlier == MAX_ROUNDS && out.overlay.shows(out.pass) {
            outcome.messages.extend(self.round.stage.pass.unrest(Unrest::Rounds));
        }
        outcome
    }
}
