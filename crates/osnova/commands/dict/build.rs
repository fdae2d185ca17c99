//! The `dict` commands for whoever writes a dictionary.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::PathBuf;

use clap::Args;
use osnova_api::internal::output::write_bytes;
use osnova_api::internal::text::{Diagnostics, Reported};

use super::DictionaryArguments;
use crate::commands::sources::{SourceArguments, resources};

/// Compile dictionaries into one .osn file
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova dict compile simple.dic compounds.dic -o words.osn")]
pub(in crate::commands) struct Compile {
    /// Sources of any notation, or compiled dictionaries; - is standard input
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<PathBuf>,

    /// The file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    #[command(flatten)]
    options: SourceArguments,
}

impl Compile {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let file = self.options.settings().compile(&resources(self.sources), diagnostics)?;
        write_bytes(Some(&self.output), file, diagnostics)
    }
}

/// Report bad lines, letters outside the alphabet, and undeclared codes
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  osnova dict check words.dic --alphabet Alphabet.txt --tagset _properties.def"
)]
pub(in crate::commands) struct Check {
    #[command(flatten)]
    dictionary: DictionaryArguments,

    /// The codes that each part of speech may have: NooJ's properties or Unitex's tagset.def
    #[arg(long, value_name = "FILE")]
    tagset: Option<PathBuf>,

    /// Require a backslash before a dot in a form and a comma in a lemma
    #[arg(long)]
    strict: bool,
}

impl Check {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let task = self.dictionary.task();
        let count = task.check(self.tagset.as_deref(), self.strict, diagnostics)?;
        let summary = format!("entries: {count}\nerrors: {}\n", diagnostics.error_count());
        write_bytes(task.output.as_deref(), summary, diagnostics)
    }
}

/// Propose classes for new lemmas: a line to add, its likelihood, like lemmas, and its forms
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova dict propose nouns.dic tipkovnica --pos N")]
pub(in crate::commands) struct Propose {
    #[command(flatten)]
    dictionary: DictionaryArguments,

    /// The new lemmas
    #[arg(value_name = "LEMMA", required = true)]
    lemmas: Vec<String>,

    /// Their part of speech [default: any]
    #[arg(long)]
    pos: Option<String>,

    /// How many classes to propose for each
    #[arg(short = 'n', long, value_name = "N", default_value_t = 3)]
    count: usize,
}

impl Propose {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let task = self.dictionary.task();
        let mut text = String::new();
        for proposal in task.propose(&self.lemmas, self.pos.as_deref(), self.count, diagnostics)? {
            let forms = BTreeSet::from_iter(proposal.entries.iter().map(|entry| &*entry.form));
            let forms = Vec::from_iter(forms).join(", ");
            let examples = proposal.examples.join(", ");
            _ = writeln!(text, "{}\t{:.2}\t{examples}\t{forms}", proposal.line, proposal.score);
        }
        write_bytes(task.output.as_deref(), text, diagnostics)
    }
}
