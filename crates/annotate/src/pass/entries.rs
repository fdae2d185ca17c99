//! Dictionary graphs: each match gives an entry to the text where it stands.
//!
//! The entries become readings of the overlay, under the dictionaries' rule of priority: they hide those
//! of a lower level, join those of the same level, and are dropped where a higher level has any.

use std::sync::Arc;

use osnova_lexicon::{Entry, delaf, nooj};
use osnova_text::Diagnostic;

use super::{DictionaryGraph, EntryNotation, Outcome, Pass, Reach, Worker};
use crate::matcher::{Matcher, Options, Runner};
use crate::overlay::{Draft, Reading, ReadingContent};
use crate::stream::{Needs, Piece, Position};
use crate::{Lexicon, Locate, Match, Outputs};

/// A [`DictionaryGraph`], ready to be run.
pub struct EntryFinder {
    pub(super) graph: DictionaryGraph,
    /// All the dictionaries, whose entries the graph's join or hide.
    lexicon: Lexicon,
    pub(super) matcher: Matcher,
}

struct EntryFinderWorker<'a> {
    pass: &'a EntryFinder,
    runner: Runner<'a>,
}

/// What a graph has found in a piece.
#[derive(Default)]
pub(super) struct Found {
    pub(super) readings: Vec<Reading>,
    pub(super) messages: Vec<Diagnostic>,
    /// The end of the furthest match.
    reach: usize,
}

impl EntryFinder {
    pub(super) fn new(graph: DictionaryGraph, lexicon: &Lexicon) -> Self {
        let matcher = Matcher::new(&graph.earlier, graph.grammar.clone(), Options::default());
        Self { graph, lexicon: lexicon.clone(), matcher }
    }

    /// Searches `piece`, which `runner` has loaded. Earlier matches extend to `reach`.
    pub(super) fn find<'a>(
        &'a self,
        runner: &mut Runner<'a>,
        piece: &Piece,
        reach: usize,
    ) -> Found {
        let outputs = match self.graph.notation {
            EntryNotation::Merged => Outputs::Entry { merges: true },
            EntryNotation::Replaced => Outputs::Entry { merges: false },
            EntryNotation::Nooj => Outputs::Replace,
        };
        let locate =
            Locate { matcher: &self.matcher, policy: self.graph.policy, outputs, stop: None };
        let mut position = Position { next: piece.own.start, reach };
        let mut found = Found::default();
        let mut fault = None;
        while position.next < piece.own.end {
            let (matches, progress) = locate.search(runner, piece, position);
            let spans = matches.chunk_by(|a, b| a.span == b.span);
            found
                .readings
                .extend(spans.filter_map(|matches| self.reading(piece, matches, &mut fault)));
            found.messages.extend(progress.limit);
            position = progress.position;
        }
        found.messages.extend(fault);
        Found { reach: position.reach, ..found }
    }

    /// The reading of the span of `matches`, if they add to it.
    fn reading(
        &self,
        piece: &Piece,
        matches: &[Match],
        fault: &mut Option<Diagnostic>,
    ) -> Option<Reading> {
        let span = matches[0].span.clone();
        let text = self.lexicon.in_own_script(&piece.text[span.clone()]);
        let priority = self.graph.priority;
        let (mut entries, level) = match piece.overlay.reading(&span) {
            Some(Reading { content, .. }) => (content.entries.to_vec(), content.level),
            None => self.lexicon.listed(&text),
        };
        if level < priority && !entries.is_empty() {
            return None;
        }
        if level != priority {
            entries.clear();
        }
        let mut own = Vec::new();
        for found in matches {
            match self.entries(&text, &found.output) {
                Ok(more) => own.extend(more),
                Err(cause) => _ = fault.get_or_insert_with(|| self.bad_entry(piece, found, &cause)),
            }
        }
        if own.is_empty() {
            return None;
        }
        for entry in &own {
            if !entries.contains(entry) {
                entries.push(entry.clone());
            }
        }
        let content = ReadingContent {
            entries: entries.into_iter().map(Entry::into_owned).collect(),
            level: priority,
            morphological: if self.graph.is_morphological { own.into() } else { [].into() },
            links: [].into(),
            word: None,
        };
        Some(Reading { span, content: Arc::new(content) })
    }

    /// The entries that the graph's `output` spells for `text`.
    fn entries(&self, text: &str, output: &str) -> Result<Vec<Entry<'static>>, String> {
        match self.graph.notation {
            EntryNotation::Nooj => nooj::analysis(text, output),
            // Such a match is meant for Unitex's text automaton alone.
            _ if output.starts_with('/') => Ok(Vec::new()),
            _ => match delaf::parse_entry(output) {
                Ok(entry) => Ok(vec![entry.into_owned()]),
                Err(fault) => Err(fault.message),
            },
        }
    }

    fn bad_entry(&self, piece: &Piece, found: &Match, cause: &str) -> Diagnostic {
        let name = &self.graph.grammar.rules[self.graph.grammar.main].name;
        let message = format!("the dictionary graph `{name}` writes what is no entry: {cause}");
        let hint = format!("it writes `{}` here; an entry is `form,lemma.CODES`", found.output);
        piece.report_at(found.span.start, Diagnostic::warning(message).with_hint(hint))
    }
}

impl Pass for EntryFinder {
    fn needs(&self) -> Needs {
        self.matcher.needs()
    }

    fn worker(&self, piece: &Piece) -> Box<dyn Worker + '_> {
        let mut runner = Runner::new(&self.matcher);
        runner.load(piece);
        Box::new(EntryFinderWorker { pass: self, runner })
    }
}

impl Worker for EntryFinderWorker<'_> {
    fn run(&mut self, piece: &Piece, known: Option<Reach>, out: &mut Draft) -> Outcome {
        let assumed = known.unwrap_or(Reach::at(piece.own.start));
        let Found { readings, messages, reach } =
            self.pass.find(&mut self.runner, piece, assumed.covered);
        out.copy_with_readings(piece, readings);
        Outcome { assumed, reach: Reach { covered: reach, ..assumed }, messages }
    }
}
