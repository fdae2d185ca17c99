//! `osnova locate`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueEnum};
use osnova_api::Grammar;
use osnova_api::internal::text::{Diagnostics, Reported};
use osnova_api::internal::texts::{self, ConcordancePart, Counted, Listing, MatchFormat};

use super::resources::ResourceArguments;
use super::sources::resources;
use super::texts::TextArguments;

/// Search texts with a grammar or a pattern
#[derive(Debug, Args)]
#[command(group = ArgGroup::new("query").required(true))]
#[command(after_help = "Example:\n  osnova locate --lang sr -e '<PREP> <+Super=Pariz>' news.txt")]
pub(super) struct Arguments {
    /// A graph (.grf, .fst2, .nog), a regular expression (.regexp) or rule text (.rules)
    #[arg(short, long, group = "query")]
    grammar: Option<PathBuf>,

    /// A Unitex regular expression, in which | is a union too
    #[arg(short = 'e', long, group = "query", allow_hyphen_values = true)]
    pattern: Option<String>,

    /// Which matches to keep
    #[arg(long, default_value = "longest")]
    policy: Policy,

    /// What to do with the grammar's outputs
    #[arg(long, default_value = "ignore")]
    outputs: Outputs,

    /// How to print the matches
    #[arg(long, default_value = "concordance")]
    format: MatchFormat,

    /// Sort the concordance by the match or by one of its contexts
    #[arg(long, value_name = "PART", conflicts_with_all = ["format", "frequency"])]
    sort: Option<ConcordancePart>,

    /// Print how often each match occurs, with its words as they stand or reduced
    #[arg(long, value_name = "BY", conflicts_with = "format")]
    frequency: Option<Counted>,

    /// Annotate the texts first with this grammar, .csc or .toml, so that the search sees their tags
    #[arg(long, value_name = "FILE")]
    cascade: Option<PathBuf>,

    #[command(flatten)]
    resources: ResourceArguments,

    #[command(flatten)]
    texts: TextArguments,
}

impl Arguments {
    pub(super) fn run(
        self,
        threads: Option<NonZeroUsize>,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let listing = match (self.frequency, self.sort) {
            (Some(counted), _) => Listing::Frequencies(counted),
            (None, Some(part)) => Listing::Sorted(part),
            (None, None) => Listing::InOrder(self.format),
        };
        if self.frequency.is_none() {
            self.texts.files.output.check_name(self.format, diagnostics);
        }
        let grammar = match self.grammar {
            Some(path) => Grammar::file(path),
            None => Grammar::pattern(&self.pattern.unwrap_or_default()),
        };
        let grammar = grammar
            .policy(self.policy.into())
            .outputs(self.outputs.into())
            .after_cascade(self.cascade.is_some());
        let recipe = self.resources.recipe(Some(resources(self.cascade)), self.texts.tagged);
        texts::locate(recipe, grammar, &self.texts.run(threads), listing, diagnostics)
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Policy {
    /// The matches that lie inside no other
    Longest,
    /// The matches that contain no other
    Shortest,
    /// Every one
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Outputs {
    /// Leave them out
    Ignore,
    /// Insert them in the matched text
    Merge,
    /// Print them in place of the matched text
    Replace,
}

impl From<Policy> for osnova_api::Policy {
    fn from(policy: Policy) -> Self {
        match policy {
            Policy::Longest => Self::Longest,
            Policy::Shortest => Self::Shortest,
            Policy::All => Self::All,
        }
    }
}

impl From<Outputs> for osnova_api::Outputs {
    fn from(outputs: Outputs) -> Self {
        match outputs {
            Outputs::Ignore => Self::Ignore,
            Outputs::Merge => Self::Merge,
            Outputs::Replace => Self::Replace,
        }
    }
}
