//! State elimination (Brzozowski and McCluskey 1963): from a chart to one regular expression.
//!
//! The chart becomes a generalised automaton (GNFA), whose arcs carry expressions. Its states are
//! then removed one by one, until a single arc is left from the source to the sink:
//!
//! ```text
//! p -a-> q -c-> r,  q -b-> q      becomes      p -(a b* c)-> r
//! ```
//!
//! The order decides how long the result is. The next state is always the one whose removal adds
//! the least text, the heuristic of Delgado and Morais (2004).
//!
//! # Guarantee
//!
//! The expression has exactly the chart's paths. A context, from `$[` to `$]`, is eliminated first
//! and then stands as one term, so that its marks stay paired in the text.
//!
//! # Cost
//!
//! Removing a state makes an arc for each pair of a predecessor and a successor, so n states take
//! O(n³) new terms. Written out they can be exponentially long, but [`Terms`] shares their parts.
//! Past [`MAX_WORK`], the result is an error.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;

use osnova_text::{Cause, Diagnostic};
use rustc_hash::FxHashMap;

use super::chart::{Chart, Content, Line, opens_context};
use super::term::{EMPTY, Item, Term, TermId, Terms};
use super::written::has_weight;
use super::{Notation, spelling};
use crate::syntax::{END_BOX, START_BOX};

/// The bound on [`Terms::work`] for one chart.
const MAX_WORK: usize = 20_000_000;
const MAX_CONTEXT_NESTING: usize = 50;
const PAIRING: &str = "`$[` or `$![` needs its `$]` on every path, in the same graph or rule";

/// The paths of `chart`, which must have some. `names` has the name to call each chart by.
pub(super) fn expression(chart: &Chart, names: &[String]) -> Result<(Terms, TermId), Diagnostic> {
    let mut terms = Terms::new();
    let boxes = chart.nodes.iter().map(|node| box_term(&node.content, names, &mut terms)).collect();
    let mut eliminator = Eliminator { chart, terms, boxes, contexts: FxHashMap::default() };
    let whole = eliminator.paths_after(START_BOX, 0)?.term;
    Ok((eliminator.terms, whole))
}

/// The expression for what one node reads and writes.
fn box_term(content: &Content, names: &[String], terms: &mut Terms) -> TermId {
    let item = |text: &str, output: &str| {
        let is_bare = output.is_empty();
        let is_pinned = has_weight(output);
        Term::Item(Item { text: spelling::with_output(text, output), is_bare, is_pinned })
    };
    let (lines, output, turns) = match content {
        _ if content.is_junction() => return EMPTY,
        Content::Lines { lines, output, turns } => (lines, output, turns),
        Content::GroupOutput(output) => return terms.add(item("(<E>)", output)),
        Content::Mark(mark) => {
            // These find their counterparts only within one rule.
            let is_pinned = matches!(mark.as_str(), "$<" | "$>" | "$)") || mark.starts_with("$(");
            return terms.add(Term::Item(Item { text: mark.clone(), is_bare: false, is_pinned }));
        }
    };
    let mut alternatives = Vec::new();
    for line in lines {
        let texts = match line {
            Line::Call(callee) => vec![format!(":{}", names[*callee])],
            Line::Atoms(atoms) if atoms.is_empty() => vec!["<E>".to_owned()],
            Line::Atoms(atoms) => {
                atoms.iter().map(|atom| spelling::atom(atom, Notation::Rules)).collect()
            }
        };
        let outputs = [output.as_str()].into_iter().chain(std::iter::repeat(""));
        let items: Vec<_> =
            texts.iter().zip(outputs).map(|(text, output)| terms.add(item(text, output))).collect();
        alternatives.push(terms.sequence(&items));
    }
    let once = terms.union(&alternatives);
    turns.map_or(once, |turns| terms.add(Term::Repeat(once, turns)))
}

/// A part of the chart that stands as one term: a box, a context, or the whole.
#[derive(Clone)]
struct Fragment {
    term: TermId,
    /// The nodes that come after it.
    successors: Vec<usize>,
}

