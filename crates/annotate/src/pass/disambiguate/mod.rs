//! Disambiguation: removing from each sentence's lattice of readings the paths that break a rule.
//!
//! This is the intersection of the lattice with the [`checker`], by the product construction. A node of
//! the product is a place with a state of the checker, so the result keeps which readings go together. A
//! forward sweep builds the nodes that can be reached, and a backward sweep trims those that reach no end.
//!
//! # Guarantee
//!
//! Just the paths that break no rule are left. If there is none, or a limit is met, the sentence keeps
//! all its readings, and that is reported.
//!
//! # Cost
//!
//! One step of the checker for each reading and each node at its place. A place has at most
//! [`MAX_NODES`] nodes, so the work is linear in the lattice, however many paths it has.

mod checker;
mod rules;

use std::ops::Range;
use std::sync::Arc as Shared;

use indexmap::IndexSet;
use osnova_lexicon::Entry;
use osnova_text::{Diagnostic, Severity, TokenKind, escape};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Outcome, Pass, Reach, Worker};
use crate::lattice;
use crate::lookup::{Class, Unit};
use crate::overlay::{Draft, Link, Reading, ReadingContent};
use crate::pool::{Lent, Pool};
use crate::readings::{Alternative, Analyst};
use crate::stream::{Needs, Piece};
use crate::{Lexicon, Priority};
use checker::{Checker, CompiledRules, DfaState, Label};
pub use rules::Constraints;

/// The most nodes at one place of a sentence.
const MAX_NODES: usize = 4096;

/// A thread forgets its checker after this many steps.
const MAX_CHECKER_STEPS: usize = 200_000;

/// [`Constraints`], ready to be run.
pub struct Disambiguator {
    rules: Shared<CompiledRules>,
    lexicon: Lexicon,
    tables: Pool<Tables>,
}

/// What one thread has learned of the rules and the words.
struct Tables {
    analyst: Analyst,
    checker: Checker,
    /// The label of each alternative of a class.
    labels: FxHashMap<Class, Vec<Label>>,
}

/// An arc of the result. Places count tokens from the start of the sentence.
struct Arc {
    places: Range<usize>,
    class: Class,
    alternative: usize,
    /// The index of the source among the nodes at `places.start`.
    from: usize,
    /// The index of the target among the nodes at `places.end`; `usize::MAX` if the arc breaks a rule.
    to: usize,
    /// Whether the arc lies on a whole path that breaks no rule.
    survives: bool,
}

impl Disambiguator {
    pub(super) fn new(rules: Constraints, lexicon: &Lexicon) -> Self {
        let rules = Shared::new(CompiledRules::new(rules, lexicon));
        Self { rules, lexicon: lexicon.clone(), tables: Pool::default() }
    }
}

impl Pass for Disambiguator {
    fn needs(&self) -> Needs {
        Needs::READINGS
    }

    fn worker(&self, piece: &Piece) -> Box<dyn Worker + '_> {
        let mut tables = self.tables.lend(|| Tables {
            analyst: Analyst::new(&self.lexicon),
            checker: Checker::new(self.rules.clone()),
            labels: FxHashMap::default(),
        });
        let has_new_classes = tables.analyst.load(piece);
        if has_new_classes || tables.checker.size() > MAX_CHECKER_STEPS {
            tables.checker = Checker::new(self.rules.clone());
            tables.labels = FxHashMap::default();
        }
        Box::new(tables)
    }
}

impl Worker for Lent<'_, Tables> {
    fn run(&mut self, piece: &Piece, _: Option<Reach>, out: &mut Draft) -> Outcome {
        let mut readings = Vec::new();
        let mut messages = Vec::<Diagnostic>::new();
        for (tokens, span) in lattice::sentences(piece, &self.analyst.scan) {
            match lattice::check_length(&span).and_then(|()| self.surviving(piece, tokens.clone()))
            {
                Ok(arcs) => readings.extend(self.readings(tokens.start, &arcs)),
                Err(message)
                    if piece.own.contains(&span.start)
                        && messages.iter().all(|said| said.message() != message.message()) =>
                {
                    messages.push(piece.report_at(span.start, message));
                }
                Err(_) => {}
            }
        }
        readings.retain(|reading| piece.own.contains(&reading.span.start));
        out.copy_with_readings(piece, readings);
        Outcome::apart(piece, messages)
    }
}

