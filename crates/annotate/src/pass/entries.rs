//! Dictionary graphs: each match gives an entry to the text where it stands.
//!
//! The entries become readings of the overlay, under the dictionaries' rule of priority: they hide those
//! of a lower level, join those of the same level, and are dropped where a higher level has any.

use osnova_lexicon::{Entry, delaf, nooj};
use osnova_text::{Diagnostic, Severity};

use super::{DictionaryGraph, EntryNotation, Outcome, Pass, Reach, Worker};
use crate::matcher::{Matcher, Options, Runner};
use crate::overlay::{Draft, Reading};
use crate::stream::{Job, Piece, Position};
use crate::{Lexicon, Locate, Match, Outputs};

pub(super) struct EntryFinder<'a> {
    graph: &'a DictionaryGraph,
    /// All the dictionaries, whose entries the graph's join or hide.
    lexicon: &'a Lexicon,
    matcher: Matcher<'a>,
}

struct EntryFinderWorker<'a> {
    pass: &'a EntryFinder<'a>,
    runner: Runner<'a>,
}

impl<'a> EntryFinder<'a> {
    pub(super) fn new(graph: &'a DictionaryGraph, lexicon: &'a Lexicon) -> Self {
        Self {
            graph,
            lexicon,
            matcher: Matcher::new(&graph.earlier, &graph.grammar, Options::default()),
        }
    }

    fn entries(&self, piece: &Piece, found: &Match) -> Result<Vec<Entry<'static>>, String> {
        match self.graph.notation {
            EntryNotation::Nooj => nooj::analysis(&piece.text[found.span.clone()], &found.output),
            // Such a match is meant for Unitex's text automaton alone.
            _ if found.output.starts_with('/') => Ok(Vec::new()),
            _ => match delaf::parse_entry(&found.output) {
                Ok(entry) => Ok(vec![entry.into_owned()]),
                Err(fault) => Err(fault.message),
            },
        }
    }

    /// The reading of the span of `matches`, if they add to it.
    fn reading(
        &self,
        piece: &Piece,
        matches: &[Match],
        fault: &mut Option<Diagnostic>,
    ) -> Option<Reading> {
        let span = matches[0].span.clone();
        let priority = self.graph.priority;
        let (mut entries, level) = match piece.overlay.reading(&span) {
            Some(reading) => (reading.entries.to_vec(), reading.level),
            None => self.lexicon.listed(&piece.text[span.clone()]),
        };
        if level < priority && !entries.is_empty() {
            return None;
        }
        if level != priority {
            entries.clear();
        }
        let mut own = Vec::new();
        for found in matches {
            match self.entries(piece, found) {
                Ok(more) => own.extend(more),
                Err(cause) => _ = fault.get_or_insert_with(|| self.bad_entry(piece, found, &cause)),
            }
        }
        for entry in &own {
            if !entries.contains(entry) {
                entries.push(entry.clone());
            }
        }
        (!own.is_empty()).then(|| Reading {
            span,
            entries: entries.into_iter().map(Entry::into_owned).collect(),
            level: priority,
            morphological: if self.graph.is_morphological { own.into() } else { [].into() },
            links: [].into(),
        })
    }

    fn bad_entry(&self, piece: &Piece, found: &Match, cause: &str) -> Diagnostic {
        let name = &self.graph.grammar.rules[self.graph.grammar.main].name;
        let message = format!("the dictionary graph `{name}` writes what is no entry: {cause}");
        let hint = format!("it writes `{}` here; an entry is `form,lemma.CODES`", found.output);
        piece.report_at(
            found.span.start,
            Diagnostic::new(Severity::Warning, message).with_hint(hint),
        )
    }
}

impl Pass for EntryFinder<'_> {
    fn worker(&self) -> Box<dyn Worker + '_> {
        Box::new(EntryFinderWorker { pass: self, runner: Runner::new(&self.matcher) })
    }
}

impl Worker for EntryFinderWorker<'_> {
    fn load(&mut self, piece: &Piece) {
        self.runner.load(piece);
    }

    fn run(&mut self, piece: &Piece, known: Option<Reach>, out: &mut Draft) -> Outcome {
        let pass = self.pass;
        let own = &piece.own;
        let outputs = match pass.graph.notation {
            EntryNotation::Merged => Outputs::Entry { merges: true },
            EntryNotation::Replaced => Outputs::Entry { merges: false },
            EntryNotation::Nooj => Outputs::Replace,
        };
        let locate = Locate { matcher: &pass.matcher, policy: pass.graph.policy, outputs };
        let assumed = known.unwrap_or(Reach::at(own.start));
        let mut position = Position { next: own.start, reach: assumed.covered };
        let mut messages = Vec::new();
        let mut fault = None;
        let mut readings = Vec::new();
        while position.next < own.end {
            let (matches, progress) = locate.run(&mut self.runner, piece, position);
            let spans = matches.chunk_by(|a, b| a.span == b.span);
            readings.extend(spans.filter_map(|matches| pass.reading(piece, matches, &mut fault)));
            messages.extend(progress.limit);
            position = progress.position;
        }
        messages.extend(fault);
        out.copy_with_readings(piece, readings);
        Outcome { assumed, reach: Reach { covered: position.reach, ..assumed }, messages }
    }
}
