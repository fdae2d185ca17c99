//! Graph reduction: giving a chart the few boxes that a person would draw, with the same paths.
//!
//! The chart is trimmed, and then three local rewrites run to a fixed point:
//!
//! ```text
//! epsilon removal        a -> <E> -> b                becomes   a -> b
//! series reduction       a -> b                       becomes   one box `a b`
//! parallel reduction     x -> a -> y,  x -> b -> y    becomes   x -> `a+b` -> y
//! ```
//!
//! # Guarantee and cost
//!
//! Each rewrite keeps the paths and their outputs, and drops a node, so the loop ends. A round is
//! one pass over the nodes and arrows for each rewrite. The result is small, but not minimal.

use std::collections::BTreeSet;
use std::mem::take;

use rustc_hash::FxHashMap;

use super::chart::{Chart, Content, Line, Node};
use crate::Atom;
use crate::syntax::{END_BOX, START_BOX};

const FIRST_INNER: usize = END_BOX + 1;
/// The most atoms that are joined into one row. Longer rows are hard to read.
const MAX_ROW_ATOMS: usize = 8;

impl Chart {
    /// Drops useless nodes and junctions, and joins rows and alternatives into boxes.
    pub(super) fn tidy(&mut self) {
        let mut tidier = Tidier::new(take(&mut self.nodes));
        tidier.trim();
        let mut changed = true;
        while changed {
            changed = tidier.bypass_junctions();
            changed |= tidier.join_rows();
            changed |= tidier.join_alternatives();
        }
        self.nodes = tidier.finish();
    }
}

/// A chart with its arrows indexed both ways: `b` is in `successors[a]` exactly if `a` is in
/// `predecessors[b]`. A dropped node keeps its number, and has no arrows.
struct Tidier {
    nodes: Vec<Node>,
    predecessors: Vec<BTreeSet<usize>>,
    successors: Vec<BTreeSet<usize>>,
}

struct Neighbours {
    predecessors: BTreeSet<usize>,
    successors: BTreeSet<usize>,
}

impl Tidier {
    fn new(nodes: Vec<Node>) -> Self {
        let none = vec![BTreeSet::new(); nodes.len()];
        let mut tidier = Self { nodes, predecessors: none.clone(), successors: none };
        for source in 0..tidier.nodes.len() {
            for target in take(&mut tidier.nodes[source].targets) {
                tidier.link(source, target);
            }
        }
        tidier
    }

    fn link(&mut self, source: usize, target: usize) {
        self.successors[source].insert(target);
        self.predecessors[target].insert(source);
    }

    /// Removes all arrows of `node`, and gives the other nodes that they joined it to.
    fn drop_node(&mut self, node: usize) -> Neighbours {
        let mut predecessors = take(&mut self.predecessors[node]);
        let mut successors = take(&mut self.successors[node]);
        predecessors.remove(&node);
        successors.remove(&node);
        for &source in &predecessors {
            self.successors[source].remove(&node);
        }
        for &target in &successors {
            self.predecessors[target].remove(&node);
        }
        Neighbours { predecessors, successors }
    }

    /// Whether an inner node is still there. Once the chart is trimmed, each such node has a
    /// successor.
    fn is_kept(&self, node: usize) -> bool {
        !self.successors[node].is_empty()
    }

    /// Drops the nodes that are not both accessible from the start and coaccessible from the end.
    fn trim(&mut self) {
        let accessible = reachable(&self.successors, START_BOX);
        let coaccessible = reachable(&self.predecessors, END_BOX);
        for node in (0..self.nodes.len()).filter(|&node| !accessible[node] || !coaccessible[node]) {
            self.drop_node(node);
        }
    }

