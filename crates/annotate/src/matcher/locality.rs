//! Telling whether a grammar keeps to one token, so that it can be run once for each distinct word.
//!
//! This is an abstract interpretation. Each path is followed with its [`Phase`] in the place of a text,
//! and a rule is summed up as the phases in which it can end, for each in which it begins.
//!
//! # Guarantee
//!
//! It errs only towards "no". It gives that answer for a recursive grammar without looking further.

use osnova_grammar::Input;
use osnova_grammar::local::{Gap, Grammar, Mark, Terminal, Test};
use osnova_text::Alphabet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::letters::reads_only_letters;
use super::program::{MoveKind, Program, Read, ReadKind, State};

/// Rules that nest deeper are taken to be recursive.
const MAX_DEPTH: usize = 32;

/// Where a path stands, as seen from its first token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    Before,
    /// In morphological mode.
    Inside,
    After,
}

/// How a rule or a context is entered.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Entrance {
    state: State,
    phase: Phase,
    /// Whether it only looks ahead. Then it may also look at a multi-word entry, since the match stays
    /// one token.
    in_context: bool,
}

struct Analysis<'a> {
    program: &'a Program,
    grammar: &'a Grammar,
    alphabet: &'a Alphabet,
    summaries: FxHashMap<Entrance, Vec<Phase>>,
}

/// Whether every match of `grammar` is one token, and no path looks at what lies around it.
pub(super) fn keeps_to_one_token(
    program: &Program,
    grammar: &Grammar,
    alphabet: &Alphabet,
) -> bool {
    let mut analysis = Analysis { program, grammar, alphabet, summaries: FxHashMap::default() };
    let start = Entrance { state: program.start, phase: Phase::Before, in_context: false };
    analysis.endings(start, 0).is_some()
}

impl Analysis<'_> {
    /// The phases in which the rule can end; `None` if some path may leave the token.
    fn endings(&mut self, entrance: Entrance, depth: usize) -> Option<Vec<Phase>> {
        if let Some(known) = self.summaries.get(&entrance) {
            return Some(known.clone());
        }
        if depth > MAX_DEPTH {
            return None;
        }
        let program = self.program;
        let mut endings = Vec::new();
        let mut pending = vec![(entrance.state, entrance.phase)];
        let mut seen = FxHashSet::default();
        while let Some((state, phase)) = pending.pop() {
            let is_new = seen.insert((state, phase));
            if !is_new {
                continue;
            }
            if program.is_final(state) && !endings.contains(&phase) {
                endings.push(phase);
            }
            for read in program.reads(state) {
                pending.push((read.target, self.after_read(read, phase, entrance.in_context)?));
            }
            for arc in program.moves(state) {
                match arc.kind {
                    MoveKind::Call(state) => {
                        let after =
                            self.endings(Entrance { state, phase, ..entrance }, depth + 1)?;
                        pending.extend(after.into_iter().map(|phase| (arc.target, phase)));
                    }
                    MoveKind::Context { exits, .. } => {
                        self.endings(
                            Entrance { state: arc.target, phase, in_context: true },
                            depth + 1,
                        )?;
                        pending.extend(program.exits(exits).iter().map(|&exit| (exit, phase)));
                    }
                    MoveKind::Mark(Mark::ContextEnd) => {}
                    MoveKind::Mark(Mark::ZoneEnd) => pending.push((arc.target, Phase::After)),
                    MoveKind::Mark(Mark::Cut) => return None,
                    MoveKind::Gap(Gap::NoSpace) if phase != Phase::Inside => return None,
                    MoveKind::Gap(Gap::NoSpace | Gap::BeforeToken)
                    | MoveKind::Empty
                    | MoveKind::Mark(_) => pending.push((arc.target, phase)),
                    MoveKind::Gap(_) => return None,
                }
            }
        }
        self.summaries.insert(entrance, endings.clone());
        Some(endings)
    }

    fn after_read(&self, read: &Read, phase: Phase, in_context: bool) -> Option<Phase> {
        let Input::Leaf(Terminal::Read(test, _)) = self.grammar.input(read.terminal) else {
            return (phase != Phase::After).then_some(Phase::Inside);
        };
        let may_be_several = read.kind == ReadKind::Entry || matches!(test, Test::NotMask(_));
        match phase {
            Phase::Inside => reads_only_letters(test, self.alphabet).then_some(phase),
            Phase::Before if read.kind == ReadKind::Number => None,
            Phase::Before => (in_context || !may_be_several).then_some(Phase::After),
            Phase::After => None,
        }
    }
}
