//! Dictionary graphs that look at one word at a time, such as those of word formation.
//!
//! Such a graph tries every cut of a word, which is slow, and gives the same answer wherever the word
//! stands. So it is run on an *excerpt* that holds only the word's spelling, and the answer is kept under
//! the word's number. The excerpt is in the script of the dictionaries, whatever the text is in.
//!
//! # Guarantee
//!
//! The readings are those that a search of the whole text would give. Only two things besides its
//! spelling can bear on a word: the multi-word entries that cover it, and an earlier graph's readings. An
//! excerpt takes those along, and its answer is then not kept.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{Acquire, Release};

use osnova_lexicon::Entry;
use osnova_text::Diagnostic;

use super::entries::EntryFinder;
use super::{Outcome, Pass, Reach, Worker};
use crate::lookup::Scan;
use crate::matcher::Runner;
use crate::overlay::{Draft, Reading, ReadingContent};
use crate::stream::{Needs, Piece};
use crate::vocabulary::{Column, PerVocabulary, Token, Vocabulary};

/// The cells of [`Answers::by_word`] below this one are no index.
const FIRST_READING: u32 = 2;
const NOT_TRIED: u32 = 0;
const NO_READING: u32 = 1;

/// An [`EntryFinder`] whose grammar [keeps to one token](crate::Matcher::keeps_to_one_token).
pub struct WordGraph {
    pub(super) finder: EntryFinder,
    answers: PerVocabulary<Answers>,
}

#[derive(Default)]
struct Answers {
    by_word: Column,
    readings: boxcar::Vec<Arc<ReadingContent>>,
}

struct WordGraphWorker<'a> {
    graph: &'a WordGraph,
    /// Tells which tokens of the piece are worth a search.
    runner: Runner<'a>,
    /// Searches excerpts. Most short texts never need it.
    excerpt_runner: Option<Runner<'a>>,
    excerpt: Piece,
    messages: Vec<Diagnostic>,
}

impl WordGraph {
    pub(super) fn new(finder: EntryFinder) -> Self {
        Self { finder, answers: PerVocabulary::default() }
    }
}

impl Pass for WordGraph {
    fn needs(&self) -> Needs {
        Needs { letters: false, ..self.finder.needs() }
    }

    fn worker(&self, piece: &Piece) -> Box<dyn Worker + '_> {
        let mut runner = Runner::new(&self.finder.matcher);
        runner.load(piece);
        Box::new(WordGraphWorker {
            graph: self,
            runner,
            excerpt_runner: None,
            excerpt: Piece::default(),
            messages: Vec::new(),
        })
    }
}

impl Worker for WordGraphWorker<'_> {
    fn run(&mut self, piece: &Piece, _: Option<Reach>, out: &mut Draft) -> Outcome {
        let vocabulary = piece.overlay.row.vocabulary();
        let answers = self.graph.answers.get(vocabulary);
        let by_word = answers.by_word.cells(vocabulary);
        let mut readings = Vec::new();
        let mut indexes = self.runner.tokens_in(piece.own.clone());
        while let Some(index) = self.runner.next_candidate(piece, &mut indexes) {
            let token = self.runner.scan().tokens[index];
            if token.has(Token::IS_TAG) {
                continue;
            }
            let stands_alone = !self.runner.scan().is_in_compound(index)
                && piece.overlay.readings_in(&token.span()).is_empty();
            let cell = &by_word[token.word() as usize];
            let content = match cell.load(Acquire) {
                _ if !stands_alone => self.search(piece, index).0.map(Arc::new),
                NOT_TRIED => match self.search(piece, index) {
                    (content, true) => answers.keep(content, cell, vocabulary),
                    (content, false) => content.map(Arc::new),
                },
                NO_READING => None,
                place => Some(answers.readings[(place - FIRST_READING) as usize].clone()),
            };
            readings.extend(content.map(|content| Reading { span: token.span(), content }));
        }
        out.copy_with_readings(piece, readings);
        Outcome::apart(piece, std::mem::take(&mut self.messages))
    }
}

impl WordGraphWorker<'_> {
    /// What the graph makes of the token at `index`, and whether it did so without a message. A word
    /// that earns one is searched again in each text, since each should hear it.
    fn search(&mut self, piece: &Piece, index: usize) -> (Option<ReadingContent>, bool) {
        let finder = &self.graph.finder;
        let scan = self.runner.scan();
        write_excerpt(piece, scan, index, &mut self.excerpt);
        let runner = self.excerpt_runner.get_or_insert_with(|| Runner::new(&finder.matcher));
        runner.load(&self.excerpt);
        let mut found = finder.find(runner, &self.excerpt, 0);
        let is_quiet = found.messages.is_empty();
        for message in found.messages {
            if self.messages.iter().all(|said| said.message() != message.message()) {
                self.messages.push(piece.report_at(scan.tokens[index].span().start, message));
            }
        }
        (found.readings.pop().map(|reading| Arc::unwrap_or_clone(reading.content)), is_quiet)
    }
}

impl Answers {
    fn keep(
        &self,
        content: Option<ReadingContent>,
        cell: &AtomicU32,
        vocabulary: &Vocabulary,
    ) -> Option<Arc<ReadingContent>> {
        let Some(content) = content else {
            cell.store(NO_READING, Release);
            return None;
        };
        let entries = content.entries.iter().chain(&content.morphological);
        vocabulary
            .add_bytes(size_of::<ReadingContent>() + entries.map(Entry::bytes).sum::<usize>());
        let word = Some((vocabulary.serial, vocabulary.reserve()));
        let content = Arc::new(ReadingContent { word, ..content });
        cell.store(self.readings.push(content.clone()) as u32 + FIRST_READING, Release);
        Some(content)
    }
}

/// Makes `excerpt` a text that answers for the token at `index`, and has the multi-word entries over it.
fn write_excerpt(piece: &Piece, scan: &Scan, index: usize, excerpt: &mut Piece) {
    let window = scan.compounds_over(index).fold(index..index + 1, |window, compound| {
        window.start.min(compound.first as usize)..window.end.max(compound.last as usize + 1)
    });
    let tokens = &scan.tokens[window.clone()];
    let Piece { text, overlay, .. } = excerpt;
    text.clear();
    overlay.clear();
    if overlay.row.serial() != piece.overlay.row.serial() {
        overlay.row.vocabulary.clone_from(&piece.overlay.row.vocabulary);
    }
    let mut end = tokens[0].start;
    for token in tokens {
        text.extend((end < token.start).then_some(' '));
        end = token.end;
        let start = text.len();
        text.push_str(&piece.overlay.row.vocabulary().word(token.word()).spelling);
        overlay.row.tokens.push(token.at(start..text.len()));
    }
    if let Some(last) = overlay.row.tokens.last_mut() {
        last.set(Token::MAY_BEGIN_PHRASE, false);
    }

    let copies = &overlay.row.tokens;
    let moved = |span: &Range<usize>| {
        let first = tokens.iter().position(|token| token.span().start == span.start)?;
        let last = tokens.iter().position(|token| token.span().end == span.end)?;
        Some(copies[first].span().start..copies[last].span().end)
    };
    for reading in piece.overlay.readings_in(&(tokens[0].span().start..end as usize)) {
        let content = reading.content.clone();
        overlay.readings.extend(moved(&reading.span).map(|span| Reading { span, content }));
    }
    excerpt.own = copies[index - window.start].span();
    excerpt.reaches_end = true;
}
