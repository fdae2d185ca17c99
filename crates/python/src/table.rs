//! What was found in texts. A row becomes Python objects only when it is asked for.

use std::io;
use std::num::NonZeroUsize;
use std::ops::Range;

use osnova::{Annotation, Diagnostic, Entry, Error, Input, Match, Token};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

use crate::faults::{run, warn};

/// What an entry or an annotation says. Python gets it as a dictionary.
#[derive(Clone, IntoPyObject)]
pub(crate) struct Codes {
    lemma: Option<String>,
    /// The part of speech, or the annotation's type.
    category: String,
    markers: Vec<String>,
    inflections: Vec<String>,
    super_lemma: Option<String>,
    role: Option<String>,
}

impl From<&Entry> for Codes {
    fn from(entry: &Entry) -> Self {
        Self {
            lemma: Some(entry.lemma().to_owned()),
            category: entry.pos(),
            markers: entry.markers(),
            inflections: entry.inflections(),
            super_lemma: entry.super_lemma(),
            role: entry.role(),
        }
    }
}

pub(crate) struct Row {
    document: usize,
    chars: Range<usize>,
    detail: Detail,
}

enum Detail {
    Output(String),
    Annotation(Box<Codes>),
    Token(Box<Token>),
}

impl From<Match> for Row {
    fn from(Match { document, chars, output, .. }: Match) -> Self {
        Self { document, chars, detail: Detail::Output(output) }
    }
}

impl From<Token> for Row {
    fn from(token: Token) -> Self {
        // Python cuts the text from its own string.
        let mut token = Box::new(token);
        token.file = String::new();
        token.text = String::new();
        Self { document: token.document, chars: token.chars.clone(), detail: Detail::Token(token) }
    }
}

impl From<Annotation> for Row {
    fn from(found: Annotation) -> Self {
        let Annotation {
            document,
            chars,
            kind,
            lemma,
            super_lemma,
            role,
            markers,
            inflections,
            ..
        } = found;
        let codes = Codes { lemma, category: kind, markers, inflections, super_lemma, role };
        Self { document, chars, detail: Detail::Annotation(Box::new(codes)) }
    }
}

/// A sequence of the document's index, the start, the end, and the output, codes or readings.
#[pyclass(frozen, sequence, module = "osnova._native")]
pub(crate) struct Table(Vec<Row>);

type AddRow<'a> = &'a mut (dyn FnMut(Row) -> io::Result<()> + Send);

impl Table {
    /// The rows that `find` adds for `texts`. It runs without the GIL, and its warnings go to Python.
    pub(crate) fn of(
        py: Python<'_>,
        texts: &[PyBackedStr],
        threads: Option<NonZeroUsize>,
        find: impl FnOnce(Input<'_>, AddRow<'_>) -> Result<Vec<Diagnostic>, Error> + Send,
    ) -> PyResult<Self> {
        let mut input = Input::texts(texts.iter().map(|text| &**text));
        if let Some(threads) = threads {
            input = input.with_threads(threads);
        }
        let mut rows = Vec::new();
        let mut add = |row| {
            rows.push(row);
            Ok(())
        };
        let warnings = run(py, || find(input, &mut add))?;
        warn(py, &warnings)?;
        Ok(Self(rows))
    }
}

#[pymethods]
impl Table {
    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn __getitem__(
        &self,
        py: Python<'_>,
        index: usize,
    ) -> PyResult<(usize, usize, usize, Py<PyAny>)> {
        let Row { document, chars, detail } =
            self.0.get(index).ok_or_else(|| PyIndexError::new_err(index))?;
        let detail = match detail {
            Detail::Output(output) => output.into_py_any(py),
            Detail::Annotation(codes) => Codes::clone(codes).into_py_any(py),
            Detail::Token(token) => {
                Vec::from_iter(token.readings().iter().map(Codes::from)).into_py_any(py)
            }
        };
        Ok((*document, chars.start, chars.end, detail?))
    }
}