struct Eliminator<'a> {
    chart: &'a Chart,
    terms: Terms,
    /// The term of each node.
    boxes: Vec<TermId>,
    /// The contexts that are done, by the node that opens each.
    contexts: FxHashMap<usize, Fragment>,
}

impl Eliminator<'_> {
    /// The paths after `first`, up to the end of the chart or of the context that `first` opens.
    fn paths_after(&mut self, first: usize, depth: usize) -> Result<Fragment, Diagnostic> {
        let nodes = &self.chart.nodes;
        let mut automaton = Gnfa::new();
        let mut exits = BTreeSet::new();
        let mut entries = FxHashMap::default();
        // Boxes with the same successors end in one state, so that what follows is written once.
        let mut forks = FxHashMap::default();
        let mut pending = Vec::new();
        let mut fork = |successors: Vec<usize>, automaton: &mut Gnfa, pending: &mut Vec<_>| {
            *forks.entry(successors).or_insert_with_key(|successors| {
                let state = automaton.add_state();
                pending.extend(successors.iter().map(|&next| (state, next)));
                state
            })
        };
        let start = fork(nodes[first].targets.clone(), &mut automaton, &mut pending);
        automaton.link(SOURCE, EMPTY, start, &self.terms);
        while let Some((state, node)) = pending.pop() {
            let closes = nodes[node].content.mark() == Some("$]");
            let target = match entries.get(&node) {
                Some(&entry) => entry,
                None if closes && depth == 0 => {
                    return Err(nodes[node].site.error("no context is open here", PAIRING));
                }
                None if node == END_BOX && depth > 0 => return Err(self.unclosed(first)),
                None if closes || node == END_BOX => {
                    exits.extend(&nodes[node].targets);
                    SINK
                }
                None => {
                    let Fragment { term, successors } = self.fragment(node, depth)?;
                    let entry = automaton.add_state();
                    let exit = fork(successors, &mut automaton, &mut pending);
                    automaton.link(entry, term, exit, &self.terms);
                    entries.insert(node, entry);
                    entry
                }
            };
            automaton.link(state, EMPTY, target, &self.terms);
        }
        let paths = automaton.into_expression(&mut self.terms).ok_or_else(|| {
            let hint = "keep it as a graph, or move parts of it to subgraphs";
            self.chart
                .site
                .error("this is too tangled to be written as rule text", hint)
                .caused_by(Cause::Limit)
        })?;
        Ok(Fragment { term: paths, successors: exits.into_iter().collect() })
    }

    /// The box at `node`, or the whole context that it opens.
    fn fragment(&mut self, node: usize, depth: usize) -> Result<Fragment, Diagnostic> {
        let chart = self.chart;
        let Some(mark) = chart.nodes[node].content.mark().filter(|mark| opens_context(mark)) else {
            return Ok(Fragment {
                term: self.boxes[node],
                successors: chart.nodes[node].targets.clone(),
            });
        };
        if !self.contexts.contains_key(&node) {
            if depth == MAX_CONTEXT_NESTING {
                let message = format!("contexts nest more than {MAX_CONTEXT_NESTING} deep here");
                return Err(chart.nodes[node].site.error(message, PAIRING).caused_by(Cause::Limit));
            }
            let Fragment { term: interior, successors } = self.paths_after(node, depth + 1)?;
            let context = self.terms.add(Term::Context(mark.to_owned(), interior));
            self.contexts.insert(node, Fragment { term: context, successors });
        }
        Ok(self.contexts[&node].clone())
    }

    fn unclosed(&self, opener: usize) -> Diagnostic {
        self.chart.nodes[opener].site.error("a path does not close this context", PAIRING)
    }
}

const SOURCE: usize = 0;
const SINK: usize = 1;

/// A state of the GNFA. The three sizes are the sums of [`Terms::size`] over its arcs of each kind.
#[derive(Default)]
struct State {
    /// The alternatives that lead to each other state. Their union is made only when it is needed.
    exits: BTreeMap<usize, Vec<TermId>>,
    predecessors: BTreeSet<usize>,
    loops: Vec<TermId>,
    size_in: u64,
    size_out: u64,
    size_of_loops: u64,
}

