//! Running a job over texts: a thread reads a piece and works on it, and the results are written in order.
//!
//! A match may begin in one piece and end in the next, so a piece depends on the one before it.
//! The threads use *speculative execution*: each runs its piece on the guess that no earlier match
//! reaches into it. When its turn comes the truth is known, and if the guess was wrong in a way that
//! matters, the piece is run again.
//!
//! # Guarantee
//!
//! The output is that of one scan from left to right, for any number of threads and any cutting.
//!
//! # Cost
//!
//! Memory is at most two pieces for each thread. Pieces end at line ends where they can, so second runs are rare.

use std::io;
use std::ops::ControlFlow;

use osnova_text::ordered::InOrder;
use osnova_text::{Cause, Diagnostic, Diagnostics};
use rustc_hash::FxHashSet;

use super::plan::Plan;
use super::reader::{MIN_SHARE_BYTES, Reader, Route, Ticket};
use super::{Job, Piece, Position, Progress, Text, Texts};
use crate::overlay::Draft;
use crate::pool::Pool;

/// Whether the output covers all of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completion {
    /// Every text was read to its end.
    Whole,
    /// Some text was not, and an error says why.
    Partial,
}

/// Runs `job` over `texts`. `render` turns what was found in a piece into something to write, on any
/// thread; `write` gets those in the order of the text. The error is one from `write`.
pub fn run<J: Job, T: Send>(
    job: &J,
    texts: Texts<'_>,
    render: impl Fn(&Piece, J::Found) -> T + Sync,
    mut write: impl FnMut(T) -> io::Result<()> + Send,
    diagnostics: &mut Diagnostics,
) -> io::Result<Completion> {
    let plan = Plan::new(texts, job.needs());
    let stages = [false, true].map(|is_tagged| plan.stages(is_tagged));
    let threads = thread_count(&texts, plan.has_passes());
    let mut reader = Reader::new(texts, [&stages[0], &stages[1]], threads);
    let mut scan =
        Scan { diagnostics, reach: 0, said: FxHashSet::default(), completion: Completion::Whole };

    // A piece that is done early waits for its turn, and its thread takes another.
    let pieces = Pool::default();
    let flow = InOrder { threads, ahead: threads }.map_with(
        || Thread { job, render: &render, out: Draft::default(), worker: None },
        |_| {
            let mut piece = pieces.lend(Piece::default);
            Some((reader.read(&mut piece)?, piece))
        },
        |thread, (mut ticket, mut piece)| {
            let has_piece = thread.take_through_passes(&mut ticket, &mut piece);
            if has_piece && job.needs().tokens {
                texts.lexicon.cut(&mut piece, plan.needs.entries);
            }
            let guessed = has_piece.then(|| thread.guess(&piece));
            (ticket, guessed.map(|guessed| (piece, guessed)))
        },
        |thread, (ticket, guessed)| {
            scan.begin(ticket);
            let Some((mut piece, guessed)) = guessed else { return ControlFlow::Continue(()) };
            let written = scan.write(thread, &piece, guessed, &mut write);
            piece.overlay.row.release();
            written.map_or_else(ControlFlow::Break, ControlFlow::Continue)
        },
    );
    if let Some(progress) = texts.settings.progress {
        progress(1.0);
    }
    flow?.break_value().map_or(Ok(scan.completion), Err)
}

/// Adds up what `render` makes of each piece, in the order of the text. It fails if no thread can be started.
pub fn fold<J: Job, T: Send, S: Default + Send>(
    job: &J,
    texts: Texts<'_>,
    render: impl Fn(&Piece, J::Found) -> T + Sync,
    add: impl Fn(&mut S, T) + Sync,
    diagnostics: &mut Diagnostics,
) -> io::Result<(S, Completion)> {
    let mut total = S::default();
    let write = |part| {
        add(&mut total, part);
        Ok(())
    };
    let completion = run(job, texts, render, write, diagnostics)?;
    Ok((total, completion))
}

/// All that `render` makes of what `job` finds, in the order of the text.
pub fn gather<J: Job, T: Send>(
    job: &J,
    texts: Texts<'_>,
    render: impl Fn(&Piece, J::Found) -> Vec<T> + Sync,
    diagnostics: &mut Diagnostics,
) -> Vec<T> {
    let all = fold(job, texts, render, Vec::extend, diagnostics).map_err(|error| {
        Diagnostic::error(format!("cannot start a thread: {error}")).caused_by(Cause::Io)
    });
    diagnostics.ok(all).map(|(all, _)| all).unwrap_or_default()
}

