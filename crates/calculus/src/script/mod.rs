//! Scripts, statement by statement. After a faulty statement the next ones still run, so that one run
//! reports every fault.

mod commands;
mod define;
mod files;
mod print;
mod stack;

use std::sync::Arc;

use osnova_text::{Site, Source};

use crate::Compiler;
use crate::compiler::{Step, Stop};
use crate::syntax::token::skip_gap;
use commands::Command;

/// The statement that is being run.
struct Statement<'a> {
    source: &'a Arc<Source>,
    /// The text that is still to be read.
    rest: &'a str,
}

impl<'a> Statement<'a> {
    /// Reads the rest of the line.
    fn line(&mut self) -> &'a str {
        let (line, rest) = self.rest.split_at(self.rest.find('\n').unwrap_or(self.rest.len()));
        self.rest = rest;
        line.trim_ascii()
    }

    /// Reads the rest of the line, without a comment or a last `;`.
    fn argument(&mut self) -> &'a str {
        let line = self.line();
        let is_comment =
            |&(at, _): &(usize, &str)| at == 0 || line[..at].ends_with([' ', '\t', ';']);
        let end = line.match_indices(['#', '!']).find(is_comment).map_or(line.len(), |(at, _)| at);
        line[..end].trim_ascii_end().trim_end_matches(';').trim_ascii_end()
    }

    fn no_argument(&mut self) -> Step<()> {
        match self.argument() {
            "" => Ok(()),
            extra => Err(Stop::fault(
                format!("`{extra}` cannot follow this command"),
                "begin each command on a line of its own",
            )),
        }
    }

    fn site(&self, part: &str) -> Site {
        Site { source: self.source.clone(), span: self.source.span_of(part) }
    }
}

impl Compiler<'_> {
    pub(crate) fn run_script(&mut self, source: &Arc<Source>) {
        let mut statement = Statement { source, rest: source.text() };
        loop {
            let start = skip_gap(statement.rest, "#!");
            let outcome = match commands::recognise(start) {
                _ if start.is_empty() => return,
                Some((Command::Quit, _)) => return,
                Some((command, rest)) => {
                    statement.rest = rest;
                    self.run(command, &mut statement)
                }
                None => {
                    statement.rest = commands::next_statement(start);
                    Err(commands::unknown(start))
                }
            };
            if let Err(stop) = outcome {
                self.report_at(
                    stop,
                    &statement.site(start.lines().next().unwrap_or(start).trim_end()),
                );
            }
        }
    }

    fn run(&mut self, command: Command, statement: &mut Statement<'_>) -> Step<()> {
        match command {
            Command::Define => self.run_define(statement),
            Command::Regex => self.run_regex(statement),
            Command::Undefine => self.run_undefine(statement.argument()),
            Command::Set => self.run_set(statement),
            Command::Stack(command) => self.run_on_stack(command, statement),
            Command::File(command) => self.run_on_file(command, statement),
            Command::Print(command) => self.run_print(command, statement),
            Command::Refused(hint) => {
                statement.line();
                Err(Stop::fault("this command is not supported", hint))
            }
            Command::Ignored | Command::Quit => {
                statement.line();
                Ok(())
            }
        }
    }

    fn run_set(&mut self, statement: &mut Statement<'_>) -> Step<()> {
        /// Settings that change how foma works or talks, and not the pairs of any network.
        #[rustfmt::skip]
        const HARMLESS: &[&str] = &[
            "verbose", "quit-on-fail", "minimal", "hopcroft-min", "compose-tristate", "lexc-align", "print-sigma",
            "name-nets", "recursive-define", "sort-arcs", "char-encoding", "med-limit", "med-cutoff",
        ];
        let argument = statement.argument();
        let (name, value) = argument
            .split_once([' ', '\t'])
            .map_or((argument, ""), |(name, value)| (name, value.trim()));
        match (name, value.to_uppercase().as_str()) {
            ("flag-is-epsilon", switch @ ("ON" | "OFF")) => self.flag_is_epsilon = switch == "ON",
            ("flag-is-epsilon", _) | (_, "") => {
                return Err(Stop::fault(
                    "the value is missing or unknown",
                    "write `set NAME ON` or `set NAME OFF`",
                ));
            }
            ("att-epsilon", _) => self.att_epsilon = Some(value.to_owned()),
            ("obey-flags", "ON") | ("show-flags" | "print-pairs" | "print-space", "OFF") => {}
            _ if HARMLESS.contains(&name) => {}
            _ => self.diagnostics.push(
                statement
                    .site(argument)
                    .warning("this setting has no effect here", "remove the line"),
            ),
        }
        Ok(())
    }
}
