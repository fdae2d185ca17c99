//! The readings of a sentence as a lattice, and the job of listing its paths.
//!
//! The lattice is Unitex's *text automaton*: an acyclic automaton with an arc for each reading of a
//! token or of a multi-word entry. A path through it is one analysis of the sentence. The paths grow
//! exponentially with the sentence, so at most [`MAX_PATHS`] are listed.

use std::ops::Range;

use osnova_lexicon::{Entry, delaf};
use osnova_text::{Diagnostic, escape};

use crate::Lexicon;
use crate::lookup::{Class, Scan};
use crate::matcher::holds_line_end;
use crate::overlay::push_with_plain_spaces;
use crate::readings::{Alternative, Analyst};
use crate::stream::{Job, MAX_LEFT_CONTEXT_BYTES, Needs, OUTPUT_BUDGET, Piece, Position, Progress};

/// The most paths that are listed for one sentence.
const MAX_PATHS: usize = 10_000;

/// The tokens and the span of each sentence that overlaps the piece.
pub(crate) fn sentences(piece: &Piece, scan: &Scan) -> Vec<(Range<usize>, Range<usize>)> {
    let tokens = &scan.tokens;
    let mut sentences = Vec::new();
    let mut first = 0;
    for index in 0..=tokens.len() {
        let span = tokens.get(index).map(|token| token.span());
        let is_mark = span.clone().is_none_or(|span| matches!(&piece.text[span], "{S}" | "{STOP}"));
        let gap = span
            .filter(|_| index > 0 && !piece.has_sentences)
            .map(|span| tokens[index - 1].span().end..span.start);
        if is_mark || gap.is_some_and(|gap| holds_line_end(&piece.text.as_bytes()[gap])) {
            sentences.extend(
                (first < index).then(|| {
                    (first..index, tokens[first].span().start..tokens[index - 1].span().end)
                }),
            );
            first = index + usize::from(is_mark);
        }
    }
    sentences.retain(|(_, span)| span.start < piece.own.end && piece.own.start < span.end);
    sentences
}

/// Refuses a sentence so long that it may not lie whole in the margins of each piece that it touches.
pub(crate) fn check_length(sentence: &Range<usize>) -> Result<(), Diagnostic> {
    (sentence.len() <= MAX_LEFT_CONTEXT_BYTES).then_some(()).ok_or_else(|| {
        Diagnostic::limit(format!("a sentence of over {MAX_LEFT_CONTEXT_BYTES} bytes gets no lattice, here or later in this text"))
            .with_hint("split the text with --sentences")
    })
}

/// The last token and the class of each unit that begins at `token`, shortest first.
pub(crate) fn units(scan: &Scan, token: usize) -> impl Iterator<Item = (usize, Class)> {
    let compounds =
        scan.compounds(token).iter().map(|compound| (compound.last as usize, compound.class));
    std::iter::once((token, scan.class(token))).chain(compounds)
}

/// Whether `token` is a digit that directly follows another, or begins the text.
pub(crate) fn continues_number(piece: &Piece, scan: &Scan, token: usize) -> bool {
    let span = scan.tokens[token].span();
    piece.text.as_bytes()[span.start.saturating_sub(1)..span.end].iter().all(u8::is_ascii_digit)
}

/// The job of finding the spans of the sentences that overlap a piece.
pub struct Sentences<'a> {
    /// The lexicon whose alphabet cuts the tokens.
    pub lexicon: &'a Lexicon,
}

impl Job for Sentences<'_> {
    type Worker<'a>
        = Analyst
    where
        Self: 'a;
    type Found = Vec<Range<usize>>;

    fn needs(&self) -> Needs {
        Needs::READINGS
    }

    fn worker(&self) -> Analyst {
        Analyst::new(self.lexicon)
    }

    fn load(&self, analyst: &mut Analyst, piece: &Piece) {
        analyst.load(piece);
    }

    fn run(&self, analyst: &mut Analyst, piece: &Piece, _: Position) -> (Self::Found, Progress) {
        let spans = sentences(piece, &analyst.scan).into_iter().map(|(_, span)| span).collect();
        let position = Position { next: piece.own.end, reach: 0 };
        (spans, Progress { position, tolerated_reach: usize::MAX, limit: None })
    }
}

/// The job of listing the paths of each sentence, as Unitex's tags with a space between them.
pub struct Paths<'a> {
    /// The dictionaries.
    pub lexicon: &'a Lexicon,
}

