//! The exceptions and diagnostics of `python/solomonoff/_values.py`.

use crate::text::Text;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use solomonoff_compiler::internal::{self, Severity};
use solomonoff_compiler::{Diagnostic, Errors, Location};
use std::io;
use std::path::Path;

pyo3::import_exception!(solomonoff._values, Error);
pyo3::import_exception!(solomonoff._values, LoadError);
pyo3::import_exception!(solomonoff._values, RejectedError);

pub fn class<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("solomonoff._values")?.getattr(name)
}

pub fn diagnostics<'py>(
    py: Python<'py>,
    diagnostics: &[Diagnostic],
    severity: Severity,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let note = |(message, place): (&str, &Location)| {
        class(py, "Note")?.call1((message, place.file(), place.line(), place.column()))
    };
    let convert = |diagnostic: &Diagnostic| {
        let place = diagnostic.location();
        class(py, "Diagnostic")?.call1((
            diagnostic.code().as_str(),
            diagnostic.message(),
            place.file(),
            place.line(),
            place.column(),
            diagnostic.help(),
            diagnostic.input(),
            PyTuple::new(py, diagnostic.outputs())?,
            PyTuple::new(py, diagnostic.related().map(note).collect::<PyResult<Vec<_>>>()?)?,
            internal::render(diagnostic, severity, false),
        ))
    };
    diagnostics.iter().map(convert).collect()
}

pub fn grammar(py: Python<'_>, errors: &Errors) -> PyErr {
    let exception = diagnostics(py, errors.diagnostics(), Severity::Error)
        .and_then(|all| class(py, "GrammarError")?.call1(PyTuple::new(py, all)?));
    exception.map_or_else(|error| error, PyErr::from_value)
}

/// Why `input`, which `object` holds, has no output. `index` is its place in a batch.
#[cold]
pub fn run(
    error: solomonoff_compiler::Error,
    object: &Bound<'_, PyAny>,
    input: Text<'_>,
    index: Option<usize>,
) -> PyErr {
    match error {
        solomonoff_compiler::Error::Rejected { at } => {
            RejectedError::new_err((object.clone().unbind(), input.index_of(at), index))
        }
        other => Error::new_err(other.to_string()),
    }
}

/// The usual subclass of `OSError`, with the file's name.
pub fn file(error: &io::Error, path: &Path) -> PyErr {
    let (message, path) = (error.to_string(), path.as_os_str().to_owned());
    let message = message.split(" (os error").next().unwrap_or_default().to_owned();
    let code = error.raw_os_error();
    if cfg!(windows) {
        return PyOSError::new_err((0, message, path, code));
    }
    PyOSError::new_err((code, message, path))
}
