//! Writing a grammar's matches back into the text, from left to right.
//!
//! This is the obligatory rewriting of a transducer cascade: the leftmost match wins, the best one at its
//! start, and the scan goes on from its end. So the matches that are applied never overlap.
//!
//! Where the scan stands at the start of a piece depends on the pieces before it, which other threads
//! may still have. So the worker *speculates*: it scans the [`RUN_UP_BYTES`] before the piece without
//! writing, and assumes the [`Reach`] that this gives. The outcome says what was assumed, and a piece whose
//! guess was wrong is run again. The result is thus that of one scan over the whole text.

use std::ops::Range;

use osnova_text::{Diagnostic, TokenKind, Tokenizer, escape};

use super::tags::{self, Edit};
use super::{
    Compatibility, MAX_GROWTH, MAX_ROUNDS, Outcome, Pass, Reach, Rewriting, Unrest, Worker,
};
use crate::Lexicon;
use crate::matcher::{Configuration, Matcher, Options, Runner, Written};
use crate::overlay::{Cause, Draft, TAG_SPECIAL, TagKind};
use crate::stream::{Needs, Piece};

/// A scan that begins this far before a piece has nearly always fallen into step by its start.
const RUN_UP_BYTES: usize = 512;

/// A [`Rewriting`], ready to be run.
pub struct Rewriter {
    pub(super) rewriting: Rewriting,
    matcher: Matcher,
}

struct RewriterWorker<'a> {
    pass: &'a Rewriter,
    runner: Runner<'a>,
    odd_starts: Vec<Configuration>,
    reach: Reach,
}

impl Rewriter {
    pub(super) fn new(rewriting: Rewriting, lexicon: &Lexicon) -> Self {
        let preprocesses = matches!(
            rewriting.compatibility,
            Compatibility::Preprocessing | Compatibility::Sentences
        );
        let options = Options { preprocesses, ..Options::default() };
        Self { matcher: Matcher::new(lexicon, rewriting.grammar.clone(), options), rewriting }
    }
}

impl Pass for Rewriter {
    fn needs(&self) -> Needs {
        self.matcher.needs()
    }

    fn worker(&self, piece: &Piece) -> Box<dyn Worker + '_> {
        let mut runner = Runner::new(&self.matcher);
        runner.load(piece);
        let odd_starts = runner.odd_starts(piece);
        Box::new(RewriterWorker { pass: self, runner, odd_starts, reach: Reach::default() })
    }

    fn repeats(&self) -> bool {
        self.rewriting.repeats
    }

    fn unrest(&self, unrest: Unrest) -> Option<Diagnostic> {
        let main = &self.rewriting.grammar.rules[self.rewriting.grammar.main];
        let what = match unrest {
            Unrest::Rounds => format!("still changes the text after {MAX_ROUNDS} rounds"),
            Unrest::Growth => {
                format!("makes the text over {MAX_GROWTH} times as long after its first round")
            }
        };
        let hint = "keep it from matching its own output, or let one round do more";
        let error = main.site.error(format!("this grammar {what}, and is stopped"), hint);
        Some(error.caused_by(osnova_text::Cause::Limit))
    }
}

impl Worker for RewriterWorker<'_> {
    fn run(&mut self, piece: &Piece, known: Option<Reach>, out: &mut Draft) -> Outcome {
        let own = piece.own.clone();
        let assumed = known.unwrap_or_else(|| {
            self.reach = Reach::default();
            self.advance(piece, own.start.saturating_sub(RUN_UP_BYTES)..own.start, &mut None);
            self.reach.map(|end| end.max(own.start))
        });
        self.reach = assumed;
        self.advance(piece, own, &mut Some(&mut *out));
        let written = self.reach.written;
        out.copy(&piece.text, &piece.overlay, written..piece.overlay_end().max(written));
        Outcome { assumed, reach: self.reach, messages: Vec::from_iter(self.runner.take_limit()) }
    }
}

