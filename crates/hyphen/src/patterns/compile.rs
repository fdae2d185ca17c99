//! From patterns to a transducer: the Aho-Corasick automaton, with delayed output.
//!
//! A state holds back a *window*: the letters of a trie node, with the values that their gaps have so far.
//! A letter that continues the node widens the window. For any other, the window shrinks to the node's
//! fallback, and the letters that leave it are written with their breaks, which nothing can now change.
//! The state after that knows which letters have been tried, so each word has one path, and the size is
//! that of the trie and not that times the alphabet.
//!
//! A letter whose break is settled is written before it leaves, so that fewer states have to remember it.
//!
//! With the one pattern `a1b`, the window holds `a` until the next letter. On `b` the gap gets the value 1,
//! and the output is `a-b`. On any other letter, `a` is written alone.
//!
//! # Cost
//!
//! One node may be reached with several lists of values, and each is a state, so the caller's [`Limit`] bounds
//! the construction. `tests/liang.rs` compares the result with Liang's algorithm run directly.

use std::rc::Rc;

use indexmap::IndexSet;
use osnova_fsm::{Builder, Label, Limit, Relation, Sigma, StateId, Symbol, TooLarge, Transducer};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::trie::{ROOT, Trie};
use super::{ALWAYS, EDGE};
use crate::{Mark, Minima};

#[derive(Clone, PartialEq, Eq, Hash)]
struct Window {
    node: usize,
    /// The values of the last gaps. The letters before those gaps have been written.
    values: Box<[u8]>,
    /// An index in `letter_sets`: the letters for which a wider window has an arc.
    tried: usize,
}

struct Construction<'a> {
    trie: &'a Trie,
    symbols: FxHashMap<char, Symbol>,
    hyphen: Symbol,
    builder: Builder,
    end: StateId,
    letter_sets: IndexSet<Rc<[char]>, FxBuildHasher>,
    windows: FxHashMap<Window, StateId>,
    pending: Vec<(Window, StateId)>,
    /// The state that writes a symbol and goes on to another.
    writers: FxHashMap<(Symbol, StateId), StateId>,
}

const NO_LETTERS: usize = 0;

pub(super) fn transducer(trie: &Trie, limit: Limit) -> Result<Relation, TooLarge> {
    let letters = || trie.nodes[ROOT].children.keys().copied().filter(|&letter| letter != EDGE);
    let hyphen = Mark::Allowed.sign();
    let sigma = Sigma::new(letters().map(String::from).chain([hyphen.to_owned()]));
    let symbol = |name: &str| sigma.symbol(name).unwrap_or_default();
    let mut builder = Builder::default();
    let end = builder.add_state();
    builder.set_final(end);
    let mut construction = Construction {
        trie,
        symbols: letters().map(|letter| (letter, symbol(&String::from(letter)))).collect(),
        hyphen: symbol(hyphen),
        builder,
        end,
        letter_sets: IndexSet::from_iter([Rc::from([])]),
        windows: FxHashMap::default(),
        pending: Vec::new(),
        writers: FxHashMap::default(),
    };
    // No break comes before the first letter.
    let start =
        construction.state(trie.nodes[ROOT].children[&EDGE], vec![ALWAYS + 1; 2], NO_LETTERS);
    construction.builder.add_arc(StateId::START, Label::EPSILON, start);
    while let Some((window, state)) = construction.pending.pop() {
        construction.expand(&window, state);
        limit.check(construction.windows.len() + construction.writers.len())?;
    }
    let transducer = construction.builder.build();
    drop((construction.windows, construction.writers));
    Relation::new(sigma, &transducer, limit)
}

