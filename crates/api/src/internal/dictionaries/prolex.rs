//! The families of super-lemmas, in Prolex's levels.

use std::path::Path;

use osnova_annotate::stream::Completion;
use osnova_lexicon::exchange::prolex::{self, Script};
use osnova_lexicon::{Entry, SUPER_LEMMA, family};
use osnova_text::{Diagnostic, Diagnostics, OrReport, Reported};

use crate::Language;
use crate::error::damaged;
use crate::internal::{extension, output};

/// How Prolex's levels are printed.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum ProlexFormat {
    /// An element for each pivot, member and instance
    Xml,
    /// A row for each instance
    Csv,
}

/// Prints the families of `language`, with the names in each of `scripts` as aliases.
pub fn prolex(
    language: &Language,
    scripts: &[String],
    format: Option<ProlexFormat>,
    output: Option<&Path>,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let routes = language.routes_to(scripts, diagnostics)?;
    let spellers = Vec::from_iter(routes.iter().map(|route| |text: &str| route.name(text)));
    let scripts: Vec<Script<'_>> =
        scripts.iter().zip(&spellers).map(|(name, spell)| (&**name, spell as _)).collect();

    let typology = &language.shared.resources.typology;
    let markers = Vec::from_iter(typology.values().flat_map(|types| types.values().flatten()));
    let is_name = |entry: &Entry<'_>| {
        entry.codes().attribute(SUPER_LEMMA).is_some()
            || markers.iter().any(|marker| entry.codes().has_label(marker))
    };
    let lexemes = family::lexemes(language.lexicon().dictionaries(), is_name)
        .map_err(damaged)
        .or_report(diagnostics)?;
    if lexemes.is_empty() {
        let error = Diagnostic::missing("the dictionaries hold no super-lemma");
        return Err(diagnostics.fail(error.with_hint("an entry gets one from +DRV= or +Super=")));
    }

    let named = if extension(output) == "csv" { ProlexFormat::Csv } else { ProlexFormat::Xml };
    let write = match format.unwrap_or(named) {
        ProlexFormat::Xml => prolex::write_xml,
        ProlexFormat::Csv => prolex::write_csv,
    };
    let pivots = prolex::pivots(&lexemes, typology, &scripts);
    output::write(output, diagnostics, |out, _| write(&pivots, out).map(|()| Completion::Whole))
}
