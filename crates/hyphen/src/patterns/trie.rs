//! Patterns as the automaton of Aho and Corasick (1975).
//!
//! It is a trie in which each node has a *failure link*, here its fallback. After any text, the automaton is
//! at the longest ending of that text which begins a pattern. All patterns that end there lie on the chain
//! of fallbacks, so a node can hold their values merged, and one pass over a word applies every pattern.
//!
//! There is at most one node for each letter of the patterns, besides those of single letters. Each node
//! holds its own letters and values, so memory is quadratic in the length of a pattern.

use std::collections::{BTreeMap, VecDeque};

use super::{Dialect, EDGE, Level};

pub(super) const ROOT: usize = 0;

/// A node for each beginning of a pattern, and for each single letter.
pub(super) struct Trie {
    pub(super) nodes: Vec<Node>,
}

#[derive(Default)]
pub(super) struct Node {
    pub(super) letters: Vec<char>,
    pub(super) children: BTreeMap<char, usize>,
    /// The node of the longest shorter ending of `letters`.
    pub(super) fallback: usize,
    /// For each gap, the highest value from the patterns that end here.
    pub(super) values: Vec<u8>,
    /// For each gap, the set of values that later letters may yet give it, as bits.
    pub(super) future: Vec<u16>,
}

impl Trie {
    pub(super) fn new(level: &Level, dialect: Dialect) -> Self {
        let mut trie =
            Self { nodes: vec![Node { values: vec![0], future: vec![0], ..Node::default() }] };
        trie.child(ROOT, EDGE);
        for (letters, values) in level {
            let mut node = ROOT;
            for letter in letters.chars() {
                trie.child(ROOT, letter);
                let future = trie.nodes[node].future.iter_mut().zip(values);
                future.for_each(|(set, value)| *set |= 1 << value);
                node = trie.child(node, letter);
            }
            trie.nodes[node].values.clone_from(values);
        }
        trie.link(dialect);
        trie
    }

    fn child(&mut self, parent: usize, letter: char) -> usize {
        let new = self.nodes.len();
        let child = *self.nodes[parent].children.entry(letter).or_insert(new);
        if child == new {
            let letters = [&self.nodes[parent].letters[..], &[letter]].concat();
            let values = vec![0; letters.len() + 1];
            let future = vec![0; letters.len() + 1];
            self.nodes.push(Node { letters, values, future, ..Node::default() });
        }
        child
    }

    /// Finds the fallbacks, from which each node inherits.
    fn link(&mut self, dialect: Dialect) {
        let mut pending = VecDeque::from([ROOT]);
        // Breadth first: a fallback is shorter than its node, so it is complete before the node inherits.
        // The root has a child for every letter, so the walk along the fallbacks ends.
        while let Some(parent) = pending.pop_front() {
            for (letter, child) in self.nodes[parent].children.clone() {
                let mut fallback = ROOT;
                if parent != ROOT {
                    fallback = self.nodes[parent].fallback;
                    while !self.nodes[fallback].children.contains_key(&letter) {
                        fallback = self.nodes[fallback].fallback;
                    }
                    fallback = self.nodes[fallback].children[&letter];
                }
                let Ok([node, shorter]) = self.nodes.get_disjoint_mut([child, fallback]) else {
                    unreachable!("a fallback is shorter than its node")
                };
                node.fallback = fallback;
                if dialect == Dialect::Tex {
                    let values = node.values.iter_mut().rev().zip(shorter.values.iter().rev());
                    values.for_each(|(own, &other)| *own = other.max(*own));
                }
                let future = node.future.iter_mut().rev().zip(shorter.future.iter().rev());
                future.for_each(|(own, other)| *own |= other);
                pending.push_back(child);
            }
        }
    }
}
