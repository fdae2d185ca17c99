//! What can be told of a match besides its output: the lemmas of its words, and its steps.

use std::collections::BTreeSet;
use std::ops::Range;

use osnova_fsm::Symbol;
use osnova_lexicon::{Entry, SUPER_LEMMA};

use super::trail::{Event, Trail};
use super::{Configuration, Matcher, Runner};
use crate::stream::Piece;

/// What the words of a match are reduced to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    /// Each word's lemma.
    Lemma,
    /// Each word's super-lemma, or its lemma if it has none.
    SuperLemma,
}

/// One step of the path by which a match was found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TraceStep {
    /// How many calls are open.
    pub depth: usize,
    /// The item as the grammar spells it.
    pub item: String,
    /// The text that it read and the entries that it took, or what it tested and wrote.
    pub effect: String,
    /// The index of the rule, if the item is a call.
    pub callee: Option<usize>,
}

impl Runner<'_> {
    /// The match with each word as its `key`. A word with several has them all, with `|` between.
    pub(crate) fn key(
        &self,
        piece: &Piece,
        start: usize,
        endings: &[Configuration],
        key: Key,
    ) -> String {
        let context = self.context(piece);
        let scan = self.scan();
        let read = endings
            .iter()
            .flat_map(|ending| self.tables.search.trails.backwards_outside_contexts(ending.trail));
        let masks: Vec<(Symbol, Range<usize>)> = read
            .filter_map(|(_, event)| match event {
                Event::Entry { terminal, start, end } => {
                    Some((terminal, start as usize..end as usize))
                }
                _ => None,
            })
            .collect();
        let mut text = String::new();
        let mut copied = start;
        for token in &scan.tokens[scan.tokens_before(start)..scan.tokens_before(endings[0].end())] {
            let here = || masks.iter().filter(|(_, span)| span.start == token.span().start);
            let span = here()
                .map(|(_, span)| span.clone())
                .max_by_key(|span| span.end)
                .unwrap_or(token.span());
            if span.start < copied {
                continue;
            }
            let mut terminals: Vec<_> =
                here().filter(|(_, read)| *read == span).map(|(mask, _)| Some(*mask)).collect();
            terminals.resize(terminals.len().max(1), None);
            let entries =
                terminals.into_iter().flat_map(|terminal| context.selected(terminal, &span));
            let names: BTreeSet<_> = entries.map(|entry| key.of(&entry)).collect();
            text.extend((copied < span.start).then_some(' '));
            text += &if names.is_empty() {
                self.matcher.lexicon.in_own_script(&piece.text[span.clone()]).into_owned()
            } else {
                Vec::from_iter(names).join("|")
            };
            copied = span.end;
        }
        text
    }

    /// The steps of the path to `ending`, if the matcher traces.
    pub(crate) fn trace(&self, piece: &Piece, ending: Configuration) -> Vec<TraceStep> {
        if ending.trace.0 == Trail::EMPTY {
            return Vec::new();
        }
        let context = self.context(piece);
        let Matcher { grammar, lexicon, .. } = self.matcher;
        let spelled = |site: Option<&osnova_text::Site>| {
            site.map_or(String::new(), |site| site.source.text()[site.span.clone()].to_owned())
        };
        let events: Vec<_> = self.tables.search.trails.backwards(ending.trace.0).collect();
        let mut steps = Vec::new();
        let mut depth = 0;
        for (_, event) in events.into_iter().rev() {
            let mut step =
                TraceStep { depth, item: String::new(), effect: String::new(), callee: None };
            match event {
                Event::Enter(rule) => {
                    step.item = format!(":{}", grammar.rules[rule as usize].name);
                    step.callee = Some(rule as usize);
                    depth += 1;
                }
                Event::Step { terminal, start, end } => {
                    let span = start as usize..end as usize;
                    step.item = context
                        .matcher
                        .terminals
                        .literal(terminal)
                        .map_or_else(|| spelled(grammar.site(terminal)), str::to_owned);
                    piece.spell(&span, lexicon, &mut step.effect);
                    let entries = context
                        .matcher
                        .terminals
                        .is_mask(terminal)
                        .then(|| context.selected(Some(terminal), &span));
                    for entry in entries.into_iter().flatten() {
                        step.effect += &format!("  {}.{}", entry.lemma, entry.codes);
                    }
                }
                Event::Output { output, .. } => {
                    step.item =
                        format!("/{}", spelled(grammar.output_sites().nth(output.index() - 1)));
                }
                _ => {
                    depth -= 1;
                    continue;
                }
            }
            steps.push(step);
        }
        steps
    }
}

impl Key {
    fn of(self, entry: &Entry<'_>) -> String {
        let head = entry.codes().attribute(SUPER_LEMMA).filter(|_| self == Self::SuperLemma);
        head.as_deref().unwrap_or(&entry.lemma).to_owned()
    }
}