    /// Replaces junctions by direct arrows, except where a junction saves arrows. Tells whether any
    /// went.
    fn bypass_junctions(&mut self) -> bool {
        let mut changed = false;
        for node in FIRST_INNER..self.nodes.len() {
            if !self.is_kept(node) || !self.nodes[node].content.is_junction() {
                continue;
            }
            self.predecessors[node].remove(&node);
            self.successors[node].remove(&node);
            let entries = self.predecessors[node].len();
            let exits = self.successors[node].len();
            if entries * exits <= entries + exits {
                let Neighbours { predecessors, successors } = self.drop_node(node);
                for source in predecessors {
                    for &target in &successors {
                        self.link(source, target);
                    }
                }
                changed = true;
            }
        }
        changed
    }

    /// Joins two nodes where one arrow is the only way out of the first and into the second. Tells
    /// whether any were joined.
    fn join_rows(&mut self) -> bool {
        let mut changed = false;
        for node in FIRST_INNER..self.nodes.len() {
            while let Some(&next) = self.successors[node].first()
                && self.successors[node].len() == 1
                && self.predecessors[next].len() == 1
                && let Some(row) = joined_row(&self.nodes[node].content, &self.nodes[next].content)
            {
                self.nodes[node].content = row;
                for target in self.drop_node(next).successors {
                    self.link(node, target);
                }
                changed = true;
            }
        }
        changed
    }

    /// Merges nodes with the same predecessors, successors and output. Tells whether any were
    /// merged.
    fn join_alternatives(&mut self) -> bool {
        let mut firsts = FxHashMap::default();
        let mut twins = Vec::new();
        for node in (FIRST_INNER..self.nodes.len()).filter(|&node| self.is_kept(node)) {
            if let content @ Content::Lines { output, turns: None, .. } = &self.nodes[node].content
            {
                let key = (
                    &self.predecessors[node],
                    &self.successors[node],
                    output,
                    content.is_junction(),
                );
                let first = *firsts.entry(key).or_insert(node);
                if first != node {
                    twins.push((first, node));
                }
            }
        }
        for &(first, twin) in &twins {
            self.drop_node(twin);
            if let Ok([first, twin]) = self.nodes.get_disjoint_mut([first, twin])
                && !twin.content.is_junction()
                && let Content::Lines { lines, .. } = &mut first.content
            {
                lines.extend_from_slice(twin.content.lines());
            }
        }
        !twins.is_empty()
    }

    /// The nodes that are left, renumbered in the order of their ranks.
    fn finish(self) -> Vec<Node> {
        let mut kept = vec![START_BOX, END_BOX];
        kept.extend((FIRST_INNER..self.nodes.len()).filter(|&node| self.is_kept(node)));
        kept[FIRST_INNER..].sort_by_key(|&node| self.nodes[node].rank);
        let mut numbers = vec![0; self.nodes.len()];
        for (number, &node) in kept.iter().enumerate() {
            numbers[node] = number;
        }
        let renumbered = |&node: &usize| {
            let mut targets: Vec<_> =
                self.successors[node].iter().map(|&next| numbers[next]).collect();
            targets.sort_unstable();
            Node { targets, ..self.nodes[node].clone() }
        };
        kept.iter().map(renumbered).collect()
    }
}

fn reachable(arrows: &[BTreeSet<usize>], from: usize) -> Vec<bool> {
    let mut reached = vec![false; arrows.len()];
    let mut pending = vec![from];
    while let Some(node) = pending.pop() {
        if !reached[node] {
            reached[node] = true;
            pending.extend(&arrows[node]);
        }
    }
    reached
}

/// The atoms of a box that is one row, read once.
fn single_row(content: &Content) -> Option<&[Atom]> {
    let Content::Lines { lines, turns: None, .. } = content else { return None };
    match &lines[..] {
        // The output of `<E>` goes before a space, and so cannot move to a word.
        [Line::Atoms(atoms)] if !atoms.is_empty() => Some(atoms),
        _ => None,
    }
}

/// One box that reads `first` and then `second`, if a box can.
fn joined_row(first: &Content, second: &Content) -> Option<Content> {
    let head = single_row(first)?;
    let tail = single_row(second)?;
    (second.output().is_empty() && head.len() + tail.len() <= MAX_ROW_ATOMS)
        .then(|| Content::line(Line::Atoms([head, tail].concat()), first.output()))
}
