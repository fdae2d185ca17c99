//! The first step of a run, which one thread takes at a time: reading the next piece.

use std::sync::Arc;

use osnova_text::Tokenizer;

use super::cutter::{Cutter, HELD_BACK, Heading};
use super::documents::Documents;
use super::feed::{Feed, Messages};
use super::relay::{Relay, Trip};
use super::round::Stage;
use super::{Notation, Piece, Texts};

/// The least that is worth a thread of its own, when a short text is shared out.
pub(super) const MIN_SHARE_BYTES: usize = 16 * 1024;

/// What goes with a piece from its reading to its writing.
pub(super) struct Ticket<'a> {
    pub(super) route: Route<'a>,
    pub(super) begins_text: bool,
    pub(super) messages: Messages,
}

/// How a piece gets through the passes.
pub(super) enum Route<'a> {
    /// There is no piece: a text that cannot be opened has a ticket only for its messages.
    Nowhere,
    /// The piece is a whole text, or there are no passes. So it needs nothing from other threads.
    Alone(&'a [Stage<'a>]),
    Shared(Arc<Relay<'a>>, Trip),
}

pub(super) struct Reader<'a> {
    texts: Texts<'a>,
    /// The stages of a text without tags of its own, and those of one with them.
    stages: [&'a [Stage<'a>]; 2],
    threads: usize,
    documents: Documents<'a>,
    text: Option<OpenText<'a>>,
    /// The relay of the text that is being read or drained, and its next trip.
    relay: Option<(Arc<Relay<'a>>, Trip)>,
}

struct OpenText<'a> {
    feed: Box<dyn Feed + 'a>,
    cutter: Cutter<'a>,
    piece_bytes: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn new(texts: Texts<'a>, stages: [&'a [Stage<'a>]; 2], threads: usize) -> Self {
        let documents = Documents::new(texts.texts, texts.settings);
        Self { texts, stages, threads, documents, text: None, relay: None }
    }

    /// Puts the next piece in `piece`, unless its route says that there is none.
    pub(super) fn read(&mut self, piece: &mut Piece) -> Option<Ticket<'a>> {
        let mut messages = Messages::default();
        if self.text.is_none() {
            // The last text is drained a share at a time, since no other keeps the threads busy.
            self.relay.take_if(|(relay, trip)| trip.piece_bytes.is_none() || relay.is_drained());
            if let Some(route) = self.next_trip(false) {
                return Some(Ticket { route, begins_text: false, messages });
            }
            self.text = self.open_next(&mut messages);
        }
        let Some(text) = &mut self.text else {
            let has_news = !messages.said.is_empty();
            return has_news.then_some(Ticket {
                route: Route::Nowhere,
                begins_text: true,
                messages,
            });
        };
        // Each piece that is under way keeps its words alive.
        let bytes = text.piece_bytes.div_ceil(if self.texts.lexicon.churns() { 4 } else { 1 });
        text.read(bytes, piece, &mut messages);
        self.documents.report_progress();

        let stages = self.stages[usize::from(piece.tagged)];
        let is_end_of_run = piece.is_last && !self.documents.may_have_more();
        let is_worth_sharing =
            is_end_of_run && self.threads > 1 && piece.own.len() >= 2 * MIN_SHARE_BYTES;
        if piece.is_first && !stages.is_empty() && (!piece.is_last || is_worth_sharing) {
            let relay = Arc::new(Relay::new(stages, &text.cutter.heading, self.threads));
            self.relay = Some((relay, Trip { number: 0, has_piece: true, piece_bytes: None }));
        }
        if let Some((_, trip)) = self.relay.as_mut().filter(|_| is_end_of_run) {
            let share = (piece.own.len() / self.threads).max(MIN_SHARE_BYTES);
            trip.piece_bytes = Some(share.min(text.piece_bytes));
        }
        if piece.is_last {
            self.text = None;
        }
        let route = self.next_trip(true).unwrap_or(Route::Alone(stages));
        Some(Ticket { route, begins_text: piece.is_first, messages })
    }

    fn next_trip(&mut self, has_piece: bool) -> Option<Route<'a>> {
        let (relay, next) = self.relay.as_mut()?;
        let trip = Trip { has_piece, ..*next };
        next.number += 1;
        Some(Route::Shared(relay.clone(), trip))
    }

    fn open_next(&mut self, messages: &mut Messages) -> Option<OpenText<'a>> {
        let document = self.documents.next(messages)?;
        let Texts { texts, lexicon, steps, settings } = self.texts;
        let is_one_piece = matches!(document.notation, Notation::Page | Notation::Conllu);
        let heading = Heading {
            name: document.name,
            text_index: texts.len() - self.documents.unread.len() - 1,
            notation: document.notation,
            frame: document.frame,
            tokenizer: Tokenizer { alphabet: lexicon.alphabet(), tagged: document.tagged },
            has_sentences: document.tagged || steps.iter().any(|step| step.marks_sentences()),
            keeps_paragraphs: settings.keeps_paragraphs,
            longest_word: settings.piece_bytes,
        };
        Some(OpenText {
            feed: document.feed,
            cutter: Cutter::new(heading),
            piece_bytes: if is_one_piece { usize::MAX / 2 } else { settings.piece_bytes },
        })
    }
}

impl OpenText<'_> {
    /// A text that cannot be read on ends there, with an error in `messages`.
    fn read(&mut self, bytes: usize, piece: &mut Piece, messages: &mut Messages) {
        let cutter = &mut self.cutter;
        loop {
            let has_enough = cutter.has_all || cutter.uncut() >= bytes + HELD_BACK;
            if has_enough && cutter.cut(bytes, piece, messages) {
                return;
            }
            cutter.has_all = !self.feed.read_into(&mut cutter.buffer, messages);
        }
    }
}
