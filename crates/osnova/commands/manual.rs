//! `osnova completions` and `osnova man`

use std::io::{self, Write};

use clap::{Args, Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use osnova_api::internal::text::{Diagnostics, Reported};

use super::CommandLine;
use super::output::OutputArguments;

/// Print a script that completes commands and options in your shell
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  osnova completions bash -o ~/.local/share/bash-completion/completions/osnova"
)]
pub(super) struct Completions {
    /// The shell
    shell: Shell,

    #[command(flatten)]
    output: OutputArguments,
}

impl Completions {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut CommandLine::command(), "osnova", &mut script);
        self.output.write(script, diagnostics)
    }
}

/// Print the man page, which has every command
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova man | man -l -")]
pub(super) struct ManPage {
    #[command(flatten)]
    output: OutputArguments,
}

impl ManPage {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let mut command = CommandLine::command().disable_help_subcommand(true);
        let mut page = Vec::new();
        command.build();
        let man = Man::new(command.clone());
        // Writing to memory cannot fail.
        _ = [Man::render_title, Man::render_name_section, Man::render_synopsis_section]
            .iter()
            .try_for_each(|render| render(&man, &mut page));
        _ = sections(&command, &mut page);
        self.output.write(page, diagnostics)
    }
}

/// Writes a section for each command below `command`.
fn sections(command: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    for own in command.get_subcommands() {
        if own.has_subcommands() {
            sections(own, page)?;
            continue;
        }
        let man = Man::new(own.clone());
        let mut parts = Vec::new();
        [
            Man::render_description_section,
            Man::render_synopsis_section,
            Man::render_options_section,
        ]
        .iter()
        .try_for_each(|render| render(&man, &mut parts))?;
        writeln!(page, ".SH \"{}\"", own.get_bin_name().unwrap_or_default())?;
        page.extend(String::from_utf8_lossy(&parts).replace("\n.SH ", "\n.SS ").bytes());
        let example = own.get_after_help().map(ToString::to_string).unwrap_or_default();
        writeln!(page, ".PP\n.nf\n{}\n.fi", example.replace('\\', r"\e").replace('-', r"\-"))?;
    }
    Ok(())
}