impl State {
    /// The priority of removing this state: how much text that adds, and then how much it joins,
    /// which keeps long rows balanced. An arc that is copied k times adds its size k - 1 times.
    fn cost(&self) -> (u64, u64) {
        let entries = self.predecessors.len() as u64;
        let exits = self.exits.len() as u64;
        let copies = [
            (self.size_in, exits),
            (self.size_out, entries),
            (self.size_of_loops, entries * exits),
        ];
        let added = copies.map(|(size, count)| size.saturating_mul(count.saturating_sub(1)));
        (added.into_iter().fold(0, u64::saturating_add), self.size_in + self.size_out)
    }
}

/// A generalised nondeterministic finite automaton: each arc reads a regular expression.
struct Gnfa(Vec<State>);

impl Gnfa {
    fn new() -> Self {
        Self(vec![State::default(), State::default()])
    }

    fn add_state(&mut self) -> usize {
        self.0.push(State::default());
        self.0.len() - 1
    }

    fn link(&mut self, source: usize, term: TermId, target: usize, terms: &Terms) {
        let size = terms.size(term);
        if source == target {
            self.0[source].loops.push(term);
            self.0[source].size_of_loops += size;
        } else {
            self.0[source].exits.entry(target).or_default().push(term);
            self.0[source].size_out += size;
            self.0[target].predecessors.insert(source);
            self.0[target].size_in += size;
        }
    }

    /// Removes the arc between two states, and gives what it read.
    fn unlink(&mut self, source: usize, target: usize, terms: &mut Terms) -> TermId {
        let alternatives = self.0[source].exits.remove(&target).unwrap_or_default();
        let size: u64 = alternatives.iter().map(|&term| terms.size(term)).sum();
        self.0[source].size_out -= size;
        self.0[target].size_in -= size;
        self.0[target].predecessors.remove(&source);
        terms.union(&alternatives)
    }

    /// Eliminates all states but [`SOURCE`] and [`SINK`], and gives the expression between those
    /// two. Gives `None` past [`MAX_WORK`].
    fn into_expression(mut self, terms: &mut Terms) -> Option<TermId> {
        let mut queue: BTreeSet<_> =
            (SINK + 1..self.0.len()).map(|state| (self.0[state].cost(), state)).collect();
        while let Some((_, state)) = queue.pop_first() {
            let State { predecessors, exits, .. } = &self.0[state];
            let neighbours: BTreeSet<_> = predecessors
                .iter()
                .chain(exits.keys())
                .copied()
                .filter(|&other| other > SINK)
                .collect();
            // The queue holds each state under its present cost. Only the neighbours' costs change,
            // so they leave it before the removal and return after.
            for &other in &neighbours {
                queue.remove(&(self.0[other].cost(), other));
            }
            self.eliminate(state, terms)?;
            queue.extend(neighbours.into_iter().map(|other| (self.0[other].cost(), other)));
        }
        Some(self.unlink(SOURCE, SINK, terms))
    }

    /// Replaces each way through `state` by an arc `entry loops* exit`, which leaves the language
    /// between any two other states as it was. Gives `None` past [`MAX_WORK`].
    fn eliminate(&mut self, state: usize, terms: &mut Terms) -> Option<()> {
        let turn = terms.union(&take(&mut self.0[state].loops));
        let turns = terms.star(turn);
        let targets: Vec<_> = self.0[state].exits.keys().copied().collect();
        let exits: Vec<_> =
            targets.into_iter().map(|target| (self.unlink(state, target, terms), target)).collect();
        for source in self.0[state].predecessors.clone() {
            let entry = self.unlink(source, state, terms);
            for &(exit, target) in &exits {
                let through = terms.sequence(&[entry, turns, exit]);
                self.link(source, through, target, terms);
            }
            if terms.work > MAX_WORK {
                return None;
            }
        }
        Some(())
    }
}
