//! Two ways in which Unitex's Fst2Txt differs from its Locate: where else than at a token a match may
//! begin, and which of two equally long matches is taken.
//!
//! Fst2Txt reads characters, so a match may begin at a line end, or with a quoted word at the end of a
//! longer one. And it backtracks, so of equal matches it takes the first that it finds.

use osnova_fsm::{Label, Symbol};
use osnova_grammar::Input;
use osnova_grammar::local::{Gap, Grammar, Terminal, Test};
use osnova_text::ordered::recurse;
use osnova_text::{Alphabet, partition_point_near};
use rustc_hash::FxHashSet;

use super::classes::ClassInfo;
use super::context::Context;
use super::limit::{MAX_CALL_DEPTH, MAX_STEPS};
use super::program::{Move, MoveKind, Program, Read, State};
use super::search::Search;
use super::{Configuration, Matcher, Runner};
use crate::stream::Piece;

/// What a path may read first, other than a whole token.
#[derive(Default)]
pub(super) struct Openings {
    line_end: bool,
    /// Words in quotes, which also match the end of a longer word.
    suffixes: FxHashSet<String>,
    /// The last byte of each, which tells most words apart from them all.
    last_bytes: Vec<u8>,
    longest: usize,
}

impl Openings {
    pub(super) fn new(program: &Program, grammar: &Grammar, alphabet: &Alphabet) -> Self {
        let mut openings = Self::default();
        let mut pending = vec![program.start];
        let mut seen = FxHashSet::default();
        while let Some(state) = pending.pop() {
            let is_new = seen.insert(state);
            if !is_new {
                continue;
            }
            pending.extend(program.returns(state).iter().filter(|_| program.is_final(state)));
            let quoted = program.reads(state).iter().filter_map(|read| exact(grammar, read));
            let words = quoted.filter(|text| text.starts_with(|c| alphabet.is_letter(c)));
            openings.suffixes.extend(words.map(str::to_owned));
            for arc in program.moves(state) {
                match arc.kind {
                    MoveKind::Gap(Gap::LineEnd) => openings.line_end = true,
                    MoveKind::Gap(Gap::Space) => {}
                    MoveKind::Call(callee) => pending.push(callee),
                    MoveKind::Context { exits, .. } => pending.extend(program.exits(exits)),
                    _ => pending.push(arc.target),
                }
            }
        }
        openings.last_bytes =
            openings.suffixes.iter().filter_map(|word| word.bytes().last()).collect();
        openings.last_bytes.sort_unstable();
        openings.last_bytes.dedup();
        openings.longest = openings.suffixes.iter().map(String::len).max().unwrap_or(0);
        openings
    }

    /// Whether a match may begin inside `word`, which is in the script of the dictionaries.
    pub(super) fn may_lie_inside(&self, word: &str) -> bool {
        word.bytes().last().is_some_and(|last| self.last_bytes.contains(&last))
            && self.ends_of(word).any(|end| self.suffixes.contains(end))
    }

    /// The proper ends of `word` that are no longer, in characters, than some suffix may be.
    fn ends_of<'w>(&self, word: &'w str) -> impl Iterator<Item = &'w str> {
        let offsets = word.char_indices().rev().take(self.longest).map(|(offset, _)| offset);
        offsets.filter(|&offset| offset > 0).map(|offset| &word[offset..])
    }
}

/// The word in quotes that `read` stands for, if it is one.
pub(super) fn exact<'a>(grammar: &'a Grammar, read: &Read) -> Option<&'a str> {
    match grammar.input(read.terminal) {
        Input::Leaf(Terminal::Read(Test::Exact(text), _)) => Some(text),
        _ => None,
    }
}

impl Runner<'_> {
    /// The places other than the starts of tokens at which a match may begin, in order.
    pub(crate) fn odd_starts(&self, piece: &Piece) -> Vec<Configuration> {
        let Context { matcher: Matcher { openings, lexicon, .. }, scan, classes, .. } =
            self.context(piece);
        let mut starts = Vec::new();
        if openings.line_end {
            let mut token = 0;
            for line_end in memchr::memchr2_iter(b'\n', b'\r', piece.text.as_bytes()) {
                token = partition_point_near(&scan.tokens, token, |token| {
                    token.span().start < line_end
                });
                let gap_start = token.checked_sub(1).map_or(0, |last| scan.tokens[last].end);
                // A line end may also lie inside a tag.
                if gap_start as usize <= line_end {
                    starts.push(Configuration::new(gap_start, token));
                }
            }
        }
        if !openings.suffixes.is_empty() {
            let has_opening = classes.flags(ClassInfo::has_opening_inside);
            for token in
                (0..scan.tokens.len()).filter(|&token| has_opening[scan.class(token) as usize])
            {
                let span = scan.tokens[token].span();
                for end in openings.ends_of(&piece.text[span.clone()]) {
                    if openings.suffixes.contains(&*lexicon.in_own_script(end)) {
                        starts.push(Configuration::new((span.end - end.len()) as u32, token));
                    }
                }
            }
            starts.sort_unstable();
        }
        starts.dedup();
        starts
    }
}

