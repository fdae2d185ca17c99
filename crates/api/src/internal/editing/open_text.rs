//! A text that has been through a language's passes, and stays in memory for one question after another.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use osnova_annotate::Analyze;
use osnova_annotate::stream::{LoadedText, Text};
use osnova_text::Diagnostics;

use crate::Language;
use crate::input::Opened;
use crate::internal::Passes;

/// A page, a lattice or a match's path takes one piece's time.
const PIECE_BYTES: usize = 256 * 1024;

/// A text in memory, with the language that it has been through.
pub struct OpenText {
    pub(super) language: Language,
    pub(super) pieces: LoadedText,
    path: PathBuf,
}

impl OpenText {
    /// Reads the file at `path` as the command line would. `rename` shortens its name for results.
    pub fn new(
        language: &Language,
        path: &Path,
        passes: Passes,
        rename: impl Fn(&str) -> String,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut opened = Opened::of(Text::File(path.to_owned()));
        opened.settings.piece_bytes = PIECE_BYTES;
        let mut pieces = LoadedText::new(language.texts(&opened, passes), diagnostics);
        for piece in &mut pieces.0 {
            piece.file = rename(&piece.file);
        }
        Self { language: language.clone(), pieces, path: path.to_owned() }
    }

    /// Whether its language has a cascade.
    pub fn can_be_annotated(&self) -> bool {
        self.language.has_cascade()
    }

    /// Warns of what is doubtful in the cascade, as annotating this text on the command line would.
    pub fn check_cascade(&self, diagnostics: &mut Diagnostics) {
        self.language.lint_cascade(&Opened::of(Text::File(self.path.clone())), diagnostics);
        self.language.check_for_tags(diagnostics);
    }

    /// Each word that no entry covers, with its count; the commonest first.
    pub fn unknown_words(&self, diagnostics: &mut Diagnostics) -> Vec<(String, usize)> {
        self.language.check_dictionaries(&Opened::of(Text::File(self.path.clone())), diagnostics);
        let mut counts = HashMap::<_, usize>::new();
        let job = Analyze { lexicon: self.language.lexicon(), only_unknown: true };
        self.pieces.run(&job, diagnostics, |index, analyses| {
            let read = self.pieces.0[index].reader();
            for analysis in analyses {
                *counts.entry(read(analysis.span)).or_default() += 1;
            }
            true
        });
        let mut words = Vec::from_iter(counts);
        words.sort_by(|a, b| (Reverse(a.1), &a.0).cmp(&(Reverse(b.1), &b.0)));
        words
    }
}
