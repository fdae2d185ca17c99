//! A loaded language, and what it finds in a text.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{fmt, io};

use osnova_annotate::stream::{self, Job, Passthrough, Piece, Settings, Text, Texts};
use osnova_annotate::{Analyze, Lexicon, check_for_tags};
use osnova_project::{Loaded, Resources};
use osnova_text::{Cause, Diagnostics, OrReport, Reported};

use crate::error::attempt;
use crate::input::Opened;
use crate::no_effect::no_effect;
use crate::recipe::{Recipe, Sentences};
use crate::{Annotation, Diagnostic, Error, Input, Resource, Results, Token, records};

/// A language's alphabet, dictionaries and grammars, compiled. It is cheap to clone, and can be shared
/// between threads.
#[derive(Clone)]
pub struct Language {
    pub(crate) shared: Arc<Shared>,
    warnings: Arc<[Diagnostic]>,
}

pub(crate) struct Shared {
    pub(crate) recipe: Recipe,
    pub(crate) resources: Resources,
    pub(crate) loaded: Loaded,
    /// What is doubtful in the cascade on untagged text.
    cascade_lints: OnceLock<Vec<osnova_text::Diagnostic>>,
}

/// Puts a [`Language`] together from a built-in one, a folder, single files or strings.
///
/// Dictionaries and rules of disambiguation are added to those of the [base](Self::base). Any other
/// setting takes the place of its own.
///
/// ```
/// # use osnova_api as osnova;
/// use osnova::{Language, Resource};
///
/// let english = Language::builder()
///     .dictionary(Resource::text("places.dic", "Parisians,Parisian.N+Super=Paris:p"))
///     .cascade([Resource::text("places.rules", "Main = <+Super=Paris>/{ <E>/,$.LEMMA$.DEMONYM} ;")])
///     .build()?;
///
/// let found = english.annotate("Most Parisians walk.")?;
/// assert_eq!((&*found[0].text, &*found[0].kind), ("Parisians", "DEMONYM"));
/// # Ok::<(), osnova::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct LanguageBuilder(Recipe);

impl LanguageBuilder {
    /// Starts from a built-in language, a folder that has an `osnova.toml`, or a Unitex language folder.
    pub fn base(mut self, code_or_folder: impl Into<PathBuf>) -> Self {
        self.0.base = Some(code_or_folder.into());
        self
    }

    /// Sets a Unitex alphabet. Without one, Unicode says what a letter is and what its cases are.
    pub fn alphabet(mut self, alphabet: impl Into<Resource>) -> Self {
        self.0.sources.alphabet = Some(alphabet.into());
        self
    }

    /// Adds a dictionary: a source, a Unitex `.bin`, an `.osn`, a grammar that writes entries, or a
    /// [`Dictionary`](crate::Dictionary).
    pub fn dictionary(mut self, dictionary: impl Into<Resource>) -> Self {
        self.0.dictionaries.push(dictionary.into());
        self
    }

    /// Adds a dictionary for morphological mode, between `$<` and `$>`.
    pub fn morph_dictionary(mut self, dictionary: impl Into<Resource>) -> Self {
        self.0.morph_dictionaries.push(dictionary.into());
        self
    }

    /// Adds a folder of inflection graphs, or a file of rules, for the dictionaries of lemmas.
    pub fn paradigms(mut self, paradigms: impl Into<Resource>) -> Self {
        self.0.sources.paradigms.push(paradigms.into());
        self
    }

    /// Sets the grammar that writes `{S}` where a sentence ends. Unlike the base's own, it runs on tagged
    /// text too.
    pub fn sentences(mut self, grammar: impl Into<Resource>) -> Self {
        self.0.sentences = Sentences::Grammar(grammar.into());
        self
    }

    /// Leaves out the base's sentence grammar.
    pub fn no_sentences(mut self) -> Self {
        self.0.sentences = Sentences::Off;
        self
    }

