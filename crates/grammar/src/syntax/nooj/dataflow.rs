//! Data-flow analysis: finding the variables that are read before any path can have set them.
//!
//! NooJ fills in outputs after the whole match, and Osnova as it goes, so such a variable would
//! silently be empty:
//!
//! ```text
//! Main = a/$X $(X b $) ;      `$X` is read before it is captured
//! ```
//!
//! The question is that of reaching definitions, and it is answered by reachability in a
//! control-flow graph of the whole grammar. The analysis is context-insensitive: a call returns to
//! all its callers.
//!
//! # Guarantee
//!
//! A read is reported only if no definition reaches it, within [`MAX_DEPTH`] nested captures. A
//! variable that is set on some paths and not on others passes.
//!
//! # Cost
//!
//! One search for each variable that is read, which visits a node at most once for each depth.

use osnova_text::{Diagnostics, Span};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Walker};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Definitions;
use crate::syntax::{Atom, END_BOX, Expression, START_BOX};

/// Captures that nest deeper, as in a recursion, are not followed.
const MAX_DEPTH: usize = 32;

/// What a translated output does with a variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Use {
    /// Reads a capture, whose name is as the user wrote it.
    ReadsCapture(String),
    /// Reads the entry of a lexical constraint: `$1L` and its like, as written.
    ReadsEntry(String),
    /// Tests a lexical constraint, which defines the entry that `$1L` and its like read.
    FindsEntry,
}

/// The uses of each output, by where it begins and what it became.
pub(super) type Uses = FxHashMap<(usize, String), Vec<Use>>;

/// A node of the control-flow graph. `Pass` only joins or splits paths.
enum Event<'a> {
    Pass,
    Open(&'a str),
    Close,
    Output(&'a [Use], &'a Span),
}

/// The order in which events can follow one another, across all definitions.
struct ControlFlow<'a> {
    definitions: &'a Definitions,
    uses: &'a Uses,
    graph: DiGraph<Event<'a>, ()>,
    /// Where each box of each definition begins.
    entries: Vec<Vec<NodeIndex>>,
}

/// Reports each read of a variable or an entry that no definition reaches.
pub(super) fn check(definitions: &Definitions, uses: &Uses, diagnostics: &mut Diagnostics) {
    if uses.values().all(Vec::is_empty) {
        return;
    }
    let flow = ControlFlow::new(definitions, uses);
    let mut reached = FxHashMap::default();
    let start = flow.entries[definitions.main][START_BOX];
    for node in Dfs::new(&flow.graph, start).iter(&flow.graph) {
        let Event::Output(uses, span) = flow.graph[node] else { continue };
        for used in uses {
            let (name, message, hint) = match used {
                Use::ReadsCapture(name) => (
                    Some(ascii_name(name)),
                    format!("`${name}` is read before it is captured"),
                    format!(r"put this after `$({name}` and its `$)`; `\$` is a dollar sign"),
                ),
                Use::ReadsEntry(written) => (
                    None,
                    format!("`{written}` is read before any lexical constraint"),
                    "put this after a constraint such as `<$Name=:V>`".to_owned(),
                ),
                Use::FindsEntry => continue,
            };
            let nodes = reached
                .entry(name)
                .or_insert_with_key(|name| flow.reached_by_definition(name.as_deref()));
            if !nodes.contains(&node) {
                diagnostics.push_once(definitions.all[0].site_at(span).error(message, hint));
            }
        }
    }
}

impl<'a> ControlFlow<'a> {
    fn new(definitions: &'a Definitions, uses: &'a Uses) -> Self {
        let mut graph = DiGraph::new();
        let entries = (definitions.all.iter())
            .map(|one| one.boxes.iter().map(|_| graph.add_node(Event::Pass)).collect())
            .collect();
        let mut flow = Self { definitions, uses, graph, entries };
        for (index, definition) in definitions.all.iter().enumerate() {
            for (number, graph_box) in definition.boxes.iter().enumerate() {
                let exit = flow.add(index, &graph_box.content, flow.entries[index][number]);
                for &target in &graph_box.targets {
                    flow.graph.add_edge(exit, flow.entries[index][target], ());
                }
            }
        }
        flow
    }

    /// Adds an expression of the definition `index` after `from`, and gives where it ends.
    fn add(&mut self, index: usize, expression: &'a Expression, from: NodeIndex) -> NodeIndex {
        match expression {
            Expression::Atom(Atom::Mark(mark), _) => match mark.strip_prefix("$(") {
                Some(name) => self.then(from, Event::Open(name)),
                None if mark == "$)" => self.then(from, Event::Close),
                None => from,
            },
            Expression::Atom(..) => from,
            Expression::Call(name, _) => match self.definitions.callees[index].get(name) {
                Some(&callee) => {
                    self.graph.add_edge(from, self.entries[callee][START_BOX], ());
                    self.then(self.entries[callee][END_BOX], Event::Pass)
                }
                None => from,
            },
            Expression::Sequence(items) => {
                items.iter().fold(from, |from, item| self.add(index, item, from))
            }
            Expression::Union(parts) => {
                let end = self.graph.add_node(Event::Pass);
                for part in parts {
                    let exit = self.add(index, part, from);
                    self.graph.add_edge(exit, end, ());
                }
                end
            }
            Expression::Star(inner) | Expression::Repeat(inner, ..) => {
                let turn = self.then(from, Event::Pass);
                let exit = self.add(index, inner, turn);
                self.graph.add_edge(exit, turn, ());
                turn
            }
            Expression::Output(item, text, span) => {
                let uses =
                    self.uses.get(&(span.start, text.clone())).map_or(&[][..], Vec::as_slice);
                let output = self.then(from, Event::Output(uses, span));
                self.add(index, item, output)
            }
        }
    }

    /// Adds a node for `event` with an edge from `from`.
    fn then(&mut self, from: NodeIndex, event: Event<'a>) -> NodeIndex {
        let node = self.graph.add_node(event);
        self.graph.add_edge(from, node, ());
        node
    }

    /// The nodes that can come after a whole capture of `name`, or with no name after a lexical
    /// constraint.
    fn reached_by_definition(&self, name: Option<&str>) -> FxHashSet<NodeIndex> {
        // NooJ's `$)` has no name, so the search counts open captures. At depth 0 the one that it
        // began with is closed, and later captures no longer matter.
        let starts = self.graph.node_indices().filter_map(|node| match self.graph[node] {
            Event::Open(opened) if name == Some(opened) => Some((node, 1)),
            Event::Output(uses, _) if name.is_none() && uses.contains(&Use::FindsEntry) => {
                Some((node, 0))
            }
            _ => None,
        });
        let mut pending = Vec::from_iter(starts);
        let mut seen = FxHashSet::default();
        while let Some((node, depth)) = pending.pop() {
            for next in self.graph.neighbors(node) {
                let depth = match self.graph[next] {
                    Event::Open(_) if depth > 0 => depth + 1,
                    Event::Close if depth > 0 => depth - 1,
                    _ => depth,
                };
                if depth > MAX_DEPTH {
                    continue;
                }
                let is_new = seen.insert((next, depth));
                if is_new {
                    pending.push((next, depth));
                }
            }
        }
        seen.into_iter().filter(|&(_, depth)| depth == 0).map(|(node, _)| node).collect()
    }
}

/// `name` in the ASCII letters, digits and `_` that an output allows.
pub(super) fn ascii_name(name: &str) -> String {
    let ascii = |c: char| match c.is_ascii_alphanumeric() {
        true => c.to_string(),
        false => format!("_{:x}_", u32::from(c)),
    };
    name.chars().map(ascii).collect()
}
