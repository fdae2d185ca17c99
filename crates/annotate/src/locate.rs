//! Searching: the matches of a grammar, under one of Unitex's three policies.

use std::ops::Range;
use std::sync::atomic::AtomicBool;

use osnova_text::escape;

use crate::matcher::{Configuration, Runner, Written, print};
use crate::stream::{Job, Needs, OUTPUT_BUDGET, Piece, Position, Progress};
use crate::{Key, Matcher, TraceStep};

/// Which matches stay. None of the three is a scan from the left: overlapping matches all stay.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Policy {
    /// The matches that lie inside no other.
    Longest,
    /// The matches that contain no other.
    Shortest,
    /// Every match.
    All,
}

/// What a match's output is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outputs {
    /// Empty.
    Ignore,
    /// The matched text, with the grammar's outputs inserted.
    Merge,
    /// The grammar's outputs alone.
    Replace,
    /// Either of those two, with the text escaped as in a DELAF line.
    Entry {
        /// Whether the matched text is in it.
        merges: bool,
    },
    /// The matched text with each word reduced. The matcher must keep entries.
    Key(Key),
}

/// A stretch of a piece that the grammar matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Match {
    /// In bytes of [`Piece::text`].
    pub span: Range<usize>,
    /// See [`Outputs`].
    pub output: String,
    /// A path that gives it, if the matcher traces.
    pub trace: Vec<TraceStep>,
}

/// The job of finding matches. They come sorted by start, end and output.
pub struct Locate<'a> {
    /// The grammar and the lexicon.
    pub matcher: &'a Matcher,
    /// Which matches stay.
    pub policy: Policy,
    /// What their outputs are.
    pub outputs: Outputs,
    /// Once this is set, nothing more is found.
    pub stop: Option<&'a AtomicBool>,
}

impl Job for Locate<'_> {
    type Worker<'a>
        = Runner<'a>
    where
        Self: 'a;
    type Found = Vec<Match>;

    fn needs(&self) -> Needs {
        self.matcher.needs()
    }

    fn worker(&self) -> Runner<'_> {
        Runner::new(self.matcher).until(self.stop)
    }

    fn load(&self, runner: &mut Runner<'_>, piece: &Piece) {
        runner.load(piece);
    }

    fn run(
        &self,
        runner: &mut Runner<'_>,
        piece: &Piece,
        start: Position,
    ) -> (Vec<Match>, Progress) {
        self.search(runner, piece, start)
    }
}

impl Locate<'_> {
    pub(crate) fn search(
        &self,
        runner: &mut Runner<'_>,
        piece: &Piece,
        start: Position,
    ) -> (Vec<Match>, Progress) {
        let mut matches: Vec<Match> = Vec::new();
        let mut position = Position { next: piece.own.end, ..start };
        let mut tokens = runner.tokens_in(start.next..piece.own.end);
        let mut weight = 0;
        while let Some(start) = runner.find_next(piece, &mut tokens) {
            let spans = || runner.endings().chunk_by(|a, b| a.end() == b.end());
            let mut add = |endings: &[Configuration], matches: &mut Vec<Match>| {
                weight += self.add_matches(runner, piece, start, endings, matches);
            };
            match self.policy {
                Policy::All => spans().for_each(|endings| add(endings, &mut matches)),
                Policy::Longest => spans()
                    .next_back()
                    .filter(|endings| endings[0].end() > position.reach)
                    .into_iter()
                    .for_each(|endings| {
                        position.reach = endings[0].end();
                        add(endings, &mut matches);
                    }),
                Policy::Shortest => spans().take(1).for_each(|endings| {
                    drop_those_reaching(endings[0].end(), &mut matches);
                    add(endings, &mut matches);
                }),
            }
            if weight > OUTPUT_BUDGET {
                position.next = start + 1;
                break;
            }
        }
        if self.policy == Policy::Shortest {
            drop_those_around_later_matches(runner, piece, position.next, &mut matches);
        }
        // Under the longest policy ends ascend, so the first match is the first to be swallowed.
        let first_end =
            matches.first().filter(|_| self.policy == Policy::Longest).map(|first| first.span.end);
        let tolerated_reach = first_end.map_or(usize::MAX, |end| end - 1);
        (matches, Progress { position, tolerated_reach, limit: runner.take_limit() })
    }

    /// Adds a match for each distinct output of `endings`, which share a span. Returns their rough size in print.
    fn add_matches(
        &self,
        runner: &Runner<'_>,
        piece: &Piece,
        start: usize,
        endings: &[Configuration],
        matches: &mut Vec<Match>,
    ) -> usize {
        let span = start..endings[0].end();
        let first = matches.len();
        let mut add = |ending, output| {
            matches.push(Match { span: span.clone(), output, trace: runner.trace(piece, ending) });
        };
        match self.outputs {
            Outputs::Ignore => add(endings[0], String::new()),
            Outputs::Key(key) => add(endings[0], runner.key(piece, start, endings, key)),
            outputs => {
                let merges = matches!(outputs, Outputs::Merge | Outputs::Entry { merges: true });
                for &ending in endings {
                    runner.for_each_writing(piece, start, ending, merges, |writing| {
                        add(ending, self.output(piece, &writing));
                        true
                    });
                }
            }
        }
        if matches.len() > first + 1 {
            let mut added = matches.split_off(first);
            added.sort_by(|a, b| a.output.cmp(&b.output));
            added.dedup_by(|a, b| a.output == b.output);
            matches.append(&mut added);
        }
        matches[first..].iter().map(|found| 128 + found.span.len() + found.output.len()).sum()
    }

    fn output(&self, piece: &Piece, writing: &[Written<'_>]) -> String {
        let lexicon = self.matcher.lexicon();
        let mut line = String::with_capacity(64);
        for written in writing {
            let text = match (self.outputs, written) {
                (Outputs::Entry { .. }, _) => print(std::slice::from_ref(written), piece, lexicon),
                (_, Written::Matched(span) | Written::Copy(span)) => {
                    piece.show(span, lexicon.alphabet(), &mut line);
                    continue;
                }
                _ => {
                    written.print(piece, lexicon, &mut line);
                    continue;
                }
            };
            let special: &[char] =
                if let Written::Output(_) = written { &[] } else { &['\\', ',', '.', '/', '='] };
            escape::push(&mut line, &text, special);
        }
        line
    }
}

/// Drops the matches that contain a later one which ends at `end`.
fn drop_those_reaching(end: usize, matches: &mut Vec<Match>) {
    while matches.pop_if(|last| last.span.end >= end).is_some() {}
}

fn drop_those_around_later_matches(
    runner: &mut Runner<'_>,
    piece: &Piece,
    from: usize,
    matches: &mut Vec<Match>,
) {
    let reach = matches.last().map_or(from, |last| last.span.end.max(from));
    let mut tokens = runner.tokens_in(from..reach);
    while runner.find_next(piece, &mut tokens).is_some() {
        drop_those_reaching(runner.endings()[0].end(), matches);
    }
}
