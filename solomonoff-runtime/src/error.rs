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
        /// input's length if it ends early. From a lexer, the offset at which no token starts.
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

/// Why a saved table was refused.
///
/// ```
/// use solomonoff::{LoadError, TransducerRef};
///
/// assert_eq!(TransducerRef::<str>::load(b"replace('a':'b')").err(), Some(LoadError::NotSaved));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LoadError {
    /// The bytes do not start as a `.solt` file does.
    NotSaved,
    /// A later release wrote the file, in a format that this one does not read.
    Newer {
        /// The version of the file's format.
        version: u32,
    },
    /// The file ends early.
    Truncated,
    /// The checksum or the length is wrong, or the contents are not a table.
    Damaged,
    /// The table needs an engine that this program lacks: one of a later release, one behind a
    /// feature, one that needs a heap, or one that `load_small` leaves out.
    Engine {
        /// The engine's number, which `docs/format.md` lists.
        tag: u8,
    },
    /// The table is over bytes and was loaded as text, or the other way round.
    Alphabet {
        /// Whether the table is over bytes.
        bytes: bool,
    },
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LoadError::NotSaved => f.write_str("this is not a .solt file"),
            LoadError::Newer { version } => write!(
                f,
                "the file has version {version} of the .solt format, which needs a later solomonoff"
            ),
            LoadError::Truncated => f.write_str("the file is truncated"),
            LoadError::Damaged => f.write_str("the file is damaged"),
            LoadError::Engine { tag } => {
                write!(f, "the table needs engine {tag}, which this build of solomonoff lacks")
            }
            LoadError::Alphabet { bytes: true } => f.write_str("the table is over bytes, not text"),
            LoadError::Alphabet { bytes: false } => {
                f.write_str("the table is over text, not bytes")
            }
        }
    }
}

impl core::error::Error for LoadError {}
