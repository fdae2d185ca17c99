//! Describing a network, and listing its words.

use std::path::Path;

use osnova_annotate::stream::Completion;
use osnova_calculus::format::pair_line;
use osnova_calculus::{Network, describe_size};
use osnova_fsm::{Limit, NotSubsequential, Relation, Side, Unlistable};
use osnova_text::{Diagnostic, Diagnostics, OrReport, Reported};

use super::NetworkFile;
use crate::internal::output;

/// How many words of a cyclic network are listed unless a number is given.
const ENDLESS_WORDS: usize = 100;

/// One of the two sides of a transducer.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Tape {
    /// In a morphology, the lemma and its tags
    Upper,
    /// In a morphology, the word
    Lower,
}

impl From<Tape> for Side {
    fn from(tape: Tape) -> Self {
        match tape {
            Tape::Upper => Self::Upper,
            Tape::Lower => Self::Lower,
        }
    }
}

impl NetworkFile {
    /// The network's size, symbols and properties, each with its name.
    pub fn describe(
        &self,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<(&'static str, String)>, Reported> {
        // A glance at a large network should not take the memory that compiling it may.
        Ok(description(&self.open(diagnostics)?, Limit(self.limit / 10)))
    }

    /// Prints `count` of the network's pairs, or of the words of one `tape`: the cheapest first, or the
    /// shortest if there is no end of them.
    pub fn words(
        &self,
        tape: Option<Tape>,
        count: Option<usize>,
        output: Option<&Path>,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let network = self.open(diagnostics)?;
        let limit = Limit(self.limit);
        let refusal = |cause: Unlistable| {
            Diagnostic::error(format!("the words cannot be listed: {cause}"))
                .with_hint("check the weights, or raise --limit")
                .in_file(self.path.display(), None)
        };
        let relation = network.relation.eliminate_flags(limit).and_then(|whole| match tape {
            Some(tape) => whole.project(tape.into(), limit),
            None => Ok(whole.into_owned()),
        });
        let relation = relation.map_err(|cause| refusal(cause.into())).or_report(diagnostics)?;
        let pairs = relation.pairs(limit).map_err(refusal).or_report(diagnostics)?;
        let is_cyclic = relation.transducer().path_count().is_none();
        if is_cyclic && count.is_none() {
            let note = Diagnostic::note(format!(
                "the network is cyclic; these are its first {ENDLESS_WORDS} words"
            ));
            diagnostics.push(
                note.with_hint("ask for another number with -n").in_file(self.path.display(), None),
            );
        }
        let line = pair_line(&relation);
        let mut pairs =
            pairs.take(count.unwrap_or(if is_cyclic { ENDLESS_WORDS } else { usize::MAX }));
        output::write(output, diagnostics, |out, _| {
            pairs
                .try_for_each(|pair| out.write_all(line(&pair).as_bytes()))
                .map(|()| Completion::Whole)
        })
    }
}

fn description(
    Network { relation, stages }: &Network,
    limit: Limit,
) -> Vec<(&'static str, String)> {
    let yes_or_no = |holds: bool| if holds { "yes" } else { "no" }.to_owned();
    let mut rows = vec![
        ("kind", if relation.is_language() { "automaton" } else { "transducer" }.to_owned()),
        ("size", describe_size(relation)),
        ("symbols", relation.sigma().iter().map(|(_, name)| name).collect::<Vec<_>>().join(" ")),
        ("weighted", yes_or_no(relation.transducer().is_weighted())),
    ];
    let undecided = || "not known within the limit".to_owned();
    let properties = |relation: &Relation| {
        let subsequential = match relation.subsequential(limit) {
            Ok(form) => format!("yes, with p = {}", form.most_outputs()),
            Err(NotSubsequential::TooLarge(_)) => undecided(),
            Err(cause) => format!("no: {cause}"),
        };
        [relation.is_functional(limit).map_or_else(|_| undecided(), yes_or_no), subsequential]
    };
    if !relation.is_language() {
        rows.extend(
            ["functional down", "subsequential down"].into_iter().zip(properties(relation)),
        );
        rows.extend(
            ["functional up", "subsequential up"].into_iter().zip(properties(&relation.invert())),
        );
    }
    rows.extend(
        stages
            .iter()
            .map(|stage| ("stage", format!("{} ({})", stage.name, describe_size(&stage.relation)))),
    );
    rows
}
