//! A `fmt::Write` as the destination.

use crate::{Error, Sink, TransducerRef};
use core::fmt;

/// Why [`apply_fmt`](TransducerRef::apply_fmt) failed. `?` turns it into a `fmt::Error`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FmtError {
    /// The transducer gave no output.
    Transducer(Error),
    /// The destination failed.
    Writer(fmt::Error),
}

impl fmt::Display for FmtError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            FmtError::Transducer(error) => error.fmt(f),
            FmtError::Writer(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for FmtError {}

impl From<FmtError> for fmt::Error {
    fn from(_: FmtError) -> fmt::Error {
        fmt::Error
    }
}

/// A destination with an error type of its own, which a [`Sink`] cannot return.
pub(super) struct Keeping<F, E> {
    pub write: F,
    pub failure: Option<E>,
}

impl<T: ?Sized, F: FnMut(&T) -> Result<(), E>, E> Sink<T> for Keeping<F, E> {
    fn append(&mut self, piece: &T) -> Result<(), Error> {
        (self.write)(piece).map_err(|error| {
            self.failure = Some(error);
            Error::OutputFull
        })
    }
}

impl TransducerRef<'_> {
    /// Writes the output for `input` to a `Formatter`, or to any other `fmt::Write`.
    ///
    /// # Errors
    /// The transducer's or the writer's. Part of the output may have been written by then.
    ///
    /// ```
    /// use std::fmt;
    ///
    /// struct Paragraph(&'static str);
    ///
    /// impl fmt::Display for Paragraph {
    ///     fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    ///         f.write_str("<p>")?;
    ///         solomonoff::transducer!(replace('<':"&lt;")).apply_fmt(self.0, f)?;
    ///         f.write_str("</p>")
    ///     }
    /// }
    /// assert_eq!(Paragraph("1 < 2").to_string(), "<p>1 &lt; 2</p>");
    /// ```
    pub fn apply_fmt<W: fmt::Write + ?Sized>(
        &self,
        input: &str,
        writer: &mut W,
    ) -> Result<(), FmtError> {
        let mut sink = Keeping { write: |piece: &str| writer.write_str(piece), failure: None };
        let result = self.apply_to(input, &mut sink).map_err(FmtError::Transducer);
        sink.failure.map_or(result, |error| Err(FmtError::Writer(error)))
    }
}
