//! From one file of a network to another.

use std::io::Write;
use std::path::Path;

use osnova_calculus::Notation;
use osnova_calculus::format::{Format, att};
use osnova_text::{Diagnostics, OrReport, Reported, Reporter};

use super::NetworkFile;
use crate::internal::extension;
use crate::internal::output::write_bytes;

/// The format of a file to import.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum ImportFormat {
    /// AT&T text
    Att,
    /// Prolog facts
    Prolog,
    /// A file that foma saved
    Foma,
    /// A word on each line
    Words,
}

/// The format of a file to export.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum ExportFormat {
    /// AT&T text
    Att,
    /// Prolog facts
    Prolog,
    /// A file that foma loads
    Foma,
}

/// The format of a drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum DrawFormat {
    /// Graphviz's language
    Dot,
    /// A picture
    Svg,
}

impl NetworkFile {
    /// Compiles the source, and writes its result to `output` and the files that it saves, unless it has a
    /// fault. What it prints goes to `console`, with the size of each definition if `is_verbose`.
    pub fn compile(
        &self,
        output: Option<&Path>,
        console: &mut dyn Write,
        is_verbose: bool,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        if self.is_patterns() {
            let network = self.open(diagnostics)?;
            if is_verbose {
                _ = writeln!(console, "{}", osnova_calculus::describe_size(&network.relation));
            }
            return output
                .map_or(Ok(()), |path| write_bytes(Some(path), network.to_bytes(), diagnostics));
        }
        let mut compiler = self.compiler(diagnostics).printing_to(console, is_verbose);
        let result = match output {
            Some(path) => Some((path.to_owned(), compiler.require(&self.path, None)?.to_bytes())),
            None => compiler.open(&self.path, None).map(|_| None)?,
        };
        let files = compiler.into_written().chain(result);
        diagnostics.strictly(|diagnostics| {
            for (path, content) in files {
                _ = write_bytes(Some(&path), content, diagnostics);
            }
        })
    }

    /// Makes an `.osn` file of another program's network, or of a list of words.
    pub fn import(
        &self,
        format: Option<ImportFormat>,
        output: &Path,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let notation = format.map(|format| match format {
            ImportFormat::Att => Notation::Att,
            ImportFormat::Prolog => Notation::Prolog,
            ImportFormat::Foma => Notation::Saved,
            ImportFormat::Words => Notation::Words,
        });
        let network = self.compiler(diagnostics).require(&self.path, notation)?;
        write_bytes(Some(output), network.to_bytes(), diagnostics)
    }

    /// Writes the network for another program, and to `symbols` the table that OpenFst needs with AT&T text.
    pub fn export(
        &self,
        format: ExportFormat,
        symbols: Option<&Path>,
        output: Option<&Path>,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let relation = self.open(diagnostics)?.relation;
        let content = match format {
            ExportFormat::Att => {
                Ok(att::write(&relation, att::EPSILON, symbols.is_some()).into_bytes())
            }
            ExportFormat::Prolog => Format::Prolog.write(&relation),
            ExportFormat::Foma => Format::Foma.write(&relation),
        };
        write_bytes(output, content.or_report(diagnostics)?, diagnostics)?;
        symbols.map_or(Ok(()), |path| {
            write_bytes(Some(path), att::symbol_table(&relation), diagnostics)
        })
    }

    /// Draws the network in `format`, or else as SVG if `output` is named so, or else as DOT.
    pub fn draw(
        &self,
        format: Option<DrawFormat>,
        output: Option<&Path>,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let network = self.open(diagnostics)?;
        let is_svg = format.map_or(extension(output) == "svg", |format| format == DrawFormat::Svg);
        let picture = if is_svg { Format::Svg } else { Format::Dot }.write(&network.relation);
        write_bytes(output, picture.or_report(diagnostics)?, diagnostics)
    }
}
