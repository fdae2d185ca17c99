//! The matches of a grammar in an open text: listed, compared with earlier ones, and traced through boxes.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use osnova_annotate::format::{self, Column};
use osnova_annotate::stream::{Piece, Text};
use osnova_annotate::{Locate, Match, Matcher, Options};
use osnova_grammar::author;
use osnova_text::{Diagnostic, Diagnostics, Reported};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::OpenText;
use crate::input::Opened;
use crate::internal::texts::ConcordancePart;
use crate::{Grammar, GrammarBuilder, Language, Outputs};

const MAX_HITS: usize = 500_000;

/// The result of one search.
pub struct Concordance {
    grammar: Grammar,
    text: Arc<OpenText>,
    /// A copy of the grammar whose outputs name its boxes, made when a path is first asked for.
    traced: OnceLock<Option<Matcher>>,
    hits: Vec<Hit>,
    /// The matches of the search before that this one lacks.
    lost: Vec<Hit>,
}

#[derive(Clone)]
struct Hit {
    piece: usize,
    found: Match,
    /// As `locate` prints it.
    line: String,
    /// The number of its document. Pieces may be cut otherwise after a change to the language.
    document: usize,
    /// The match's bytes in its document.
    bytes: Range<u64>,
    is_gained: bool,
}

/// Which matches are listed.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Shown {
    /// Every match of the search.
    All,
    /// The matches that the search before lacked.
    Gained,
    /// The matches that only the search before had.
    Lost,
}

/// A line of a concordance.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Row {
    /// The match's number in the order of the text.
    index: usize,
    /// The left context, the match or its output, and the right context.
    cells: Vec<String>,
    is_gained: bool,
}

/// One call of a graph or rule on the path of a match.
#[derive(Debug)]
pub struct Visit {
    /// The file of the graph or rule.
    pub file: PathBuf,
    /// The rule's name.
    pub rule: String,
    /// The boxes that the path goes through, in order.
    pub boxes: Vec<usize>,
}

/// Compiles a grammar for a search in the file `text`, and warns of what cannot match there.
pub fn compile_query(
    mut grammar: GrammarBuilder,
    language: &Language,
    text: &Path,
    diagnostics: &mut Diagnostics,
) -> Result<Grammar, Reported> {
    grammar.is_draft = true;
    let grammar = grammar.compile_reporting(language, diagnostics)?;
    grammar.lint(&Opened::of(Text::File(text.to_owned())), diagnostics);
    Ok(grammar)
}

impl Concordance {
    /// Searches `text`. `None` if `stop` is set on the way.
    pub fn new(
        grammar: Grammar,
        text: Arc<OpenText>,
        stop: &AtomicBool,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let pieces = &text.pieces.0;
        let count = |documents: &mut usize, piece: &Piece| {
            *documents += usize::from(piece.is_first);
            Some(*documents)
        };
        let documents = Vec::from_iter(pieces.iter().scan(0, count));
        let job = Locate { stop: Some(stop), ..grammar.job() };
        let mut hits = Vec::new();
        text.pieces.run(&job, diagnostics, |piece, matches| {
            let source = pieces[piece].source();
            let lines = format::concordance(
                &pieces[piece],
                &matches,
                grammar.outputs != Outputs::Ignore,
                false,
            );
            for (found, line) in matches.into_iter().zip(String::from_utf8_lossy(&lines).lines()) {
                let bytes = source.bytes(&found.span);
                hits.push(Hit {
                    piece,
                    found,
                    line: line.to_owned(),
                    document: documents[piece],
                    bytes,
                    is_gained: false,
                });
            }
            hits.len() <= MAX_HITS && !stop.load(Ordering::Relaxed)
        });
        if hits.len() > MAX_HITS {
            hits.truncate(MAX_HITS);
            let warning =
                Diagnostic::warning(format!("only the first {MAX_HITS} matches are kept"));
            diagnostics.push(warning.with_hint("`osnova locate` gives all"));
        }
        let is_whole = !stop.load(Ordering::Relaxed);
        is_whole.then(|| Self { grammar, text, traced: OnceLock::new(), hits, lost: Vec::new() })
    }

