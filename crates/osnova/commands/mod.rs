//! The command line. Each command turns its arguments into a call of the library, and any error that is
//! reported on the way makes the exit status 1.

mod accent;
mod analyze;
mod annotate;
mod derive;
mod dict;
mod eval;
mod expand;
mod fst;
mod grammar;
mod hyphenate;
mod hyphenation_rules;
mod inflect;
mod init;
mod learn;
mod locate;
mod manual;
mod output;
mod preprocess;
mod progress;
mod report;
mod resources;
mod serve;
mod sources;
mod texts;
mod tilt;
mod transliterate;
mod vocabulary;

use std::num::NonZeroUsize;

use clap::{Parser, Subcommand};
use osnova_api::internal::limit_threads;
use osnova_api::internal::text::Diagnostics;

/// Finite-state dictionaries, morphology and local grammars
#[derive(Debug, Parser)]
#[command(name = "osnova", version, max_term_width = 100)]
#[command(
    after_help = "Example:\n  echo 'Parižanka je stigla iz Novog Sada' | osnova annotate --lang sr"
)]
pub(crate) struct CommandLine {
    #[command(subcommand)]
    command: Command,

    /// How many threads to use; results do not depend on it [default: one for each core]
    #[arg(short = 'j', long, global = true, value_name = "N", display_order = 100)]
    threads: Option<NonZeroUsize>,
}

#[derive(Debug, Subcommand)]
enum Command {
    Annotate(annotate::Arguments),
    Locate(locate::Arguments),
    Analyze(analyze::Arguments),
    Preprocess(preprocess::Arguments),
    Eval(eval::Arguments),
    Transliterate(transliterate::Arguments),
    Expand(expand::Arguments),
    Hyphenate(hyphenate::Arguments),
    Accent(accent::Arguments),
    Tilt(tilt::Arguments),
    Inflect(inflect::Arguments),
    Derive(derive::Arguments),
    #[command(subcommand)]
    Dict(dict::Command),
    #[command(subcommand)]
    Fst(fst::Command),
    #[command(subcommand)]
    Grammar(grammar::Command),
    #[command(subcommand)]
    Learn(learn::Command),
    Init(init::Arguments),
    Serve(serve::Arguments),
    Completions(manual::Completions),
    Man(manual::ManPage),
}

impl CommandLine {
    pub(crate) fn run(self) -> u8 {
        let threads = self.threads;
        if let Some(threads) = threads {
            limit_threads(threads);
        }
        let diagnostics = &mut Diagnostics::heard_by(report::show);
        let outcome = match self.command {
            Command::Annotate(arguments) => arguments.run(threads, diagnostics),
            Command::Locate(arguments) => arguments.run(threads, diagnostics),
            Command::Analyze(arguments) => arguments.run(threads, diagnostics),
            Command::Preprocess(arguments) => arguments.run(threads, diagnostics),
            Command::Eval(arguments) => arguments.run(threads, diagnostics),
            Command::Transliterate(arguments) => arguments.run(threads, diagnostics),
            Command::Hyphenate(arguments) => arguments.run(threads, diagnostics),
            Command::Accent(arguments) => arguments.run(threads, diagnostics),
            Command::Expand(arguments) => arguments.run(diagnostics),
            Command::Tilt(arguments) => arguments.run(diagnostics),
            Command::Inflect(arguments) => arguments.run(diagnostics),
            Command::Derive(arguments) => arguments.run(diagnostics),
            Command::Init(arguments) => arguments.run(diagnostics),
            Command::Serve(arguments) => arguments.run(diagnostics),
            Command::Completions(arguments) => arguments.run(diagnostics),
            Command::Man(arguments) => arguments.run(diagnostics),
            Command::Dict(command) => command.run(diagnostics),
            Command::Fst(command) => command.run(diagnostics),
            Command::Grammar(command) => command.run(diagnostics),
            Command::Learn(command) => command.run(diagnostics),
        };
        // A bad line costs only itself, so a command may finish and still have failed.
        u8::from(outcome.and(diagnostics.verdict()).is_err())
    }
}
