//! `osnova learn`

mod accents;
mod derivations;
mod durations;
mod paradigms;
mod patterns;

use clap::Subcommand;
use osnova_api::internal::text::{Diagnostics, Reported};

/// Learn rules from examples
#[derive(Debug, Subcommand)]
pub(super) enum Command {
    Paradigms(paradigms::Arguments),
    Patterns(patterns::Arguments),
    Accents(accents::Arguments),
    Durations(durations::Arguments),
    Derivations(derivations::Arguments),
}

impl Command {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        match self {
            Self::Paradigms(arguments) => arguments.run(diagnostics),
            Self::Patterns(arguments) => arguments.run(diagnostics),
            Self::Accents(arguments) => arguments.run(diagnostics),
            Self::Durations(arguments) => arguments.run(diagnostics),
            Self::Derivations(arguments) => arguments.run(diagnostics),
        }
    }
}
