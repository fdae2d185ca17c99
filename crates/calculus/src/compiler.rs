//! The state of one run, and how its steps fail.

use std::collections::HashMap;
use std::io::Write;
use std::path::PathBuf;

use indexmap::IndexMap;
use osnova_fsm::{Limit, TooLarge};
use osnova_text::{Diagnostic, Diagnostics, Files, Reported, Reporter, Site};

use crate::Network;
use crate::spelling::Speller;

/// Compiles files and expressions. Definitions last from one to the next.
pub struct Compiler<'a> {
    pub(crate) files: Files,
    pub(crate) limit: Limit,
    pub(crate) diagnostics: &'a mut Diagnostics,
    /// A faulty definition is `None`, so that its uses are not reported too.
    pub(crate) definitions: IndexMap<String, Option<Network>>,
    /// By name and number of parameters.
    pub(crate) functions: HashMap<(String, usize), Function>,
    pub(crate) stack: Vec<Option<Network>>,
    pub(crate) speller: Speller,
    pub(crate) flag_is_epsilon: bool,
    /// The name for epsilon in AT&T text, if a script has set one.
    pub(crate) att_epsilon: Option<String>,
    /// The name of the definition that is being compiled.
    pub(crate) defining: Option<String>,
    /// How deep the expressions, calls and files in progress are nested.
    pub(crate) depth: usize,
    pub(crate) console: Option<&'a mut dyn Write>,
    pub(crate) is_verbose: bool,
    pub(crate) written: IndexMap<PathBuf, Vec<u8>>,
    pub(crate) files_read: Vec<PathBuf>,
}

/// A function that a script defines. Its body is parsed at each call, with the functions that are
/// known then.
#[derive(Clone, Debug)]
pub(crate) struct Function {
    pub(crate) parameters: Vec<String>,
    pub(crate) body: Site,
}

/// Why a step gave no result.
#[derive(Debug)]
pub(crate) enum Stop {
    /// The cause is among the diagnostics.
    Reported,
    /// An automaton grew past the compiler's [`Limit`].
    TooLarge,
    /// An error for the caller to place.
    Unplaced(Diagnostic),
}

pub(crate) type Step<T = Network> = Result<T, Stop>;

impl Stop {
    pub(crate) fn fault(message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self::Unplaced(Diagnostic::error(message).with_hint(hint.into()))
    }

    /// Like [`Self::fault`], for work that met a fixed bound.
    pub(crate) fn limit(message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self::Unplaced(Diagnostic::limit(message).with_hint(hint.into()))
    }
}

impl From<Reported> for Stop {
    fn from(_: Reported) -> Self {
        Self::Reported
    }
}

impl From<TooLarge> for Stop {
    fn from(_: TooLarge) -> Self {
        Self::TooLarge
    }
}

impl Reporter for Compiler<'_> {
    fn diagnostics(&mut self) -> &mut Diagnostics {
        self.diagnostics
    }
}

impl<'a> Compiler<'a> {
    /// A compiler that reads from `files`, and drops what scripts print.
    pub fn new(files: &Files, limit: Limit, diagnostics: &'a mut Diagnostics) -> Self {
        Self {
            files: files.clone(),
            limit,
            diagnostics,
            definitions: IndexMap::new(),
            functions: HashMap::new(),
            stack: Vec::new(),
            speller: Speller::default(),
            flag_is_epsilon: false,
            att_epsilon: None,
            defining: None,
            depth: 0,
            console: None,
            is_verbose: false,
            written: IndexMap::new(),
            files_read: Vec::new(),
        }
    }

    /// Lets scripts print to `console`. If `is_verbose`, each definition also reports its size.
    pub fn printing_to(self, console: &'a mut dyn Write, is_verbose: bool) -> Self {
        Self { console: Some(console), is_verbose, ..self }
    }

    /// Every file on which the results so far depend.
    pub fn files_read(&self) -> &[PathBuf] {
        &self.files_read
    }

    /// Gives `network` a name that expressions can use.
    pub fn define(&mut self, name: &str, network: Network) {
        self.definitions.insert(name.to_owned(), Some(network));
    }

    /// The sound definitions, in the order in which they were made.
    pub fn definitions(&self) -> impl Iterator<Item = (&str, &Network)> {
        self.definitions
            .iter()
            .filter_map(|(name, network)| Some((name.as_str(), network.as_ref()?)))
    }

    /// The files that scripts have asked to write. The compiler itself writes nothing.
    pub fn into_written(self) -> impl Iterator<Item = (PathBuf, Vec<u8>)> + use<> {
        self.written.into_iter()
    }

    pub(crate) fn fail<T>(&mut self, diagnostic: Diagnostic) -> Step<T> {
        self.diagnostics.push(diagnostic);
        Err(Stop::Reported)
    }

    /// Reports `stop` if that is yet to be done, at the place that `locate` adds.
    pub(crate) fn report(
        &mut self,
        stop: Stop,
        locate: impl FnOnce(Diagnostic) -> Diagnostic,
    ) -> Stop {
        let error = match stop {
            Stop::Reported => return stop,
            Stop::Unplaced(error) => error,
            Stop::TooLarge => {
                let subject = self
                    .defining
                    .as_ref()
                    .map_or("the network".to_owned(), |name| format!("the definition `{name}`"));
                let limit = self.limit.0;
                Diagnostic::limit(format!(
                    "{subject} grows past the limit of {limit} states and arcs"
                ))
                .with_hint("split or simplify it, or raise the limit with --limit")
            }
        };
        self.diagnostics.push(locate(error));
        Stop::Reported
    }

    /// Ends a public call: reports why `step` stopped, at the place that `locate` adds.
    pub(crate) fn conclude<T>(
        &mut self,
        step: Step<T>,
        locate: impl FnOnce(Diagnostic) -> Diagnostic,
    ) -> Result<T, Reported> {
        step.map_err(|stop| {
            self.report(stop, locate);
            // A use of a faulty definition stops without a message of its own.
            self.diagnostics.verdict().err().unwrap_or_else(|| {
                self.diagnostics.fail(Diagnostic::error("it depends on a faulty definition"))
            })
        })
    }

    pub(crate) fn report_at(&mut self, stop: Stop, site: &Site) -> Stop {
        self.report(stop, |diagnostic| diagnostic.at(site.source.place(site.span.clone())))
    }

    /// Runs `step` deeper by `levels`, which is 1 for an expression and more for a call or a file.
    /// The bound on the depth keeps endless recursion from overflowing the stack.
    pub(crate) fn nested<T>(
        &mut self,
        levels: usize,
        step: impl FnOnce(&mut Self) -> Step<T>,
    ) -> Step<T> {
        const MAX_DEPTH: usize = 500;
        if self.depth > MAX_DEPTH {
            return Err(Stop::limit(
                "calls or files nest too deep",
                "check for a function that calls itself, or a file that reads itself",
            ));
        }
        self.depth += levels;
        let result = step(self);
        self.depth -= levels;
        result
    }
}
