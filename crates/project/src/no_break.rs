//! The places between words where no line may end.

use std::ops::Range;

use osnova_annotate::stream::{self, Piece, Settings, Text};
use osnova_annotate::{Locate, Match, Matcher, Options, Outputs, Policy};
use osnova_grammar::local::Purpose;
use osnova_hyphen::text::NoBreakSpan;
use osnova_text::{Diagnostics, Reported};

use crate::{Loaded, Location, Resources};

/// The output with which a grammar of gaps keeps words from breaking.
const WHOLE: &str = "whole";

/// A local grammar whose matches stay on one line. It needs no dictionary.
pub struct NoBreakGrammar {
    loaded: Loaded,
    matcher: Matcher,
}

impl NoBreakGrammar {
    /// Compiles the grammar at `location`.
    pub fn load(location: &Location, diagnostics: &mut Diagnostics) -> Result<Self, Reported> {
        let resources = Resources::default();
        let loaded = resources.load(diagnostics);
        let grammar =
            resources.grammars(&loaded.lexicon).file(location, Purpose::Outputs, diagnostics)?;
        Ok(Self { matcher: Matcher::new(&loaded.lexicon, grammar, Options::default()), loaded })
    }

    /// The matches in `text` that lie within one stretch of `prose`.
    pub fn spans(
        &self,
        text: &str,
        prose: &[Range<usize>],
        diagnostics: &mut Diagnostics,
    ) -> Vec<NoBreakSpan> {
        let job = Locate {
            matcher: &self.matcher,
            policy: Policy::All,
            outputs: Outputs::Replace,
            stop: None,
        };
        let place = |piece: &Piece, matches: Vec<Match>| {
            let source = piece.source();
            let span_of = |found: Match| {
                let bytes = source.bytes(&found.span);
                NoBreakSpan {
                    span: bytes.start as usize..bytes.end as usize,
                    is_whole: found.output.trim() == WHOLE,
                }
            };
            matches.into_iter().map(span_of).collect()
        };
        let texts = [Text::Memory(text)];
        let settings = Settings::default();
        let mut spans =
            stream::gather(&job, self.loaded.texts(&texts, settings), place, diagnostics);
        spans.retain(|NoBreakSpan { span, .. }| {
            let stretch = prose.get(prose.partition_point(|prose| prose.end < span.end));
            stretch.is_some_and(|prose| prose.start <= span.start)
        });
        spans
    }
}
