//! `osnova hyphenate`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueEnum};
use osnova_api::internal::text::{Diagnostics, Reported};
use osnova_api::internal::texts::{self, HyphenationReport};
use osnova_api::internal::{Marking, Notation, Recipe};

use super::hyphenation_rules::RuleArguments;
use super::texts::FileArguments;

/// Mark the places where words may break, or fill paragraphs with them
#[derive(Debug, Args)]
#[command(group = ArgGroup::new("hyphenator").args(["lang", "patterns"]).required(true))]
#[command(group = ArgGroup::new("marks").args(["separator", "soft", "ranks", "width", "report"]))]
#[command(after_help = "Example:\n  echo 'Proizvodnja injekcija' | osnova hyphenate --lang sr")]
pub(super) struct Arguments {
    /// A built-in language (ru, sr), a language folder, or the code of patterns that the system has
    #[arg(long, value_name = "CODE|DIR")]
    lang: Option<PathBuf>,

    #[command(flatten)]
    rules: RuleArguments,

    /// What to write at a break [default: -]
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    separator: Option<String>,

    /// Write soft hyphens
    #[arg(long)]
    soft: bool,

    /// Write = at a preferred break, - at any other, and ? where a prefix is in doubt
    #[arg(long)]
    ranks: bool,

    /// Write no-break spaces and hyphens where the language forbids a line to end
    #[arg(long, conflicts_with_all = ["width", "report"])]
    bind: bool,

    /// Fill paragraphs to this many columns
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1000))]
    width: Option<u16>,

    /// Print a list about the texts instead
    #[arg(long, value_name = "LIST")]
    report: Option<HyphenationReport>,

    /// What the files hold [default: by each name: .html, .htm, .xhtml, .xml and .tei; .jsonl; any other]
    #[arg(long, value_name = "KIND")]
    input: Option<InputKind>,

    #[command(flatten)]
    files: FileArguments,
}

impl Arguments {
    pub(super) fn run(
        self,
        threads: Option<NonZeroUsize>,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let notation = self.input.map(|kind| match kind {
            InputKind::Html => Notation::Page,
            InputKind::Jsonl => Notation::JsonLines,
            InputKind::Text => Notation::Plain,
        });
        let run = self.files.run(notation, threads);
        let (patterns, settings) = self.rules.split();
        let recipe = Recipe { base: self.lang, hyphenation: patterns, ..Recipe::default() };
        if let Some(report) = self.report {
            return texts::report_on_hyphenation(&recipe, &settings, report, &run, diagnostics);
        }
        let usual = if self.soft { "\u{AD}" } else { "-" };
        let separator = (!self.ranks).then(|| self.separator.unwrap_or(usual.to_owned()));
        let marking = match self.width {
            Some(width) => Marking::Fill(width.into()),
            None => Marking::Signs { separator, binds: self.bind },
        };
        texts::hyphenate(&recipe, &settings, &marking, &run, diagnostics)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum InputKind {
    /// A page whose markup and code elements are left alone
    Html,
    /// An object with a text on each line, whose other fields are left alone
    Jsonl,
    /// Plain text
    Text,
}
