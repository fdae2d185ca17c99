//! `osnova eval`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgGroup, Args};
use osnova_api::internal::Recipe;
use osnova_api::internal::text::{Diagnostics, Reported};
use osnova_api::internal::texts::Evaluation;

use super::hyphenation_rules::RuleArguments;
use super::output::OutputArguments;
use super::resources::{CascadeArguments, ResourceArguments};

/// Score annotations or hyphenation against a gold standard, and list the errors
#[derive(Debug, Args)]
#[command(group = ArgGroup::new("tested").args(["lang", "cascade", "grammars", "system", "patterns"]).multiple(true).required(true))]
#[command(after_help = "Example:\n  osnova eval --lang sr --types LOC,PER news.iob2")]
pub(super) struct Arguments {
    /// The right annotations, as IOB2, CoNLL-U or XML; or a list of hyphenated words
    gold: PathBuf,

    /// Score this file, which has the same text, instead of running grammars
    #[arg(long, value_name = "FILE", conflicts_with_all = ["lang", "cascade", "grammars"])]
    system: Option<PathBuf>,

    /// Score only these types [default: all]
    #[arg(long, value_name = "TYPE,...", value_delimiter = ',')]
    types: Vec<String>,

    /// Count one type as another, on both sides; may be repeated
    #[arg(long, value_name = "OLD=NEW", value_parser = renaming)]
    rename: Vec<(String, String)>,

    /// Score the annotations inside others too
    #[arg(long)]
    nested: bool,

    #[command(flatten)]
    cascade: CascadeArguments,

    #[command(flatten)]
    resources: ResourceArguments,

    #[command(flatten)]
    hyphenation: RuleArguments,

    #[command(flatten)]
    output: OutputArguments,
}

impl Arguments {
    pub(super) fn run(
        self,
        threads: Option<NonZeroUsize>,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let (patterns, hyphenation) = self.hyphenation.split();
        let evaluation = Evaluation {
            gold: self.gold,
            system: self.system,
            recipe: Recipe {
                hyphenation: patterns,
                ..self.resources.recipe(self.cascade.given(), false)
            },
            hyphenation,
            types: self.types,
            renamings: self.rename,
            is_nested: self.nested,
            threads,
        };
        self.output.write(evaluation.report(diagnostics)?, diagnostics)
    }
}

fn renaming(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(old, new)| (old.to_owned(), new.to_owned()))
        .ok_or("write the two types with `=` between")
}
