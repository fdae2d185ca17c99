//! Memoisation: the best match for each row of classes that a search has looked at.
//!
//! A grammar that splits sentences matches at nearly every word, so the prefilter cannot help it.
//! But it sees the same few rows of classes again and again. So the rows are kept in a trie, and a leaf
//! holds the match, with its offsets counted in tokens.
//!
//! ```text
//! "left. She"    small word, full stop, space and capital    ->  ends after token 1, writes {S} there
//! "came. They"   the same classes and gaps                   ->  no search
//! ```
//!
//! # Guarantee
//!
//! A key has all that a search can ask about a token: its class, the gap before it, and two more facts if
//! the grammar asks for them. A grammar that can ask for anything else gets no memo. A search reads its
//! tokens in order, so no row of the trie is the beginning of another.
//!
//! # Cost
//!
//! One probe of a hash table for each token.

use std::ops::Range;

use osnova_grammar::local::{Gap, Grammar, Mark, Terminal, Test};
use rustc_hash::FxHashMap;

use super::Configuration;
use super::context::Context;
use super::reading::{begins_line, holds_line_end};
use super::trail::{Event, Trails};
use crate::lookup::Scan;

const MAX_NODES: usize = 200_000;
const MAX_TOKENS: usize = 16;

/// An offset, as twice the number of tokens from the start of the match, plus one at a token's end.
type Place = u32;

/// A trie over tokens. The root is node 0.
#[derive(Default)]
pub(super) struct Memo {
    /// From a node, a class and a kind of gap to the next node or to an answer.
    steps: FxHashMap<u64, Step>,
    answers: Vec<Answer>,
    /// Whether keys tell if a multi-word entry covers the token, and if it begins a line.
    minds_compounds: bool,
    minds_lines: bool,
}

/// A match, with places for its offsets.
struct Answer {
    end: Place,
    /// How many tokens it covers.
    tokens: u32,
    events: Vec<Event>,
}

#[derive(Clone, Copy)]
enum Step {
    Node(u32),
    NoMatch,
    Answer(u32),
}

impl Memo {
    /// `None` if a search with `grammar` depends on more than a key tells.
    pub(super) fn for_grammar(grammar: &Grammar) -> Option<Self> {
        let has = |test: fn(&Terminal) -> bool| grammar.leaves().any(|(_, leaf, _)| test(leaf));
        let needs_more = has(|leaf| {
            matches!(
                leaf,
                Terminal::Gap(Gap::TextStart | Gap::TextEnd)
                    | Terminal::Mark(Mark::Zone | Mark::Cut)
            )
        });
        let suits = !needs_more && grammar.outputs().all(|output| output.conditions.is_empty());
        suits.then(|| Self {
            minds_compounds: has(|leaf| matches!(leaf, Terminal::Read(Test::Unknown, _))),
            minds_lines: has(|leaf| matches!(leaf, Terminal::Gap(Gap::LineStart))),
            ..Self::default()
        })
    }

    fn clear(&mut self) {
        self.steps.clear();
        self.answers.clear();
    }

    /// The best match at `first`, or that there is none, if it is known.
    #[inline]
    pub(super) fn recall(
        &self,
        context: &Context<'_, '_>,
        first: usize,
        trails: &mut Trails,
    ) -> Option<Option<Configuration>> {
        let mut node = 0;
        let mut token = first;
        let Answer { end, tokens, events } = loop {
            match *self.steps.get(&self.key(context, node, token)?)? {
                Step::Node(next) => node = next,
                Step::NoMatch => return Some(None),
                Step::Answer(index) => break &self.answers[index as usize],
            }
            token += 1;
        };
        let offset = |place: Place| {
            let token = context.scan.tokens[first + place as usize / 2];
            Some(if place.is_multiple_of(2) { token.start } else { token.end })
        };
        let mut path = Configuration::new(offset(*end)?, first + *tokens as usize);
        if !events.is_empty() {
            trails.clear();
        }
        for &event in events {
            path.trail = trails.push(path.trail, moved(event, offset)?);
        }
        Some(Some(path))
    }

    /// Notes the `best` match of a search that has looked at the tokens `seen`.
    pub(super) fn note(
        &mut self,
        context: &Context<'_, '_>,
        seen: Range<usize>,
        best: Option<Configuration>,
        trails: &Trails,
    ) -> Option<()> {
        if self.steps.len() > MAX_NODES {
            self.clear();
        }
        let first = seen.start;
        let last = seen.end - 1;
        let tokens = context.scan.tokens.get(seen).filter(|tokens| tokens.len() <= MAX_TOKENS)?;
        let place = |offset| {
            Some(
                tokens
                    .iter()
                    .flat_map(|token| [token.start, token.end])
                    .position(|at| at == offset)? as Place,
            )
        };
        let mut answer = None;
        if let Some(path) = best {
            let events: Option<Vec<_>> =
                trails.backwards(path.trail).map(|(_, event)| moved(event, place)).collect();
            answer = Some(Answer {
                end: place(path.offset)?,
                tokens: path.token - first as u32,
                events: events?.into_iter().rev().collect(),
            });
        }
        let mut node = 0;
        for token in first..last {
            let new = Step::Node(self.steps.len() as u32 + 1);
            let Step::Node(next) =
                *self.steps.entry(self.key(context, node, token)?).or_insert(new)
            else {
                return None;
            };
            node = next;
        }
        let step =
            if answer.is_some() { Step::Answer(self.answers.len() as u32) } else { Step::NoMatch };
        self.steps.insert(self.key(context, node, last)?, step);
        self.answers.extend(answer);
        Some(())
    }

    /// `None` at the end of the piece, and where a multi-word entry begins.
    #[inline]
    fn key(&self, context: &Context<'_, '_>, node: u32, token: usize) -> Option<u64> {
        let class = *context
            .scan
            .marked_classes
            .get(token)
            .filter(|&class| class & Scan::BEGINS_COMPOUND == 0)?;
        let mut gap = 0;
        if node != 0 {
            let [previous, next] = [token - 1, token].map(|token| context.scan.tokens[token]);
            gap = match &context.piece.text.as_bytes()[previous.end as usize..next.start as usize] {
                [] => 0,
                [b' '] => 1,
                space => 1 + u64::from(holds_line_end(space)),
            };
        }
        let is_covered = self.minds_compounds && context.scan.is_in_compound(token);
        let is_first = self.minds_lines && begins_line(context, token);
        let surroundings = u64::from(is_first) << 3 | u64::from(is_covered) << 2 | gap;
        Some(u64::from(node) << 36 | surroundings << 32 | u64::from(class))
    }
}

/// `event` with each of its offsets changed by `to`. `None` if it has more in it than offsets and symbols.
fn moved(event: Event, to: impl Fn(u32) -> Option<u32>) -> Option<Event> {
    Some(match event {
        Event::Output { output, offset } => Event::Output { output, offset: to(offset)? },
        Event::Entry { terminal, start, end } => {
            Event::Entry { terminal, start: to(start)?, end: to(end)? }
        }
        Event::Open { variable, start } => Event::Open { variable, start: to(start)? },
        Event::Capture { variable, start, end } => {
            Event::Capture { variable, start: to(start)?, end: to(end)? }
        }
        Event::OpenOutput(_) | Event::CloseOutput(_) => event,
        _ => return None,
    })
}
