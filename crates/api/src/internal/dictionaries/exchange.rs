//! Dictionaries from and to the formats of other programs.

use std::path::Path;

use osnova_lexicon::exchange::{Columns, Layout, Writer};
use osnova_lexicon::{TagScheme, write_bin};
use osnova_project::{Entries, Foreign, TableOptions, compile_dictionary};
use osnova_text::{Diagnostic, Diagnostics, Encoding, OrReport, Reported};

use super::DictionaryTask;
use super::print::print;
use crate::internal::extension;
use crate::internal::output::write_bytes;
use crate::no_effect::no_effect;

/// The format of another program's lexicon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum ExchangeFormat {
    /// Form, lemma and tag, with tabs between
    Tsv,
    /// Form, lemma and tag, for a spreadsheet
    Csv,
    /// Form, lemma and a MULTEXT-East tag
    Multext,
    /// Lemma, form and UniMorph's features
    Unimorph,
    /// Form, lemma and Apertium's tags with dots; import also reads lt-expand's lines
    Apertium,
    /// A CoNLL-U corpus
    Conllu,
    /// NooJ's inflected forms
    Nooj,
    /// A lexicon from lemma and tags to form
    Lexc,
    /// Unitex's .bin with its .inf, which -o must name; for export only
    Bin,
}

impl ExchangeFormat {
    /// The format whose name is the extension of `path`.
    fn of(path: Option<&Path>) -> Option<Self> {
        Some(match extension(path).as_str() {
            "tsv" => Self::Tsv,
            "csv" => Self::Csv,
            "multext" => Self::Multext,
            "unimorph" => Self::Unimorph,
            "apertium" => Self::Apertium,
            "conllu" => Self::Conllu,
            "nooj" => Self::Nooj,
            "lexc" => Self::Lexc,
            "bin" => Self::Bin,
            _ => return None,
        })
    }

    fn tags(self) -> Option<TagScheme> {
        match self {
            Self::Multext => Some(TagScheme::Multext),
            Self::Unimorph => Some(TagScheme::Unimorph),
            Self::Apertium => Some(TagScheme::Apertium),
            _ => None,
        }
    }
}

/// What the user says about a table. Whatever is not said follows from its format, or is detected.
#[derive(Clone, Copy, Debug, Default)]
pub struct TableSettings {
    /// The order of the columns.
    pub columns: Option<Columns>,
    /// The notation of the tags.
    pub tags: Option<TagScheme>,
}

impl TableSettings {
    /// Warns of the settings that a file of this `kind` has no use for.
    pub(crate) fn check(self, kind: Foreign, diagnostics: &mut Diagnostics) {
        if self.columns.is_some() && kind != Foreign::Table {
            diagnostics.push(no_effect("--columns", "on a format that is no table"));
        }
        if self.tags.is_some() && matches!(kind, Foreign::Nooj | Foreign::Lexc) {
            diagnostics.push(no_effect("--tags", "on a format with tags of its own"));
        }
    }
}

/// Turns another project's lexicon into a DELAF, or into an `.osn` if `output` names one.
pub fn import(
    file: &Path,
    format: Option<ExchangeFormat>,
    table: TableSettings,
    encoding: Option<Encoding>,
    output: Option<&Path>,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let kind = match format.or(ExchangeFormat::of(Some(file))) {
        None => Foreign::of(file),
        Some(ExchangeFormat::Conllu) => Foreign::Conllu,
        Some(ExchangeFormat::Nooj) => Foreign::Nooj,
        Some(ExchangeFormat::Lexc) => Foreign::Lexc,
        Some(ExchangeFormat::Bin) => {
            let error = Diagnostic::error("a Unitex .bin needs no import");
            return Err(
                diagnostics.fail(error.with_hint("use it as it is, or give it to `dict dump`"))
            );
        }
        Some(_) => Foreign::Table,
    };
    table.check(kind, diagnostics);
    if encoding.is_some() && kind == Foreign::Lexc {
        diagnostics.push(no_effect("--encoding", "on lexc, whose encoding is detected"));
    }
    let options = TableOptions {
        columns: table.columns,
        tags: table.tags.or(format.and_then(ExchangeFormat::tags)),
        is_lemma_first: format == Some(ExchangeFormat::Unimorph),
        encoding,
    };
    let open = |faults: &mut Diagnostics| Entries::import(file, kind, options, faults);
    if extension(output) == "osn" {
        return write_bytes(output, compile_dictionary([open], diagnostics)?, diagnostics);
    }
    let entries = open(diagnostics).or_report(diagnostics)?;
    print(entries, Writer { layout: Layout::Delaf, tags: TagScheme::Dela }, output, diagnostics)
}

impl DictionaryTask {
    /// Writes the dictionary in `format`, or else in that which the output is named for, or else as TSV.
    pub fn export(
        &self,
        format: Option<ExchangeFormat>,
        table: TableSettings,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let output = self.output.as_deref();
        let format = format.or(ExchangeFormat::of(output)).unwrap_or(ExchangeFormat::Tsv);
        let usual =
            if format == ExchangeFormat::Unimorph { Columns::LEMMA_FIRST } else { Columns::USUAL };
        let columns = table.columns.unwrap_or(usual);
        let (layout, like) = match format {
            ExchangeFormat::Csv => (Some(Layout::Csv(columns)), Foreign::Table),
            ExchangeFormat::Conllu => (Some(Layout::Conllu), Foreign::Lexc),
            ExchangeFormat::Nooj => (Some(Layout::Nooj), Foreign::Nooj),
            ExchangeFormat::Lexc => (Some(Layout::Lexc), Foreign::Lexc),
            ExchangeFormat::Bin => (None, Foreign::Nooj),
            _ => (Some(Layout::Tsv(columns)), Foreign::Table),
        };
        table.check(like, diagnostics);
        let Some(layout) = layout else { return self.export_bin(diagnostics) };
        let tags = table.tags.or(format.tags()).unwrap_or(TagScheme::Dela);
        print(
            self.settings.entries(&self.path, diagnostics)?,
            Writer { layout, tags },
            output,
            diagnostics,
        )
    }

    fn export_bin(&self, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        let is_bin = |out: &&Path| out.extension().is_some_and(|extension| extension == "bin");
        let Some(out) = self.output.as_deref().filter(is_bin) else {
            let error = Diagnostic::error("a Unitex dictionary is two files, so it needs a name");
            return Err(diagnostics.fail(error.with_hint("add `-o NAME.bin`")));
        };
        let dictionary = self.settings.dictionary(&self.path, diagnostics)?;
        let files =
            write_bin(&dictionary).map_err(|error| Diagnostic::io("read", &self.path, &error));
        let [bin, inf] = files.or_report(diagnostics)?;
        write_bytes(Some(&out.with_extension("inf")), inf, diagnostics)?;
        write_bytes(Some(out), bin, diagnostics)
    }
}
