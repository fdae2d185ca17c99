//! Analysing: the readings of each token, and of each multi-word entry.

use std::ops::Range;
use std::sync::Arc;

use osnova_text::TokenKind;

use crate::Lexicon;
use crate::readings::{Analyst, Readings};
use crate::stream::{Job, Needs, OUTPUT_BUDGET, Piece, Position, Progress};

/// A token, or an occurrence of a multi-word entry.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// In bytes of [`Piece::text`].
    pub span: Range<usize>,
    /// What the dictionaries say.
    pub readings: Arc<Readings>,
    /// Whether it is a word with no entry, outside any multi-word entry.
    pub is_unknown: bool,
}

/// The job of analysing. Results come sorted by start and end.
pub struct Analyze<'a> {
    /// The dictionaries.
    pub lexicon: &'a Lexicon,
    /// Whether to leave out all but the unknown words.
    pub only_unknown: bool,
}

impl Job for Analyze<'_> {
    type Worker<'a>
        = Analyst
    where
        Self: 'a;
    type Found = Vec<Analysis>;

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
    ) -> (Vec<Analysis>, Progress) {
        let scan = &analyst.scan;
        let all = &analyst.classes.readings;
        let mut analyses = Vec::new();
        let mut weight = 0;
        let mut position = Position { next: piece.own.end, reach: 0 };
        for index in scan.tokens_before(start.next)..scan.tokens_before(piece.own.end) {
            let span = scan.tokens[index].span();
            let readings = &all[scan.class(index) as usize];
            if weight > 2 * OUTPUT_BUDGET {
                position.next = span.start;
                break;
            }
            let is_unknown = readings.kind == Some(TokenKind::Word)
                && readings.entries.is_empty()
                && !scan.is_in_compound(index);
            let is_inserted =
                matches!(readings.kind, Some(TokenKind::SentenceMark | TokenKind::Stop))
                    && !piece.overlay.tags_in(&span).is_empty();
            if self.only_unknown && !is_unknown || is_inserted {
                continue;
            }
            weight += 80 * (readings.entries.len() + 1);
            analyses.push(Analysis { span: span.clone(), readings: readings.clone(), is_unknown });
            analyses.extend(scan.compounds(index).iter().map(|compound| Analysis {
                span: span.start..scan.tokens[compound.last as usize].span().end,
                readings: all[compound.class as usize].clone(),
                is_unknown: false,
            }));
        }
        (analyses, Progress { position, tolerated_reach: usize::MAX, limit: None })
    }
}
