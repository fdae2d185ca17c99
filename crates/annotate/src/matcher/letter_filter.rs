//! A lazy DFA that reads a word backwards, and tells in which states morphological mode can still succeed.
//!
//! A grammar of word formation begins with a root of any length, so a search tries every suffix at every
//! cut. Nearly all those paths fail at the word's end. Reading from that end first gives, for each
//! offset, the states from which the rest of the word can be read. This is the right automaton of a
//! bimachine (Schützenberger 1961). With `$< <LETTER>* (ic | ost) a $>`:
//!
//! ```text
//! k u ć i c a      alive before "a": the state after the suffix; before "ica": the root's loop
//! k u ć a          before "ća" nothing is alive, so the word is never searched
//! ```
//!
//! # Guarantee
//!
//! It may keep a state too many, and never drops one on the path of a match. Filters and tests on
//! variables count as true, a rule may return to any of its callers, and a dictionary entry may be any
//! letters. A grammar with weights, or with a context in this mode, gets no such filter: there a path
//! that fails can still bear on others.
//!
//! # Cost
//!
//! One probe of a hash table for each letter. The table is dropped at [`MAX_BYTES`].

use bitvec::vec::BitVec;
use indexmap::IndexSet;
use osnova_fsm::Symbol;
use osnova_grammar::Input;
use osnova_grammar::local::{Gap, Grammar, Mark, Terminal, Test};
use osnova_text::{Alphabet, is_combining_mark};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Matcher;
use super::letters::{characters, reads_entry, reads_only_letters};
use super::program::{Move, MoveKind, Program, Read, State};

const MAX_BYTES: usize = 4 * 1024 * 1024;

/// A place in a [`LetterNetwork`]: a state of the grammar, or a point inside a literal or an entry.
type Node = u32;

/// The number of a set of nodes. The set for the end of a word is 0.
pub(super) type NodeSet = u32;

/// The part of a grammar that reads characters, as an automaton with its arcs reversed.
#[derive(Default)]
pub(super) struct LetterNetwork {
    /// The node of each state of the grammar that has one.
    nodes: Vec<Option<Node>>,
    /// For each node, those that lead to it without reading.
    free_sources: Vec<Vec<Node>>,
    /// For each node, those that lead to it over one letter.
    reading_sources: Vec<Vec<(Letter, Node)>>,
    /// The nodes at which the mode ends.
    exits: Vec<Node>,
    /// The nodes that can read on past the end of a word.
    open_ends: Vec<Node>,
    /// Whether the mode may end as soon as it has begun.
    may_be_empty: bool,
    /// Whether it reads dictionary entries, for which the filter lets any letters through.
    reads_entries: bool,
}

/// A test on one letter.
#[derive(Clone, Copy)]
enum Letter {
    /// This letter or its capital.
    Loose(char),
    Exact(char),
    /// One that passes the terminal, such as `<MIN>`.
    Passing(Symbol),
    Any,
}

impl LetterNetwork {
    pub(super) fn new(program: &Program, grammar: &Grammar, alphabet: &Alphabet) -> Option<Self> {
        if program.zones.is_empty() || grammar.outputs().any(|output| output.weight.is_some()) {
            return None;
        }
        let is_silent = silent_rules(program, grammar.rules.len());
        let mut network = Self { nodes: vec![None; program.state_count()], ..Self::default() };
        let mut pending = Vec::new();
        let starts =
            Vec::from_iter(program.zones.iter().map(|&state| network.node(state, &mut pending)));
        while let Some((state, source)) = pending.pop() {
            let mut free_targets = Vec::new();
            if program.is_final(state) {
                free_targets.extend(program.returns(state));
            }
            for arc in program.moves(state) {
                match arc.kind {
                    MoveKind::Context { .. } => return None,
                    MoveKind::Mark(Mark::ZoneEnd) => network.exits.push(source),
                    MoveKind::Gap(Gap::Space | Gap::LineEnd) => network.open_ends.push(source),
                    // Passing over such a rule keeps its callers apart.
                    MoveKind::Call(callee) if !is_silent[program.rule(callee)] => {
                        free_targets.push(callee)
                    }
                    _ => free_targets.push(arc.target),
                }
            }
            for read in program.reads(state) {
                let Input::Leaf(Terminal::Read(test, _)) = grammar.input(read.terminal) else {
                    free_targets.push(read.target);
                    continue;
                };
                let target = network.node(read.target, &mut pending);
                network.add_read([source, target], read, test, alphabet);
            }
            for target in free_targets {
                let target = network.node(target, &mut pending);
                network.free_sources[target as usize].push(source);
            }
        }
        let before_exit = network.closure(network.exits.clone());
        network.may_be_empty = starts.iter().any(|&start| before_exit[start as usize]);
        Some(network)
    }

    /// The node of `state`. A new one is added to `pending`.
    fn node(&mut self, state: State, pending: &mut Vec<(State, Node)>) -> Node {
        self.nodes[state as usize].unwrap_or_else(|| {
            let node = self.add_node();
            self.nodes[state as usize] = Some(node);
            pending.push((state, node));
            node
        })
    }

    fn add_node(&mut self) -> Node {
        self.free_sources.push(Vec::new());
        self.reading_sources.push(Vec::new());
        self.free_sources.len() as Node - 1
    }