/// An arc, with its label in print. Its nodes are `None` where disambiguation has removed nothing.
struct Printed {
    label: String,
    next_token: usize,
    nodes: Option<(u16, u16)>,
}

impl Job for Paths<'_> {
    type Worker<'a>
        = Analyst
    where
        Self: 'a;
    type Found = Vec<Vec<String>>;

    fn needs(&self) -> Needs {
        Needs::READINGS
    }

    fn worker(&self) -> Analyst {
        Analyst::new(self.lexicon)
    }

    fn load(&self, analyst: &mut Analyst, piece: &Piece) {
        analyst.load(piece);
    }

    fn run(
        &self,
        analyst: &mut Analyst,
        piece: &Piece,
        start: Position,
    ) -> (Self::Found, Progress) {
        let mut found = Vec::new();
        let mut limit = None;
        let mut bytes = 0;
        let mut next = piece.own.end;
        for (tokens, span) in
            sentences(piece, &analyst.scan).into_iter().filter(|(_, span)| span.start >= start.next)
        {
            if bytes > OUTPUT_BUDGET {
                next = span.start;
                break;
            }
            let mut paths = Vec::new();
            let listed = check_length(&span).and_then(|()| {
                let arcs: Vec<_> = tokens
                    .clone()
                    .map(|token| self.arcs(analyst, piece, token, tokens.start))
                    .collect();
                list(&arcs, 0, None, &mut String::new(), &mut paths).ok_or_else(|| {
                    Diagnostic::limit(format!(
                        "only {MAX_PATHS} paths are listed of this sentence, and of any later one"
                    ))
                    .with_hint("use another format, or remove readings with --disambiguation")
                })
            });
            limit = limit.or_else(|| listed.err().map(|error| piece.report_at(span.start, error)));
            paths.sort_unstable();
            paths.dedup();
            bytes += paths.iter().map(String::len).sum::<usize>();
            found.push(paths);
        }
        (
            found,
            Progress { position: Position { next, reach: 0 }, tolerated_reach: usize::MAX, limit },
        )
    }
}

impl Paths<'_> {
    fn arcs(&self, analyst: &Analyst, piece: &Piece, token: usize, base: usize) -> Vec<Printed> {
        let scan = &analyst.scan;
        let mut arcs = Vec::new();
        let linked = scan
            .links(token)
            .iter()
            .map(|link| (link.unit.last as usize, link.unit.class, Some((link.from, link.to))));
        let free = units(scan, token).map(|(last, class)| (last, class, None));
        for (last, class, nodes) in linked.chain(free.filter(|_| scan.links(token).is_empty())) {
            let known = &analyst.classes.readings[class as usize];
            let span = scan.tokens[token].span().start..scan.tokens[last].span().end;
            let mut text = String::new();
            let written = self.lexicon.in_own_script(&piece.text[span]);
            push_with_plain_spaces(&mut text, &written, self.lexicon.alphabet());
            for Alternative { entry, .. } in known.alternatives() {
                let mut label = String::new();
                match entry {
                    None => escape::push(&mut label, &text, &['{', '}', '\\']),
                    Some(entry) => {
                        let form = if text.starts_with('{') && text.len() > 1 {
                            entry.form.clone()
                        } else {
                            text.as_str().into()
                        };
                        label.push('{');
                        delaf::write_listed(&Entry { form, ..entry.clone() }.into(), &mut label);
                        label.pop();
                        label.push('}');
                    }
                }
                arcs.push(Printed { label, next_token: last + 1 - base, nodes });
            }
        }
        arcs
    }
}

/// Adds to `paths` each way to complete `path` from `place`, depth first. `None` if there are too many.
fn list(
    arcs: &[Vec<Printed>],
    place: usize,
    node: Option<u16>,
    path: &mut String,
    paths: &mut Vec<String>,
) -> Option<()> {
    let length = path.len();
    let Some(leaving) = arcs.get(place) else {
        return (paths.len() < MAX_PATHS).then(|| paths.push(path.trim_end().to_owned()));
    };
    for arc in leaving
        .iter()
        .filter(|arc| node.is_none() || arc.nodes.is_none_or(|(from, _)| node == Some(from)))
    {
        path.extend([&arc.label, " "]);
        list(arcs, arc.next_token, arc.nodes.map(|(_, to)| to), path, paths)?;
        path.truncate(length);
    }
    Some(())
}
