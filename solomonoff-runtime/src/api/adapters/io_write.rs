//! An `io::Write` as the destination.

use super::fmt_write::Keeping;
use crate::api::feed::invalid_data;
use crate::{Text, TransducerRef};
use std::io::{self, Write};

impl<T: Text + ?Sized> TransducerRef<'_, T> {
    /// Writes the output for `input` to `writer`, and does not flush it. The pieces can be short,
    /// so give a file or a socket a `BufWriter`.
    ///
    /// # Errors
    /// The writer's, as it gave them. An [`Error`](crate::Error) comes wrapped, as
    /// `ErrorKind::InvalidData`. Part of the output may have been written by then.
    ///
    /// ```
    /// let escape = solomonoff::transducer!(replace('<':"&lt;"));
    /// escape.apply_io("1 < 2\n", std::io::stdout())?;
    /// let error = escape.apply_io("1 < 2", &mut [0; 4][..]).unwrap_err();
    /// assert_eq!(error.kind(), std::io::ErrorKind::WriteZero);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn apply_io(&self, input: &T, mut writer: impl Write) -> io::Result<()> {
        let mut sink = Keeping { write: |piece: &T| writer.write_all(piece.raw()), failure: None };
        let result = self.apply_to(input, &mut sink).map_err(invalid_data);
        sink.failure.map_or(result, Err)
    }
}
