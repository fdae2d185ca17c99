//! The full matcher: a depth-first search of the recursive transition network, from one place.
//!
//! A path is a state with a [`Configuration`]. Within a rule, paths wait on a stack. A call runs its rule
//! to the end, and the caller goes on from each configuration in which that rule can end.
//!
//! # Guarantee
//!
//! It finds every path to the end of the main rule, unless it reports a [`Limit`].
//!
//! # Cost
//!
//! Paths that meet in one state with one configuration are followed once, and a call is run once for each
//! configuration, as in memoised top-down parsing (Norvig 1991). So the work is polynomial in the length
//! of the match, and only ambiguity in the outputs themselves can multiply it.

use std::ops::Range;

use osnova_fsm::Symbol;
use osnova_grammar::local::{Mark, Output, Question};
use osnova_lexicon::Entry;
use osnova_text::ordered::recurse;
use rustc_hash::{FxHashMap, FxHashSet};

use super::configuration::{Configuration, ReadMode};
use super::context::Context;
use super::limit::{KEPT_CAPACITY, Limit, MAX_CALL_DEPTH, MAX_STEPS, MIN_STEPS};
use super::prediction::{FEW_MOVES, Prediction};
use super::program::{Move, MoveKind, State};
use super::replay::Replay;
use super::trail::{Binding, Event, Trails};
use super::word_ahead::WordAhead;
use crate::stream::MAX_LEFT_CONTEXT_BYTES;

/// Most searches are over sooner than it would pay to remember their steps.
const UNRECORDED_STEPS: usize = 96;

/// The scratch space of searches.
#[derive(Default)]
pub(super) struct Search {
    /// The offset at which the search began.
    pub(super) start: u32,
    pub(super) examined: Examined,
    pub(super) limit: Option<Limit>,
    steps: usize,
    allowed_steps: usize,
    /// The paths still to follow. Each open call owns the top part of this stack, and of the next two.
    pub(super) pending: Vec<(State, Configuration)>,
    /// The paths that have reached the end of their rule.
    pub(super) endings: Vec<Configuration>,
    /// The predicted moves still to follow.
    predicted: Vec<u32>,
    /// How many calls have begun, which numbers them.
    frames: u32,
    /// The paths that have been followed, each with the number of its call.
    seen: FxHashSet<(u32, State, Configuration)>,
    /// What each call gave, as a range of `returned`.
    calls: FxHashMap<(State, Configuration), Range<usize>>,
    returned: Vec<Configuration>,
    pub(super) trails: Trails,
    prediction: Prediction,
    pub(super) word_ahead: WordAhead,
    /// The last run of digits that was measured in this piece, since a number may begin at each of them.
    pub(super) digits: Range<usize>,
}

/// What a search has looked at, and so on what its result rests. The caches of results need to know.
#[derive(Default)]
pub(super) struct Examined {
    /// The last token that has been looked at.
    pub(super) furthest: u32,
    /// Whether it has asked about more than the letters of its first token.
    pub(super) leaves_word: bool,
    /// Whether a filter has looked at the digits of a number, which classes do not tell.
    pub(super) reads_digits: bool,
}

impl Examined {
    #[inline]
    pub(super) fn reach(&mut self, token: u32) {
        self.furthest = self.furthest.max(token);
    }
}

impl Search {
    /// Forgets what holds only for the piece before.
    pub(super) fn begin_piece(&mut self) {
        self.allowed_steps = MAX_STEPS;
        self.digits = 0..0;
        self.word_ahead.forget();
    }

    /// Forgets all matches.
    pub(super) fn clear(&mut self) {
        self.endings.clear();
        self.trails.clear();
    }

    /// Adds the matches that begin at `at` to [`Self::endings`], which stay sorted and distinct.
    pub(super) fn run(&mut self, context: &Context<'_, '_>, at: Configuration) -> Option<Limit> {
        self.begin(at);
        let base = self.endings.len();
        self.run_rule(context, context.matcher.program.start, at, 0);
        self.keep_heaviest(base);

        // A match must read something, and must have left morphological mode.
        self.endings.retain(|end| end.offset > at.offset && end.mode != ReadMode::Characters);
        for end in &mut self.endings {
            // A match that stops inside a contraction ("can" of "cannot") covers the whole token.
            if let ReadMode::Contraction(_) = end.mode {
                end.token = context.scan.tokens_before(end.end()) as u32;
            }
            // The mode no longer matters, and would keep equal matches apart in `dedup`.
            end.mode = ReadMode::Tokens;
        }
        self.endings.sort_unstable();
        self.endings.dedup();

        if let Some(limit) = self.limit {
            self.cut_losses(limit, context.piece.own.contains(&at.end()));
        }
        self.limit
    }

    /// Makes what follows a search that has met `limit` cheaper, since the result is incomplete anyway.
    #[cold]
    fn cut_losses(&mut self, limit: Limit, is_reported: bool) {
        if limit == Limit::Steps {
            // Ranking them all would cost the square of their number.
            self.endings.dedup_by_key(|ending| ending.offset);
        }
        if is_reported && limit != Limit::LongWord {
            self.allowed_steps = (self.allowed_steps / 2).max(MIN_STEPS);
        }
    }

