//! Reading a network from a file in any notation.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use osnova_fsm::Stored;
use osnova_text::{Diagnostic, Reported, Reporter, Source, beside, container};

use crate::compiler::{Step, Stop};
use crate::eval::Scope;
use crate::format::{att, foma, prolog, words};
use crate::network::Networks;
use crate::syntax::token::skip_gap;
use crate::{Compiler, Network, Stage};

/// How a file describes a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// An xfst or foma script.
    Script,
    /// One expression.
    Expression,
    /// A lexc lexicon.
    Lexc,
    /// Two-level rules.
    Twolc,
    /// AT&T text.
    Att,
    /// xfst's Prolog facts.
    Prolog,
    /// A word on each line.
    Words,
    /// Symbols with spaces between them, a line for each side.
    SpacedWords,
    /// An `.osn` file, or one that foma saved.
    Saved,
}

impl Notation {
    /// Recognises the notation by the name's extension, or else by how the text begins.
    fn of(source: &Source) -> Self {
        let extension =
            source.path().extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let first_word = skip_gap(source.text(), "!").split_whitespace().next().unwrap_or_default();
        match (extension.as_str(), first_word) {
            ("xfst" | "foma", _) => Self::Script,
            ("lexc", _) | (_, "Multichar_Symbols" | "LEXICON") => Self::Lexc,
            ("twolc" | "twol", _) | (_, "Alphabet" | "Rules") => Self::Twolc,
            ("regex", _) => Self::Expression,
            ("att", _) => Self::Att,
            _ if first_word.parse::<u32>().is_ok() => Self::Att,
            _ if skip_gap(source.text(), "#%").starts_with("network(") => Self::Prolog,
            _ => Self::Script,
        }
    }
}

