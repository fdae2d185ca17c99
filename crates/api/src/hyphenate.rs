//! The places where words may break.

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use osnova_hyphen::text::{self, NoBreakSpan};
use osnova_hyphen::{Break, Mark, Minima};
use osnova_project::{Hyphenation, Location, NoBreakGrammar, installed_patterns};
use osnova_text::{Diagnostics, OrReport, Reported};

use crate::error::attempt;
use crate::recipe::Recipe;
use crate::{Diagnostic, Error, Resource};

/// Finds the places where words may break: a transducer, compiled from a language's rules or from Liang's
/// patterns. It is cheap to clone, and can be shared between threads.
///
/// ```
/// # use osnova_api as osnova;
/// let serbian = osnova::Hyphenator::open("sr")?;
///
/// assert_eq!(serbian.hyphenate("proizvoditi", "-")?, "pro-iz-vo-di-ti");
/// assert_eq!(serbian.with_minima(4, 3).breaks("proizvoditi")?, [5, 7]);
/// # Ok::<(), osnova::Error>(())
/// ```
#[derive(Clone)]
pub struct Hyphenator {
    pub(crate) words: osnova_hyphen::Hyphenator,
    no_break: Option<Arc<NoBreakGrammar>>,
    warnings: Arc<[Diagnostic]>,
}

/// What is written at the breaks.
#[derive(Clone, Debug)]
pub enum Marking {
    /// `separator` at each break.
    Signs {
        /// What to write, or `None` for each break's own sign: `=`, `-` or `?`.
        separator: Option<String>,
        /// Whether the spaces and hyphens at which no line may end become no-break ones.
        binds: bool,
    },
    /// Line ends, so that paragraphs fill this many columns.
    Fill(usize),
}

impl Hyphenator {
    /// Loads the rules of a built-in language (`ru`, `sr`) or of a language folder. For any other code it
    /// loads the patterns that the system has, such as those of Debian's `hyphen-de` for `de`.
    ///
    /// # Errors
    ///
    /// There are no such rules, or they are faulty.
    pub fn open(code_or_folder: impl AsRef<Path>) -> Result<Self, Error> {
        Self::of_recipe(&Recipe::of(code_or_folder.as_ref()), None)
    }

    /// Like [`open`](Self::open), with the language's rule set `rules` in the place of its first.
    pub fn open_with_rules(code_or_folder: impl AsRef<Path>, rules: &str) -> Result<Self, Error> {
        Self::of_recipe(&Recipe::of(code_or_folder.as_ref()), Some(rules))
    }

    /// Compiles TeX's patterns (`.tex`), LibreOffice's (`.dic`) or a script, or opens an `.osn`.
    ///
    /// ```
    /// # use osnova_api as osnova;
    /// use osnova::{Hyphenator, Resource};
    ///
    /// let patterns = Hyphenator::from_patterns(Resource::text("en.tex", r"\patterns{y1p n1a}"))?;
    /// assert_eq!(patterns.hyphenate("hyphenate", "·")?, "hy·phen·ate");
    /// # Ok::<(), osnova::Error>(())
    /// ```
    pub fn from_patterns(file: impl Into<Resource>) -> Result<Self, Error> {
        Self::of_recipe(&Recipe { hyphenation: Some(file.into()), ..Recipe::default() }, None)
    }

    /// Sets the fewest letters that a break leaves before it and after it, in the place of the rules' own.
    #[must_use]
    pub fn with_minima(mut self, left: usize, right: usize) -> Self {
        self.words.minima = Minima { left, right };
        self
    }

    /// The fewest letters that a break leaves before it and after it.
    pub fn minima(&self) -> (usize, usize) {
        (self.words.minima.left, self.words.minima.right)
    }

    /// What was doubtful in its files.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// `text` with `separator` at each break. Addresses and code are left whole.
    ///
    /// # Errors
    ///
    /// A script does something else to a word than insert marks.
    pub fn hyphenate(&self, text: &str, separator: &str) -> Result<String, Error> {
        let marking = Marking::Signs { separator: Some(separator.to_owned()), binds: false };
        Ok(attempt(|diagnostics| marking.apply(self, text, diagnostics))?.0)
    }

    /// The offsets in `text`, in bytes, at which [`hyphenate`](Self::hyphenate) would write.
    pub fn breaks(&self, text: &str) -> Result<Vec<usize>, Error> {
        let prose = text::plain_prose(text, &mut false);
        let (found, _) = attempt(|diagnostics| self.find(text, &prose, diagnostics))?;
        Ok(found
            .breaks
            .iter()
            .filter(|found| found.is_usable())
            .map(|found| found.offset)
            .collect())
    }

