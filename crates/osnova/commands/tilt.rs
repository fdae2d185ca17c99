//! `osnova tilt`

use std::path::PathBuf;

use clap::Args;
use osnova_api::internal::text::{Diagnostics, Reported};
use osnova_api::internal::tilt::{self, TiltFormat};

use super::output::OutputArguments;

/// Find the rises and falls of a track of pitch, and make its contour again from them
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  osnova tilt story.PitchTier --format svg -o story.svg")]
pub(super) struct Arguments {
    /// Praat's PitchTier, a table with the columns time and f0, or one with clip and a list in f0_hz
    #[arg(value_name = "TRACK", default_value = "-")]
    paths: Vec<PathBuf>,

    /// Take only this clip of a table
    #[arg(long, value_name = "NAME")]
    clip: Option<String>,

    /// What to print
    #[arg(long, default_value = "jsonl")]
    format: TiltFormat,

    #[command(flatten)]
    output: OutputArguments,
}

impl Arguments {
    pub(super) fn run(self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let text = tilt::analyze(&self.paths, self.clip.as_deref(), self.format, diagnostics)?;
        self.output.write(text, diagnostics)
    }
}
