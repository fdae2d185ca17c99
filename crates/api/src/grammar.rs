//! A local grammar, compiled for a language.

use std::sync::{Arc, OnceLock};
use std::{fmt, io};

use osnova_annotate::{Locate, Matcher, Options};
use osnova_grammar::Definitions;
use osnova_grammar::local::Purpose;
use osnova_project::GrammarSource;
use osnova_text::{Diagnostics, Files, OrReport, Reported};

use crate::error::attempt;
use crate::input::Opened;
use crate::language::{Passes, collect, for_each_record};
use crate::{Diagnostic, Error, Input, Language, Match, Resource, Results, records};

/// A local grammar, compiled for one [`Language`]. It is cheap to clone, and can be shared between threads.
///
/// ```
/// # use osnova_api as osnova;
/// use osnova::{Grammar, Language, Outputs};
///
/// let serbian = Language::open("sr")?;
/// let places = Grammar::rules("Main = <PREP> <N+Top>/[ <E>/] ;").outputs(Outputs::Merge).compile(&serbian)?;
///
/// let found = places.locate("Stigla je iz Novog Sada.")?;
/// assert_eq!((&*found[0].text, &*found[0].output), ("iz Novog Sada", "iz [Novog Sada]"));
/// # Ok::<(), osnova::Error>(())
/// ```
#[derive(Clone)]
pub struct Grammar {
    pub(crate) language: Language,
    pub(crate) compiled: Arc<Compiled>,
    pub(crate) policy: Policy,
    pub(crate) outputs: Outputs,
    pub(crate) passes: Passes,
    warnings: Arc<[Diagnostic]>,
}

pub(crate) struct Compiled {
    /// The grammar, with what its searches have learned.
    pub(crate) matcher: Matcher,
    source: GrammarSource,
    /// What the grammar was read as. One that comes from the cache is read only if this is asked for.
    definitions: OnceLock<Definitions>,
    /// What is doubtful in it on untagged text, for each of the [`Passes`].
    lints: [OnceLock<Vec<osnova_text::Diagnostic>>; 2],
}

/// Which matches a search keeps. Matches that only overlap all stay, as in Unitex.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Policy {
    /// The matches that lie inside no other.
    #[default]
    Longest,
    /// The matches that contain no other.
    Shortest,
    /// Every match.
    All,
}

/// What becomes of a grammar's outputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outputs {
    /// They are left out, and [`Match::output`] is empty.
    #[default]
    Ignore,
    /// They are inserted in the matched text.
    Merge,
    /// They stand alone.
    Replace,
}

/// A [`Grammar`] before it is compiled, with the settings of its search.
#[derive(Clone, Debug)]
#[must_use]
pub struct GrammarBuilder {
    notation: Notation,
    pub(crate) files: Files,
    /// Whether it is compiled afresh, without the cache: it is being edited, or its definitions are needed.
    pub(crate) is_draft: bool,
    policy: Policy,
    outputs: Outputs,
    passes: Passes,
}

#[derive(Clone, Debug)]
enum Notation {
    Pattern(String),
    File(Resource),
}

impl GrammarBuilder {
    fn of(notation: Notation) -> Self {
        Self {
            notation,
            files: Files::Disk,
            is_draft: false,
            policy: Policy::default(),
            outputs: Outputs::default(),
            passes: Passes::BeforeCascade,
        }
    }

    /// Sets which matches stay. They are the longest at first.
    pub fn policy(self, policy: Policy) -> Self {
        Self { policy, ..self }
    }

    /// Sets what becomes of the outputs. They are ignored at first.
    pub fn outputs(self, outputs: Outputs) -> Self {
        Self { outputs, ..self }
    }

    /// Whether the language's cascade annotates a text first, so that the grammar sees its tags: `<LOC>`.
    pub fn after_cascade(self, is_after: bool) -> Self {
        Self { passes: if is_after { Passes::All } else { Passes::BeforeCascade }, ..self }
    }

    /// Compiles the grammar and all that it calls.
    ///
    /// # Errors
    ///
    /// Every fault in them.
    pub fn compile(self, language: &Language) -> Result<Grammar, Error> {
        let (grammar, warnings) =
            attempt(|diagnostics| self.compile_reporting(language, diagnostics))?;
        Ok(Grammar { warnings: warnings.into(), ..grammar })
    }

    pub(crate) fn compile_reporting(
        self,
        language: &Language,
        diagnostics: &mut Diagnostics,
    ) -> Result<Grammar, Reported> {
        let Self { notation, files, is_draft, policy, outputs, passes } = self;
        let source = match notation {
            Notation::Pattern(pattern) => GrammarSource::Pattern(pattern, files),
            Notation::File(file) => GrammarSource::File(file.over(&files).or_report(diagnostics)?),
        };
        let purpose = if outputs == Outputs::Ignore { Purpose::Spans } else { Purpose::Outputs };
        let compiler = language.shared.resources.grammars(language.lexicon());
        let (grammar, definitions) = match &source {
            GrammarSource::File(file) if !is_draft => {
                (compiler.file(file, purpose, diagnostics)?, OnceLock::new())
            }
            _ => {
                let (grammar, definitions) = compiler.compile(&source, purpose, diagnostics)?;
                (grammar.into(), definitions.into())
            }
        };
        let matcher = Matcher::new(language.lexicon(), grammar, Options::default());
        let compiled =
            Arc::new(Compiled { matcher, source, definitions, lints: Default::default() });
        let language = language.clone();
        Ok(Grammar { language, compiled, policy, outputs, passes, warnings: Arc::default() })
    }
}

