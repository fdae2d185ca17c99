//! From one word to all its forms, by the dictionaries.

use std::collections::{BTreeMap, BTreeSet};

use osnova_annotate::Lexicon;
use osnova_lexicon::SUPER_LEMMA;
use osnova_lexicon::family::{self, Forms, Lexeme};
use osnova_project::Route;
use osnova_text::{Diagnostic, Diagnostics, OrReport, Reported, composed};

use crate::error::{attempt, damaged};
use crate::{Entry, Error, Language, Results};

/// How search words are expanded.
#[derive(Clone, Debug, Default)]
pub struct Expansion {
    /// Whether a word stands for the whole family of its super-lemma, and not only for its lemma.
    pub takes_family: bool,
    /// The scripts to write the forms in. With none, they follow each word's own.
    pub scripts: Vec<String>,
}

impl Language {
    /// Every entry whose lemma is `lemma`. This reads through the dictionaries.
    ///
    /// # Errors
    ///
    /// A dictionary is damaged.
    pub fn inflect(&self, lemma: &str) -> Result<Vec<Entry>, Error> {
        let lemma = composed(lemma);
        let lemma = self.lexicon().in_own_script(&lemma);
        let mut entries = Vec::new();
        for dictionary in self.lexicon().dictionaries() {
            let read = dictionary.for_all_entries(|entry| {
                if entry.lemma == lemma {
                    entries.push(Entry::of(entry));
                }
                Ok(())
            });
            read.map_err(|error| Error::of(damaged(error)))?;
        }
        Ok(entries)
    }

    /// All the forms of a search word, which may itself be in any form; sorted, and in its script.
    /// A word that no dictionary has stands for itself, with a warning.
    ///
    /// # Errors
    ///
    /// A dictionary is damaged.
    pub fn expand(&self, word: &str) -> Result<Results<String>, Error> {
        self.expand_one(word, &Expansion::default())
    }

    /// Like [`expand`](Self::expand), with the forms of every word that shares its super-lemma.
    ///
    /// ```
    /// # use osnova_api as osnova;
    /// let forms = osnova::Language::open("sr")?.expand_family("Parizu")?;
    /// assert!(["Pariza", "pariskog", "Parižankom"].iter().all(|form| forms.contains(&form.to_string())));
    /// # Ok::<(), osnova::Error>(())
    /// ```
    pub fn expand_family(&self, word: &str) -> Result<Results<String>, Error> {
        self.expand_one(word, &Expansion { takes_family: true, ..Expansion::default() })
    }

    fn expand_one(&self, word: &str, expansion: &Expansion) -> Result<Results<String>, Error> {
        let words = [word.to_owned()];
        attempt(|diagnostics| Ok(expansion.apply(self, &words, diagnostics)?.concat()))
            .map(Results::new)
    }

    /// The way from the dictionaries' script to each of `scripts`.
    pub(crate) fn routes_to(
        &self,
        scripts: &[String],
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<Route>, Reported> {
        let route = |script: &String| {
            self.shared.resources.scripts().or_report(diagnostics)?.route(None, script, diagnostics)
        };
        scripts.iter().map(route).collect()
    }
}

impl Expansion {
    /// The forms of each of `words`. The dictionaries are read through once for all of them.
    pub fn apply(
        &self,
        language: &Language,
        words: &[String],
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<Vec<String>>, Reported> {
        let routes = language.routes_to(&self.scripts, diagnostics)?;
        let lexicon = language.lexicon();
        let readings = Vec::from_iter(words.iter().map(|word| lexemes_of(word, lexicon)));
        let heads = BTreeSet::from_iter(readings.iter().flatten().map(Lexeme::head));
        let related = families(lexicon, |head| heads.contains(head)).or_report(diagnostics)?;

        let scripts = language.shared.resources.scripts.as_ref();
        let readable = scripts.map(|scripts| scripts.routes(diagnostics)).unwrap_or_default();
        let mut all = Vec::new();
        for (word, readings) in words.iter().zip(&readings) {
            let mut forms = self.forms(readings, &related);
            if forms.is_empty() {
                let message = format!("`{word}` is in no dictionary, and stands for itself");
                diagnostics.push(Diagnostic::warning(message));
                forms.insert(word);
            }
            all.push(if routes.is_empty() {
                forms.into_iter().map(readable.like(word)).collect()
            } else {
                routes.iter().flat_map(|route| forms.iter().map(|form| route.name(form))).collect()
            });
        }
        Ok(all)
    }

    fn forms<'a>(
        &self,
        readings: &[Lexeme],
        related: &'a BTreeMap<Lexeme, Forms>,
    ) -> BTreeSet<&'a str> {
        let is_wanted = |other: &Lexeme| {
            readings.iter().any(|own| {
                let is_same = own.lemma == other.lemma && own.pos == other.pos;
                own.head() == other.head()
                    && (is_same || self.takes_family && other.family.is_some())
            })
        };
        let wanted = related.iter().filter(|(lexeme, _)| is_wanted(lexeme));
        wanted.flat_map(|(_, forms)| forms.keys().map(String::as_str)).collect()
    }
}

/// The words whose super-lemma, or else lemma, is wanted, each with its forms.
pub(crate) fn families(
    lexicon: &Lexicon,
    is_wanted: impl Fn(&str) -> bool,
) -> Result<BTreeMap<Lexeme, Forms>, Diagnostic> {
    let is_member = |entry: &osnova_lexicon::Entry<'_>| {
        is_wanted(entry.codes().attribute(SUPER_LEMMA).as_deref().unwrap_or(&entry.lemma))
    };
    family::lexemes(lexicon.dictionaries(), is_member).map_err(damaged)
}

/// Search words are often typed in small letters, so capitals are tried where those find nothing.
fn lexemes_of(word: &str, lexicon: &Lexicon) -> Vec<Lexeme> {
    let word = lexicon.in_own_script(&composed(word.trim())).into_owned();
    let found = |text: &str| Vec::from_iter(lexicon.listed(text).0.iter().map(Lexeme::of));
    Some(found(&word)).filter(|all| !all.is_empty()).unwrap_or_else(|| found(&word.to_uppercase()))
}
