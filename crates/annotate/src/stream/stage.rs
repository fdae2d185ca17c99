//! Running the passes that come before a job.
//!
//! Each pass has a cutter of its own, and feeds the next one. It works on a few pieces at once, on
//! a guess of how far earlier matches reach into each, and runs a piece again if the guess was wrong.
//! So the result is that of one scan from left to right, however the text is cut.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::ops::ControlFlow;
use std::sync::Mutex;

use osnova_text::ordered::InOrder;

use super::cutter::Cutter;
use super::feed::{Feed, Messages};
use super::{Piece, lock};
use crate::overlay::Draft;
use crate::pass::{MAX_ROUNDS, Outcome, Pass, Reach, Worker};

/// A repeated pass holds a few pieces for each round, so they are smaller.
const REPEATED_PIECE_BYTES: usize = 128 * 1024;

/// A pass with its threads' state.
pub(super) struct Stage<'a> {
    pass: &'a dyn Pass,
    /// The number that marks what its first round changes.
    number: u32,
    idle: Mutex<Vec<Box<dyn Worker + 'a>>>,
}

/// One round of a stage over one text.
struct Round<'s, 'a> {
    stage: &'s Stage<'a>,
    round: u32,
    cutter: Cutter<'s>,
    pieces: Vec<Piece>,
    /// In bytes from the start of the text.
    reach: Reach<u64>,
    ready: VecDeque<Draft>,
    spare: Vec<Draft>,
    has_ended: bool,
}

impl<'a> Stage<'a> {
    pub(super) fn new(pass: &'a dyn Pass, index: usize) -> Self {
        Self { pass, number: 1 + index as u32 * (MAX_ROUNDS + 1), idle: Mutex::default() }
    }

    /// The last round of a repeated pass shows whether it has come to rest.
    fn rounds(&self) -> std::ops::RangeInclusive<u32> {
        0..=if self.pass.repeats() { MAX_ROUNDS } else { 0 }
    }

    /// A cutter of what the pass makes of the text of `cutter`.
    pub(super) fn after<'s>(&'s self, cutter: Cutter<'s>, threads: usize) -> Cutter<'s> {
        let (piece_bytes, threads) = if self.pass.repeats() {
            (REPEATED_PIECE_BYTES, threads.min(4))
        } else {
            (usize::MAX, threads)
        };
        self.rounds().fold(cutter, |cutter, round| {
            cutter.then(piece_bytes, |cutter| Round {
                stage: self,
                round,
                cutter,
                pieces: vec![Piece::default(); threads],
                reach: Reach::default(),
                ready: VecDeque::new(),
                spare: Vec::new(),
                has_ended: false,
            })
        })
    }

    /// Applies the pass to a piece that is a whole text.
    pub(super) fn apply(&self, piece: &mut Piece, messages: &mut Messages) {
        let mut worker = self.worker();
        let mut out = Draft::default();
        for round in self.rounds() {
            if self.is_settled(piece, round) {
                break;
            }
            worker.load(piece);
            let outcome = self.run(&mut *worker, piece, round, None, &mut out);
            messages.said.extend(outcome.messages);
            std::mem::swap(&mut piece.text, &mut out.text);
            std::mem::swap(&mut piece.overlay, &mut out.overlay);
            piece.own = 0..piece.text.len();
        }
        lock(&self.idle).push(worker);
    }

    fn worker(&self) -> Box<dyn Worker + 'a> {
        let idle = lock(&self.idle).pop();
        idle.unwrap_or_else(|| self.pass.worker())
    }

    /// Whether the round before this one has left the piece as it was.
    fn is_settled(&self, piece: &Piece, round: u32) -> bool {
        round > 0 && !piece.overlay.shows(self.number + round - 1)
    }

    fn run(
        &self,
        worker: &mut dyn Worker,
        piece: &Piece,
        round: u32,
        known: Option<Reach>,
        out: &mut Draft,
    ) -> Outcome {
        out.clear();
        out.pass = self.number + round;
        if self.is_settled(piece, round) {
            let assumed = known.unwrap_or(Reach::at(piece.own.start));
            out.copy(
                &piece.text,
                &piece.overlay,
                assumed.written..piece.overlay_end().max(assumed.written),
            );
            return Outcome { assumed, reach: assumed, messages: Vec::new() };
        }
        let mut outcome = worker.run(piece, known, out);
        if round == MAX_ROUNDS && out.overlay.shows(out.pass) {
            outcome.messages.extend(self.pass.endless());
        }
        outcome
    }
}

impl Round<'_, '_> {
    fn work(&mut self, messages: &mut Messages) {
        let Self { stage, round, .. } = *self;
        let mut count = 0;
        while count < self.pieces.len() && !self.has_ended {
            self.cutter.cut(&mut self.pieces[count], messages);
            self.has_ended = self.pieces[count].is_last;
            count += 1;
        }
        let tasks =
            self.pieces[..count].iter().map(|piece| (piece, self.spare.pop().unwrap_or_default()));
        // Rounds are read by the pipeline's threads, which work here too, so no thread has to start.
        _ = InOrder { threads: count, ahead: count }.map(
            tasks,
            |(piece, mut out)| {
                let mut worker = stage.worker();
                if !stage.is_settled(piece, round) {
                    worker.load(piece);
                }
                let guessed = stage.run(&mut *worker, piece, round, None, &mut out);
                Guess { piece, worker, out, guessed }
            },
            |Guess { piece, mut worker, mut out, guessed }| {
                let in_piece = |end: u64| end.saturating_sub(piece.before.bytes) as usize;
                let known = self.reach.map(|end| in_piece(end).max(piece.own.start));
                let outcome = if guessed.assumed == known {
                    guessed
                } else {
                    stage.run(&mut *worker, piece, round, Some(known), &mut out)
                };
                self.reach = outcome.reach.map(|end| piece.before.bytes + end as u64);
                messages.said.extend(outcome.messages);
                self.ready.push_back(out);
                lock(&stage.idle).push(worker);
                ControlFlow::<Infallible>::Continue(())
            },
        );
    }
}

/// A piece that has been run on a guess, with all that a second run needs.
struct Guess<'p, 'a> {
    piece: &'p Piece,
    worker: Box<dyn Worker + 'a>,
    out: Draft,
    guessed: Outcome,
}

impl Feed for Round<'_, '_> {
    fn read_into(&mut self, buffer: &mut Draft, messages: &mut Messages) -> bool {
        if self.ready.is_empty() {
            self.work(messages);
        }
        if let Some(done) = self.ready.pop_front() {
            buffer.copy(&done.text, &done.overlay, 0..usize::MAX);
            self.spare.push(done);
        }
        !(self.has_ended && self.ready.is_empty())
    }
}
