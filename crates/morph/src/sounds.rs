//! Sound changes: definitions of the calculus that serve as operators in rule text.

use std::path::Path;
use std::sync::Arc;

use osnova_calculus::Compiler;
use osnova_fsm::{Limit, Rewrite};
use osnova_text::{Diagnostics, Files};

/// The definitions of some scripts that change what they read, in the order of their making.
#[derive(Clone, Debug, Default)]
pub struct SoundChanges(Vec<Arc<Rewrite>>);

impl SoundChanges {
    /// Runs the scripts at `paths`. A faulty definition is reported and left out.
    pub fn compile<'a>(
        files: &Files,
        paths: impl Iterator<Item = &'a Path>,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut compiler = Compiler::new(files, Limit::default(), diagnostics);
        for path in paths {
            _ = compiler.open(path, None);
        }
        let changes = compiler.definitions().filter(|(_, network)| !network.relation.is_language());
        Self(
            changes
                .map(|(name, network)| Arc::new(Rewrite::new(name, &network.relation)))
                .collect(),
        )
    }

    pub(crate) fn all(&self) -> &[Arc<Rewrite>] {
        &self.0
    }

    /// Whether `path` is named as a script of the calculus is.
    pub fn is_script(path: &Path) -> bool {
        path.extension().is_some_and(|extension| {
            ["xfst", "foma"].iter().any(|known| extension.eq_ignore_ascii_case(known))
        })
    }

    pub(crate) fn named(&self, name: &str) -> Option<Arc<Rewrite>> {
        self.0.iter().find(|change| change.name() == name).cloned()
    }
}
