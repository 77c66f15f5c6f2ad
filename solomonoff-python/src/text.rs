//! `str` and `bytes`, on both sides of the border.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

/// Letting other threads run can cost a wait of milliseconds for the GIL, so less work keeps it.
const LEAST_DETACHED_BYTES: usize = 16 << 10;

/// What a grammar reads and writes.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Str,
    Bytes,
}

impl Kind {
    pub fn new(over_bytes: bool) -> Kind {
        if over_bytes { Kind::Bytes } else { Kind::Str }
    }

    /// Borrows the contents of an object of this kind. As in `re`, the other kind is refused.
    #[inline]
    pub fn read<'a>(self, object: &'a Bound<'_, PyAny>) -> PyResult<Text<'a>> {
        let text = match self {
            Kind::Str => object.cast::<PyString>().ok().map(|text| text.to_str().map(Text::Str)),
            Kind::Bytes => object.cast::<PyBytes>().ok().map(|it| Ok(Text::Bytes(it.as_bytes()))),
        };
        text.unwrap_or_else(|| Err(self.mismatch(object)))
    }

    #[cold]
    fn mismatch(self, object: &Bound<'_, PyAny>) -> PyErr {
        let reads = match self {
            Kind::Str => "this grammar reads str",
            Kind::Bytes => "a `#![bytes]` grammar reads bytes",
        };
        match object.get_type().name() {
            Ok(name) => PyTypeError::new_err(format!("{reads}, not {name}")),
            Err(error) => error,
        }
    }

    #[inline]
    pub fn write<'py>(self, py: Python<'py>, bytes: &[u8]) -> PyResult<Bound<'py, PyAny>> {
        match self {
            Kind::Str => PyString::from_bytes(py, bytes).map(Bound::into_any),
            Kind::Bytes => Ok(PyBytes::new(py, bytes).into_any()),
        }
    }

    /// The output for `input`, which `object` holds. Most texts come out unchanged, and comparing
    /// is cheaper than making a new object. An instance of a subclass is never handed back.
    #[inline]
    pub fn write_for<'py>(
        self,
        object: &Bound<'py, PyAny>,
        input: Text<'_>,
        output: &[u8],
    ) -> PyResult<Bound<'py, PyAny>> {
        let is_plain =
            object.is_exact_instance_of::<PyString>() || object.is_exact_instance_of::<PyBytes>();
        if is_plain && input.bytes() == output {
            return Ok(object.clone());
        }
        self.write(object.py(), output)
    }
}

/// The contents of a `str` or a `bytes`. Both are immutable, so they can be read without the GIL.
#[derive(Clone, Copy)]
pub enum Text<'a> {
    Str(&'a str),
    Bytes(&'a [u8]),
}

impl<'a> Text<'a> {
    pub fn bytes(self) -> &'a [u8] {
        match self {
            Text::Str(text) => text.as_bytes(),
            Text::Bytes(bytes) => bytes,
        }
    }

    /// Python's index of the character at this byte.
    pub fn index_of(self, byte: usize) -> usize {
        match self {
            Text::Str(text) => text[..text.floor_char_boundary(byte)].chars().count(),
            Text::Bytes(_) => byte,
        }
    }
}

/// Does `work` on so many bytes of input, without the GIL if that is worth it.
#[inline]
pub fn run<T: Send>(py: Python<'_>, bytes: usize, work: impl FnOnce() -> T + Send) -> T {
    if bytes < LEAST_DETACHED_BYTES { work() } else { py.detach(work) }
}
