//! Printing texts with their breaks marked, or a list about their words.

use std::path::PathBuf;

use osnova_annotate::stream::{self, Completion, Notation, Piece};
use osnova_fsm::Rewrite;
use osnova_hyphen::Minima;
use osnova_project::Hyphenation;
use osnova_text::{Diagnostic, Diagnostics, OrReport, Reported};

use super::Run;
use super::prose::{Prose, Stretches};
use super::word_counts::WordCounts;
use crate::Hyphenator;
use crate::internal::{Marking, Recipe, read_source};

/// What the user says about a hyphenator, besides its language or file.
#[derive(Clone, Debug, Default)]
pub struct HyphenationSettings {
    /// One of the language's sets of rules, or else its first.
    pub rules: Option<String>,
    /// Lists of hyphenated words and beginnings, which overrule the rest.
    pub exceptions: Vec<PathBuf>,
    /// The fewest letters before a break, in the place of the rules' own.
    pub left: Option<usize>,
    /// The fewest letters after a break, in the place of the rules' own.
    pub right: Option<usize>,
}

impl HyphenationSettings {
    pub(super) fn load(
        &self,
        hyphenation: &Hyphenation,
        diagnostics: &mut Diagnostics,
    ) -> Result<Hyphenator, Reported> {
        let mut hyphenator = Hyphenator::load(hyphenation, self.rules.as_deref(), diagnostics)?;
        hyphenator.words.minima = self.minima_over(hyphenator.words.minima);
        for path in &self.exceptions {
            hyphenator.words.exceptions.read(&read_source(path, None, diagnostics)?, diagnostics);
        }
        Ok(hyphenator)
    }

    pub(crate) fn minima_over(&self, own: Minima) -> Minima {
        Minima { left: self.left.unwrap_or(own.left), right: self.right.unwrap_or(own.right) }
    }

    pub(super) fn is_given(&self) -> bool {
        self.rules.is_some() || !self.exceptions.is_empty() || self.left.or(self.right).is_some()
    }
}

/// A list about the words of some texts.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum HyphenationReport {
    /// The words whose prefix needs a decision, as a file for --exceptions
    Doubts,
    /// How often each cluster of consonants stands in each position
    Clusters,
}

/// Prints the texts with their breaks marked.
pub fn hyphenate(
    recipe: &Recipe,
    settings: &HyphenationSettings,
    marking: &Marking,
    run: &Run,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let opened = run.open_prose(diagnostics);
    let hyphenator = settings.load(&recipe.hyphenation(diagnostics)?, diagnostics)?;
    marking.check(&hyphenator, diagnostics)?;
    let page = opened.texts.iter().find(|text| text.notation(&opened.settings) == Notation::Page);
    if let (Marking::Fill(_), Some(page)) = (marking, page) {
        let error =
            Diagnostic::error("--width fills only plain text").in_file(page.name().display(), None);
        return Err(diagnostics
            .fail(error.with_hint("write soft hyphens with --soft, and let the browser fill")));
    }
    let rewrite = |piece: &Piece, prose: Stretches, messages: &mut Diagnostics| {
        marking.apply_to_prose(&hyphenator, &piece.text[piece.own.clone()], &prose, messages)
    };
    run.print_prose(&opened, rewrite, diagnostics)
}

/// Prints a list about the words of the texts.
pub fn report_on_hyphenation(
    recipe: &Recipe,
    settings: &HyphenationSettings,
    report: HyphenationReport,
    run: &Run,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let opened = run.open_prose(diagnostics);
    let hyphenation = recipe.hyphenation(diagnostics)?;
    let hyphenator = settings.load(&hyphenation, diagnostics)?;
    let brackets = match report {
        HyphenationReport::Doubts => None,
        HyphenationReport::Clusters => Some(cluster_brackets(&hyphenation, diagnostics)?),
    };
    if brackets.is_some() && settings.is_given() {
        let options = "a choice of rules, exceptions or minima";
        diagnostics.push(crate::no_effect::no_effect(options, "on a list of clusters"));
    }
    run.write(diagnostics, |out, diagnostics| {
        let count = |piece: &Piece, prose: Stretches| {
            WordCounts::of(&piece.text[piece.own.clone()], &prose)
        };
        let (words, completion) =
            stream::fold(&Prose, opened.without_passes(), count, WordCounts::add, diagnostics)?;
        let list = match &brackets {
            Some(brackets) => Ok(words.clusters(brackets)),
            None => words.doubts(&hyphenator.words).or_report(diagnostics),
        };
        match list {
            Ok(list) => out.write_all(list.as_bytes()).map(|()| completion),
            Err(_) => Ok(Completion::Partial),
        }
    })
}

fn cluster_brackets(
    hyphenation: &Hyphenation,
    diagnostics: &mut Diagnostics,
) -> Result<Rewrite, Reported> {
    let script = hyphenation.clusters.as_ref().ok_or_else(|| {
        Diagnostic::missing("nothing says what a cluster is")
            .with_hint("a language names a script as `clusters` under [hyphenation]")
    });
    Ok(Rewrite::new("clusters", &script.or_report(diagnostics)?.relation(diagnostics)?))
}
