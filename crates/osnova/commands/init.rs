//! `osnova init`

use std::path::PathBuf;

use clap::Args;
use osnova_api::internal::folders;
use osnova_api::internal::text::{Diagnostics, Reported};

/// Make a working language folder: a small example, or a copy of a built-in language
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  osnova init mine\n  osnova annotate --lang mine mine/sample.txt"
)]
pub(super) struct Arguments {
    /// The folder to make; no file in it is replaced
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,

    /// The built-in language to copy (hr, ru, sl, sr)
    #[arg(long, value_name = "CODE")]
    lang: Option<String>,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        folders::init(&self.folder, self.lang.as_deref(), diagnostics)
    }
}
