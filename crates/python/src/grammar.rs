//! A local grammar, compiled for a language.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;

use osnova::internal::{self, Packed, Passes, Snapshot};
use osnova::{Outputs, Policy, Resource};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};

use crate::faults::{run, warn};
use crate::language::Language;
use crate::table::{Row, Table};

#[pyclass(frozen, module = "osnova._native")]
pub(crate) struct Grammar {
    grammar: osnova::Grammar,
    snapshot: Arc<Snapshot>,
}

/// The arguments of `osnova.Grammar`. Pickles hold this.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Recipe {
    /// The grammar's file, or the name that stands for its text.
    path: PathBuf,
    pattern: Option<String>,
    rules: Option<String>,
    policy: String,
    outputs: String,
}

fn choice<T: Copy>(given: &str, options: [(&str, T); 3]) -> PyResult<T> {
    let found = options.iter().find(|(name, _)| *name == given).map(|&(_, value)| value);
    found.ok_or_else(|| {
        PyValueError::new_err(format!(
            "{given:?} is not one of {:?}",
            options.map(|(name, _)| name)
        ))
    })
}

#[pymethods]
impl Grammar {
    #[new]
    fn new(
        py: Python<'_>,
        language: &Language,
        recipe: Recipe,
        packed: Option<Packed<PyBackedBytes>>,
    ) -> PyResult<Self> {
        let policy = choice(
            &recipe.policy,
            [("longest", Policy::Longest), ("shortest", Policy::Shortest), ("all", Policy::All)],
        )?;
        let outputs = choice(
            &recipe.outputs,
            [("ignore", Outputs::Ignore), ("merge", Outputs::Merge), ("replace", Outputs::Replace)],
        )?;
        let builder = match (recipe.pattern, recipe.rules) {
            (Some(pattern), _) => osnova::Grammar::pattern(&pattern),
            (None, Some(rules)) => osnova::Grammar::file(Resource::text(recipe.path, rules)),
            (None, None) => osnova::Grammar::file(recipe.path),
        };
        let snapshot = Snapshot::new(packed);
        let builder =
            internal::read_through(builder.policy(policy).outputs(outputs), snapshot.files());
        let grammar = run(py, || builder.compile(&language.language))?;
        warn(py, grammar.warnings())?;
        Ok(Self { grammar, snapshot })
    }

    fn pack(&self) -> Packed<Vec<u8>> {
        self.snapshot.pack()
    }

    fn locate(
        &self,
        py: Python<'_>,
        texts: Vec<PyBackedStr>,
        after_cascade: bool,
        threads: Option<NonZeroUsize>,
    ) -> PyResult<Table> {
        let passes = if after_cascade { Passes::All } else { Passes::BeforeCascade };
        let grammar = internal::with_passes(&self.grammar, passes);
        Table::of(py, &texts, threads, |input, add| {
            grammar.locate_stream(input, |found| add(Row::from(found)))
        })
    }

    fn draw(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || internal::authoring::svg(&self.grammar))
    }
}
