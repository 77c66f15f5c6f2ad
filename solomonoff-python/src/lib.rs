//! The extension behind the Python package. `python/solomonoff/_native.pyi` has its types.

mod alignment;
mod batch;
mod errors;
mod relation;
mod source;
mod text;
mod transducer;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::alignment::Alignment;
    #[pymodule_export]
    use crate::relation::Relation;
    #[pymodule_export]
    use crate::source::Source;
    #[pymodule_export]
    use crate::transducer::Transducer;

    #[pymodule_export]
    #[expect(non_upper_case_globals, reason = "it is Python's name")]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
