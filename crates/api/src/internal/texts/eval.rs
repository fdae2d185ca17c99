//! Scoring annotations or hyphenation against a gold standard.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use osnova_annotate::eval::{Comparison, Labelled, Span};
use osnova_annotate::stream::{self, Passthrough, Piece, Text};
use osnova_hyphen::{Score, is_word_list, read_examples};
use osnova_text::{Diagnostics, OrReport, Reported, Source};

use super::HyphenationSettings;
use crate::input::Opened;
use crate::internal::{Passes, Recipe, read_source};
use crate::no_effect::no_effect;

/// What is scored, and how.
#[derive(Debug)]
pub struct Evaluation {
    /// The right annotations, as IOB2, CoNLL-U or XML; or a list of hyphenated words.
    pub gold: PathBuf,
    /// A file with the same text to score, in the place of running the cascade.
    pub system: Option<PathBuf>,
    /// The language whose cascade or hyphenation is scored.
    pub recipe: Recipe,
    /// The settings of its hyphenator.
    pub hyphenation: HyphenationSettings,
    /// The types to score, or else all.
    pub types: Vec<String>,
    /// Each type that counts as another, on both sides, with that other.
    pub renamings: Vec<(String, String)>,
    /// Whether annotations inside others are scored too.
    pub is_nested: bool,
    /// The most threads to use.
    pub threads: Option<NonZeroUsize>,
}

impl Evaluation {
    /// The scores, and the list of errors.
    pub fn report(self, diagnostics: &mut Diagnostics) -> Result<Vec<u8>, Reported> {
        let source = read_source(&self.gold, None, diagnostics)?;
        if self.recipe.hyphenation.is_some() || is_word_list(source.text()) {
            return self.of_hyphenation(&source, diagnostics);
        }
        if self.hyphenation.is_given() {
            diagnostics.push(no_effect(
                "an option of hyphenation",
                "here, since the gold is no list of words",
            ));
        }
        let gold = Labelled::read(&source, diagnostics)?;
        let found = match &self.system {
            Some(path) => {
                if self.recipe.names_search_resources() {
                    diagnostics.push(no_effect(
                        "a dictionary or other resource",
                        "with --system, which runs no grammar",
                    ));
                }
                let system = Labelled::read(&read_source(path, None, diagnostics)?, diagnostics)?;
                system.aligned_with(&gold).or_report(diagnostics)?
            }
            None => {
                let mut opened = Opened::of(Text::Memory(gold.text()));
                opened.settings.threads = self.threads;
                let language = self.recipe.load(diagnostics)?;
                language.check_cascade(&opened, diagnostics)?;
                stream::gather(
                    &Passthrough,
                    language.texts(&opened, Passes::All),
                    spans,
                    diagnostics,
                )
            }
        };
        let comparison = Comparison {
            types: &self.types,
            renamings: &self.renamings,
            is_nested: self.is_nested,
        };
        Ok(comparison.report(&gold, found))
    }

    fn of_hyphenation(
        &self,
        gold: &Source,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<u8>, Reported> {
        let hyphenator =
            self.hyphenation.load(&self.recipe.hyphenation(diagnostics)?, diagnostics)?;
        let compares = self.system.is_some()
            || self.is_nested
            || !self.types.is_empty()
            || !self.renamings.is_empty();
        if compares || self.recipe.names_search_resources() {
            diagnostics.push(no_effect("an option of annotation", "on a list of hyphenated words"));
        }
        let score = Score::of(&hyphenator.words, &read_examples(gold, diagnostics));
        Ok(score.or_report(diagnostics)?.report().into())
    }
}

fn spans(piece: &Piece, (): ()) -> Vec<Span> {
    let source = piece.source();
    let span = |found: osnova_annotate::Annotation<'_>| {
        let bytes = source.bytes(&found.span);
        Span { bytes: bytes.start as usize..bytes.end as usize, kind: found.kind().into_owned() }
    };
    piece.annotations().map(span).collect()
}