    /// Adds rules that remove readings: ELAG's, a list of those (`.lst`), or plain ones.
    pub fn disambiguation(mut self, rules: impl Into<Resource>) -> Self {
        self.0.disambiguation.push(rules.into());
        self
    }

    /// Sets the grammars that annotate, in order. A `.csc` or a `.toml` stands for those that it lists.
    pub fn cascade(mut self, grammars: impl IntoIterator<Item: Into<Resource>>) -> Self {
        self.0.cascade = Some(grammars.into_iter().map(Into::into).collect());
        self
    }

    /// Sets the folder of the graphs that are called as `::name`.
    pub fn repository(mut self, folder: impl Into<PathBuf>) -> Self {
        self.0.repository = Some(folder.into());
        self
    }

    /// Whether unknown words get readings by their endings, marked `+Guess`.
    pub fn guess(mut self, guesses: bool) -> Self {
        self.0.guesses = guesses;
        self
    }

    /// Whether `{S}` and `{form,lemma.CODES}` are tags in every text, as they are in a `.snt` file.
    pub fn tagged(mut self, is_tagged: bool) -> Self {
        self.0.tagged = is_tagged;
        self
    }

    /// Reads and compiles everything. Large dictionaries are compiled once, and then come from the cache.
    ///
    /// # Errors
    ///
    /// Every fault in the language's files.
    pub fn build(self) -> Result<Language, Error> {
        self.0.build()
    }
}

impl Recipe {
    /// Loads the language, unless it has a fault.
    pub fn build(self) -> Result<Language, Error> {
        let (language, warnings) = attempt(|diagnostics| self.load(diagnostics))?;
        Ok(Language { warnings: warnings.into(), ..language })
    }

    /// Loads what can be loaded. [`Language::whole`] tells whether that is enough to read a text.
    pub(crate) fn load(self, diagnostics: &mut Diagnostics) -> Result<Language, Reported> {
        self.load_with(Resources::load, diagnostics)
    }

    /// Like [`Self::load`], but a sentence grammar that none of `texts` would use is not even compiled.
    pub(crate) fn load_for(
        mut self,
        texts: &Opened<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Language, Reported> {
        if matches!(self.sentences, Sentences::OfLanguage)
            && texts.texts.iter().all(Text::is_named_as_tagged)
        {
            self.sentences = Sentences::Off;
        }
        self.load(diagnostics)
    }

    /// Loads only the word lists, for a task that reads no text.
    pub fn load_lexicon(self, diagnostics: &mut Diagnostics) -> Result<Language, Reported> {
        self.warn_of_dictionary_graphs("here, since no text is read", diagnostics);
        let language = self.load_with(Resources::load_lexicon, diagnostics)?;
        language.whole()?;
        Ok(language)
    }

    fn load_with(
        self,
        load: fn(&Resources, &mut Diagnostics) -> Loaded,
        diagnostics: &mut Diagnostics,
    ) -> Result<Language, Reported> {
        let resources = self.resolve(diagnostics)?;
        let loaded = load(&resources, diagnostics);
        if self.guesses && resources.word_lists().next().is_none() {
            diagnostics.push(no_effect("--guess", "without a dictionary to learn endings from"));
        }
        Ok(Language::new(self, resources, loaded))
    }
}

impl Language {
    /// Loads a built-in language by its code, such as `sr`, a folder that has an `osnova.toml`, or a
    /// Unitex language folder.
    ///
    /// # Errors
    ///
    /// Every fault in the language's files.
    pub fn open(code_or_folder: impl AsRef<Path>) -> Result<Self, Error> {
        Self::builder().base(code_or_folder.as_ref()).build()
    }

    /// A builder with nothing in it yet.
    pub fn builder() -> LanguageBuilder {
        LanguageBuilder::default()
    }

    /// What was doubtful in the language's files, such as a dictionary that is named and absent.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The annotations of the language's cascade in `text`, by their start; an outer one comes before
    /// those inside it. A long text is shared out over all cores.
    ///
    /// [`annotate_stream`](Self::annotate_stream) gives the warnings of a run too.
    ///
    /// # Errors
    ///
    /// The language has no grammar, or the search reached one of the limits in `docs/limits.md`.
    pub fn annotate(&self, text: &str) -> Result<Vec<Annotation>, Error> {
        Ok(collect(|keep| self.annotate_stream(Input::texts([text]), keep))?.into_vec())
    }