    fn begin(&mut self, at: Configuration) {
        if self.seen.capacity().max(self.calls.capacity()) > KEPT_CAPACITY {
            self.seen = FxHashSet::default();
            self.calls = FxHashMap::default();
        }
        self.seen.clear();
        self.calls.clear();
        self.returned.clear();
        self.start = at.offset;
        self.examined = Examined { furthest: at.token, ..Examined::default() };
        self.limit = None;
        self.steps = 0;
        self.frames = 0;
    }

    /// Follows the rule that starts at `state`, and leaves where it can end on `endings`.
    #[inline]
    fn run_rule(
        &mut self,
        context: &Context<'_, '_>,
        state: State,
        at: Configuration,
        depth: usize,
    ) {
        if depth > MAX_CALL_DEPTH {
            self.limit = Some(Limit::Depth);
        } else {
            recurse(depth, || self.follow_paths(context, state, at, depth));
        }
    }

    fn follow_paths(
        &mut self,
        context: &Context<'_, '_>,
        state: State,
        at: Configuration,
        depth: usize,
    ) {
        let program = &context.matcher.program;
        let frame = self.frames;
        self.frames += 1;
        let base = self.pending.len();
        self.pending.push((state, at));
        while self.pending.len() > base
            && let Some((state, at)) = self.pending.pop()
        {
            if self.is_hopeless(context, state, at) {
                continue;
            }
            self.steps += 1;
            if self.steps > UNRECORDED_STEPS {
                let is_new = self.record_step(frame, state, at);
                if !is_new {
                    continue;
                }
            }
            if program.is_final(state) {
                self.endings.push(at);
            }
            self.read(context, program.reads(state), at);
            let moves = program.moves(state);
            if moves.len() > FEW_MOVES && context.is_before_plain_token(at) {
                self.follow_predicted(context, state, at, depth);
            } else {
                moves.iter().for_each(|arc| self.follow(context, arc, at, depth));
            }
        }
    }

    /// Tells whether the path is to be followed: it is new, and steps are left.
    fn record_step(&mut self, frame: u32, state: State, at: Configuration) -> bool {
        if self.steps > self.allowed_steps {
            self.limit = Some(Limit::Steps);
            return false;
        }
        self.seen.insert((frame, state, at))
    }

    #[inline(never)]
    fn follow_predicted(
        &mut self,
        context: &Context<'_, '_>,
        state: State,
        at: Configuration,
        depth: usize,
    ) {
        let base = self.predicted.len();
        let last =
            self.prediction.append(context, state, at.token as usize, &mut self.predicted) as u32;
        self.examined.reach(last);
        self.examined.leaves_word |= at.offset > self.start || last > at.token;
        let moves = context.matcher.program.moves(state);
        for place in base..self.predicted.len() {
            self.follow(context, &moves[self.predicted[place] as usize], at, depth);
        }
        self.predicted.truncate(base);
    }

    /// Takes an arc that reads no token itself.
    #[inline]
    pub(super) fn follow(
        &mut self,
        context: &Context<'_, '_>,
        arc: &Move,
        at: Configuration,
        depth: usize,
    ) {
        match arc.kind {
            MoveKind::Empty => self.go(context, arc.target, at, arc.output, at.offset),
            MoveKind::Gap(gap) => {
                if let Some((after, written_at)) = self.cross(context, gap, at) {
                    self.go(context, arc.target, after, arc.output, written_at);
                }
            }
            MoveKind::Call(callee) if self.is_hopeless(context, callee, at) => {}
            MoveKind::Call(callee) => {
                // Weights compete within one call, so the callee starts without the caller's.
                for index in
                    self.call(context, callee, Configuration { weight: 0, ..at }, depth + 1)
                {
                    let after = self.trace(context, self.returned[index], Event::Leave);
                    self.pending.push((arc.target, Configuration { weight: at.weight, ..after }));
                }
            }
            MoveKind::Context { is_negative, exits } => {
                let base = self.endings.len();
                self.run_rule(context, arc.target, at, depth + 1);
                let longest = self.endings.drain(base..).max();
                if longest.is_some() == is_negative {
                    return;
                }
                // What a context has captured stays, and what it has written is lost.
                let trail = match longest {
                    Some(end) if end.trail != at.trail => {
                        self.trails.push(end.trail, Event::Rewind(at.trail))
                    }
                    _ => at.trail,
                };
                let exits = context.matcher.program.exits(exits);
                self.pending
                    .extend(exits.iter().map(|&exit| (exit, Configuration { trail, ..at })));
            }
            MoveKind::Mark(mark) => {
                let after = self.pass_mark(context, mark, at);
                self.pending.extend(after.map(|after| (arc.target, after)));
            }
        }
    }