    fn add_read(
        &mut self,
        [source, target]: [Node; 2],
        read: &Read,
        test: &Test,
        alphabet: &Alphabet,
    ) {
        let first_new = self.free_sources.len() as Node;
        self.reads_entries |= reads_entry(read, test);
        let letters = match test {
            Test::Literal(text) => text.chars().map(Letter::Loose).collect(),
            Test::Exact(text) => text.chars().map(Letter::Exact).collect(),
            _ if reads_entry(read, test) || *test == Test::Number => vec![Letter::Any],
            _ => vec![Letter::Passing(read.terminal)],
        };
        let mut last = source;
        for letter in letters {
            let next = self.add_node();
            self.reading_sources[next as usize].push((letter, last));
            if let Letter::Any = letter {
                self.reading_sources[next as usize].push((letter, next));
                self.open_ends.push(next);
            }
            last = next;
        }
        self.free_sources[target as usize].push(last);
        if !reads_only_letters(test, alphabet) {
            self.open_ends.extend([source].into_iter().chain(first_new..last));
        }
    }

    /// `pending`, and the nodes that lead to them without reading.
    fn closure(&self, mut pending: Vec<Node>) -> BitVec {
        let mut set: BitVec = BitVec::repeat(false, self.free_sources.len());
        while let Some(node) = pending.pop() {
            let was_there = set.replace(node as usize, true);
            if !was_there {
                pending.extend(&self.free_sources[node as usize]);
            }
        }
        set
    }
}

/// For each rule, whether it only writes and tests. It is the greatest fixed point.
fn silent_rules(program: &Program, rule_count: usize) -> Vec<bool> {
    let mut is_silent = vec![true; rule_count];
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for state in (0..program.state_count() as State).rev() {
            let is_quiet = |arc: &Move| match arc.kind {
                MoveKind::Empty | MoveKind::Gap(Gap::BeforeToken | Gap::NoSpace) => true,
                MoveKind::Mark(mark) => mark.is_capture(),
                MoveKind::Call(callee) => is_silent[program.rule(callee)],
                MoveKind::Gap(_) | MoveKind::Context { .. } => false,
            };
            if !(program.reads(state).is_empty() && program.moves(state).iter().all(is_quiet)) {
                has_changed |= std::mem::replace(&mut is_silent[program.rule(state)], false);
            }
        }
    }
    is_silent
}

/// One thread's DFA over a [`LetterNetwork`].
#[derive(Default)]
pub(super) struct LetterFilter {
    sets: IndexSet<BitVec, FxBuildHasher>,
    /// `None` for a character that is no plain letter.
    steps: FxHashMap<(NodeSet, char), Option<NodeSet>>,
    bytes: usize,
}

impl LetterFilter {
    /// Whether morphological mode may begin at `word`. `None` if only the dictionaries can tell, or if the
    /// filter has no opinion.
    pub(super) fn may_begin(&mut self, matcher: &Matcher, word: &str) -> Option<bool> {
        let network = matcher.letters.as_ref().filter(|network| !network.may_be_empty)?;
        let set = self.read_backwards(matcher, word, |_, _| {})?;
        let is_alive =
            matcher.program.zones.iter().any(|&start| self.is_alive(network, set, start));
        (!is_alive || !network.reads_entries).then_some(is_alive)
    }

    /// Gives `visit` each offset of `word` with its set, from the end, and returns the set at its start.
    /// `None` if the word has more than plain letters, or the grammar has no filter.
    #[inline]
    pub(super) fn read_backwards(
        &mut self,
        matcher: &Matcher,
        word: &str,
        mut visit: impl FnMut(usize, NodeSet),
    ) -> Option<NodeSet> {
        let network = matcher.letters.as_ref()?;
        if self.sets.is_empty() || self.bytes > MAX_BYTES {
            *self = Self::default();
            self.sets.insert(network.closure([&*network.exits, &network.open_ends].concat()));
        }
        let mut set = 0;
        visit(word.len(), set);
        for (offset, c) in word.char_indices().rev() {
            set = match self.steps.get(&(set, c)) {
                Some(&known) => known,
                None => self.add_step(matcher, network, set, c),
            }?;
            visit(offset, set);
        }
        Some(set)
    }

    /// Whether a path in `state` may read the rest of a word whose set is `set`.
    #[inline]
    pub(super) fn is_alive(&self, network: &LetterNetwork, set: NodeSet, state: State) -> bool {
        network.nodes[state as usize].is_none_or(|node| self.sets[set as usize][node as usize])
    }

    #[cold]
    fn add_step(
        &mut self,
        matcher: &Matcher,
        network: &LetterNetwork,
        after: NodeSet,
        c: char,
    ) -> Option<NodeSet> {
        let alphabet = matcher.lexicon.alphabet();
        let passes = |letter: Letter| match letter {
            Letter::Loose(wanted) => alphabet.readings(c).any(|reading| reading == wanted),
            Letter::Exact(wanted) => c == wanted,
            Letter::Passing(terminal) => matches!(
                matcher.grammar.input(terminal),
                Input::Leaf(Terminal::Read(test, _))
                    if characters(test, c.encode_utf8(&mut [0; 4]), alphabet).is_some()
            ),
            Letter::Any => true,
        };
        let is_plain_letter = alphabet.is_letter(c) && !is_combining_mark(c);
        let before = (is_plain_letter && self.bytes <= 2 * MAX_BYTES).then(|| {
            let arcs = self.sets[after as usize]
                .iter_ones()
                .flat_map(|node| &network.reading_sources[node]);
            let sources = arcs.filter(|&&(letter, _)| passes(letter)).map(|&(_, source)| source);
            let set = network.closure(sources.collect());
            self.bytes += 64 + set.len() / 8;
            self.sets.insert_full(set).0 as NodeSet
        });
        self.steps.insert((after, c), before);
        before
    }
}
