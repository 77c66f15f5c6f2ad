//! From text or a file to a compiled grammar.

use crate::errors::{self, LoadError};
use crate::relation::Relation;
use crate::transducer::Transducer;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use solomonoff_compiler::Grammar;
use solomonoff_compiler::internal::{self, FileOptions, Severity};
use std::path::PathBuf;

type WithWarnings<'py, T> = PyResult<(T, Vec<Bound<'py, PyAny>>)>;

/// Where a grammar comes from.
#[pyclass(frozen, module = "solomonoff._native")]
pub struct Source(Origin);

enum Origin {
    Grammar(Box<Grammar>),
    Saved(PathBuf),
}

#[pymethods]
impl Source {
    #[staticmethod]
    fn text(text: &str) -> Source {
        Source(Origin::Grammar(Box::new(Grammar::from_text(text))))
    }

    #[staticmethod]
    fn file(
        path: PathBuf,
        name: Option<String>,
        drop_weights: bool,
        input_symbols: Option<PathBuf>,
        output_symbols: Option<PathBuf>,
    ) -> PyResult<Source> {
        let symbol_tables = (input_symbols, output_symbols);
        let options = FileOptions { definition: name, drop_weights, symbol_tables };
        options.check(Some(&path), str::to_owned).map_err(PyValueError::new_err)?;
        if internal::is_saved(&path) {
            return Ok(Source(Origin::Saved(path)));
        }
        Ok(Source(Origin::Grammar(Box::new(internal::file_with(path, options)))))
    }

    fn transducer<'py>(&self, py: Python<'py>, edits: bool) -> WithWarnings<'py, Transducer> {
        let compiled = match &self.0 {
            Origin::Grammar(grammar) => py
                .detach(|| if edits { grammar.compile_with_edits() } else { grammar.compile() })
                .map_err(|errors| errors::grammar(py, &errors))?,
            Origin::Saved(path) => {
                py.detach(|| internal::load_saved(path, true)).map_err(LoadError::new_err)?
            }
        };
        let warnings = errors::diagnostics(py, compiled.warnings(), Severity::Warning)?;
        let transducer = Transducer::new(compiled);
        if let Origin::Saved(path) = &self.0
            && edits
            && !transducer.has_edits()
        {
            let path = path.display();
            return Err(LoadError::new_err(format!(
                "{path} was saved without its edits; compile its grammar with `edits=True`"
            )));
        }
        Ok((transducer, warnings))
    }

    fn relation<'py>(&self, py: Python<'py>) -> WithWarnings<'py, Relation> {
        let grammar = match &self.0 {
            Origin::Grammar(grammar) => grammar,
            Origin::Saved(path) => return Err(LoadError::new_err(internal::needs_grammar(path))),
        };
        let compiled = py.detach(|| grammar.compile_relation());
        let compiled = compiled.map_err(|errors| errors::grammar(py, &errors))?;
        let warnings = errors::diagnostics(py, compiled.warnings(), Severity::Warning)?;
        Ok((Relation::new(compiled), warnings))
    }
}
