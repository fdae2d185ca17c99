//! A name's family: from the dictionaries, or predicted.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use osnova_lexicon::{SourceKind, nooj};
use osnova_morph::SoundChanges;
use osnova_morph::learn::derivation::Predictor;
use osnova_project::{Families, Location, Resources, Routes, SourceOptions, plain_name};
use osnova_text::{Diagnostics, Fault, Files, OrReport, Reported, Severity, Source};

use crate::error::attempt;
use crate::recipe::Recipe;
use crate::{Diagnostic, Error, Language, Resource};

/// The line of a model that names its language.
pub(crate) const LANGUAGE_DIRECTIVE: &str = "#lang";

/// Gives the adjective and the inhabitants of a place name. It is cheap to clone, and can be shared between
/// threads.
///
/// ```
/// # use osnova_api as osnova;
/// use osnova::{DerivativeSource, Language};
///
/// let deriver = Language::open("sr")?.deriver()?.with_proposals(0);
/// let family = deriver.derive("Pariz")?;
///
/// assert_eq!((&*family[0].role, &*family[0].derivative), ("adjective", "pariski"));
/// assert_eq!(family[0].source, DerivativeSource::Dictionary);
/// # Ok::<(), osnova::Error>(())
/// ```
#[derive(Clone)]
pub struct Deriver {
    learned: Arc<Learned>,
    proposals: usize,
    warnings: Arc<[Diagnostic]>,
}

struct Learned {
    /// The known families, in the language's own script.
    families: Families,
    predictor: Predictor,
    routes: Routes,
}

/// A member of a name's family.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Derivative {
    /// The name that was asked about, with single spaces.
    pub name: String,
    /// The word's place in the family: `adjective`, `male`, `male-possessive`, `female`,
    /// `female-possessive`, `inhabitant-adjective`, or any other that a dictionary has.
    pub role: String,
    /// The word, in the script of the name.
    pub derivative: String,
    /// The word's rank among those of its role, from 1.
    pub rank: usize,
    /// Where the word comes from.
    pub source: DerivativeSource,
    /// The estimated probability of a predicted word.
    pub probability: Option<f32>,
    /// The rule that makes a predicted word from the name.
    pub class: Option<String>,
    /// The known names that suggest a predicted word.
    pub like: Vec<String>,
}

/// Where a [`Derivative`] comes from. It prints as the command line's `source`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DerivativeSource {
    /// A dictionary lists it.
    Dictionary,
    /// It is proposed by analogy with the known families.
    Predicted,
}

impl fmt::Display for DerivativeSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Dictionary => "dictionary",
            Self::Predicted => "predicted",
        })
    }
}

impl Language {
    /// Learns how this language derives words from place names.
    ///
    /// The first prediction trains a ranker on every family in the dictionaries, so keep the result for
    /// many names.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::MissingResource`](crate::ErrorKind::MissingResource) if no entry has both `+Super` and `+Role`.
    pub fn deriver(&self) -> Result<Deriver, Error> {
        Deriver::attempt(|diagnostics| Deriver::learn(&self.shared.resources, diagnostics))
    }
}

impl Deriver {
    /// Learns from what `osnova learn derivations` wrote, or from any dictionary with `+Super` and `+Role`.
    ///
    /// # Errors
    ///
    /// The file is faulty, or holds no family.
    pub fn from_model(model: impl Into<Resource>) -> Result<Self, Error> {
        Self::attempt(|diagnostics| {
            Self::learn(&model_resources(&model.into(), diagnostics)?, diagnostics)
        })
    }

    /// Sets how many words are proposed for each role that the dictionaries lack. It is 3 at first.
    #[must_use]
    pub fn with_proposals(self, proposals: usize) -> Self {
        Self { proposals, ..self }
    }

    /// What was doubtful in the files that it learned from.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The known derivatives of `name`, and proposals for each role that has none; by role, then by rank.
    ///
    /// # Errors
    ///
    /// `name` has no letter, is far too long, or mixes scripts in a word.
    pub fn derive(&self, name: &str) -> Result<Vec<Derivative>, Error> {
        Ok(self.family(&plain_name(name).map_err(Error::of)?))
    }

