//! An output with its edits, in Python's offsets.

use crate::errors;
use crate::text::{Kind, Text};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyList;
use solomonoff_compiler::{Compiled, Edit, Error};
use std::ops::Range;

type Span = (usize, usize);

/// Between the offsets of a text's bytes and those of its characters.
enum Offsets {
    /// They are the same, up to this length.
    Equal(usize),
    /// The byte where each character starts, and then the length.
    Starts(Vec<usize>),
}

impl Offsets {
    fn of(text: Text<'_>) -> Offsets {
        match text {
            Text::Str(text) if !text.is_ascii() => {
                Offsets::Starts(text.char_indices().map(|(at, _)| at).chain([text.len()]).collect())
            }
            _ => Offsets::Equal(text.bytes().len()),
        }
    }

    fn span(&self, bytes: &Range<usize>) -> Span {
        let Offsets::Starts(starts) = self else { return (bytes.start, bytes.end) };
        let character = |byte| starts.partition_point(|&start| start < byte);
        (character(bytes.start), character(bytes.end))
    }

    fn bytes(&self, start: isize, end: isize) -> PyResult<Range<usize>> {
        let length = match self {
            Offsets::Equal(length) => *length,
            Offsets::Starts(starts) => starts.len() - 1,
        };
        if start < 0 || end < start || end.unsigned_abs() > length {
            let message = format!("({start}, {end}) is not a span of a text of length {length}");
            return Err(PyIndexError::new_err(message));
        }
        let (start, end) = (start.unsigned_abs(), end.unsigned_abs());
        Ok(match self {
            Offsets::Equal(_) => start..end,
            Offsets::Starts(starts) => starts[start]..starts[end],
        })
    }
}

enum Aligned {
    Str(solomonoff_compiler::Alignment<str>),
    Bytes(solomonoff_compiler::Alignment<[u8]>),
}

impl Aligned {
    fn output(&self) -> Text<'_> {
        match self {
            Aligned::Str(aligned) => Text::Str(aligned.output()),
            Aligned::Bytes(aligned) => Text::Bytes(aligned.output()),
        }
    }

    fn edits(&self) -> &[Edit] {
        match self {
            Aligned::Str(aligned) => aligned.edits(),
            Aligned::Bytes(aligned) => aligned.edits(),
        }
    }
}

/// An output, and where it came from. Offsets count characters, or bytes under `#![bytes]`.
#[pyclass(frozen, generic, module = "solomonoff")]
pub struct Alignment {
    aligned: Aligned,
    input_offsets: Offsets,
    output_offsets: Offsets,
    // Each is made once, since a loop may read these attributes for every edit.
    output: PyOnceLock<Py<PyAny>>,
    edits: PyOnceLock<Py<PyList>>,
}

impl Alignment {
    /// `None` if the grammar was compiled without its edits.
    pub fn new(compiled: &Compiled, input: Text<'_>) -> Option<Result<Alignment, Error>> {
        let aligned = match input {
            Text::Str(input) => compiled.aligner::<str>()?.align(input).map(Aligned::Str),
            Text::Bytes(input) => compiled.aligner::<[u8]>()?.align(input).map(Aligned::Bytes),
        };
        Some(aligned.map(|aligned| Alignment {
            input_offsets: Offsets::of(input),
            output_offsets: Offsets::of(aligned.output()),
            aligned,
            output: PyOnceLock::new(),
            edits: PyOnceLock::new(),
        }))
    }
}

#[pymethods]
impl Alignment {
    #[getter]
    fn output(&self, py: Python<'_>) -> PyResult<&Py<PyAny>> {
        let kind = Kind::new(matches!(self.aligned, Aligned::Bytes(_)));
        let write = || kind.write(py, self.aligned.output().bytes()).map(Bound::unbind);
        self.output.get_or_try_init(py, write)
    }

    /// In order. Outside them, the input and the output are equal.
    #[getter]
    fn edits(&self, py: Python<'_>) -> PyResult<&Py<PyList>> {
        self.edits.get_or_try_init(py, || {
            let (class, list) = (errors::class(py, "Edit")?, PyList::empty(py));
            for edit in self.aligned.edits() {
                let input = self.input_offsets.span(&edit.input);
                list.append(class.call1((input, self.output_offsets.span(&edit.output)))?)?;
            }
            Ok(list.unbind())
        })
    }

    /// The span of the input that this span of the output came from.
    #[pyo3(signature = (start, end, /))]
    fn to_input(&self, start: isize, end: isize) -> PyResult<Span> {
        let bytes = self.output_offsets.bytes(start, end)?;
        Ok(self.input_offsets.span(&match &self.aligned {
            Aligned::Str(aligned) => aligned.to_input(bytes),
            Aligned::Bytes(aligned) => aligned.to_input(bytes),
        }))
    }

    /// The span of the output that this span of the input became.
    #[pyo3(signature = (start, end, /))]
    fn to_output(&self, start: isize, end: isize) -> PyResult<Span> {
        let bytes = self.input_offsets.bytes(start, end)?;
        Ok(self.output_offsets.span(&match &self.aligned {
            Aligned::Str(aligned) => aligned.to_output(bytes),
            Aligned::Bytes(aligned) => aligned.to_output(bytes),
        }))
    }

    fn __repr__(&self) -> String {
        let count = self.aligned.edits().len();
        format!("<solomonoff.Alignment with {count} edit{}>", if count == 1 { "" } else { "s" })
    }
}
