//! Why a run stops.

use core::fmt;

/// Why a transducer gave no output.
///
/// ```
/// use solomonoff::{Error, transducer};
///
/// let digit = transducer!("zero":"0" | "one":"1");
/// assert_eq!(digit.apply("zebra"), Err(Error::Rejected { at: 2 }));
/// assert_eq!(digit.apply_into("one", &mut []), Err(Error::OutputFull));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Error {
    /// The grammar does not accept the input.
    Rejected {
        /// The byte offset of the first character that no accepted input continues with, or the
        /// input's length if it ends early.
        at: usize,
    },
    /// The sink or the output buffer has no room left.
    OutputFull,
    /// A stream has to hold back more input than its buffer takes.
    BufferFull,
    /// Bytes that have to be text are not UTF-8, as in a chunk given to a text stream.
    InvalidUtf8 {
        /// The byte offset where the broken character starts.
        at: usize,
    },
}

impl Error {
    /// The same error in an input that has `bytes` more in front.
    pub(crate) fn after(self, bytes: usize) -> Error {
        match self {
            Error::Rejected { at } => Error::Rejected { at: at.saturating_add(bytes) },
            Error::InvalidUtf8 { at } => Error::InvalidUtf8 { at: at.saturating_add(bytes) },
            other => other,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Rejected { at } => write!(f, "input rejected at byte {at}"),
            Error::OutputFull => f.write_str("no room left for the output"),
            Error::BufferFull => f.write_str("no room left to hold back undecided input"),
            Error::InvalidUtf8 { at } => write!(f, "invalid UTF-8 at byte {at}"),
        }
    }
}

impl core::error::Error for Error {}
