//! What the binary, the Python package and the fuzzer need of this crate. It is no part of the offered API.

pub use osnova_api::internal::*;

#[cfg(feature = "cli")]
use crate::commands::CommandLine;

/// Runs the command line, and gives its exit status.
#[cfg(feature = "cli")]
pub fn run_command(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> u8 {
    match <CommandLine as clap::Parser>::try_parse_from(arguments) {
        Ok(command_line) => command_line.run(),
        Err(error) => {
            _ = error.print();
            error.exit_code() as u8
        }
    }
}

/// A command line as a function, for the fuzzer, which would spend most of its time on reading the arguments.
#[cfg(feature = "cli")]
pub fn prepare_command(
    arguments: &[&str],
) -> Result<impl Fn() -> u8 + Send + Sync + use<>, clap::Error> {
    use clap::{CommandFactory, FromArgMatches};
    let matches = CommandLine::command().try_get_matches_from(arguments)?;
    Ok(move || CommandLine::from_arg_matches(&matches).map_or(2, CommandLine::run))
}
