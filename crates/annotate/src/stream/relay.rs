//! Taking a long text through its passes, on all threads at once.
//!
//! A thread takes its piece through every pass, so the piece stays in its core's cache. But the next
//! pass needs margins, and those come from the neighbouring pieces. So after each pass there is a
//! *junction*, which the threads go through in the order of the text. There a thread adds its result to
//! what the thread before it has left, and takes a new piece from the front. It leaves the end behind,
//! which is its right margin and the beginning of the next thread's piece.
//!
//! ```text
//!             pass 1         junction      pass 2        junction
//! thread A    abcdef    ->   leaves ef  -> abcd     ->   leaves cd  -> ab
//! thread B    ghijkl    ->   leaves kl  -> efghij   ->   leaves ij  -> cdefgh
//! ```
//!
//! When the text has been read, threads go on coming with empty hands until the junctions are drained.
//! That is also how a short text with many passes is shared out.
//!
//! # Guarantee
//!
//! A thread runs a pass on a guess of how far earlier matches reach into its piece. At the junction the
//! truth is known, and if the guess was wrong the piece is run again. So the result is that of one scan
//! from left to right for each pass, however the text is cut.
//!
//! # Cost
//!
//! A thread holds one piece, and a junction only margins. So a longer cascade takes little more memory.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::Piece;
use super::cutter::{Cutter, Heading};
use super::feed::Messages;
use super::growth::Growth;
use super::round::{Round, Stage};
use crate::overlay::Draft;
use crate::pass::Reach;
use crate::pool::lock;

/// The passes of one text, with the junction after each round.
pub(super) struct Relay<'a> {
    legs: Vec<(Round<'a>, Junction<'a>)>,
    /// One for each stage.
    growths: Vec<Growth>,
    is_drained: AtomicBool,
}

/// One thread's way through a [`Relay`].
#[derive(Clone, Copy)]
pub(super) struct Trip {
    /// How many trips come before it.
    pub(super) number: u64,
    /// Whether it starts with a piece of the text as it was read.
    pub(super) has_piece: bool,
    /// The size of the piece that it takes from a junction; `None` for all that there is.
    pub(super) piece_bytes: Option<usize>,
}

struct Junction<'a> {
    state: Mutex<JunctionState<'a>>,
    turn_changed: Condvar,
}

struct JunctionState<'a> {
    /// The number of the trip that may enter; `None` after a thread has panicked.
    turn: Option<u64>,
    cutter: Cutter<'a>,
    /// How far the round's matches extend, in bytes from the start of its input.
    reach: Reach<u64>,
}

impl<'a> Relay<'a> {
    pub(super) fn new(stages: &[Stage<'a>], heading: &Heading<'a>, threads: usize) -> Self {
        let junction = || Junction {
            state: Mutex::new(JunctionState {
                turn: Some(0),
                cutter: Cutter::new(heading.clone()),
                reach: Reach::default(),
            }),
            turn_changed: Condvar::new(),
        };
        let rounds = stages.iter().flat_map(|stage| stage.rounds());
        Self {
            legs: rounds.map(|round| (round, junction())).collect(),
            growths: stages.iter().map(|_| Growth::shared_by(threads)).collect(),
            is_drained: false.into(),
        }
    }

    /// Whether the last piece has come out, so that no more trips are needed.
    pub(super) fn is_drained(&self) -> bool {
        self.is_drained.load(Ordering::Acquire)
    }

    /// Makes `trip`, and tells whether it ends with a piece that has been through all passes. `out` is
    /// room to work in.
    pub(super) fn run(
        &self,
        trip: Trip,
        piece: &mut Piece,
        out: &mut Draft,
        messages: &mut Messages,
    ) -> bool {
        let _guard = CloseOnPanic(self);
        let mut has_piece = trip.has_piece;
        for (round, junction) in &self.legs {
            let growth = &self.growths[round.stage_index()];
            let guess = has_piece.then(|| {
                let mut attempt = round.prepare(piece, growth);
                let outcome = attempt.run(piece, None, out);
                (attempt, outcome)
            });

            let Some(mut state) = junction.enter(trip.number) else { return false };
            if let Some((mut attempt, mut outcome)) = guess {
                let in_piece = |end: u64| end.saturating_sub(piece.before.bytes) as usize;
                let known = state.reach.map(|end| in_piece(end).max(piece.own.start));
                if outcome.assumed != known {
                    outcome = attempt.run(piece, Some(known), out);
                }
                messages.said.extend(outcome.messages);
                state.reach = outcome.reach.map(|end| piece.before.bytes + end as u64);
                round.charge(growth, piece, out);
                state.cutter.buffer.copy(&out.text, &out.overlay, 0..usize::MAX);
                state.cutter.has_all = piece.is_last;
            }
            // A small remainder is not worth a trip of its own.
            let most = trip.piece_bytes.filter(|&bytes| state.cutter.uncut() > bytes + bytes / 2);
            has_piece = state.cutter.cut(most.unwrap_or(usize::MAX), piece, messages);
            state.turn = state.turn.map(|turn| turn + 1);
            junction.turn_changed.notify_all();
        }
        if has_piece && piece.is_last {
            self.is_drained.store(true, Ordering::Release);
        }
        has_piece
    }
}

impl<'a> Junction<'a> {
    /// Waits until all earlier trips have gone through.
    fn enter(&self, trip: u64) -> Option<MutexGuard<'_, JunctionState<'a>>> {
        let is_early = |state: &mut JunctionState<'_>| state.turn.is_some_and(|turn| turn < trip);
        let state = self.turn_changed.wait_while(lock(&self.state), is_early);
        Some(state.unwrap_or_else(PoisonError::into_inner)).filter(|state| state.turn.is_some())
    }
}

/// Without it, the other threads would wait for ever for the turn of one that has panicked.
struct CloseOnPanic<'r, 'a>(&'r Relay<'a>);

impl Drop for CloseOnPanic<'_, '_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            for (_, junction) in &self.0.legs {
                lock(&junction.state).turn = None;
                junction.turn_changed.notify_all();
            }
        }
    }
}