    pub(crate) fn of_recipe(recipe: &Recipe, rules: Option<&str>) -> Result<Self, Error> {
        let (hyphenator, warnings) = attempt(|diagnostics| {
            Self::load(&recipe.hyphenation(diagnostics)?, rules, diagnostics)
        })?;
        Ok(Self { warnings: warnings.into(), ..hyphenator })
    }

    pub(crate) fn load(
        hyphenation: &Hyphenation,
        rules: Option<&str>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let words = hyphenation.hyphenator(rules, diagnostics)?;
        let no_break = match &hyphenation.gaps {
            Some(location) => Some(Arc::new(NoBreakGrammar::load(location, diagnostics)?)),
            None => None,
        };
        Ok(Self { words, no_break, warnings: Arc::default() })
    }

    fn find(
        &self,
        text: &str,
        prose: &[Range<usize>],
        diagnostics: &mut Diagnostics,
    ) -> Result<Found, Reported> {
        let unbroken = match &self.no_break {
            Some(grammar) => grammar.spans(text, prose, diagnostics),
            None => Vec::new(),
        };
        let breaks = text::breaks(&self.words, text, prose, &unbroken).or_report(diagnostics)?;
        Ok(Found { breaks, unbroken })
    }
}

struct Found {
    breaks: Vec<Break>,
    unbroken: Vec<NoBreakSpan>,
}

impl Marking {
    /// A plain `text` with its breaks marked.
    pub fn apply(
        &self,
        hyphenator: &Hyphenator,
        text: &str,
        diagnostics: &mut Diagnostics,
    ) -> Result<String, Reported> {
        self.check(hyphenator, diagnostics)?;
        self.apply_to_prose(hyphenator, text, &text::plain_prose(text, &mut false), diagnostics)
    }

    /// Fails if `hyphenator` lacks the rules for it.
    pub(crate) fn check(
        &self,
        hyphenator: &Hyphenator,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        if matches!(self, Self::Signs { binds: true, .. }) && hyphenator.no_break.is_none() {
            let error =
                osnova_text::Diagnostic::missing("there are no rules for the gaps between words");
            return Err(diagnostics
                .fail(error.with_hint("a language names them as `gaps` under [hyphenation]")));
        }
        Ok(())
    }

    pub(crate) fn apply_to_prose(
        &self,
        hyphenator: &Hyphenator,
        text: &str,
        prose: &[Range<usize>],
        diagnostics: &mut Diagnostics,
    ) -> Result<String, Reported> {
        let Found { breaks, unbroken } = hyphenator.find(text, prose, diagnostics)?;
        Ok(match self {
            Self::Fill(width) => text::fill(text, prose, &breaks, &unbroken, *width),
            Self::Signs { separator, binds } => {
                let sign = |found: &Break| match (separator, found.mark) {
                    (None, mark) => mark.sign(),
                    (Some(_), Mark::Doubtful) => "",
                    (Some(separator), _) => separator,
                };
                text::marked(text, &breaks, if *binds { &unbroken } else { &[] }, sign)
            }
        })
    }
}

impl Recipe {
    /// The file that is given, or else the language's own rules, or else the system's patterns for its code.
    pub(crate) fn hyphenation(
        &self,
        diagnostics: &mut Diagnostics,
    ) -> Result<Hyphenation, Reported> {
        let own = match &self.base {
            Some(name) => self.own_resources(name, diagnostics).or_report(diagnostics)?,
            None => None,
        };
        let resources = self.added_to(own.unwrap_or_default()).or_report(diagnostics)?;
        let installed = || {
            let path = installed_patterns(&self.base.as_ref()?.to_string_lossy())?;
            Some(Hyphenation::of_file(Location::on_disk(path)))
        };
        let missing = || {
            match &self.base {
            Some(name) => osnova_text::Diagnostic::missing(format!("there are no rules or installed patterns for `{}`", name.display()))
                .with_hint("install a package such as hyphen-de, name its folder in DICPATH, or give --patterns FILE"),
            None => osnova_text::Diagnostic::missing("no hyphenator is named")
                .with_hint("give a language, or a file of patterns with --patterns or as `hyphenation`"),
        }
        };
        resources.hyphenation.or_else(installed).ok_or_else(missing).or_report(diagnostics)
    }
}

impl fmt::Debug for Hyphenator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hyphenator").finish_non_exhaustive()
    }
}
