//! What the front ends need beyond the offered API. It is not promised, and may change in any release.
//!
//! A task here adds its messages to a [`text::Diagnostics`] and goes on where it can, so that a bad line costs
//! only itself. The offered API runs the same code, and turns any error into an [`Error`](crate::Error).

pub mod authoring;
pub mod dictionaries;
pub mod editing;
pub mod folders;
pub mod learn;
pub mod networks;
pub mod output;
mod prosody;
mod snapshot;
pub mod texts;
pub mod tilt;
pub mod words;

/// Files, encodings and messages, for a front end that opens files or shows messages itself.
pub mod text {
    pub use osnova_text::ordered::STACK_BYTES;
    pub use osnova_text::{
        AtomicFile, Bytes, Diagnostic, Diagnostics, Encoding, FileView, Files, OrReport, Place,
        Reported, Severity, Source, encoded_like,
    };
}

use std::num::NonZeroUsize;

pub use osnova_annotate::stream::Notation;
use osnova_text::Files;
use osnova_text::ordered::MAX_THREADS;
pub use prosody::PROSODY_LANGUAGE;
pub use snapshot::{Packed, Snapshot};

pub use crate::built_in::has_language as is_built_in;
pub use crate::error::attempt;
pub use crate::expand::Expansion;
pub use crate::hyphenate::Marking;
pub use crate::input::InputOptions;
pub use crate::language::Passes;
pub use crate::recipe::{Recipe, Sentences};
pub use crate::sources::{DictionaryKind, SourceSettings};
use crate::{Grammar, GrammarBuilder};

/// Limits the threads that compile and learn, for the rest of the process.
pub fn limit_threads(threads: NonZeroUsize) {
    // If the threads cannot be had, rayon says so when it needs them.
    _ = rayon::ThreadPoolBuilder::new().num_threads(threads.get().min(MAX_THREADS)).build_global();
}

/// Lets `grammar` read its files from `files`.
pub fn read_through(mut grammar: GrammarBuilder, files: Files) -> GrammarBuilder {
    grammar.files = files;
    grammar
}

/// `grammar`, run after other passes than it was compiled with.
pub fn with_passes(grammar: &Grammar, passes: Passes) -> Grammar {
    let mut copy = grammar.clone();
    copy.passes = passes;
    copy
}

/// The extension of `path` in small letters, or nothing.
fn extension(path: Option<&std::path::Path>) -> String {
    path.and_then(|path| path.extension()).unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The text of the file at `path`, in `encoding` or else in the one that is detected.
fn read_source(
    path: &std::path::Path,
    encoding: Option<text::Encoding>,
    diagnostics: &mut text::Diagnostics,
) -> Result<text::Source, text::Reported> {
    use text::OrReport;
    let bytes = Files::Disk.bytes(path).or_report(diagnostics)?;
    text::Source::decode(path, &bytes, encoding, diagnostics).or_report(diagnostics)
}
