//! A grammar laid out for running: the states of all its rules in one table.
//!
//! The arcs of a state are of two kinds. A [`Read`] consumes text, and the class of a token decides it. A
//! [`Move`] consumes none by itself: it calls, tests, captures or writes.

use std::ops::Range;

use osnova_fsm::{Label, Symbol};
use osnova_grammar::Input;
use osnova_grammar::local::{Gap, Grammar, Mark, Part, Question, Subject, Terminal, Test};

/// A place in [`Program::states`].
pub(super) type State = u32;

pub(super) struct Program {
    pub(super) start: State,
    states: Vec<Row>,
    reads: Vec<Read>,
    moves: Vec<Move>,
    /// The first state of each rule.
    starts: Vec<State>,
    /// For each rule, the states that follow its calls.
    returns: Vec<Vec<State>>,
    /// For each context, the states that follow it.
    exits: Vec<Vec<State>>,
    /// The states that follow a `$<`.
    pub(super) zones: Vec<State>,
    /// Whether some output needs the entry that a mask has matched.
    pub(super) quotes_entries: bool,
    /// Whether some output does so without a variable.
    pub(super) quotes_last_mask: bool,
    /// Whether some output quotes the entry that has passed a test.
    pub(super) quotes_constraints: bool,
    /// Whether some output tests a variable.
    pub(super) has_conditions: bool,
    /// Whether it has a left context.
    pub(super) has_cut: bool,
}

struct Row {
    reads: Range<u32>,
    moves: Range<u32>,
    is_final: bool,
}

/// An arc that the class of a unit decides.
#[derive(Clone, Copy)]
pub(super) struct Read {
    pub(super) terminal: Symbol,
    pub(super) kind: ReadKind,
    pub(super) output: Symbol,
    pub(super) target: State,
}

/// What the class leaves to do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ReadKind {
    Plain,
    /// Remember the entry, for outputs to quote.
    Entry,
    /// Check that no multi-word entry covers the word.
    Unknown,
    /// Read the remaining digits.
    Number,
    /// Begin to read the token by characters.
    Zone,
}

/// An arc that reads no token itself.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) input: Symbol,
    pub(super) kind: MoveKind,
    pub(super) output: Symbol,
    pub(super) target: State,
}

#[derive(Clone, Copy)]
pub(super) enum MoveKind {
    Empty,
    Gap(Gap),
    Call(State),
    /// The target is its first state, and `exits` its number.
    Context {
        is_negative: bool,
        exits: u32,
    },
    Mark(Mark),
}

impl Program {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut starts = vec![0];
        starts.extend(grammar.rules.iter().scan(0, |end, rule| {
            *end += rule.transducer.state_count() as State;
            Some(*end)
        }));
        let parts = || grammar.outputs().flat_map(|output| &output.parts);
        let mut conditions = grammar.outputs().flat_map(|output| &output.conditions);
        let mut program = Self {
            start: starts[grammar.main],
            states: Vec::new(),
            reads: Vec::new(),
            moves: Vec::new(),
            starts,
            returns: vec![Vec::new(); grammar.rules.len()],
            exits: Vec::new(),
            zones: Vec::new(),
            quotes_entries: parts().any(|part| matches!(part, Part::Field(..)))
                || conditions.any(|test| {
                    matches!(test.question, Question::HasCode(_) | Question::Agrees(..))
                }),
            quotes_last_mask: parts().any(|part| matches!(part, Part::Field(Subject::LastMask, _))),
            quotes_constraints: parts()
                .any(|part| matches!(part, Part::Field(Subject::Constraint(_), _))),
            has_conditions: grammar.outputs().any(|output| !output.conditions.is_empty()),
            has_cut: grammar.has_mark(|mark| mark == Mark::Cut),
        };
        (0..grammar.rules.len()).for_each(|rule| program.add_rule(grammar, rule));
        program
    }

    fn add_rule(&mut self, grammar: &Grammar, index: usize) {
        let rule = &grammar.rules[index];
        let start = self.starts[index];
        for state in rule.transducer.states() {
            let first_read = self.reads.len() as u32;
            let first_move = self.moves.len() as u32;
            for arc in rule.transducer.arcs(state) {
                let Label { input: terminal, output, .. } = arc.label;
                let target = start + arc.target.0;
                let kind = match grammar.input(terminal) {
                    Input::Empty => MoveKind::Empty,
                    Input::Call(callee) => {
                        self.returns[*callee].push(target);
                        MoveKind::Call(self.starts[*callee])
                    }
                    Input::Leaf(Terminal::Gap(gap)) => MoveKind::Gap(*gap),
                    Input::Leaf(Terminal::Mark(Mark::Context { is_negative, .. })) => {
                        let exits = grammar.after_context(rule, arc.target);
                        self.exits.push(exits.iter().map(|exit| start + exit.0).collect());
                        MoveKind::Context {
                            is_negative: *is_negative,
                            exits: self.exits.len() as u32 - 1,
                        }
                    }
                    Input::Leaf(Terminal::Mark(Mark::Zone)) => {
                        self.zones.push(target);
                        self.reads.push(Read { terminal, kind: ReadKind::Zone, output, target });
                        continue;
                    }
                    Input::Leaf(Terminal::Mark(mark)) => MoveKind::Mark(*mark),
                    Input::Leaf(Terminal::Read(test, _)) => {
                        self.reads.push(Read {
                            terminal,
                            kind: ReadKind::of(test),
                            output,
                            target,
                        });
                        continue;
                    }
                };
                self.moves.push(Move { input: terminal, kind, output, target });
            }
            self.states.push(Row {
                reads: first_read..self.reads.len() as u32,
                moves: first_move..self.moves.len() as u32,
                is_final: rule.transducer.is_final(state),
            });
        }
    }

    pub(super) fn state_count(&self) -> usize {
        self.states.len()
    }

    #[inline]
    pub(super) fn is_final(&self, state: State) -> bool {
        self.states[state as usize].is_final
    }

    /// The arcs of `state` that read, sorted by terminal.
    #[inline]
    pub(super) fn reads(&self, state: State) -> &[Read] {
        let Range { start, end } = self.states[state as usize].reads;
        &self.reads[start as usize..end as usize]
    }

    #[inline]
    pub(super) fn moves(&self, state: State) -> &[Move] {
        let Range { start, end } = self.states[state as usize].moves;
        &self.moves[start as usize..end as usize]
    }

    pub(super) fn exits(&self, context: u32) -> &[State] {
        &self.exits[context as usize]
    }

    /// The index of the rule that `state` belongs to.
    pub(super) fn rule(&self, state: State) -> usize {
        self.starts.partition_point(|&start| start <= state) - 1
    }

    /// Every state at which a path may go on when the rule of `state` ends.
    pub(super) fn returns(&self, state: State) -> &[State] {
        &self.returns[self.rule(state)]
    }
}

impl ReadKind {
    fn of(test: &Test) -> Self {
        match test {
            Test::Mask(_)
            | Test::Entry
            | Test::SimpleEntry
            | Test::CompoundEntry
            | Test::TagEntry => Self::Entry,
            Test::Unknown => Self::Unknown,
            Test::Number => Self::Number,
            _ => Self::Plain,
        }
    }
}
