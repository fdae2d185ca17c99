//! `osnova learn derivations`

use std::path::PathBuf;

use clap::Args;
use clap::builder::PossibleValuesParser;
use osnova_api::internal::learn::{self, Derivations, ROLES};
use osnova_api::internal::text::{Diagnostics, Encoding, Reported};

/// Classify place names by how their adjectives and inhabitants are derived
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  osnova learn derivations toponyms.tsv -o places.dic\n  osnova derive --model places.dic Kruševac"
)]
pub(in crate::commands) struct Arguments {
    /// A table whose header names `toponym` and roles; `|` parts variants; - is standard input
    #[arg(value_name = "TABLE")]
    table: PathBuf,

    /// The dictionary to write; its rules go to FILE.rules
    #[arg(short, long, value_name = "FILE", value_parser = learn::model_name)]
    output: PathBuf,

    /// The columns to learn from [default: all that name a role]
    #[arg(long, value_name = "ROLE,...", value_delimiter = ',', value_parser = PossibleValuesParser::new(ROLES))]
    roles: Vec<String>,

    /// Merge classes with the language's sound changes, which go to FILE.xfst
    #[arg(long)]
    merge: bool,

    /// Merge classes with the sound changes that this script defines
    #[arg(long, value_name = "SCRIPT")]
    sounds: Option<PathBuf>,

    /// Write for NooJ itself: one rule for each derivative, in FILE.nof
    #[arg(long, conflicts_with_all = ["merge", "sounds"])]
    nooj: bool,

    /// Compare words by characters, so that a digraph such as lj may be split
    #[arg(long)]
    no_digraphs: bool,

    /// The script of the table; Serbian has latin, cyrillic and aurora [default: any that the language reads]
    #[arg(long, value_name = "SCRIPT", requires = "to")]
    from: Option<String>,

    /// The script to write [default: that of the table]
    #[arg(long, value_name = "SCRIPT")]
    to: Option<String>,

    /// A built-in language, or a folder whose osnova.toml has `[derivation]`
    #[arg(long, value_name = "CODE|DIR", default_value = "sr")]
    lang: PathBuf,

    /// Also write a table of each derivative with its type and rule
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,

    /// Also measure how well `derive` predicts names that are left out of the table
    #[arg(long)]
    cross_validate: bool,

    /// The table's encoding, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let derivations = Derivations {
            table: self.table,
            encoding: self.encoding,
            roles: self.roles,
            language: self.lang,
            merges: self.merge,
            sounds: self.sounds,
            has_digraphs: !self.no_digraphs,
            from: self.from,
            to: self.to,
            is_for_nooj: self.nooj,
            output: self.output,
            report: self.report,
            cross_validates: self.cross_validate,
        };
        derivations.learn(diagnostics)
    }
}
