//! `osnova transliterate`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use osnova_api::internal::text::{Diagnostics, Reported};
use osnova_api::internal::{Recipe, texts};

use super::texts::TextArguments;

/// Write texts in another script
#[derive(Debug, Args)]
#[command(
    after_help = "Example:\n  echo 'Njegoš i injekcija' | osnova transliterate --to cyrillic"
)]
pub(super) struct Arguments {
    /// The script to write; Serbian has latin, cyrillic and aurora
    #[arg(long, value_name = "SCRIPT")]
    to: String,

    /// The script of the texts [default: any that the language reads; for Serbian, Latin or Cyrillic]
    #[arg(long, value_name = "SCRIPT")]
    from: Option<String>,

    /// A built-in language, or a folder whose osnova.toml has `[scripts]`
    #[arg(long, value_name = "CODE|DIR", default_value = "sr")]
    lang: PathBuf,

    #[command(flatten)]
    texts: TextArguments,
}

impl Arguments {
    pub(super) fn run(
        self,
        threads: Option<NonZeroUsize>,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let recipe = Recipe { tagged: self.texts.tagged, ..Recipe::of(self.lang) };
        texts::transliterate(
            &recipe,
            self.from.as_deref(),
            &self.to,
            &self.texts.run(threads),
            diagnostics,
        )
    }
}
