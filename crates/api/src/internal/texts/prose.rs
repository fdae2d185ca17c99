//! Texts whose words get marks, paragraph by paragraph, while all else stays as it is written.

use std::io;
use std::ops::Range;

use osnova_annotate::format::in_record;
use osnova_annotate::stream::{self, Completion, Job, Needs, Notation, Piece, Position, Progress};
use osnova_hyphen::text::{html_prose, plain_prose};
use osnova_text::{Diagnostics, Reported};

use super::Run;
use crate::input::Opened;

/// The stretches of a piece's own text that are neither markup nor code, in bytes of that text.
pub(super) type Stretches = Vec<Range<usize>>;

/// The job of telling prose from markup and code.
pub(super) struct Prose;

impl Job for Prose {
    type Worker<'a> = ();
    type Found = Stretches;

    fn needs(&self) -> Needs {
        Needs::default()
    }

    fn worker(&self) {}

    fn load(&self, (): &mut (), _: &Piece) {}

    /// A fenced block of code that is still open counts as a match that reaches into the next piece.
    fn run(&self, (): &mut (), piece: &Piece, start: Position) -> (Stretches, Progress) {
        let text = &piece.text[piece.own.clone()];
        let mut in_fence = start.reach > piece.own.start;
        let prose = match piece.notation {
            Notation::Page => html_prose(text),
            _ => plain_prose(text, &mut in_fence),
        };
        let position =
            Position { next: piece.own.end, reach: piece.own.end + usize::from(in_fence) };
        (prose, Progress { position, tolerated_reach: piece.own.start, limit: None })
    }
}

/// The notation of a file whose markup is to be left as it is written.
pub(super) fn notation_of(extension: &str) -> Notation {
    match Notation::of_extension(extension) {
        Notation::Xml => Notation::Page,
        _ if matches!(extension, "html" | "htm") => Notation::Page,
        other => other,
    }
}

impl Run {
    pub(super) fn open_prose(&self, diagnostics: &mut Diagnostics) -> Opened<'_> {
        let mut opened = self.open(diagnostics);
        opened.settings.notation_of = notation_of;
        opened.settings.keeps_paragraphs = true;
        opened.settings.keeps_records = true;
        opened
    }

    /// Prints what `rewrite` makes of each piece. Its failure ends the run.
    pub(super) fn print_prose(
        &self,
        opened: &Opened<'_>,
        rewrite: impl Fn(&Piece, Stretches, &mut Diagnostics) -> Result<String, Reported> + Sync,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let render = |piece: &Piece, prose| {
            let mut messages = Diagnostics::default();
            let text = rewrite(piece, prose, &mut messages);
            (text.map(|text| in_record(piece, text)), messages)
        };
        self.write(diagnostics, |out, diagnostics| {
            let mut said = Vec::new();
            let mut has_failed = false;
            let write = |(text, mut messages): (Result<Vec<u8>, Reported>, Diagnostics)| {
                said.extend(messages.take());
                has_failed = text.is_err();
                out.write_all(&text.map_err(|_| io::ErrorKind::InvalidData)?)
            };
            let outcome = stream::run(&Prose, opened.without_passes(), render, write, diagnostics);
            diagnostics.extend(said);
            if has_failed { Ok(Completion::Partial) } else { outcome }
        })
    }
}
