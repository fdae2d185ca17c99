//! Generation: the paths of a grammar as lines of text, those with the fewest items first.
//!
//! [`ShortestFirst`] enumerates the strings of symbols. This module numbers the states of all rules
//! in one table for it, steps over contexts, and spells each string with the spaces that a text
//! would have. Two strings may be spelt alike, so lines are also told apart by a 128-bit hash.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use indexmap::IndexSet;
use osnova_fsm::{Label, StateId, Transducer};
use osnova_text::Diagnostics;
use rustc_hash::FxHashSet;

use super::shortest::{ShortestFirst, State, Step};
use super::written::{self, Written, WrittenNetwork};
use super::{Notation, spelling};
use crate::{Atom, Definitions, Input};

/// The most items of a path that is listed.
const MAX_ITEMS: usize = 100_000;
/// How many repeated lines are passed over before giving up. Paths may differ and print alike, even
/// without end.
const SPARE_REPEATS: usize = 5000;
/// How many more repeated lines are passed over for each line that was new.
const REPEATS_PER_LINE: usize = 20;

/// What becomes of a path's outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outputs {
    /// Outputs are left out.
    Ignore,
    /// Outputs stand in the text.
    Merge,
    /// Outputs stand alone, without the text.
    Replace,
}

/// What an arc adds to the text of a line.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Piece {
    /// Reads nothing, so its output goes before a space.
    Nothing,
    /// A word or a mask. It is empty on the arc that carries the output of a group.
    Word(String),
    Space,
    NoSpace,
    /// Whether morphological mode begins or ends.
    Zone(bool),
}

/// The distinct lines of a grammar's paths, those with the fewest items first.
pub struct Paths {
    search: ShortestFirst,
    /// What each symbol of the search reads and writes.
    symbols: IndexSet<(Piece, String)>,
    /// Digests of the lines so far, which take far less room than they do.
    seen: FxHashSet<u128>,
    repeats: usize,
}

impl Paths {
    /// Prepares the search, which goes only as far as lines are asked for.
    pub fn new(definitions: &Definitions, outputs: Outputs, diagnostics: &mut Diagnostics) -> Self {
        let network = written::compile(definitions, diagnostics);
        let mut starts = vec![0];
        for rule in &network.rules {
            starts.push(starts[starts.len() - 1] + rule.transducer.state_count());
        }
        let mut states = Vec::new();
        let mut symbols = IndexSet::new();
        for (rule, &first) in network.rules.iter().zip(&starts) {
            for state in rule.transducer.states() {
                let mut steps = Vec::new();
                for arc in rule.transducer.arcs(state) {
                    let step = match network.input(arc.label.input) {
                        Input::Leaf(Written::Context(..)) => {
                            let exits = after_context(&network, &rule.transducer, arc.target);
                            steps.extend(
                                exits.iter().map(|exit| (Step::Silent, first + exit.index())),
                            );
                            continue;
                        }
                        Input::Call(callee) => Step::Call(starts[*callee]),
                        input if mark(input) == Some("$*") => Step::Cut,
                        _ => match symbol(&network, arc.label, outputs) {
                            Some(symbol) => Step::Symbol(symbols.insert_full(symbol).0),
                            None => Step::Silent,
                        },
                    };
                    steps.push((step, first + arc.target.index()));
                }
                states.push(State { steps, is_final: rule.transducer.is_final(state) });
            }
        }
        let search = ShortestFirst::new(states, starts[network.main]);
        Self { search, symbols, seen: FxHashSet::default(), repeats: 0 }
    }

    /// After the last line: whether paths were left, being too long or repeating earlier lines.
    pub fn gave_up(&self) -> bool {
        self.search.next_length().is_some()
    }

    /// Spells a string of symbols.
    fn line(&self, symbols: &[usize]) -> String {
        let pieces: Vec<_> = symbols.iter().map(|&symbol| &self.symbols[symbol]).collect();
        let is_entry = is_dictionary_entry(&pieces);
        let mut line = String::new();
        let mut pending_output = String::new();
        let mut takes_space = false;
        let mut is_in_zone = false;
        for (piece, output) in pieces {
            pending_output.push_str(output);
            match piece {
                // It waits for the word, to go after its space.
                Piece::Word(word) if word.is_empty() => continue,
                Piece::Word(word) => {
                    if takes_space && !clings_left(word) {
                        line.push(' ');
                    }
                    line.push_str(&std::mem::take(&mut pending_output));
                    line.push_str(&spelling::escaped(word, |c| is_entry && r"\,=".contains(c)));
                    takes_space = !is_in_zone && !clings_right(word);
                }
                Piece::Space => {
                    line.push_str(&(std::mem::take(&mut pending_output) + " "));
                    takes_space = false;
                }
                Piece::NoSpace => takes_space = false,
                Piece::Zone(begins) => {
                    is_in_zone = *begins;
                    takes_space |= !begins;
                }
                Piece::Nothing => {}
            }
            line.push_str(&std::mem::take(&mut pending_output));
        }
        line + &pending_output
    }
}

