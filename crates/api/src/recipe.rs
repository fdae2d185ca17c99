//! What a language is made from, and the rules of precedence between its own resources and the user's.
//!
//! Dictionaries and rules of disambiguation are added after the language's own. Any other resource takes
//! the place of the language's.

use std::path::{Path, PathBuf};

use osnova_project::{Hyphenation, Location, Resources, Stage, built_in_path};
use osnova_text::{Diagnostic, Diagnostics, Files, OrReport, Reported};

use crate::no_effect::{check_repository, no_effect};
use crate::resource::tree;
use crate::sources::SourceSettings;
use crate::{Resource, built_in};

/// All that a user can say about a language. Every front end fills one in.
#[derive(Clone, Debug, Default)]
pub struct Recipe {
    /// The code of a built-in language, or a folder.
    pub base: Option<PathBuf>,
    /// More dictionaries.
    pub dictionaries: Vec<Resource>,
    /// More dictionaries for morphological mode.
    pub morph_dictionaries: Vec<Resource>,
    /// The alphabet, and how to read the dictionaries that are sources.
    pub sources: SourceSettings,
    /// Whether unknown words get guessed readings.
    pub guesses: bool,
    /// Which grammar marks the ends of sentences.
    pub sentences: Sentences,
    /// More rules that remove readings.
    pub disambiguation: Vec<Resource>,
    /// The grammars that annotate, or lists of them. `None` keeps the language's own.
    pub cascade: Option<Vec<Resource>>,
    /// Unitex's `Norm.txt`, for preprocessing.
    pub normalization: Option<Resource>,
    /// Unitex's `Replace.grf`, for preprocessing.
    pub replacements: Option<Resource>,
    /// Patterns or a script that break words.
    pub hyphenation: Option<Resource>,
    /// The folder for graphs that are called with `::`.
    pub repository: Option<PathBuf>,
    /// Whether braces enclose tags in every text.
    pub tagged: bool,
    /// The tree through which every file is read.
    pub files: Files,
}

/// Which grammar marks the ends of sentences.
#[derive(Clone, Debug, Default)]
pub enum Sentences {
    /// The language's own grammar. It is skipped for tagged text, which has its marks already.
    #[default]
    OfLanguage,
    /// This grammar, on tagged text too.
    Grammar(Resource),
    /// No grammar: each line is a sentence.
    Off,
}

impl Recipe {
    /// The language with this code or in this folder, as it stands.
    pub fn of(code_or_folder: impl Into<PathBuf>) -> Self {
        Self { base: Some(code_or_folder.into()), ..Self::default() }
    }

    /// Finds every resource. It reads only the language's manifest or lists.
    pub(crate) fn resolve(&self, diagnostics: &mut Diagnostics) -> Result<Resources, Reported> {
        check_repository(self.repository.as_deref(), diagnostics);
        if self.dictionaries.is_empty()
            && self.morph_dictionaries.is_empty()
            && self.base.as_deref().is_none_or(built_in::has_language)
        {
            self.sources.warn_if_given("without a dictionary's source to read", diagnostics);
        }
        let own = match &self.base {
            Some(name) => self.language_named(name, diagnostics),
            None => Ok(Resources::default()),
        };
        own.and_then(|own| self.added_to(own)).or_report(diagnostics)
    }

    /// Like [`Self::own_resources`], but a name that is no language is an error.
    pub(crate) fn language_named(
        &self,
        name: &Path,
        diagnostics: &mut Diagnostics,
    ) -> Result<Resources, Diagnostic> {
        self.own_resources(name, diagnostics)?
            .ok_or_else(|| Resources::no_language(name, &built_in::FILES))
    }

    /// The resources of the language `name`. A built-in code comes before a folder of that name.
    pub(crate) fn own_resources(
        &self,
        name: &Path,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Resources>, Diagnostic> {
        let files = self.files.clone();
        let folder = match (built_in_path(name, &built_in::FILES), &self.files) {
            (Some(path), Files::Viewed(_)) => {
                Location { files, path: Path::new(built_in::ROOT).join(path) }
            }
            (Some(path), _) => Location { files: built_in::FILES.clone(), path },
            (None, _) => Location { files, path: name.to_owned() },
        };
        Resources::of_folder(&folder, diagnostics)
    }

    pub(crate) fn added_to(&self, mut own: Resources) -> Result<Resources, Diagnostic> {
        let files = tree(&self.files, self.resources())?;
        let locate = |resource: &Resource| resource.in_tree(&files);
        let or_own = |given: &Option<Resource>, own| given.as_ref().map(locate).or(own);

        own.dictionaries.extend(self.dictionaries.iter().map(locate));
        own.morph_dictionaries.extend(self.morph_dictionaries.iter().map(locate));
        own.disambiguation.extend(self.disambiguation.iter().map(locate));
        if let Some(cascade) = &self.cascade {
            own.cascade = cascade.iter().map(locate).map(Stage::of).collect();
        }
        if let Some(patterns) = &self.hyphenation {
            own.hyphenation = Some(Hyphenation::of_file(locate(patterns)));
        }
        let sentences = match &self.sentences {
            Sentences::OfLanguage if !self.tagged => own.sentences,
            Sentences::Grammar(grammar) => Some(locate(grammar)),
            Sentences::OfLanguage | Sentences::Off => None,
        };
        Ok(Resources {
            alphabet: or_own(&self.sources.alphabet, own.alphabet),
            normalization: or_own(&self.normalization, own.normalization),
            replacements: or_own(&self.replacements, own.replacements),
            sentences,
            source_options: self.sources.options(),
            guesses: self.guesses,
            repository: self.repository.clone(),
            ..own
        })
    }

    /// Warns of each dictionary that the user has added and that is a grammar, for a task that runs none.
    pub(crate) fn warn_of_dictionary_graphs(&self, reason: &str, diagnostics: &mut Diagnostics) {
        for given in
            self.dictionaries.iter().filter(|given| given.in_tree(&self.files).is_grammar())
        {
            diagnostics
                .push(no_effect("a dictionary graph", reason).in_file(given.path.display(), None));
        }
    }

    /// Whether it names anything that only a search or an annotation would use.
    pub(crate) fn names_search_resources(&self) -> bool {
        let hyphenation = usize::from(self.hyphenation.is_some());
        self.guesses || self.repository.is_some() || self.resources().count() > hyphenation
    }

    fn resources(&self) -> impl Iterator<Item = &Resource> {
        let sentences = match &self.sentences {
            Sentences::Grammar(grammar) => Some(grammar),
            _ => None,
        };
        let lists = [&self.dictionaries, &self.morph_dictionaries, &self.disambiguation];
        let single = [&self.normalization, &self.replacements, &self.hyphenation];
        let listed = lists.into_iter().chain(&self.cascade).flatten();
        listed.chain(single.into_iter().flatten()).chain(sentences).chain(self.sources.resources())
    }
}
