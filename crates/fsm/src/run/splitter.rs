//! Cutting text into the symbols of an alphabet, by greedy longest match in a trie.
//!
//! With the names `c`, `ch` and `h`, the text `chc` is `ch` `c`. A choice is never revised, so a
//! word has one reading. Each symbol costs a walk no longer than the longest name.

use osnova_text::{equivalent_spellings, is_combining_mark};
use rustc_hash::FxHashMap;

use crate::{Sigma, Symbol};

/// A trie of the names, by their bytes.
#[derive(Clone, Debug)]
pub struct Splitter {
    /// The node after each first byte. Zero, the root, means that there is none.
    first: [u32; 256],
    /// The child of each other node, by the next byte.
    later: FxHashMap<(u32, u8), u32>,
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    symbol: Option<Symbol>,
    has_children: bool,
}

impl Default for Splitter {
    fn default() -> Self {
        Self { first: [0; 256], later: FxHashMap::default(), nodes: vec![Node::default()] }
    }
}

impl Splitter {
    /// A splitter for the input of a relation, in which flags are never typed.
    pub fn for_input(sigma: &Sigma) -> Self {
        let flags = Sigma::new(sigma.flags());
        let mut splitter = Self::default();
        for (symbol, name) in sigma.iter().filter(|(_, name)| flags.symbol(name).is_none()) {
            splitter.add(symbol, name);
        }
        splitter
    }

    /// Adds `name` to the trie, as the spelling of `symbol`.
    pub fn add(&mut self, symbol: Symbol, name: &str) {
        let end = name.bytes().fold(0, |node, byte| self.add_arc(node, byte));
        self.nodes[end as usize].symbol = Some(symbol);
    }

    fn add_arc(&mut self, node: u32, byte: u8) -> u32 {
        self.nodes[node as usize].has_children = true;
        let next = if node == 0 {
            &mut self.first[usize::from(byte)]
        } else {
            self.later.entry((node, byte)).or_default()
        };
        if *next == 0 {
            *next = self.nodes.len() as u32;
            self.nodes.push(Node::default());
        }
        *next
    }

    /// The longest name with which `text` begins, as its symbol and its length.
    #[inline]
    pub fn longest(&self, text: &str) -> Option<(Symbol, usize)> {
        let bytes = text.as_bytes();
        let mut node = self.first[usize::from(*bytes.first()?)];
        let mut length = 1;
        let mut found = None;
        while node != 0 {
            let Node { symbol, has_children } = self.nodes[node as usize];
            found = symbol.map(|symbol| (symbol, length)).or(found);
            let next = bytes
                .get(length)
                .filter(|_| has_children)
                .and_then(|&byte| self.later.get(&(node, byte)));
            node = next.copied().unwrap_or(0);
            length += 1;
        }
        found
    }

    /// Fills `symbols` with those of `word`, each with its end. What has no name is [`Symbol::OTHER`]:
    /// one character with its combining accents. Such a letter is also tried in its other Unicode spelling.
    pub fn split(&self, word: &str, symbols: &mut Vec<(Symbol, usize)>) {
        symbols.clear();
        let mut at = 0;
        while let Some(first) = word[at..].chars().next() {
            let rest = &word[at..];
            let is_stray_accent = |text: &str| {
                text.starts_with(|c: char| !c.is_ascii() && is_combining_mark(c))
                    && self.longest(text).is_none()
            };
            match self.longest(rest).filter(|&(_, length)| !is_stray_accent(&rest[length..])) {
                Some((symbol, length)) => {
                    at += length;
                    symbols.push((symbol, at));
                }
                None => {
                    let length = rest.len()
                        - rest[first.len_utf8()..].trim_start_matches(is_combining_mark).len();
                    at += length;
                    let known = equivalent_spellings(&rest[..length])
                        .iter()
                        .skip(1)
                        .find_map(|spelling| self.named(spelling));
                    symbols.extend(
                        known.unwrap_or(vec![Symbol::OTHER]).into_iter().map(|symbol| (symbol, at)),
                    );
                }
            }
        }
    }

    fn named(&self, mut text: &str) -> Option<Vec<Symbol>> {
        let mut symbols = Vec::new();
        while !text.is_empty() {
            let (symbol, length) = self.longest(text)?;
            symbols.push(symbol);
            text = &text[length..];
        }
        Some(symbols)
    }
}