    /// The family of a name that [`plain_name`] has checked.
    pub(crate) fn family(&self, name: &str) -> Vec<Derivative> {
        let Learned { families, predictor, routes } = &*self.learned;
        let spell = routes.like(name);
        let found = families.derivatives(&routes.read(name), predictor, self.proposals);
        let record =
            |osnova_project::Derivative { role, derivative, rank, prediction }| Derivative {
                name: name.to_owned(),
                role: role.to_owned(),
                derivative: spell(&derivative),
                rank,
                source: match prediction {
                    Some(_) => DerivativeSource::Predicted,
                    None => DerivativeSource::Dictionary,
                },
                probability: prediction.as_ref().map(|found| found.probability),
                like: prediction
                    .iter()
                    .flat_map(|found| &found.examples)
                    .map(|name| spell(name))
                    .collect(),
                class: prediction.map(|found| found.class),
            };
        found.into_iter().map(record).collect()
    }

    fn attempt(
        learn: impl FnOnce(&mut Diagnostics) -> Result<Self, Reported>,
    ) -> Result<Self, Error> {
        let (deriver, warnings) = attempt(learn)?;
        Ok(Self { warnings: warnings.into(), ..deriver })
    }

    pub(crate) fn learn(
        resources: &Resources,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let routes = resources
            .scripts
            .as_ref()
            .map(|scripts| scripts.routes(diagnostics))
            .unwrap_or_default();
        let families = known_families(resources, diagnostics)?.respelled(|word| routes.read(word));
        let places = families.of_places().or_report(diagnostics)?;
        let predictor = Predictor::new(&places, &resources.formation.knowledge(diagnostics));
        let learned = Arc::new(Learned { families, predictor, routes });
        Ok(Self { learned, proposals: 3, warnings: Arc::default() })
    }
}

impl fmt::Debug for Deriver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Deriver").finish_non_exhaustive()
    }
}

pub(crate) fn known_families(
    resources: &Resources,
    diagnostics: &mut Diagnostics,
) -> Result<Families, Reported> {
    let alphabet = resources.read_alphabet(diagnostics)?;
    let options = SourceOptions { alphabet, ..resources.source_options.clone() };
    Families::read(resources.word_lists(), &options, diagnostics).or_report(diagnostics)
}

/// The resources of a model: its language's, with itself as the one dictionary, and with its own sound
/// changes if it uses any.
pub(crate) fn model_resources(
    model: &Resource,
    diagnostics: &mut Diagnostics,
) -> Result<Resources, Reported> {
    let model = model.over(&Files::Disk).or_report(diagnostics)?;
    let bytes = model.files.bytes(&model.path).or_report(diagnostics)?;
    // A compiled model has no lines. Opening it as a dictionary reports any other fault.
    let source = Source::decode(&model.path, &bytes, None, &mut Diagnostics::default()).ok();
    let resources = match source
        .filter(|source| SourceKind::detect(source.text(), false) == SourceKind::Nooj)
    {
        Some(source) => named_in(&source, &model, diagnostics),
        None => Resources::default(),
    };
    Ok(Resources { dictionaries: vec![model], ..resources })
}

fn named_in(source: &Source, model: &Location, diagnostics: &mut Diagnostics) -> Resources {
    let mut resources = Resources::default();
    let lines = || source.text().lines();
    if let Some(name) = lines().find_map(|line| nooj::directive(line, LANGUAGE_DIRECTIVE)) {
        match Recipe::default().language_named(Path::new(name), diagnostics) {
            Ok(language) => resources = language,
            Err(error) => {
                let hint = "predictions are worse without the language; mend this line";
                diagnostics.push(
                    source.report(Severity::Warning, Fault::new(name, error.message(), hint)),
                );
            }
        }
    }
    let mut used = lines().filter_map(nooj::used_file);
    if let Some(script) = used.find(|name| SoundChanges::is_script(Path::new(name))) {
        resources.formation.sounds = Some(model.beside(script));
    }
    resources
}
