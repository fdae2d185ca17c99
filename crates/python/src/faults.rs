//! Running work without the GIL, and turning its diagnostics into an exception or warnings.

use osnova::internal::text::STACK_BYTES;
use osnova::{Diagnostic, Error, Severity};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// Runs `work`, and raises its error.
pub(crate) fn run<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    py.detach(work).or_else(|error| Err(exception(py, &error)?))
}

/// Like [`run`], on threads that end with the work. Those of rayon's own pool would be missing in a forked
/// process, which would wait for them for ever.
pub(crate) fn run_in_pool<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
    let pool = pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    run(py, || pool.install(work))
}

/// Gives each of `messages` that is no error to Python's `warnings`.
pub(crate) fn warn(py: Python<'_>, messages: &[Diagnostic]) -> PyResult<()> {
    for message in messages.iter().filter(|message| message.severity() != Severity::Error) {
        py.import("osnova._errors")?.call_method1("warn", (message.to_string(),))?;
    }
    Ok(())
}

fn exception(py: Python<'_>, error: &Error) -> PyResult<PyErr> {
    warn(py, error.diagnostics())?;
    let faults = error.diagnostics().iter().filter(|message| message.severity() == Severity::Error);
    let faults = Vec::from_iter(
        faults.map(|fault| (fault.message(), fault.file(), fault.line(), fault.hint())),
    );
    py.import("osnova._errors")?
        .call_method1("error", (error.to_string(), faults))
        .map(PyErr::from_value)
}