impl Compiler<'_> {
    /// The network of the file at `path`, whose notation is recognised unless it is given. Several
    /// networks in one file are a cascade, as they are to flookup.
    ///
    /// `None` for a script that leaves its stack empty.
    pub fn open(
        &mut self,
        path: &Path,
        notation: Option<Notation>,
    ) -> Result<Option<Network>, Reported> {
        self.strictly(|compiler| {
            let networks = compiler.read(path, notation);
            let network = networks.and_then(|networks| compiler.single(networks));
            network.unwrap_or_else(|stop| {
                compiler.report(stop, |fault| fault.in_file(path.display(), None));
                None
            })
        })
    }

    /// Like [`Self::open`], but a file with no network is faulty.
    pub fn require(
        &mut self,
        path: &Path,
        notation: Option<Notation>,
    ) -> Result<Network, Reported> {
        let network = self.open(path, notation)?;
        self.conclude(network.ok_or_else(no_network), |fault| fault.in_file(path.display(), None))
    }

    /// The network of a file that the text `from` names.
    pub(crate) fn included(&mut self, from: &Source, name: &str, notation: Notation) -> Step {
        let networks = self.read(&self.resolve(from, name)?, Some(notation))?;
        self.single(networks)?.ok_or_else(no_network)
    }

    /// The file that `name` means in the text `from`: beside it, or else in the working folder, as in foma.
    pub(crate) fn resolve(&self, from: &Source, name: &str) -> Step<PathBuf> {
        let near = beside(from.path(), name);
        let found = if self.written.contains_key(&near) {
            Some(near)
        } else {
            self.files.find(&near).or_else(|| self.files.find(Path::new(name)))
        };
        found.ok_or_else(|| {
            Stop::fault(
                format!("there is no file `{name}`"),
                "it is sought beside this file, and in the working folder",
            )
        })
    }

    pub(crate) fn source(&mut self, path: &Path) -> Step<Arc<Source>> {
        let bytes = self.bytes(path)?;
        self.decode(path, &bytes)
    }

    pub(crate) fn read(&mut self, path: &Path, notation: Option<Notation>) -> Step<Networks> {
        let bytes = self.bytes(path)?;
        let in_file = |fault: Diagnostic| fault.in_file(path.display(), None);
        if container::is_compiled(&bytes) {
            let network = stored(&bytes).or_else(|fault| self.fail(in_file(fault)))?;
            return Ok(vec![(String::new(), network)]);
        }
        let unpacked =
            foma::unpack(&bytes, self.limit).or_else(|fault| self.fail(in_file(fault)))?;
        let bytes = unpacked.as_deref().unwrap_or(&bytes);
        if foma::is_saved(bytes) {
            let text = String::from_utf8(bytes.to_vec()).map_err(|_| {
                Stop::fault(
                    "the saved network is not in UTF-8",
                    "save it again from a script in UTF-8",
                )
            })?;
            return foma::read(self, &Source::new(path, text));
        }
        if notation == Some(Notation::Saved)
            || bytes.starts_with(b"HFST\0")
            || bytes.starts_with(b"\xD6\xFD\xB2\x7E")
        {
            let hint = "Osnova opens its own .osn files and foma's; export others as AT&T text with hfst-fst2txt or fstprint";
            return self.fail(in_file(
                Diagnostic::error("the file is not a network in a known format").with_hint(hint),
            ));
        }
        let source = self.decode(path, bytes)?;
        if source.text().starts_with("#Unigraph") {
            let hint =
                "search with it by `locate -g`, or turn it into AT&T text with `grammar flatten`";
            return self.fail(in_file(Diagnostic::error("this is a Unitex graph").with_hint(hint)));
        }
        self.nested(20, |this| {
            this.compile(&source, notation.unwrap_or_else(|| Notation::of(&source)))
        })
    }

    fn compile(&mut self, source: &Arc<Source>, notation: Notation) -> Step<Networks> {
        let network = match notation {
            Notation::Script | Notation::Saved => {
                self.run_script(source);
                return Ok(Vec::from_iter(
                    self.stack.last().cloned().flatten().map(|top| (String::new(), top)),
                ));
            }
            Notation::Att => return att::read(self, source),
            Notation::Prolog => return prolog::read(self, source),
            Notation::Expression => self.evaluate_all(source.text(), &Scope::of(source))?,
            Notation::Lexc => self.lexc(source)?.into(),
            Notation::Twolc => self.twolc(source)?.intersection(self.limit)?.into(),
            Notation::Words => words::read(source, self.limit)?.into(),
            Notation::SpacedWords => words::read_spaced(self, source)?.into(),
        };
        Ok(vec![(String::new(), network)])
    }

    fn single(&self, mut networks: Networks) -> Step<Option<Network>> {
        if networks.len() < 2 {
            return Ok(networks.pop().map(|(_, network)| network));
        }
        self.cascade(
            networks.iter().map(|(name, network)| (name.as_str(), network.clone())).collect(),
        )
        .map(Some)
    }

    /// The content of the file at `path`. A file that a script has written in this run is read as
    /// it will be.
    fn bytes(&mut self, path: &Path) -> Step<osnova_text::Bytes> {
        self.files_read.push(path.to_owned());
        match self.written.get(path) {
            Some(bytes) => Ok(osnova_text::Bytes::Owned(bytes.clone())),
            None => self.files.bytes(path).or_else(|fault| self.fail(fault)),
        }
    }

    fn decode(&mut self, path: &Path, bytes: &[u8]) -> Step<Arc<Source>> {
        Source::decode(path, bytes, None, self.diagnostics)
            .map(Arc::new)
            .or_else(|fault| self.fail(fault))
    }
}

fn stored(bytes: &[u8]) -> Result<Network, Diagnostic> {
    let (relation, stages) = Stored::open(bytes)?.read()?;
    let stages =
        stages.into_iter().map(|(name, relation)| Stage { name, relation: relation.into() });
    Ok(Network { relation: relation.into(), stages: stages.collect() })
}

fn no_network() -> Stop {
    Stop::fault(
        "the file gives no network",
        "a script's result is the top of its stack: end it with `regex Name;`",
    )
}
