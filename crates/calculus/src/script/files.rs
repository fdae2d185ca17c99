//! The commands that read and write files.

use osnova_text::beside;

use super::Statement;
use super::commands::File;
use crate::compiler::{Step, Stop};
use crate::format::{Format, att, foma};
use crate::network::Networks;
use crate::{Compiler, Notation};

impl Compiler<'_> {
    pub(super) fn run_on_file(&mut self, command: File, statement: &mut Statement<'_>) -> Step<()> {
        let name = file_name(statement.argument());
        if name.is_empty() && !matches!(command, File::Write(_)) {
            return Err(Stop::fault("the file's name is missing", "add it after the command"));
        }
        let content = match command {
            File::SaveStack => {
                let all = (0..self.stack.len().max(1))
                    .rev()
                    .map(|depth| self.peek(depth))
                    .collect::<Step<Vec<_>>>()?;
                foma::write(all.iter().map(|network| ("", &*network.relation)))
            }
            File::SaveDefined => {
                foma::write(self.definitions().map(|(name, network)| (name, &*network.relation)))
            }
            File::Write(Format::Att) => {
                let epsilon = self.att_epsilon.as_deref().unwrap_or(att::EPSILON);
                Ok(att::write(&self.peek(0)?.relation, epsilon, false).into_bytes())
            }
            File::Write(format) => format.write(&self.peek(0)?.relation),
            _ => return self.load(command, name, statement),
        };
        let content = content
            .map_err(|fault| Stop::fault(fault.message(), fault.hint().unwrap_or_default()))?;
        self.put(name, content, statement);
        Ok(())
    }

    /// Keeps `content` for the file `name`, or prints it if there is no name.
    pub(super) fn put(&mut self, name: &str, content: Vec<u8>, statement: &Statement<'_>) {
        if name.is_empty() {
            self.say(&content);
        } else {
            self.written.insert(beside(statement.source.path(), name), content);
        }
    }

    fn load(&mut self, command: File, name: &str, statement: &Statement<'_>) -> Step<()> {
        let path = self.resolve(statement.source, name);
        let networks: Step<Networks> = match command {
            File::Read(notation) => path.and_then(|path| self.read(&path, Some(notation))),
            File::ComposeIntersect => self.pop().and_then(|lexicon| {
                let rules = self.source(&path?).and_then(|source| self.twolc(&source))?;
                Ok(vec![(String::new(), rules.applied_to(&lexicon.relation, self.limit)?.into())])
            }),
            File::LoadDefined => {
                for (name, network) in self.read(&path?, Some(Notation::Saved))? {
                    self.define(&name, network);
                }
                return Ok(());
            }
            _ => return self.read(&path?, Some(Notation::Script)).map(drop),
        };
        match &networks {
            Ok(networks) => {
                self.stack.extend(networks.iter().map(|(_, network)| Some(network.clone())))
            }
            Err(_) => self.stack.push(None),
        }
        networks.map(drop)
    }
}

/// The file's name in `argument`, without the `<` or `>` before it, or quotes around it.
pub(super) fn file_name(argument: &str) -> &str {
    argument.trim_start_matches(['<', '>']).trim_ascii().trim_matches('"')
}