    /// Where the path is after `mark`, if it goes on.
    fn pass_mark(
        &mut self,
        context: &Context<'_, '_>,
        mark: Mark,
        at: Configuration,
    ) -> Option<Configuration> {
        self.examined.reach(at.token);
        let next_start = context.token_start(at.token);
        let event = match mark {
            Mark::Open(variable) if at.mode == ReadMode::Characters => {
                Event::Open { variable, start: at.offset.max(next_start) }
            }
            Mark::Open(variable) => Event::Open { variable, start: next_start },
            Mark::Close(name) => match self.trails.opening(at.trail, name) {
                Some((variable, start)) => Event::Capture { variable, start, end: at.offset },
                None => return Some(at),
            },
            Mark::OpenOutput(variable) => Event::OpenOutput(variable),
            Mark::CloseOutput(variable) => Event::CloseOutput(variable),
            Mark::Cut
                if next_start.saturating_sub(self.start) as usize > MAX_LEFT_CONTEXT_BYTES =>
            {
                self.limit = Some(Limit::LeftContext);
                return None;
            }
            Mark::Cut => Event::Cut { token: at.token },
            Mark::ContextEnd => {
                self.endings.push(at);
                return None;
            }
            // Morphological mode cannot end inside a token.
            Mark::ZoneEnd => {
                return (at.offset <= next_start)
                    .then_some(Configuration { mode: ReadMode::Tokens, ..at });
            }
            Mark::Zone | Mark::Context { .. } | Mark::If | Mark::Then => return None,
        };
        Some(Configuration { trail: self.trails.push(at.trail, event), ..at })
    }

    /// The distinct ways in which the rule at `callee` can end, as a range of `returned`.
    fn call(
        &mut self,
        context: &Context<'_, '_>,
        callee: State,
        at: Configuration,
        depth: usize,
    ) -> Range<usize> {
        let traces = context.matcher.options.traces;
        // A remembered call would bring the trace of its first caller along.
        let remembers = self.steps > UNRECORDED_STEPS && !traces;
        if remembers && let Some(returned) = self.calls.get(&(callee, at)) {
            return returned.clone();
        }
        let base = self.endings.len();
        let mut entered = at;
        if traces {
            entered =
                self.trace(context, at, Event::Enter(context.matcher.program.rule(callee) as u32));
        }
        self.run_rule(context, callee, entered, depth);
        self.keep_heaviest(base);
        let first = self.returned.len();
        self.endings[base..].sort_unstable();
        self.returned.extend(self.endings[base..].chunk_by(|a, b| a == b).map(|alike| alike[0]));
        self.endings.truncate(base);
        if remembers {
            self.calls.insert((callee, at), first..self.returned.len());
        }
        first..self.returned.len()
    }

    /// Of the endings from `base` on, keeps those with the highest weight, whatever their lengths.
    #[inline]
    fn keep_heaviest(&mut self, base: usize) {
        let heaviest = self.endings[base..].iter().map(|ending| ending.weight).max().unwrap_or(0);
        if heaviest > 0 {
            self.endings.extract_if(base.., |ending| ending.weight < heaviest).for_each(drop);
        }
    }

    /// Adds `event` to the path's trace, if the matcher traces.
    #[inline]
    pub(super) fn trace(
        &mut self,
        context: &Context<'_, '_>,
        mut at: Configuration,
        event: Event,
    ) -> Configuration {
        if context.matcher.options.traces {
            at.trace.0 = self.trails.push(at.trace.0, event);
        }
        at
    }

    /// Goes on to `target`, after writing `output` at `offset`.
    #[inline]
    pub(super) fn go(
        &mut self,
        context: &Context<'_, '_>,
        target: State,
        after: Configuration,
        output: Symbol,
        offset: u32,
    ) {
        match context.matcher.grammar.output(output) {
            None => self.pending.push((target, after)),
            Some(_) if self.is_hopeless(context, target, after) => {}
            Some(written) => {
                self.write(context, target, after, written, Event::Output { output, offset }, 0)
            }
        }
    }

    /// Takes the tests of `output` from the one with the index `from` on, and then writes it.
    fn write(
        &mut self,
        context: &Context<'_, '_>,
        target: State,
        mut at: Configuration,
        output: &Output,
        event: Event,
        from: usize,
    ) {
        for (index, condition) in output.conditions.iter().enumerate().skip(from) {
            let mut replay = Replay::new(context, &self.trails);
            match &condition.question {
                // An output may quote the entry that has passed, so the path forks for each.
                Question::Is(mask)
                    if condition.answer && context.matcher.program.quotes_constraints =>
                {
                    let passing =
                        replay.passing(at.trail, condition.variable, mask).unwrap_or_default();
                    for entry in Vec::from_iter(passing.into_iter().map(Entry::into_owned)) {
                        let trail = self.trails.bind(at.trail, Binding::Constraint, entry);
                        self.write(
                            context,
                            target,
                            Configuration { trail, ..at },
                            output,
                            event,
                            index + 1,
                        );
                    }
                    return;
                }
                _ if replay.holds(at.trail, condition) => {}
                _ => return,
            }
        }
        at.weight = output.weight.map_or(at.weight, |weight| weight + 1);
        let is_tested_later =
            output.conditions.iter().any(|test| test.question == Question::IsFirstUse);
        if !output.parts.is_empty() || is_tested_later {
            at.trail = self.trails.push(at.trail, event);
        }
        let at = self.trace(context, at, event);
        self.pending.push((target, at));
    }
}