    /// Gives `visit` the annotations of `input` in order, as they are found, and returns the warnings of
    /// the run. An error from `visit` ends the run.
    ///
    /// ```
    /// # use osnova_api as osnova;
    /// use std::io::Write;
    /// use osnova::{Input, Language};
    ///
    /// let news = Input::reader("news.xml", "<p>Stigla je iz <hi>Niša</hi>.</p>".as_bytes());
    /// let mut table = Vec::new();
    /// let warnings = Language::open("sr")?
    ///     .annotate_stream(news, |found| writeln!(table, "{} {:?} {}", found.file, found.chars, found.kind))?;
    ///
    /// assert_eq!(table, b"news.xml 20..24 LOC\n");
    /// assert!(warnings.is_empty());
    /// # Ok::<(), osnova::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`annotate`](Self::annotate), and a text that cannot be read. That costs only itself:
    /// `visit` has seen the other texts by then.
    pub fn annotate_stream(
        &self,
        input: Input<'_>,
        visit: impl FnMut(Annotation) -> io::Result<()> + Send,
    ) -> Result<Vec<Diagnostic>, Error> {
        let run = attempt(|diagnostics| {
            let opened = input.open(None, diagnostics);
            self.check_cascade(&opened, diagnostics)?;
            self.check_for_tags(diagnostics);
            let texts = self.texts(&opened, Passes::All);
            for_each_record(&Passthrough, texts, records::annotations, visit, diagnostics)
        });
        Ok(run?.1)
    }

    /// Each token of `text` that is no space, and each entry of several words, with its readings.
    ///
    /// ```
    /// # use osnova_api as osnova;
    /// let tokens = osnova::Language::open("sr")?.analyze("iz Novog Sada")?;
    ///
    /// let name = tokens.iter().find(|token| token.text == "Novog Sada").unwrap();
    /// assert_eq!(name.readings()[0].lemma(), "Novi Sad");
    /// # Ok::<(), osnova::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A grammar of the language reached one of the limits in `docs/limits.md`.
    pub fn analyze(&self, text: &str) -> Result<Results<Token>, Error> {
        collect(|keep| self.analyze_stream(Input::texts([text]), keep))
    }

    /// Like [`analyze`](Self::analyze), on a stream. See [`annotate_stream`](Self::annotate_stream).
    pub fn analyze_stream(
        &self,
        input: Input<'_>,
        visit: impl FnMut(Token) -> io::Result<()> + Send,
    ) -> Result<Vec<Diagnostic>, Error> {
        let run = attempt(|diagnostics| {
            let opened = input.open(None, diagnostics);
            self.check_dictionaries(&opened, diagnostics);
            let job = Analyze { lexicon: self.lexicon(), only_unknown: false };
            let texts = self.texts(&opened, Passes::BeforeCascade);
            for_each_record(&job, texts, records::tokens, visit, diagnostics)
        });
        Ok(run?.1)
    }
}

/// Which of a language's passes a text goes through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passes {
    /// Script, sentences, dictionary graphs and disambiguation.
    BeforeCascade,
    /// The cascade too.
    All,
}

impl Language {
    pub(crate) fn new(recipe: Recipe, resources: Resources, loaded: Loaded) -> Self {
        let shared = Shared { recipe, resources, loaded, cascade_lints: OnceLock::new() };
        Self { shared: Arc::new(shared), warnings: Arc::default() }
    }

    pub(crate) fn lexicon(&self) -> &Lexicon {
        &self.shared.loaded.lexicon
    }

    /// Fails if something is lacking other than the bad lines of dictionary sources.
    pub(crate) fn whole(&self) -> Result<(), Reported> {
        self.shared.loaded.whole
    }

