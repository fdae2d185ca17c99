//! The library's transducer.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Mutex;

use osnova::internal::networks;
use pyo3::prelude::*;

use crate::faults::{run, warn};

#[pyclass(frozen, module = "osnova._native")]
pub(crate) struct Fst(osnova::Fst);

impl Fst {
    fn compiled(
        py: Python<'_>,
        compile: impl FnOnce() -> Result<osnova::Fst, osnova::Error> + Send,
    ) -> PyResult<Self> {
        let fst = run(py, compile)?;
        warn(py, fst.warnings())?;
        Ok(Self(fst))
    }
}

#[pymethods]
impl Fst {
    #[staticmethod]
    fn regex(
        py: Python<'_>,
        expression: &str,
        definitions: HashMap<String, Py<Self>>,
    ) -> PyResult<Self> {
        let named =
            Vec::from_iter(definitions.iter().map(|(name, fst)| (name.as_str(), &fst.get().0)));
        Self::compiled(py, || osnova::Fst::regex_with(expression, &named))
    }

    #[staticmethod]
    fn from_words(py: Python<'_>, words: Vec<String>) -> PyResult<Self> {
        Self::compiled(py, || osnova::Fst::from_words(words))
    }

    #[staticmethod]
    fn open(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        Self::compiled(py, || osnova::Fst::open(path))
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, bytes: &[u8]) -> PyResult<Self> {
        Self::compiled(py, || networks::from_bytes(bytes))
    }

    fn to_bytes(&self) -> Vec<u8> {
        networks::to_bytes(&self.0)
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        run(py, || self.0.save(path))
    }

    fn down(&self, py: Python<'_>, word: &str) -> PyResult<Vec<String>> {
        run(py, || self.0.down(word))
    }

    fn up(&self, py: Python<'_>, word: &str) -> PyResult<Vec<String>> {
        run(py, || self.0.up(word))
    }

    fn pairs(&self, py: Python<'_>) -> PyResult<Pairs> {
        run(py, || Ok(Pairs(Mutex::new(Box::new(self.0.pairs()?)))))
    }

    fn is_equivalent(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        run(py, || self.0.is_equivalent(&other.0))
    }

    fn draw(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        run(py, || networks::svg(&self.0))
    }

    fn __repr__(&self) -> String {
        format!("{:?}", self.0)
    }
}

#[pyclass(frozen, module = "osnova._native")]
pub(crate) struct Pairs(Mutex<Box<dyn Iterator<Item = osnova::Pair> + Send>>);

#[pymethods]
impl Pairs {
    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&self) -> Option<(String, String, f32)> {
        self.0.lock().ok()?.next().map(|pair| (pair.upper, pair.lower, pair.weight))
    }
}