impl Iterator for Paths {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        while self.search.next_length()? <= MAX_ITEMS
            && self.repeats <= SPARE_REPEATS + REPEATS_PER_LINE * self.seen.len()
        {
            let symbols = self.search.next()?;
            let line = self.line(&symbols);
            let is_new = !line.is_empty() && self.seen.insert(digest(&line));
            if is_new {
                return Some(line);
            }
            self.repeats += 1;
        }
        None
    }
}

fn digest(line: &str) -> u128 {
    let half = |salt: u8| {
        let mut hasher = DefaultHasher::new();
        (salt, line).hash(&mut hasher);
        u128::from(hasher.finish())
    };
    half(0) << 64 | half(1)
}

fn clings_left(word: &str) -> bool {
    matches!(word, "," | "." | ")") || word.starts_with(' ') || joins(word)
}

fn clings_right(word: &str) -> bool {
    word == "(" || word.ends_with(' ') || joins(word)
}

fn joins(word: &str) -> bool {
    matches!(word, "-" | "'" | "’")
}

/// Whether all the text comes first, and then an output of the form `,lemma.CODES`.
fn is_dictionary_entry(pieces: &[&(Piece, String)]) -> bool {
    let first_output = pieces.iter().position(|(_, output)| !output.is_empty());
    let tail = &pieces[first_output.unwrap_or(pieces.len())..];
    let outputs: String = tail.iter().map(|(_, output)| output.as_str()).collect();
    let has_text = tail.iter().any(|(piece, _)| matches!(piece, Piece::Word(_)));
    !has_text && outputs.starts_with(',') && outputs.contains('.')
}

/// What an arc adds to a line, if anything.
fn symbol(network: &WrittenNetwork, label: Label, outputs: Outputs) -> Option<(Piece, String)> {
    let output = network.output(label.output).filter(|_| outputs != Outputs::Ignore);
    let output = output.map(|output| written::printed(output)).unwrap_or_default();
    let piece = match network.input(label.input) {
        _ if outputs == Outputs::Replace => Piece::Nothing,
        Input::Leaf(Written::BeforeGroup) if !output.is_empty() => Piece::Word(String::new()),
        Input::Leaf(Written::Atom(atom)) => match atom {
            Atom::Quoted(text) if text == " " => Piece::Space,
            Atom::Text(text) | Atom::Quoted(text) => Piece::Word(text.clone()),
            Atom::NoSpace => Piece::NoSpace,
            Atom::Mark(mark) if mark == "$<" || mark == "$>" => Piece::Zone(mark == "$<"),
            Atom::Mark(_) => Piece::Nothing,
            Atom::Angle(name, Some(_)) if name == "TOKEN" => {
                Piece::Word(spelling::atom(atom, Notation::Graph).replacen("<TOKEN>", "", 1))
            }
            _ => Piece::Word(spelling::atom(atom, Notation::Graph)),
        },
        _ => Piece::Nothing,
    };
    (piece != Piece::Nothing || !output.is_empty()).then_some((piece, output))
}

fn mark(input: &Input<Written>) -> Option<&str> {
    if let Input::Leaf(Written::Atom(Atom::Mark(mark))) = input { Some(mark) } else { None }
}

/// Where a path goes on after the context whose first state is `inside`.
fn after_context(
    network: &WrittenNetwork,
    rule: &Transducer,
    inside: StateId,
) -> BTreeSet<StateId> {
    let mut seen = FxHashSet::default();
    let mut pending = vec![(inside, 0usize)];
    let mut exits = BTreeSet::new();
    while let Some((state, depth)) = pending.pop() {
        if !seen.insert(state) {
            continue;
        }
        for arc in rule.arcs(state) {
            match network.input(arc.label.input) {
                Input::Leaf(Written::Context(..)) => pending.push((arc.target, depth + 1)),
                input if mark(input) != Some("$]") => pending.push((arc.target, depth)),
                _ if depth == 0 => _ = exits.insert(arc.target),
                _ => pending.push((arc.target, depth - 1)),
            }
        }
    }
    exits
}
