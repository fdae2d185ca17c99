//! Tasks that stream texts through the one pipeline, and print what they find.

mod accent;
mod analyze;
mod annotate;
mod eval;
mod hyphenate;
mod locate;
mod prose;
mod rewrite;
mod word_counts;

use std::io;
use std::path::PathBuf;

pub use accent::{AccentFormat, Accenting};
pub use analyze::{AnalysisFormat, analyze};
pub use annotate::{AnnotationFormat, annotate};
pub use eval::Evaluation;
pub use hyphenate::{HyphenationReport, HyphenationSettings, hyphenate, report_on_hyphenation};
pub use locate::{ConcordancePart, Counted, Listing, MatchFormat, locate};
use osnova_annotate::stream::{self, Completion, Job, Piece, Texts};
use osnova_text::{Diagnostics, Reported};
pub use rewrite::{preprocess, transliterate};

use super::output;
use crate::Input;
use crate::input::Opened;

/// The texts to read, and where to print.
#[derive(Debug)]
pub struct Run {
    /// The texts.
    pub input: Input<'static>,
    /// The file to write, or else standard output. It is packed if its name ends in `.gz`.
    pub output: Option<PathBuf>,
}

impl Run {
    fn open(&self, diagnostics: &mut Diagnostics) -> Opened<'_> {
        self.input.open(self.output.as_deref(), diagnostics)
    }

    /// Prints what `render` makes of each piece.
    fn print<J: Job>(
        &self,
        job: &J,
        texts: Texts<'_>,
        render: impl Fn(&Piece, J::Found) -> Vec<u8> + Sync,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        self.write(diagnostics, |out, diagnostics| {
            stream::run(job, texts, render, |bytes| out.write_all(&bytes), diagnostics)
        })
    }

    fn write(
        &self,
        diagnostics: &mut Diagnostics,
        produce: impl FnOnce(output::Writer<'_>, &mut Diagnostics) -> io::Result<Completion>,
    ) -> Result<(), Reported> {
        output::write_text(self.output.as_deref(), diagnostics, produce)
    }
}