enum Arc {
    Read(Read),
    Move(Move),
}

/// A search that stops at the first path to `end`.
struct Backtracker<'s, 'c, 'a> {
    search: &'s mut Search,
    context: &'s Context<'c, 'a>,
    end: usize,
    /// The paths that have been tried. None has led to the end, or the search would be over.
    tried: FxHashSet<(State, Configuration, Vec<State>)>,
}

impl Search {
    /// The path from `start` to `end` that Fst2Txt finds first. It tries calls, then all but plain words
    /// from the last that the grammar names to the first, and then the words.
    pub(super) fn first_found(
        &mut self,
        context: &Context<'_, '_>,
        start: Configuration,
        end: usize,
    ) -> Option<Configuration> {
        let mut backtracker =
            Backtracker { search: self, context, end, tried: FxHashSet::default() };
        backtracker.from(context.matcher.program.start, start, &[], 0)
    }
}

impl Backtracker<'_, '_, '_> {
    /// The first way from `state` to the end. `returns` is the call stack.
    fn from(
        &mut self,
        state: State,
        at: Configuration,
        returns: &[State],
        depth: usize,
    ) -> Option<Configuration> {
        if depth > MAX_CALL_DEPTH || self.tried.len() > MAX_STEPS / 10 {
            return None;
        }
        let is_new = self.tried.insert((state, at, returns.to_vec()));
        is_new.then(|| recurse(depth, || self.try_arcs(state, at, returns, depth)))?
    }

    fn try_arcs(
        &mut self,
        state: State,
        at: Configuration,
        returns: &[State],
        depth: usize,
    ) -> Option<Configuration> {
        let Matcher { program, grammar, .. } = self.context.matcher;
        let ended = match returns.split_last() {
            _ if !program.is_final(state) => None,
            Some((&back, earlier)) => self.from(back, at, earlier, depth + 1),
            None => self
                .search
                .endings
                .iter()
                .find(|ending| {
                    (ending.end(), ending.trail) == (self.end, at.trail) && at.end() == self.end
                })
                .copied(),
        };
        if ended.is_some() {
            return ended;
        }
        let place = |input: Symbol, output| grammar.first_use(Label::new(input, output)) as isize;
        let scan = self.context.scan;
        let token = at.token as usize;
        let mut arcs = Vec::new();
        let mut add = |read: &Read| {
            let is_word = matches!(
                grammar.input(read.terminal),
                Input::Leaf(Terminal::Read(Test::Literal(_), _))
            );
            let place = place(read.terminal, read.output);
            arcs.push((if is_word { (2, place) } else { (1, -place) }, Arc::Read(*read)));
        };
        if token < scan.tokens.len()
            && scan.compounds(token).is_empty()
            && at.offset <= scan.tokens[token].start
        {
            self.context
                .classes
                .info(scan.class(token))
                .for_each_passed(program.reads(state), &mut add);
        } else {
            program.reads(state).iter().for_each(&mut add);
        }
        arcs.extend(program.moves(state).iter().map(|arc| match arc.kind {
            MoveKind::Call(callee) => ((0, callee as isize), Arc::Move(*arc)),
            _ => ((1, -place(arc.input, arc.output)), Arc::Move(*arc)),
        }));
        arcs.sort_by_key(|(order, _)| *order);
        arcs.into_iter().find_map(|(_, arc)| {
            match arc {
                Arc::Move(Move { kind: MoveKind::Call(callee), target, .. }) => {
                    return self.from(callee, at, &[returns, &[target]].concat(), depth + 1);
                }
                Arc::Move(arc) => self.search.follow(self.context, &arc, at, 0),
                Arc::Read(read) => self.search.read(self.context, &[read], at),
            }
            std::mem::take(&mut self.search.pending)
                .into_iter()
                .find_map(|(state, at)| self.from(state, at, returns, depth + 1))
        })
    }
}
