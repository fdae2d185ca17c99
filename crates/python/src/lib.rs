//! The module `osnova._native`. The package in `osnova/` gives it its offered form, with types and docs.

#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod faults;
mod fst;
mod grammar;
mod language;
mod table;

use std::ffi::OsString;

use pyo3::prelude::*;

#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| osnova::internal::run_command(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<fst::Fst>()?;
    module.add_class::<fst::Pairs>()?;
    module.add_class::<grammar::Grammar>()?;
    module.add_class::<language::Language>()?;
    module.add_class::<table::Table>()?;
    module.add_function(wrap_pyfunction!(language::inflect_source, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}