impl Grammar {
    /// Starts from a Unitex regular expression, in which `|` is a union too: `<DET> <A> <N>`.
    pub fn pattern(pattern: &str) -> GrammarBuilder {
        GrammarBuilder::of(Notation::Pattern(pattern.to_owned()))
    }

    /// Starts from rule text: `Main = <PREP> :Place ; Place = <N+Top> ;`.
    pub fn rules(rules: &str) -> GrammarBuilder {
        Self::file(Resource::text("<text>.rules", rules))
    }

    /// Starts from a graph (`.grf`, `.fst2`, `.nog`), a regular expression (`.regexp`) or rule text (`.rules`).
    pub fn file(file: impl Into<Resource>) -> GrammarBuilder {
        GrammarBuilder::of(Notation::File(file.into()))
    }

    /// What was doubtful in the grammar's files. What cannot match a given text is among the warnings of
    /// each search.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The matches in `text`, sorted by start, end and output.
    ///
    /// ```
    /// # use osnova_api as osnova;
    /// let serbian = osnova::Language::open("sr")?;
    /// let found = osnova::Grammar::pattern("<N+top>").compile(&serbian)?.locate("u Nišu")?;
    ///
    /// assert!(found.is_empty());
    /// assert_eq!(found.warnings()[0].message(), "no dictionary has the code `top`");
    /// # Ok::<(), osnova::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The search reached one of the limits in `docs/limits.md`.
    pub fn locate(&self, text: &str) -> Result<Results<Match>, Error> {
        collect(|keep| self.locate_stream(Input::texts([text]), keep))
    }

    /// Like [`locate`](Self::locate), on a stream. See [`Language::annotate_stream`].
    pub fn locate_stream(
        &self,
        input: Input<'_>,
        visit: impl FnMut(Match) -> io::Result<()> + Send,
    ) -> Result<Vec<Diagnostic>, Error> {
        let run = attempt(|diagnostics| {
            let opened = input.open(None, diagnostics);
            self.lint(&opened, diagnostics);
            let texts = self.language.texts(&opened, self.passes);
            for_each_record(&self.job(), texts, records::matches, visit, diagnostics)
        });
        Ok(run?.1)
    }

    /// Warns of what cannot match these texts, in the grammar and in any cascade before it.
    pub(crate) fn lint(&self, opened: &Opened<'_>, diagnostics: &mut Diagnostics) {
        let after_cascade = self.passes == Passes::All;
        if after_cascade {
            self.language.lint_cascade(opened, diagnostics);
        }
        let find = || {
            let mut lints = Diagnostics::default();
            self.language.shared.loaded.check_query(
                self.compiled.matcher.grammar(),
                after_cascade,
                &mut lints,
            );
            lints.take()
        };
        if !self.language.may_meet_tags(opened) {
            let lints = self.compiled.lints[self.passes as usize].get_or_init(find);
            diagnostics.extend(lints.iter().cloned());
        }
    }

    pub(crate) fn definitions(
        &self,
        diagnostics: &mut Diagnostics,
    ) -> Result<&Definitions, Reported> {
        let Compiled { source, definitions, .. } = &*self.compiled;
        if let Some(known) = definitions.get() {
            return Ok(known);
        }
        let compiler = self.language.shared.resources.grammars(self.language.lexicon());
        let (_, read) = compiler.compile(source, Purpose::Spans, diagnostics)?;
        Ok(definitions.get_or_init(|| read))
    }

    /// Another matcher of the same grammar, for a search that needs more than the usual.
    pub(crate) fn matcher(&self, options: Options) -> Matcher {
        Matcher::new(self.language.lexicon(), self.compiled.matcher.grammar().clone(), options)
    }

    pub(crate) fn job(&self) -> Locate<'_> {
        let policy = match self.policy {
            Policy::Longest => osnova_annotate::Policy::Longest,
            Policy::Shortest => osnova_annotate::Policy::Shortest,
            Policy::All => osnova_annotate::Policy::All,
        };
        let outputs = match self.outputs {
            Outputs::Ignore => osnova_annotate::Outputs::Ignore,
            Outputs::Merge => osnova_annotate::Outputs::Merge,
            Outputs::Replace => osnova_annotate::Outputs::Replace,
        };
        Locate { matcher: &self.compiled.matcher, policy, outputs, stop: None }
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").finish_non_exhaustive()
    }
}
