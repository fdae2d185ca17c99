//! How the sources of dictionaries are read.

use osnova_lexicon::SourceKind;
use osnova_project::{Entries, Location, SourceOptions, open_dictionary};
use osnova_text::{Alphabet, Diagnostics, Encoding, Files, OrReport, Reported};

use crate::Resource;
use crate::no_effect::no_effect;
use crate::resource::tree;

/// What the user says about dictionary sources. Whatever is not said is detected.
#[derive(Clone, Debug, Default)]
pub struct SourceSettings {
    /// The alphabet, which says which lemmas are compounds.
    pub alphabet: Option<Resource>,
    /// Folders of inflection graphs, and files of rules.
    pub paradigms: Vec<Resource>,
    /// The notation.
    pub kind: Option<DictionaryKind>,
    /// The encoding.
    pub encoding: Option<Encoding>,
    /// Whether the parts of a NooJ compound inflect freely.
    pub lacks_agreement: bool,
    /// Hears which share of a source has been read.
    pub progress: Option<fn(f64)>,
}

/// The notation of a dictionary's source.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum DictionaryKind {
    /// Unitex's inflected forms, simple or compound
    #[cfg_attr(feature = "clap", value(alias = "delacf"))]
    Delaf,
    /// Unitex's lemmas, simple or compound
    #[cfg_attr(feature = "clap", value(alias = "delac"))]
    Delas,
    /// NooJ's lemmas, with +FLX and +DRV
    Nooj,
}

impl SourceSettings {
    pub(crate) fn resources(&self) -> impl Iterator<Item = &Resource> {
        self.alphabet.iter().chain(&self.paradigms)
    }

    /// Warns of each setting that is given and that only a source has use for.
    pub(crate) fn warn_if_given(&self, reason: &str, diagnostics: &mut Diagnostics) {
        let given = [
            ("--kind", self.kind.is_some()),
            ("--encoding", self.encoding.is_some()),
            ("--paradigms", !self.paradigms.is_empty()),
            ("--no-agreement", self.lacks_agreement),
        ];
        for (option, _) in given.into_iter().filter(|(_, is_given)| *is_given) {
            diagnostics.push(no_effect(option, reason));
        }
    }

    /// The settings in the engine's terms, with Unicode's alphabet.
    pub(crate) fn options(&self) -> SourceOptions {
        let kind = self.kind.map(|kind| match kind {
            DictionaryKind::Delaf => SourceKind::Delaf,
            DictionaryKind::Delas => SourceKind::Delas,
            DictionaryKind::Nooj => SourceKind::Nooj,
        });
        SourceOptions {
            kind,
            encoding: self.encoding,
            paradigms: self.paradigms.iter().map(|resource| resource.path.clone()).collect(),
            lacks_agreement: self.lacks_agreement,
            progress: self.progress,
            ..SourceOptions::default()
        }
    }

    /// Finds `sources`, and reads the alphabet.
    pub(crate) fn prepare(
        &self,
        sources: &[Resource],
        diagnostics: &mut Diagnostics,
    ) -> Result<(Vec<Location>, SourceOptions), Reported> {
        let files = tree(&Files::Disk, self.resources().chain(sources)).or_report(diagnostics)?;
        if sources.iter().all(|source| osnova_lexicon::Dictionary::is_compiled(&source.path, b"")) {
            self.warn_if_given("on a compiled dictionary", diagnostics);
        }
        let mut options = self.options();
        if let Some(alphabet) = &self.alphabet {
            options.alphabet = alphabet.in_tree(&files).parsed(Alphabet::parse, diagnostics)?;
        }
        Ok((sources.iter().map(|source| source.in_tree(&files)).collect(), options))
    }

    /// Opens `source`, to read its entries in the order of its lines.
    pub(crate) fn entries(
        &self,
        source: impl Into<Resource>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Entries, Reported> {
        let (locations, options) = self.prepare(&[source.into()], diagnostics)?;
        Entries::open(&locations[0], &options, diagnostics).or_report(diagnostics)
    }

    /// Opens `source` as a compiled dictionary, by way of the cache.
    pub(crate) fn dictionary(
        &self,
        source: impl Into<Resource>,
        diagnostics: &mut Diagnostics,
    ) -> Result<osnova_lexicon::Dictionary, Reported> {
        let (locations, options) = self.prepare(&[source.into()], diagnostics)?;
        open_dictionary(&locations[0], &options, diagnostics).or_report(diagnostics)
    }

    /// The `.osn` file of all of `sources`, without their bad lines.
    pub fn compile(
        &self,
        sources: &[Resource],
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<u8>, Reported> {
        let (locations, options) = &self.prepare(sources, diagnostics)?;
        let open =
            |location| move |faults: &mut Diagnostics| Entries::open(location, options, faults);
        osnova_project::compile_dictionary(locations.iter().map(open), diagnostics)
    }
}
