//! The option that says where results go.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use osnova_api::internal::output;
use osnova_api::internal::text::{Diagnostics, Reported};

#[derive(Debug, Args)]
pub(super) struct OutputArguments {
    /// Write to this file, which is replaced only once the result is whole [default: standard output]
    #[arg(short, long, value_name = "FILE", display_order = 90)]
    pub(super) output: Option<PathBuf>,
}

impl OutputArguments {
    pub(super) fn path(&self) -> Option<&Path> {
        self.output.as_deref()
    }

    pub(super) fn write(
        &self,
        content: impl AsRef<[u8]>,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        output::write_bytes(self.path(), content, diagnostics)
    }

    /// Has the library compare the file's name with `format`.
    pub(super) fn check_name<F: ValueEnum>(&self, format: F, diagnostics: &mut Diagnostics) {
        let name = |format: &F| format.to_possible_value().map(|value| value.get_name().to_owned());
        if let Some((path, chosen)) = self.path().zip(name(&format)) {
            let formats = Vec::from_iter(F::value_variants().iter().filter_map(name));
            output::check_name(path, &chosen, &formats, diagnostics);
        }
    }
}