/// Zero for a string that is done sooner than a thread starts.
fn thread_count(Texts { texts, settings, .. }: &Texts<'_>, has_passes: bool) -> usize {
    let for_one_thread = if has_passes { 2 * MIN_SHARE_BYTES } else { usize::MAX };
    match texts {
        [Text::Memory(text)] if text.len() <= settings.piece_bytes.min(for_one_thread) => 0,
        _ => settings
            .threads
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, |threads| threads.get().min(osnova_text::ordered::MAX_THREADS)),
    }
}

/// The second step, which all threads take at once: running the passes and the job.
struct Thread<'a, J: Job, R> {
    job: &'a J,
    render: &'a R,
    /// Room for what a pass makes of a piece.
    out: Draft,
    worker: Option<J::Worker<'a>>,
}

/// What one run of the job on a piece gave.
struct Run<T> {
    rendered: T,
    progress: Progress,
}

impl<J: Job, T, R: Fn(&Piece, J::Found) -> T> Thread<'_, J, R> {
    /// Tells whether there is a piece for the job afterwards.
    fn take_through_passes(&mut self, ticket: &mut Ticket<'_>, piece: &mut Piece) -> bool {
        let Ticket { route, messages, .. } = ticket;
        match route {
            Route::Nowhere => false,
            Route::Alone(stages) => {
                stages.iter().for_each(|stage| stage.apply(piece, &mut self.out, messages));
                true
            }
            Route::Shared(relay, trip) => relay.run(*trip, piece, &mut self.out, messages),
        }
    }

    /// Runs a new piece as if no earlier match reached into it.
    fn guess(&mut self, piece: &Piece) -> Run<T> {
        self.load(piece);
        self.run(piece, Position { next: piece.own.start, reach: 0 })
    }

    fn load(&mut self, piece: &Piece) {
        self.job.load(self.worker.get_or_insert_with(|| self.job.worker()), piece);
    }

    /// Runs the job on `piece`, which was loaded last.
    fn run(&mut self, piece: &Piece, start: Position) -> Run<T> {
        let worker = self.worker.get_or_insert_with(|| self.job.worker());
        let (found, progress) = self.job.run(worker, piece, start);
        Run { rendered: (self.render)(piece, found), progress }
    }
}

/// The last step, which the threads take in the order of the text: the state of one scan from the left.
struct Scan<'a> {
    diagnostics: &'a mut Diagnostics,
    /// The end of the furthest match so far, in bytes from the start of the current text.
    reach: u64,
    /// The messages about the current text, each with its file.
    said: FxHashSet<(String, Option<String>)>,
    completion: Completion,
}

impl Scan<'_> {
    fn begin(&mut self, ticket: Ticket<'_>) {
        if ticket.begins_text {
            self.reach = 0;
            self.said.clear();
        }
        if ticket.messages.is_partial {
            self.completion = Completion::Partial;
        }
        self.report(ticket.messages.said);
    }

    /// Writes all of `piece`, with the `guessed` run if that holds.
    fn write<J: Job, T, R: Fn(&Piece, J::Found) -> T>(
        &mut self,
        thread: &mut Thread<'_, J, R>,
        piece: &Piece,
        guessed: Run<T>,
        write: &mut impl FnMut(T) -> io::Result<()>,
    ) -> io::Result<()> {
        let own = piece.own.clone();
        let offset = piece.before.bytes;
        let reach = self.reach.saturating_sub(offset) as usize;
        let holds = reach <= guessed.progress.tolerated_reach;
        if !holds || guessed.progress.position.next < own.end {
            // The guess may have been another thread's.
            thread.load(piece);
        }
        let mut run =
            if holds { guessed } else { thread.run(piece, Position { next: own.start, reach }) };
        // A run stops early when it has much to write.
        loop {
            let Progress { position, limit, .. } = run.progress;
            let position = Position { reach: position.reach.max(reach), ..position };
            self.reach = offset + position.reach as u64;
            self.report(limit);
            write(run.rendered)?;
            if position.next >= own.end {
                return Ok(());
            }
            run = thread.run(piece, position);
        }
    }

    /// A fault that recurs all through a text is reported at its first place only.
    fn report(&mut self, messages: impl IntoIterator<Item = Diagnostic>) {
        for message in messages {
            let place = message.place();
            let is_about_line = place.is_some_and(|place| place.excerpt.is_none());
            let key = (message.message().to_owned(), place.map(|place| place.file.clone()));
            let is_new = self.said.insert(key);
            if is_about_line || is_new {
                self.diagnostics.push(message);
            }
        }
    }
}
