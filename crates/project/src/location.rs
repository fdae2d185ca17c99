//! A file together with the tree that holds it.

use std::path::{Path, PathBuf};

use osnova_text::{Diagnostics, Files, OrReport, Reported, Reporter, Source};

/// The extensions of the dictionaries that are grammars.
const GRAMMARS: [&str; 6] = ["grf", "fst2", "rules", "regexp", "nom", "nog"];

/// A file: on disk, built in, or in memory.
#[derive(Clone, Debug)]
pub struct Location {
    /// The tree that holds it.
    pub files: Files,
    /// The file's path in that tree.
    pub path: PathBuf,
}

impl Location {
    /// A file on disk.
    pub fn on_disk(path: impl Into<PathBuf>) -> Self {
        Self { files: Files::Disk, path: path.into() }
    }

    /// Another file of the same tree.
    pub fn at(&self, path: impl Into<PathBuf>) -> Self {
        Self { files: self.files.clone(), path: path.into() }
    }

    /// The file that `relative` denotes in this one.
    pub fn beside(&self, relative: impl AsRef<Path>) -> Self {
        self.at(osnova_text::beside(&self.path, relative))
    }

    /// The extension of the file's name, in small letters.
    pub fn extension(&self) -> String {
        self.path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// Whether it is named as a grammar is. Among dictionaries, such a file is a dictionary graph.
    pub fn is_grammar(&self) -> bool {
        GRAMMARS.contains(&self.extension().as_str())
    }

    /// What `parse` makes of the file's text, unless it reports an error.
    pub fn parsed<T>(
        &self,
        parse: impl FnOnce(&Source, &mut Diagnostics) -> T,
        diagnostics: &mut Diagnostics,
    ) -> Result<T, Reported> {
        let source = self.files.source(&self.path, diagnostics).or_report(diagnostics)?;
        diagnostics.strictly(|diagnostics| parse(&source, diagnostics))
    }
}