impl Tables {
    /// The arcs of the product for the sentence `tokens`; an empty list if no path breaks a rule.
    fn surviving(&mut self, piece: &Piece, tokens: Range<usize>) -> Result<Vec<Arc>, Diagnostic> {
        let scan = &self.analyst.scan;
        let readings = &self.analyst.classes.readings;
        let mark = self.checker.label(&Unit::new(Some(TokenKind::SentenceMark), "{S}", &[]));
        let mut nodes = vec![IndexSet::<DfaState, FxBuildHasher>::default(); tokens.len() + 1];
        nodes[0].extend(self.checker.step(Checker::START, mark));
        let mut arcs = Vec::new();
        let mut removes = false;
        for (place, token) in tokens.clone().enumerate() {
            if nodes[place].len() > MAX_NODES {
                let message = format!(
                    "the rules tell over {MAX_NODES} cases apart at one word, so this sentence keeps all its readings"
                );
                return Err(
                    Diagnostic::limit(message).with_hint("shorten the rules that have loops")
                );
            }
            for (last, class) in lattice::units(scan, token).filter(|&(last, _)| last < tokens.end)
            {
                let places = place..last + 1 - tokens.start;
                let known = &readings[class as usize];
                let labels = self.labels.entry(class).or_insert_with(|| {
                    let units = known
                        .alternatives()
                        .iter()
                        .map(|one| Unit::new(known.kind, &known.spelling, one.entry.as_slice()));
                    units.map(|unit| self.checker.label(&unit)).collect()
                });
                // To a rule, a number is one item.
                let is_silent =
                    last == token && place > 0 && lattice::continues_number(piece, scan, token);
                for (alternative, &label) in labels.iter().enumerate() {
                    for from in 0..nodes[place].len() {
                        let state = nodes[place][from];
                        let next =
                            if is_silent { Some(state) } else { self.checker.step(state, label) };
                        let to =
                            next.map_or(usize::MAX, |next| nodes[places.end].insert_full(next).0);
                        removes |= next.is_none();
                        arcs.push(Arc {
                            places: places.clone(),
                            class,
                            alternative,
                            from,
                            to,
                            survives: false,
                        });
                    }
                }
            }
        }
        let mut alive: Vec<_> = nodes.iter().map(|nodes| vec![false; nodes.len()]).collect();
        for (is_alive, &state) in alive[tokens.len()].iter_mut().zip(&nodes[tokens.len()]) {
            *is_alive =
                self.checker.step(state, mark).is_some_and(|last| self.checker.may_end(last));
            removes |= !*is_alive;
        }
        // Arcs are in the order of their starts, so in reverse each finds its target already decided.
        for arc in arcs.iter_mut().rev() {
            arc.survives = alive[arc.places.end].get(arc.to) == Some(&true);
            alive[arc.places.start][arc.from] |= arc.survives;
        }
        if alive[0].first() != Some(&true) {
            let message = "the rules would remove every reading of this sentence, so it keeps them all, as do any later ones";
            return Err(Diagnostic::new(Severity::Warning, message)
                .with_hint("a rule is too strict, or an entry is missing"));
        }
        Ok(if removes { arcs } else { Vec::new() })
    }

    /// A reading for each unit of the sentence at `first_token`, with what is left of it in `arcs`.
    fn readings(&self, first_token: usize, arcs: &[Arc]) -> Vec<Reading> {
        let tokens = &self.analyst.scan.tokens[first_token..];
        let all = &self.analyst.classes.readings;
        let reading = |arcs: &[Arc]| {
            let Arc { places, class, .. } = &arcs[0];
            let known = &all[*class as usize];
            let alive = || arcs.iter().filter(|arc| arc.survives);
            let mut kept: Vec<_> = alive().map(|arc| arc.alternative).collect();
            kept.dedup();
            let link = |arc: &Arc| Link {
                entry: known.alternatives()[arc.alternative].entry.clone(),
                from: arc.from as u16,
                to: arc.to as u16,
            };
            let content = ReadingContent {
                entries: joined(kept.iter().map(|&index| &known.alternatives()[index])).into(),
                level: Priority::High,
                morphological: [].into(),
                links: alive().map(link).collect(),
                word: None,
            };
            let span = tokens[places.start].span().start..tokens[places.end - 1].span().end;
            Reading { span, content: content.into() }
        };
        arcs.chunk_by(|a, b| a.places == b.places).map(reading).collect()
    }
}

/// Rejoins `alternatives` that came from one entry: `N:s` and `N:p` become `N:s:p` again.
fn joined<'a>(alternatives: impl Iterator<Item = &'a Alternative>) -> Vec<Entry<'static>> {
    let mut entries = Vec::<Entry<'static>>::new();
    let mut last = None;
    for (entry, origin) in alternatives.filter_map(|one| Some((one.entry.as_ref()?, one.origin))) {
        match (
            entries.last_mut().filter(|_| last == Some(origin)),
            escape::find(&entry.codes, b":"),
        ) {
            (Some(joined), Some(at)) => joined.codes.to_mut().push_str(&entry.codes[at..]),
            _ => entries.push(entry.clone()),
        }
        last = Some(origin);
    }
    entries
}
