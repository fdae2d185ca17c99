//! A loaded language, and the work on texts and words.

use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use osnova::internal::{self, Marking, Packed, Sentences, Snapshot, SourceSettings};
use osnova::{Deriver, Dictionary, Hyphenator, Resource};
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};

use crate::faults::{run, run_in_pool, warn};
use crate::table::{Codes, Row, Table};

/// The arguments of `osnova.Language`, with absolute paths. Pickles hold this.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Recipe {
    lang: Option<PathBuf>,
    alphabet: Option<PathBuf>,
    dictionaries: Vec<PathBuf>,
    morph_dictionaries: Vec<PathBuf>,
    sentences: Option<PathBuf>,
    disambiguation: Vec<PathBuf>,
    cascade: Option<Vec<PathBuf>>,
    hyphenation: Option<PathBuf>,
    tagged: bool,
}

/// The arguments of `Language.hyphenate`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct HyphenationOptions {
    separator: String,
    rules: Option<String>,
    left: Option<usize>,
    right: Option<usize>,
    bind: bool,
}

/// The fields of `osnova.Derivative`.
#[derive(IntoPyObject)]
struct Derivative {
    name: String,
    role: String,
    derivative: String,
    rank: usize,
    source: String,
    probability: Option<f32>,
}

#[pyclass(frozen, module = "osnova._native")]
pub(crate) struct Language {
    pub(crate) language: osnova::Language,
    snapshot: Arc<Snapshot>,
    /// Made on first use, as are the hyphenators.
    deriver: OnceLock<Deriver>,
    /// By the names of their rule sets.
    hyphenators: Mutex<HashMap<Option<String>, Hyphenator>>,
}

#[pymethods]
impl Language {
    #[staticmethod]
    fn is_built_in(code: PathBuf) -> bool {
        internal::is_built_in(&code)
    }

    #[new]
    fn new(
        py: Python<'_>,
        recipe: Recipe,
        packed: Option<Packed<PyBackedBytes>>,
    ) -> PyResult<Self> {
        let snapshot = Snapshot::new(packed);
        let all = |paths: Vec<PathBuf>| paths.into_iter().map(Resource::from).collect();
        let recipe = internal::Recipe {
            base: recipe.lang,
            sources: SourceSettings {
                alphabet: recipe.alphabet.map(Resource::from),
                ..SourceSettings::default()
            },
            dictionaries: all(recipe.dictionaries),
            morph_dictionaries: all(recipe.morph_dictionaries),
            sentences: recipe
                .sentences
                .map(Resource::from)
                .map(Sentences::Grammar)
                .unwrap_or_default(),
            disambiguation: all(recipe.disambiguation),
            cascade: recipe.cascade.map(all),
            hyphenation: recipe.hyphenation.map(Resource::from),
            tagged: recipe.tagged,
            files: snapshot.files(),
            ..internal::Recipe::default()
        };
        let language = run_in_pool(py, || recipe.build())?;
        warn(py, language.warnings())?;
        Ok(Self { language, snapshot, deriver: OnceLock::new(), hyphenators: Mutex::default() })
    }

    fn pack(&self, py: Python<'_>) -> PyResult<Packed<Vec<u8>>> {
        run_in_pool(py, || Ok(self.snapshot.pack_language(&self.language)))
    }

    fn annotate(
        &self,
        py: Python<'_>,
        texts: Vec<PyBackedStr>,
        threads: Option<NonZeroUsize>,
    ) -> PyResult<Table> {
        Table::of(py, &texts, threads, |input, add| {
            self.language.annotate_stream(input, |found| add(Row::from(found)))
        })
    }

    fn analyze(
        &self,
        py: Python<'_>,
        texts: Vec<PyBackedStr>,
        only_unknown: bool,
        threads: Option<NonZeroUsize>,
    ) -> PyResult<Table> {
        Table::of(py, &texts, threads, |input, add| {
            self.language.analyze_stream(input, |token| {
                if token.is_unknown || !only_unknown { add(Row::from(token)) } else { Ok(()) }
            })
        })
    }

    fn inflect(&self, py: Python<'_>, lemma: &str) -> PyResult<Vec<(String, Codes)>> {
        Ok(forms(&run(py, || self.language.inflect(lemma))?))
    }

    fn derive(
        &self,
        py: Python<'_>,
        names: Vec<String>,
        proposals: usize,
    ) -> PyResult<Vec<Derivative>> {
        let deriver = match self.deriver.get() {
            Some(deriver) => deriver,
            None => {
                let deriver = run_in_pool(py, || self.language.deriver())?;
                warn(py, deriver.warnings())?;
                self.deriver.get_or_init(|| deriver)
            }
        };
        let deriver = deriver.clone().with_proposals(proposals);
        let families = run_in_pool(py, || {
            names.iter().map(|name| deriver.derive(name)).collect::<Result<Vec<_>, _>>()
        })?;
        let record =
            |osnova::Derivative { name, role, derivative, rank, source, probability, .. }| {
                Derivative { name, role, derivative, rank, source: source.to_string(), probability }
            };
        Ok(families.into_iter().flatten().map(record).collect())
    }

    fn transliterate(
        &self,
        py: Python<'_>,
        text: &str,
        to: &str,
        source: Option<&str>,
    ) -> PyResult<String> {
        run(py, || self.language.transliterator(source, to)?.transliterate(text))
    }

    fn hyphenate(
        &self,
        py: Python<'_>,
        text: &str,
        options: HyphenationOptions,
    ) -> PyResult<String> {
        let hyphenator = self.hyphenator(py, options.rules)?;
        let (left, right) = hyphenator.minima();
        let hyphenator =
            hyphenator.with_minima(options.left.unwrap_or(left), options.right.unwrap_or(right));
        let marking = Marking::Signs { separator: Some(options.separator), binds: options.bind };
        let (marked, warnings) = run(py, || {
            internal::attempt(|diagnostics| marking.apply(&hyphenator, text, diagnostics))
        })?;
        warn(py, &warnings)?;
        Ok(marked)
    }
}

impl Language {
    fn hyphenator(&self, py: Python<'_>, rules: Option<String>) -> PyResult<Hyphenator> {
        let known = || self.hyphenators.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(hyphenator) = known().get(&rules) {
            return Ok(hyphenator.clone());
        }
        let hyphenator =
            run_in_pool(py, || internal::words::hyphenator(&self.language, rules.as_deref()))?;
        warn(py, hyphenator.warnings())?;
        known().insert(rules, hyphenator.clone());
        Ok(hyphenator)
    }
}

#[pyfunction]
pub(crate) fn inflect_source(
    py: Python<'_>,
    source: PathBuf,
    paradigms: Vec<PathBuf>,
    alphabet: Option<PathBuf>,
) -> PyResult<Vec<(String, Codes)>> {
    let mut builder = Dictionary::builder().source(source);
    for path in paradigms {
        builder = builder.paradigms(path);
    }
    if let Some(path) = alphabet {
        builder = builder.alphabet(path);
    }
    let entries = run_in_pool(py, || builder.inflect())?;
    warn(py, entries.warnings())?;
    Ok(forms(&entries))
}

fn forms(entries: &[osnova::Entry]) -> Vec<(String, Codes)> {
    entries.iter().map(|entry| (entry.form().to_owned(), Codes::from(entry))).collect()
}
