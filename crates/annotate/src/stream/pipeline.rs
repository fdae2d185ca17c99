//! Running a job over texts: each thread cuts a piece, works on it, waits for its turn, and writes.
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
//! Memory is one piece for each thread. Pieces end at line ends where they can, so second runs are rare.

use std::io;
use std::ops::ControlFlow;

use osnova_text::ordered::InOrder;
use osnova_text::{Cause, Diagnostic, Diagnostics};
use rustc_hash::FxHashSet;

use super::cutter::Cutter;
use super::documents::Documents;
use super::feed::Messages;
use super::stage::Stage;
use super::{Job, Piece, Position, Progress, Text, Texts};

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
    let passes = Vec::from_iter(texts.steps.iter().map(|step| step.prepare(texts.lexicon)));
    let stages =
        Vec::from_iter(passes.iter().enumerate().map(|(index, pass)| Stage::new(&**pass, index)));
    let threads = thread_count(&texts);
    let documents = Documents::new(texts.texts, texts.settings);
    let mut reader = Reader { texts, stages: &stages, documents, threads, cutter: None };
    let mut scan =
        Scan { diagnostics, reach: 0, said: FxHashSet::default(), completion: Completion::Whole };

    // No result is kept ahead, so a thread still has its piece when it must run it again.
    let flow = InOrder { threads, ahead: 0 }.map_with(
        || Thread { job, render: &render, piece: Piece::default(), worker: None },
        |thread| reader.read(&mut thread.piece),
        |thread, mut ticket| {
            for stage in &ticket.pending_stages {
                stage.apply(&mut thread.piece, &mut ticket.messages);
            }
            let guessed = ticket.has_piece.then(|| thread.guess());
            (ticket, guessed)
        },
        |thread, (ticket, guessed)| {
            scan.begin(ticket);
            let written = guessed.map_or(Ok(()), |guessed| scan.write(thread, guessed, &mut write));
            written.map_or_else(ControlFlow::Break, ControlFlow::Continue)
        },
    )?;
    flow.break_value().map_or(Ok(scan.completion), Err)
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

fn thread_count(Texts { texts, settings, .. }: &Texts<'_>) -> usize {
    match texts {
        [Text::Memory(text)] if text.len() <= settings.piece_bytes => 1,
        _ => settings
            .threads
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, |threads| threads.get().min(osnova_text::ordered::MAX_THREADS)),
    }
}

/// The first step, which one thread takes at a time: cutting the next piece.
struct Reader<'s, 'p> {
    texts: Texts<'s>,
    /// One for each of the steps of `texts`.
    stages: &'s [Stage<'p>],
    documents: Documents<'s>,
    threads: usize,
    cutter: Option<Cutter<'s>>,
}

/// What goes with a piece from its reading to its writing.
struct Ticket<'s, 'p> {
    /// A text that cannot be opened has a ticket for its messages, but no piece.
    has_piece: bool,
    /// The passes that the piece has yet to go through, if it is a whole text.
    pending_stages: Vec<&'s Stage<'p>>,
    begins_text: bool,
    messages: Messages,
}

impl<'s, 'p> Reader<'s, 'p> {
    fn read(&mut self, piece: &mut Piece) -> Option<Ticket<'s, 'p>> {
        let mut ticket = Ticket {
            has_piece: false,
            pending_stages: Vec::new(),
            begins_text: self.cutter.is_none(),
            messages: Messages::default(),
        };
        if ticket.begins_text {
            self.cutter = self.open_next(&mut ticket);
        }
        let Some(cutter) = &mut self.cutter else {
            return (!ticket.messages.said.is_empty()).then_some(ticket);
        };
        cutter.cut(piece, &mut ticket.messages);
        piece.text_index = self.texts.texts.len() - self.documents.unread.len() - 1;
        ticket.has_piece = true;
        if piece.is_last {
            self.cutter = None;
        }
        Some(ticket)
    }

    fn open_next(&mut self, ticket: &mut Ticket<'s, 'p>) -> Option<Cutter<'s>> {
        let document = self.documents.next(&mut ticket.messages)?;
        let Texts { lexicon, steps, settings, .. } = self.texts;
        let keeps_sentences = document.tagged && !settings.splits_tagged;
        let all = steps.iter().zip(self.stages);
        let wanted = all.filter(|(step, _)| !(keeps_sentences && step.marks_sentences()));
        let stages = wanted.map(|(_, stage)| stage);

        let has_sentences = steps.iter().any(|step| step.marks_sentences());
        let mut cutter = Cutter::new(document, lexicon.alphabet(), has_sentences, &settings);
        if cutter.is_small(&mut ticket.messages) {
            // Short texts go through their passes side by side, outside the reader's lock.
            ticket.pending_stages.extend(stages);
            return Some(cutter);
        }
        Some(stages.fold(cutter, |cutter, stage| stage.after(cutter, self.threads)))
    }
}

/// The second step, which all threads take at once: running the job.
struct Thread<'a, J: Job, R> {
    job: &'a J,
    render: &'a R,
    piece: Piece,
    worker: Option<J::Worker<'a>>,
}

/// What one run of the job on a piece gave.
struct Run<T> {
    rendered: T,
    progress: Progress,
}

impl<J: Job, T, R: Fn(&Piece, J::Found) -> T> Thread<'_, J, R> {
    /// Runs a new piece as if no earlier match reached into it.
    fn guess(&mut self) -> Run<T> {
        let worker = self.worker.get_or_insert_with(|| self.job.worker());
        self.job.load(worker, &self.piece);
        self.run(Position { next: self.piece.own.start, reach: 0 })
    }

    fn run(&mut self, start: Position) -> Run<T> {
        let worker = self.worker.get_or_insert_with(|| self.job.worker());
        let (found, progress) = self.job.run(worker, &self.piece, start);
        Run { rendered: (self.render)(&self.piece, found), progress }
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
    fn begin(&mut self, ticket: Ticket<'_, '_>) {
        if ticket.begins_text {
            self.reach = 0;
            self.said.clear();
        }
        if ticket.messages.is_partial {
            self.completion = Completion::Partial;
        }
        self.report(ticket.messages.said);
    }

    /// Writes all of the thread's piece, with the `guessed` run if that holds.
    fn write<J: Job, T, R: Fn(&Piece, J::Found) -> T>(
        &mut self,
        thread: &mut Thread<'_, J, R>,
        guessed: Run<T>,
        write: &mut impl FnMut(T) -> io::Result<()>,
    ) -> io::Result<()> {
        let own = thread.piece.own.clone();
        let offset = thread.piece.before.bytes;
        let reach = self.reach.saturating_sub(offset) as usize;
        let holds = reach <= guessed.progress.tolerated_reach;
        let mut run = if holds { guessed } else { thread.run(Position { next: own.start, reach }) };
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
            run = thread.run(position);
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
