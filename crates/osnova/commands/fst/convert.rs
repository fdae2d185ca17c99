//! The `fst` commands that turn one file into another.

use std::io;
use std::path::PathBuf;

use clap::Args;
use osnova_api::internal::networks::{DrawFormat, ExportFormat, ImportFormat};
use osnova_api::internal::text::{Diagnostics, Reported};

use super::{LimitArguments, NetworkArguments};
use crate::commands::output::OutputArguments;

/// Compile an xfst or foma script, a lexc lexicon, two-level rules or hyphenation patterns
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova fst compile english.xfst -o english.osn")]
pub(in crate::commands) struct Compile {
    /// The source; a script's result is the top of its stack
    #[arg(value_name = "SCRIPT")]
    script: PathBuf,

    /// The file to write [default: only what the script saves and prints]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Print the size of each definition
    #[arg(short, long)]
    verbose: bool,

    #[command(flatten)]
    limit: LimitArguments,
}

impl Compile {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        // What the script prints must not mix with a network that goes to standard output.
        let is_piped = self.output.as_ref().is_some_and(|path| path.as_os_str() == "-");
        let console: &mut dyn io::Write =
            if is_piped { &mut io::stderr() } else { &mut io::stdout() };
        self.limit.with(self.script).compile(
            self.output.as_deref(),
            console,
            self.verbose,
            diagnostics,
        )
    }
}

/// Make an .osn file of another program's network, or of a list of words
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova fst import analyser.att -o analyser.osn")]
pub(in crate::commands) struct Import {
    /// AT&T text, Prolog facts, a file that foma saved, or words
    #[arg(value_name = "FILE")]
    file: PathBuf,

    /// The format of FILE [default: recognised, except for words]
    #[arg(long)]
    format: Option<ImportFormat>,

    /// The file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    #[command(flatten)]
    limit: LimitArguments,
}

impl Import {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        self.limit.with(self.file).import(self.format, &self.output, diagnostics)
    }
}

/// Write a network for foma, HFST or OpenFst
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  osnova fst export english.osn --symbols english.syms -o english.att"
)]
pub(in crate::commands) struct Export {
    #[command(flatten)]
    network: NetworkArguments,

    /// What to write
    #[arg(long, default_value = "att")]
    format: ExportFormat,

    /// Also write the table of symbols that OpenFst needs with AT&T text
    #[arg(long, value_name = "FILE")]
    symbols: Option<PathBuf>,

    #[command(flatten)]
    output: OutputArguments,
}

impl Export {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        self.network.file().export(
            self.format,
            self.symbols.as_deref(),
            self.output.path(),
            diagnostics,
        )
    }
}

/// Draw a network
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova fst draw rule.xfst -o rule.svg")]
pub(in crate::commands) struct Draw {
    #[command(flatten)]
    network: NetworkArguments,

    /// What to write [default: svg if the output's name ends in .svg, or else dot]
    #[arg(long)]
    format: Option<DrawFormat>,

    #[command(flatten)]
    output: OutputArguments,
}

impl Draw {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        self.network.file().draw(self.format, self.output.path(), diagnostics)
    }
}
