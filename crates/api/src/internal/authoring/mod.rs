//! Tasks for the author of a grammar.

mod check;
mod convert;
mod export;
mod test;

use std::path::{Path, PathBuf};

pub use check::{Checked, check};
pub use convert::GrammarNotation;
pub use export::FlatFormat;
pub use osnova_grammar::Example;
use osnova_grammar::{Definitions, Origin, author};
use osnova_text::{Diagnostic, Diagnostics, Files, OrReport, Reported};
pub use test::{Tested, test};

use crate::{Error, Grammar};

/// A grammar to turn into something else, and where to write that.
#[derive(Clone, Debug)]
pub struct GrammarTask {
    /// A graph with its subgraphs, a regular expression or rule text.
    pub path: PathBuf,
    /// The folder of the graphs that are called with `::`.
    pub repository: Option<PathBuf>,
    /// The file to write, or else standard output.
    pub output: Option<PathBuf>,
}

impl GrammarTask {
    /// Reads the grammar as far as it can be read, and refuses an output that is one of its files.
    fn load(&self, diagnostics: &mut Diagnostics) -> Result<Definitions, Reported> {
        crate::no_effect::check_repository(self.repository.as_deref(), diagnostics);
        let origin =
            Origin { files: &Files::Disk, repository: self.repository.as_deref(), folders: &[] };
        let definitions =
            Definitions::load(origin, &self.path, diagnostics).or_report(diagnostics)?;
        if let Some(output) =
            self.output.as_deref().filter(|output| is_source(&definitions, output))
        {
            let error = Diagnostic::error("the result would replace a file of the grammar");
            return Err(diagnostics
                .fail(error.with_hint("give -o another name").in_file(output.display(), None)));
        }
        Ok(definitions)
    }

    /// The examples that are written in the grammar.
    pub fn examples(&self, diagnostics: &mut Diagnostics) -> Result<Vec<Example>, Reported> {
        Ok(self.load(diagnostics)?.examples())
    }
}

/// The main graph or rule of `grammar` and all that it calls, as SVG.
pub fn svg(grammar: &Grammar) -> Result<String, Error> {
    let (definitions, _) = crate::error::attempt(|diagnostics| grammar.definitions(diagnostics))?;
    let drawings = author::drawings(definitions, None).map_err(Error::of)?;
    Ok(author::svg(&drawings))
}

fn is_source(definitions: &Definitions, path: &Path) -> bool {
    let Ok(path) = path.canonicalize() else { return false };
    author::source_paths(definitions)
        .any(|source| source.canonicalize().is_ok_and(|source| source == path))
}