    pub(crate) fn has_cascade(&self) -> bool {
        self.shared.loaded.cascade().next().is_some()
    }

    /// `opened`, ready to be taken through `passes`.
    pub(crate) fn texts<'a>(&'a self, opened: &'a Opened<'a>, passes: Passes) -> Texts<'a> {
        let Shared { recipe, loaded, .. } = &*self.shared;
        let steps = if passes == Passes::All { &loaded.steps } else { loaded.before_cascade() };
        let splits_tagged = matches!(recipe.sentences, Sentences::Grammar(_));
        let settings = Settings { tagged: recipe.tagged, splits_tagged, ..opened.settings };
        Texts { texts: &opened.texts, lexicon: &loaded.lexicon, steps, settings }
    }

    /// Whether a text may bring tags of its own. Then nothing tells which codes a grammar can meet.
    pub(crate) fn may_meet_tags(&self, opened: &Opened<'_>) -> bool {
        self.shared.recipe.tagged || opened.texts.iter().any(Text::is_named_as_tagged)
    }

    /// Fails without a cascade, and warns of its parts that cannot match these texts.
    pub(crate) fn check_cascade(
        &self,
        opened: &Opened<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        self.whole()?;
        if self.shared.resources.cascade.is_empty() {
            let error = osnova_text::Diagnostic::missing("the language has no grammar");
            return Err(diagnostics.fail(
                error.with_hint("name one with -g, or as `cascade`, here or in an osnova.toml"),
            ));
        }
        self.lint_cascade(opened, diagnostics);
        Ok(())
    }

    pub(crate) fn lint_cascade(&self, opened: &Opened<'_>, diagnostics: &mut Diagnostics) {
        let find = || {
            let mut lints = Diagnostics::default();
            self.shared.loaded.check_cascade(&mut lints);
            lints.take()
        };
        if !self.may_meet_tags(opened) {
            diagnostics.extend(self.shared.cascade_lints.get_or_init(find).iter().cloned());
        }
    }

    /// Warns if the cascade can write no annotation.
    pub(crate) fn check_for_tags(&self, diagnostics: &mut Diagnostics) {
        let grammars = self.shared.loaded.cascade().map(|stage| &*stage.grammar);
        check_for_tags(&Vec::from_iter(grammars), diagnostics);
    }

    /// Warns if no word of these texts can have a reading.
    pub(crate) fn check_dictionaries(&self, opened: &Opened<'_>, diagnostics: &mut Diagnostics) {
        if self.lexicon().is_empty() && !self.may_meet_tags(opened) {
            let warning = osnova_text::Diagnostic::warning(
                "no dictionary is given, so no word has a reading",
            );
            diagnostics.push(warning.with_hint("name one with -d or --lang"));
        }
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Language").finish_non_exhaustive()
    }
}

/// Runs `job`, and gives `visit` each record that `convert` makes of what it finds.
pub(crate) fn for_each_record<J: Job, T: Send>(
    job: &J,
    texts: Texts<'_>,
    convert: fn(&Piece, J::Found) -> Vec<T>,
    mut visit: impl FnMut(T) -> io::Result<()> + Send,
    diagnostics: &mut Diagnostics,
) -> Result<(), Reported> {
    let write = |records: Vec<T>| records.into_iter().try_for_each(&mut visit);
    let stopped = |error| {
        osnova_text::Diagnostic::error(format!("the run was stopped: {error}")).caused_by(Cause::Io)
    };
    stream::run(job, texts, convert, write, diagnostics)
        .map(drop)
        .map_err(stopped)
        .or_report(diagnostics)
}

/// All the records that `run` streams, with its warnings.
pub(crate) fn collect<T: Send>(
    run: impl FnOnce(&mut (dyn FnMut(T) -> io::Result<()> + Send)) -> Result<Vec<Diagnostic>, Error>,
) -> Result<Results<T>, Error> {
    let mut records = Vec::new();
    let warnings = run(&mut |record| {
        records.push(record);
        Ok(())
    })?;
    Ok(Results::new((records, warnings)))
}
