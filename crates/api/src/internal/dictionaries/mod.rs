//! Tasks on dictionaries.

mod exchange;
mod inspect;
mod print;
mod prolex;
mod stats;

use std::path::{Path, PathBuf};

pub use exchange::{ExchangeFormat, TableSettings, import};
pub(crate) use inspect::mask_of;
pub use inspect::{Query, Searched};
pub use osnova_lexicon::TagScheme;
use osnova_lexicon::TagSet;
pub use osnova_lexicon::exchange::Columns;
use osnova_project::{Checks, ClassProposal, Proposer, check_dictionary};
use osnova_text::{Diagnostics, OrReport, Reported};
pub use print::InflectionFormat;
pub use prolex::{ProlexFormat, prolex};
pub use stats::Statistics;

use super::{SourceSettings, read_source};
use crate::no_effect::no_effect;

/// One dictionary to read, and where to print.
#[derive(Clone, Debug)]
pub struct DictionaryTask {
    /// A source, a Unitex `.bin` or an `.osn`.
    pub path: PathBuf,
    /// How to read it, if it is a source.
    pub settings: SourceSettings,
    /// The file to write, or else standard output.
    pub output: Option<PathBuf>,
}

impl DictionaryTask {
    /// Reports bad lines, letters outside the alphabet, and codes that `tagset` does not declare. If
    /// `is_strict`, a dot in a form and a comma in a lemma need a backslash. Gives the number of entries.
    pub fn check(
        &self,
        tagset: Option<&Path>,
        is_strict: bool,
        diagnostics: &mut Diagnostics,
    ) -> Result<usize, Reported> {
        let (locations, options) = self.settings.prepare(&[(&self.path).into()], diagnostics)?;
        if is_strict && osnova_lexicon::Dictionary::is_compiled(&self.path, b"") {
            diagnostics.push(no_effect("--strict", "on a compiled dictionary"));
        }
        let tags = match tagset {
            Some(path) => Some(TagSet::parse(&read_source(path, None, diagnostics)?, diagnostics)),
            None => None,
        };
        check_dictionary(&locations[0], &options, &Checks { is_strict, tags }, diagnostics)
            .or_report(diagnostics)
    }

    /// The `count` likeliest classes for each of `lemmas`, among those with the part of speech `pos`.
    pub fn propose(
        &self,
        lemmas: &[String],
        pos: Option<&str>,
        count: usize,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<ClassProposal>, Reported> {
        let entries = self.settings.entries(&self.path, diagnostics)?;
        let proposer = Proposer::new(&entries, pos, diagnostics).or_report(diagnostics)?;
        Ok(lemmas.iter().flat_map(|lemma| proposer.propose(lemma, count)).collect())
    }
}
