//! Printing the entries of a source in the order of its lines.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal};
use std::path::Path;

use osnova_annotate::stream::Completion;
use osnova_lexicon::TagScheme;
use osnova_lexicon::exchange::{Columns, Layout, Writer};
use osnova_project::{Entries, Part};
use osnova_text::{Diagnostics, Reported};

use super::DictionaryTask;
use crate::internal::output;

/// How inflected forms are printed.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum InflectionFormat {
    /// Unitex's: cats,cat.N:p
    Delaf,
    /// NooJ's: cats,cat,N+FLX=Table+p
    Nooj,
    /// The form, the lemma and the tag
    Tsv,
}

impl DictionaryTask {
    /// Prints all the forms of a DELAS, DELAC or NooJ dictionary.
    pub fn inflect(
        &self,
        format: InflectionFormat,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let layout = match format {
            InflectionFormat::Delaf => Layout::Delaf,
            InflectionFormat::Nooj => Layout::Nooj,
            InflectionFormat::Tsv => Layout::Tsv(Columns::USUAL),
        };
        let entries = self.settings.entries(&self.path, diagnostics)?;
        print(
            entries,
            Writer { layout, tags: TagScheme::Dela },
            self.output.as_deref(),
            diagnostics,
        )
    }
}

/// Writes all of `entries` to the file at `path`, or to standard output.
pub(super) fn print(
    mut entries: Entries,
    writer: Writer,
    path: Option<&Path>,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    if path.is_none() && io::stdout().is_terminal() {
        entries.hide_progress();
    }
    let render = |part: Part<'_>, faults: &mut Diagnostics| {
        let mut text = String::new();
        match part {
            Part::Nooj(dictionary, lines) if writer.layout == Layout::Nooj => {
                dictionary.write_as_nooj(lines, faults, &mut text)
            }
            _ => part.read(faults, &mut |listed| writer.push(listed, &mut text)),
        }
        text
    };
    output::write(path, diagnostics, |out, diagnostics| {
        let mut written =
            out.write_all(writer.header(&features(&entries, writer, diagnostics)).as_bytes());
        let write = |text: String| {
            if written.is_ok() {
                written = out.write_all(text.as_bytes());
            }
            written.is_ok()
        };
        let read = entries.for_each_part(diagnostics, render, write);
        written.map(|()| diagnostics.ok(read).map_or(Completion::Partial, |()| Completion::Whole))
    })
}

/// The features that the header has to declare.
fn features(entries: &Entries, writer: Writer, diagnostics: &mut Diagnostics) -> BTreeSet<String> {
    let mut all = BTreeSet::new();
    let collect = |part: Part<'_>, faults: &mut Diagnostics| {
        let mut features = BTreeSet::new();
        part.read(faults, &mut |listed| features.extend(Writer::features(listed.entry.codes())));
        features
    };
    if writer.layout == Layout::Lexc {
        // The second reading reports why it fails.
        _ = entries.for_each_part(diagnostics, collect, |features| {
            all.extend(features);
            true
        });
    }
    all
}
