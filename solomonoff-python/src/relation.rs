//! A compiled relation, and the lazy iterator of its outputs.

use crate::text::{self, Kind};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use solomonoff_compiler::{CompiledRelation, internal};
use std::sync::Arc;

/// A grammar that may give an input several outputs.
#[pyclass(frozen, module = "solomonoff")]
pub struct Relation {
    compiled: Arc<CompiledRelation>,
    kind: Kind,
}

impl Relation {
    pub fn new(compiled: CompiledRelation) -> Relation {
        Relation { kind: Kind::new(compiled.is_over_bytes()), compiled: Arc::new(compiled) }
    }

    fn start(&self, text: &Bound<'_, PyAny>, with_costs: bool) -> PyResult<Outputs> {
        let owner = (self.compiled.clone(), self.kind.read(text)?.bytes().to_vec());
        let search = Search::new(owner, |(relation, input)| {
            Box::new(internal::costed_outputs(relation, input))
        });
        Ok(Outputs { search, kind: self.kind, with_costs })
    }
}

#[pymethods]
impl Relation {
    /// Each distinct output, lazily, a best one first.
    #[pyo3(signature = (text, /))]
    fn outputs(&self, text: &Bound<'_, PyAny>) -> PyResult<Outputs> {
        self.start(text, false)
    }

    /// The same, each with its cost, which is 0 without `cheapest`.
    #[pyo3(signature = (text, /))]
    fn outputs_with_costs(&self, text: &Bound<'_, PyAny>) -> PyResult<Outputs> {
        self.start(text, true)
    }

    /// Whether the grammar has `#![bytes]`, and so takes and gives `bytes`.
    #[getter]
    fn over_bytes(&self) -> bool {
        self.kind == Kind::Bytes
    }

    fn __repr__(&self) -> String {
        format!("<solomonoff.Relation, a table of {} bytes>", self.compiled.table_bytes())
    }
}

type Costed<'a> = Box<dyn Iterator<Item = (Vec<u8>, f64)> + Send + Sync + 'a>;

self_cell::self_cell! {
    /// The iterator, with the table and the input that it borrows.
    struct Search {
        owner: (Arc<CompiledRelation>, Vec<u8>),
        #[not_covariant]
        dependent: Costed,
    }
}

#[pyclass(module = "solomonoff._native")]
struct Outputs {
    search: Search,
    kind: Kind,
    with_costs: bool,
}

#[pymethods]
impl Outputs {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        // `list` of very many outputs runs no Python code that would notice Ctrl-C.
        py.check_signals()?;
        let next = self.search.with_dependent_mut(|(_, input), outputs| {
            text::run(py, input.len(), || outputs.next())
        });
        let Some((output, cost)) = next else { return Ok(None) };
        let output = self.kind.write(py, &output)?;
        if self.with_costs { (output, cost).into_bound_py_any(py) } else { Ok(output) }.map(Some)
    }
}