    /// Marks the matches that `before` lacked, and keeps those that only it had.
    pub fn compare_with(&mut self, before: &Self) {
        fn key(hit: &Hit) -> (usize, &Range<u64>, &str) {
            (hit.document, &hit.bytes, &hit.found.output)
        }
        let old = FxHashSet::from_iter(before.hits.iter().map(key));
        self.hits.iter_mut().for_each(|hit| hit.is_gained = !old.contains(&key(hit)));
        let kept = FxHashSet::from_iter(self.hits.iter().filter(|hit| !hit.is_gained).map(key));
        self.lost = before.hits.iter().filter(|hit| !kept.contains(&key(hit))).cloned().collect();
    }

    /// How many matches are `shown`.
    pub fn count(&self, shown: Shown) -> usize {
        self.listed(shown, None).len()
    }

    /// The lines of the `shown` matches, sorted by `order` or else as in the text.
    pub fn rows(
        &self,
        shown: Shown,
        order: Option<ConcordancePart>,
        first: usize,
        count: usize,
    ) -> Vec<Row> {
        let row = |(index, hit): (usize, &Hit)| Row {
            index,
            cells: hit.line.split('\t').map(String::from).collect(),
            is_gained: hit.is_gained,
        };
        self.listed(shown, order).into_iter().skip(first).take(count).map(row).collect()
    }

    /// All those lines, as `locate` prints them.
    pub fn to_text(&self, shown: Shown, order: Option<ConcordancePart>) -> String {
        self.listed(shown, order).into_iter().flat_map(|(_, hit)| [&hit.line, "\n"]).collect()
    }

    /// All matches, as `locate --format tsv` prints them.
    pub fn to_tsv(&self) -> String {
        format::TSV_HEADER.to_owned() + &self.printed(format::matches_as_tsv)
    }

    /// All matches, as `locate --format jsonl` prints them.
    pub fn to_jsonl(&self) -> String {
        self.printed(format::matches_as_jsonl)
    }

    fn printed(&self, print: fn(&Piece, Vec<Match>) -> Vec<u8>) -> String {
        let mut bytes = Vec::new();
        for hits in self.hits.chunk_by(|a, b| a.piece == b.piece) {
            let matches = Vec::from_iter(hits.iter().map(|hit| hit.found.clone()));
            bytes.extend(print(&self.text.pieces.0[hits[0].piece], matches));
        }
        String::from_utf8_lossy(&bytes).into_owned()
    }

    fn listed(&self, shown: Shown, order: Option<ConcordancePart>) -> Vec<(usize, &Hit)> {
        let all = if shown == Shown::Lost { &self.lost } else { &self.hits };
        let mut hits = Vec::from_iter(
            all.iter().enumerate().filter(|(_, hit)| shown != Shown::Gained || hit.is_gained),
        );
        if let Some(part) = order {
            hits.sort_by_cached_key(|(_, hit)| Column::from(part).key(&hit.line));
        }
        hits
    }

    /// The calls on one path of the match `index`. `None` if it cannot be traced.
    pub fn path(&self, index: usize, stop: &AtomicBool) -> Option<Vec<Visit>> {
        let hit = self.hits.get(index)?;
        let language = &self.grammar.language;
        let trace = || {
            let definitions = self.grammar.definitions(&mut Diagnostics::default()).ok()?;
            let grammar =
                language.shared.resources.grammars(language.lexicon()).traced(definitions)?;
            let options = Options { traces: true, ..Options::default() };
            Some(Matcher::new(language.lexicon(), grammar.into(), options))
        };
        let matcher = self.traced.get_or_init(trace).as_ref()?;
        let grammar = matcher.grammar();
        let job = Locate {
            matcher,
            policy: osnova_annotate::Policy::All,
            outputs: osnova_annotate::Outputs::Ignore,
            stop: Some(stop),
        };
        let span = &hit.found.span;
        let matches = self.text.pieces.0[hit.piece].find(&job, span.start..span.start + 1);
        let found = matches.into_iter().find(|found| found.span == *span)?;

        let mut visits = Vec::new();
        // For each depth of calls, the index of the visit that is under way there.
        let mut open = Vec::new();
        for step in &found.trace {
            open.truncate(step.depth + 1);
            if let Some((rule, number)) = step.item.strip_prefix('/').and_then(author::traced_box) {
                if open.len() <= step.depth {
                    let rule = grammar.rules.get(rule)?;
                    open.resize(step.depth + 1, visits.len());
                    visits.push(Visit {
                        file: rule.site.source.path().to_owned(),
                        rule: rule.name.clone(),
                        boxes: Vec::new(),
                    });
                }
                visits[open[step.depth]].boxes.push(number);
            }
        }
        Some(visits)
    }
}
