//! A compiled function.

use crate::alignment::Alignment;
use crate::batch;
use crate::errors::{self, LoadError};
use crate::text::{self, Kind, Text};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyType};
use solomonoff_compiler::{Compiled, Error, TransducerRef, internal};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, io};

enum Runner<'t> {
    Str(TransducerRef<'t, str>),
    Bytes(TransducerRef<'t, [u8]>),
}

self_cell::self_cell! {
    /// Borrowing a table parses its header, which is too slow to do on each call.
    struct Table {
        owner: Compiled,
        #[covariant]
        dependent: Runner,
    }
}

const SAME_KIND: &str = "an input is read as the grammar's own kind";

impl Runner<'_> {
    #[inline]
    fn apply(&self, input: Text<'_>, output: &mut Vec<u8>) -> Result<(), Error> {
        match (self, input) {
            (Runner::Str(transducer), Text::Str(input)) => transducer.apply_to(input, output),
            (Runner::Bytes(transducer), Text::Bytes(input)) => transducer.apply_to(input, output),
            _ => unreachable!("{SAME_KIND}"),
        }
    }

    fn accepts(&self, input: Text<'_>) -> bool {
        match (self, input) {
            (Runner::Str(transducer), Text::Str(input)) => transducer.accepts(input),
            (Runner::Bytes(transducer), Text::Bytes(input)) => transducer.accepts(input),
            _ => unreachable!("{SAME_KIND}"),
        }
    }
}

/// A function from strings to strings. It is immutable, and threads may share it.
#[pyclass(frozen, module = "solomonoff")]
pub struct Transducer {
    table: Table,
    kind: Kind,
}

impl Transducer {
    pub fn new(compiled: Compiled) -> Transducer {
        let kind = Kind::new(compiled.as_bytes().is_some());
        let table = Table::new(compiled, |compiled| {
            let runner = compiled.as_text().map(Runner::Str);
            runner.or(compiled.as_bytes().map(Runner::Bytes)).expect("it is one or the other")
        });
        Transducer { table, kind }
    }

    fn compiled(&self) -> &Compiled {
        self.table.borrow_owner()
    }

    pub fn has_edits(&self) -> bool {
        self.compiled().aligner::<str>().is_some() || self.compiled().aligner::<[u8]>().is_some()
    }
}

#[pymethods]
impl Transducer {
    /// The output for `text`. Raises `RejectedError` if it has none.
    #[pyo3(signature = (text, /))]
    fn apply<'py>(&self, text: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let (input, runner) = (self.kind.read(text)?, self.table.borrow_dependent());
        let length = input.bytes().len();
        let mut output = Vec::with_capacity(length + length / 8 + 64);
        text::run(text.py(), length, || runner.apply(input, &mut output))
            .map_err(|error| errors::run(error, text, input, None))?;
        self.kind.write_for(text, input, &output)
    }

    /// Whether `text` has an output.
    #[pyo3(signature = (text, /))]
    fn accepts(&self, text: &Bound<'_, PyAny>) -> PyResult<bool> {
        let (input, runner) = (self.kind.read(text)?, self.table.borrow_dependent());
        Ok(text::run(text.py(), input.bytes().len(), || runner.accepts(input)))
    }

    /// The output for each text, in order, worked out on all cores and without the GIL.
    ///
    /// A rejected text raises `RejectedError`, or with `strict=False` gives `None`.
    #[pyo3(signature = (texts, /, *, strict = true, threads = None))]
    fn apply_batch<'py>(
        &self,
        texts: &Bound<'py, PyAny>,
        strict: bool,
        threads: Option<isize>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        if threads.is_some_and(|threads| threads < 1) {
            return Err(PyValueError::new_err(
                "`threads` must be at least 1, or None for all cores",
            ));
        }
        let runner = self.table.borrow_dependent();
        let options =
            batch::Options { kind: self.kind, strict, threads: threads.map(isize::unsigned_abs) };
        batch::apply(texts, &options, |input, output| runner.apply(input, output))
    }

    /// The output for `text`, with its edits. The grammar must be compiled with `edits=True`.
    #[pyo3(signature = (text, /))]
    fn align(&self, text: &Bound<'_, PyAny>) -> PyResult<Alignment> {
        let (input, compiled) = (self.kind.read(text)?, self.compiled());
        let aligned = text::run(text.py(), input.bytes().len(), || Alignment::new(compiled, input));
        let no_edits = "finding edits needs a grammar that was compiled with `edits=True`";
        aligned
            .ok_or_else(|| errors::Error::new_err(no_edits))?
            .map_err(|error| errors::run(error, text, input, None))
    }

    /// Write a `.solt` file, which `solomonoff.load`, the command and the Rust crate open.
    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        // Any other name would load as a grammar, and could be that of the grammar itself.
        if !internal::is_saved(&path) {
            let path = path.display();
            return Err(PyValueError::new_err(format!("{path} does not end in .solt")));
        }
        py.detach(|| replace(&path, &self.compiled().save()))
            .map_err(|error| errors::file(&error, &path))
    }

    /// The contents of a `.solt` file.
    fn to_bytes<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, &self.compiled().save())
    }

    /// Open the contents of a `.solt` file. Raises `LoadError` if they are not one.
    #[classmethod]
    #[pyo3(signature = (data, /))]
    fn from_bytes(_class: &Bound<'_, PyType>, data: &[u8]) -> PyResult<Transducer> {
        let compiled = Compiled::load(data);
        compiled.map(Transducer::new).map_err(|error| LoadError::new_err(error.to_string()))
    }

    /// The plan, as `solomonoff info --json` gives it. `None` for a stripped file.
    fn info<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let parse = |json| py.import("json")?.call_method1("loads", (json,));
        self.compiled().info_json().map(parse).transpose()
    }

    /// Whether the grammar has `#![bytes]`, and so takes and gives `bytes`.
    #[getter]
    fn over_bytes(&self) -> bool {
        self.kind == Kind::Bytes
    }

    /// A pickle names only `solomonoff.Transducer.from_bytes`, so it opens in every later release.
    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyAny>, (Bound<'py, PyBytes>,))> {
        Ok((py.get_type::<Transducer>().getattr("from_bytes")?, (self.to_bytes(py),)))
    }

    fn __repr__(&self) -> String {
        format!("<solomonoff.Transducer, a table of {} bytes>", self.compiled().table_bytes())
    }
}

/// A server may have mapped the old file, and a full disk must not cost it, so the new one is
/// written beside it and renamed.
fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    static SAVES: AtomicUsize = AtomicUsize::new(0);
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let (process, save) = (std::process::id(), SAVES.fetch_add(1, Ordering::Relaxed));
    let new = path.with_file_name(format!(".solomonoff-{process}-{save}"));
    let mut file = fs::File::create_new(&new)?;
    let written = path.metadata().map_or(Ok(()), |old| file.set_permissions(old.permissions()));
    let written = written.and_then(|()| io::Write::write_all(&mut file, contents));
    drop(file);
    written.and_then(|()| fs::rename(&new, &path)).inspect_err(|_| drop(fs::remove_file(&new)))
}