impl Construction<'_> {
    /// Adds the arcs of `state`: one for each child that is not yet tried, and one to the fallback.
    fn expand(&mut self, window: &Window, state: StateId) {
        let node = &self.trie.nodes[window.node];
        let tried = self.letter_sets[window.tried].clone();
        let written = node.letters.len() + 1 - window.values.len();
        for (letter, &child) in node.children.iter().filter(|(letter, _)| !tried.contains(letter)) {
            let wider = &self.trie.nodes[child];
            let before = window.values.iter().chain(&[0]);
            let values =
                Vec::from_iter(before.zip(&wider.values[written..]).map(|(&a, &b)| a.max(b)));
            let Some(&symbol) = self.symbols.get(letter) else {
                self.write(state, Symbol::EPSILON, &node.letters[written..], &values, self.end);
                continue;
            };
            let gaps = values.iter().zip(&wider.future[written..]).take(values.len() - 1);
            let settled = gaps.take_while(|&(&value, &future)| is_settled(value, future)).count();
            let target = self.state(child, values[settled..].to_vec(), NO_LETTERS);
            self.write(state, symbol, &wider.letters[written..][..settled], &values, target);
        }
        if window.node == ROOT {
            // No pattern has this letter, and none reaches across it.
            let source = if window.values[0] % 2 == 1 { self.builder.add_state() } else { state };
            if source != state {
                self.builder.add_arc(state, Label::new(Symbol::EPSILON, self.hyphen), source);
            }
            let empty = self.state(ROOT, vec![0], NO_LETTERS);
            return self.builder.add_arc(source, Label::same(Symbol::SAME), empty);
        }
        let leaving = node.letters.len() - self.trie.nodes[node.fallback].letters.len();
        let leaving = leaving.saturating_sub(written);
        let mut all = Vec::from_iter(tried.iter().chain(node.children.keys()).copied());
        all.sort_unstable();
        all.dedup();
        let tried = self.letter_sets.insert_full(all.into()).0;
        let narrower = self.state(node.fallback, window.values[leaving..].to_vec(), tried);
        self.write(
            state,
            Symbol::EPSILON,
            &node.letters[written..][..leaving],
            &window.values,
            narrower,
        );
    }

    /// The state of a window, which is queued if it is new. Values that nothing to come can tell apart are made one.
    fn state(&mut self, node: usize, mut values: Vec<u8>, tried: usize) -> StateId {
        for (value, future) in
            values.iter_mut().rev().zip(self.trie.nodes[node].future.iter().rev())
        {
            // `value` and `value - 2` say the same of a break. Only a later `value - 1` can tell them apart, by
            // outranking one and not the other.
            while *value >= 2 && future & 1 << (*value - 1) == 0 {
                *value -= 2;
            }
        }
        let window = Window { node, values: values.into(), tried };
        *self.windows.entry(window).or_insert_with_key(|window| {
            let state = self.builder.add_state();
            self.pending.push((window.clone(), state));
            state
        })
    }

    /// Adds a path that reads `input`, and writes `letters`, each after its break if it has one.
    fn write(
        &mut self,
        source: StateId,
        input: Symbol,
        letters: &[char],
        values: &[u8],
        mut target: StateId,
    ) {
        let mut written = Vec::new();
        for (letter, value) in letters.iter().zip(values) {
            if let Some(&symbol) = self.symbols.get(letter) {
                if value % 2 == 1 {
                    written.push(self.hyphen);
                }
                written.push(symbol);
            }
        }
        for &symbol in written.iter().skip(1).rev() {
            target = *self.writers.entry((symbol, target)).or_insert_with(|| {
                let writer = self.builder.add_state();
                self.builder.add_arc(writer, Label::new(Symbol::EPSILON, symbol), target);
                writer
            });
        }
        let first = written.first().copied().unwrap_or(Symbol::EPSILON);
        self.builder.add_arc(source, Label::new(input, first), target);
    }
}

/// Whether no value in the set `future` can both outrank `value` and say otherwise.
fn is_settled(value: u8, future: u16) -> bool {
    // After the shift, the even bits are `value + 1`, `value + 3` and so on: higher, and of the other parity.
    future >> (value + 1) & 0x5555 == 0
}

impl Minima {
    /// The relation that removes each `-` that is too near to an edge of the word.
    pub fn filter(self, limit: Limit) -> Result<Relation, TooLarge> {
        let sigma = Sigma::new([Mark::Allowed.sign()]);
        let hyphen = sigma.symbol(Mark::Allowed.sign()).unwrap_or_default();
        // The letters still due before a break; and, by the choices so far, the fewest and the most to come.
        let start = (self.left, 0, None::<usize>);
        let transducer = Transducer::explore(start, limit, |(due, fewest, most), steps| {
            if most != Some(0) {
                let less = |count: usize| count.saturating_sub(1);
                steps.add(Label::same(Symbol::SAME), (less(due), less(fewest), most.map(less)));
            }
            let removal = Label::new(hyphen, Symbol::EPSILON);
            if due > 0 || most.is_some() {
                steps.add(removal, (due, fewest, most));
            } else {
                steps.add(Label::same(hyphen), (0, self.right, None));
                if self.right > 1 {
                    steps.add(removal, (0, fewest, Some(self.right - 1)));
                }
            }
            fewest == 0
        })?;
        Relation::new(sigma, &transducer, limit)
    }
}