impl RewriterWorker<'_> {
    /// Applies the matches that begin in `range`. Without `out`, only the reach moves.
    fn advance(&mut self, piece: &Piece, range: Range<usize>, out: &mut Option<&mut Draft>) {
        let mut from = range.start;
        let before = |offset| self.odd_starts.partition_point(|start| start.end() < offset);
        for index in before(range.start)..before(range.end) {
            let start = self.odd_starts[index];
            let offset = start.end();
            self.advance_over_tokens(piece, from..offset, out);
            if offset >= self.reach.applied
                && let Some(ending) = self.runner.best_from(piece, start)
            {
                self.consider(piece, offset, ending, out);
            }
            from = offset;
        }
        self.advance_over_tokens(piece, from..range.end, out);
    }

    fn advance_over_tokens(
        &mut self,
        piece: &Piece,
        range: Range<usize>,
        out: &mut Option<&mut Draft>,
    ) {
        let skips = self.pass.rewriting.compatibility != Compatibility::Cassys;
        let from = if skips { range.start.max(self.reach.applied) } else { range.start };
        let mut tokens = self.runner.tokens_in(from..range.end);
        while let Some((start, ending)) = self.runner.find_best(piece, &mut tokens) {
            let is_applied = self.consider(piece, start, ending, out);
            if is_applied && skips {
                tokens.start = ending.next_token();
            }
        }
    }

    /// Applies the match just found, and says so, unless an earlier one is in its way.
    fn consider(
        &mut self,
        piece: &Piece,
        start: usize,
        ending: Configuration,
        out: &mut Option<&mut Draft>,
    ) -> bool {
        let Rewriting { replaces, compatibility, .. } = &self.pass.rewriting;
        let is_inside_another = ending.end() <= self.reach.covered;
        if *compatibility == Compatibility::Cassys {
            self.reach.covered = self.reach.covered.max(ending.end());
        }
        if is_inside_another || start < self.reach.applied {
            return false;
        }
        self.reach.applied = ending.end();
        if !ending.is_silent() || *replaces || *compatibility == Compatibility::Cassys {
            let copied = std::mem::replace(&mut self.reach.written, ending.end());
            if let Some(out) = out {
                self.runner.for_each_writing(piece, start, ending, !replaces, |writing| {
                    self.write(piece, copied, start..ending.end(), &writing, out);
                    false
                });
            }
        }
        true
    }

    /// Copies the text from `copied` to the match at `span`, and then writes the match. What it
    /// writes of its own text, in order, keeps its place in the source.
    fn write(
        &self,
        piece: &Piece,
        copied: usize,
        span: Range<usize>,
        writing: &[Written<'_>],
        out: &mut Draft,
    ) {
        let text = piece.text.as_str();
        let overlay = &piece.overlay;
        let cause = if self.pass.rewriting.compatibility == Compatibility::Sentences {
            Cause::Boundary
        } else {
            Cause::Output
        };
        out.copy(text, overlay, copied..span.start);
        out.seal();
        let mut next = span.start;
        for edit in tags::edits(writing, piece, self.pass.matcher.lexicon()) {
            match edit {
                Edit::Output(output) => out.insert(output, cause),
                Edit::Quoted(quoted) => out.insert(quoted, Cause::Quotation),
                Edit::Copy(range) if next <= range.start && range.end <= span.end => {
                    out.omit(text, overlay, next..range.start);
                    next = range.end;
                    self.copy(piece, range, out);
                }
                Edit::Copy(range) => out.quote(text, overlay, range),
                Edit::Open => out.open_tag(),
                Edit::Close(tail) => out.close_tag(TagKind::Annotation(tail)),
                Edit::Mark(kind) => out.mark(kind, cause),
            }
        }
        out.omit(text, overlay, next..span.end);
    }

    fn copy(&self, piece: &Piece, range: Range<usize>, out: &mut Draft) {
        let text = piece.text.as_str();
        let overlay = &piece.overlay;
        let mut copied = range.start;
        if self.pass.rewriting.compatibility == Compatibility::Cassys {
            let tokenizer = Tokenizer {
                alphabet: self.pass.matcher.lexicon().alphabet(),
                tagged: piece.tagged,
            };
            for (kind, token) in tokenizer.tokens(&text[range.clone()]) {
                let span = osnova_text::span_within(text, token);
                let plain = as_cassys_writes(kind, token).filter(|plain| plain != token);
                if let Some(plain) = plain.filter(|_| overlay.tag_across(span.start).is_none()) {
                    out.copy(text, overlay, copied..span.start);
                    out.seal();
                    out.insert(&plain, Cause::Output);
                    out.omit(text, overlay, span.clone());
                    copied = span.end;
                }
            }
        }
        out.copy(text, overlay, copied..range.end);
    }
}

/// How Unitex's CasSys rewrites a matched token: spaces as one, and a tag's form escaped anew.
fn as_cassys_writes(kind: TokenKind, token: &str) -> Option<String> {
    match kind {
        TokenKind::Space if token != " " => Some(" ".to_owned()),
        TokenKind::Tag => {
            let (form, tail) = escape::split_once(&token[1..], b',')?;
            let mut tag = "{".to_owned();
            escape::push(&mut tag, &escape::remove(form), TAG_SPECIAL);
            Some(tag + "," + tail)
        }
        _ => None,
    }
}
