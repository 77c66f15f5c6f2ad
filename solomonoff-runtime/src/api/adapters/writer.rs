//! Transduces what is written through it.

use crate::api::feed::{BLOCK, Feed, invalid_data};
use crate::{Error, Text, TransducerRef};
use core::fmt;
use std::io::{self, ErrorKind, Write};
use std::vec::Vec;

/// Output that is gathered before it is passed on.
const GATHERED: usize = 8 << 10;

/// Transduces all that is written to it, as one input, made by [`writer`](TransducerRef::writer).
///
/// Like a `BufWriter` it gathers output, and `flush` passes on all that is certain. The rest
/// depends on where the input ends, which [`finish`](Self::finish) says. Dropping it finishes too,
/// but loses any error.
///
/// The destination's errors pass through, and the call can be made again with nothing lost. An
/// [`Error`] comes as `ErrorKind::InvalidData`, from then on.
#[must_use = "the end of the output is written by `finish`"]
pub struct Writer<'t, W: Write> {
    /// `None` once `finish` has taken it.
    destination: Option<W>,
    feed: Feed<'t>,
    output: Vec<u8>,
    /// Bytes of `output` that the destination has taken.
    sent: usize,
    /// How the run ended, once it has.
    outcome: Option<Result<(), Error>>,
}

impl<'t, T: Text + ?Sized> TransducerRef<'t, T> {
    /// Wraps a writer, so that what it is given is transduced as one input. A write may end
    /// anywhere, even inside a character.
    ///
    /// ```
    /// use std::io::Write;
    ///
    /// let mut log = solomonoff::transducer!(replace(['0'..='9']{16}:"[card]")).writer(Vec::new());
    /// write!(log, "paid by {}{}", 4111_1111, 1111_1111)?;
    /// assert_eq!(log.finish()?, b"paid by [card]");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn writer<W: Write>(&self, destination: W) -> Writer<'t, W> {
        let (destination, feed) = (Some(destination), Feed::new(self.machine));
        Writer { destination, feed, output: Vec::new(), sent: 0, outcome: None }
    }
}

impl<W: Write> Writer<'_, W> {
    /// Ends the input, writes the rest of the output, flushes the destination and returns it.
    ///
    /// # Errors
    /// The destination's; or an [`Error`], as when the input ends early.
    pub fn finish(mut self) -> io::Result<W> {
        let result = self.try_finish();
        let destination = self.destination.take().ok_or(ErrorKind::BrokenPipe)?;
        result.map(|()| destination)
    }

    /// As [`finish`](Self::finish), but it can be called again, as after `ErrorKind::WouldBlock`.
    ///
    /// # Errors
    /// As for `finish`.
    pub fn try_finish(&mut self) -> io::Result<()> {
        if self.outcome.is_none() {
            self.outcome = Some(self.feed.advance(0, &mut self.output));
        }
        self.flush()
    }

    /// `write_all` would forget how far it came before an error.
    fn send(&mut self) -> io::Result<()> {
        while let (Some(destination), Some(rest @ [_, ..])) =
            (&mut self.destination, self.output.get(self.sent..))
        {
            match destination.write(rest) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(count) => self.sent += count.min(rest.len()),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        self.output.clear();
        self.sent = 0;
        Ok(())
    }
}

impl<W: Write> Write for Writer<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(outcome) = self.outcome {
            outcome.map_err(invalid_data)?;
            return Err(io::Error::new(ErrorKind::BrokenPipe, "the input has been finished"));
        }
        // An error must mean that nothing was taken, so the destination's turn comes first.
        if self.output.len() >= GATHERED {
            self.send()?;
        }
        let count = bytes.len().min(BLOCK);
        if count > 0 {
            self.feed.room(count).copy_from_slice(&bytes[..count]);
            self.outcome = self.feed.advance(count, &mut self.output).err().map(Err);
        }
        self.outcome.unwrap_or(Ok(())).map(|()| count).map_err(invalid_data)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.send()?;
        self.destination.as_mut().map_or(Ok(()), W::flush)?;
        self.outcome.unwrap_or(Ok(())).map_err(invalid_data)
    }
}

impl<W: Write> Drop for Writer<'_, W> {
    fn drop(&mut self) {
        // In a panic the input is probably cut short, and the destination may be what panicked.
        if !std::thread::panicking() {
            let _ = self.try_finish();
        }
    }
}

impl<W: Write> fmt::Debug for Writer<'_, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").field("outcome", &self.outcome).finish_non_exhaustive()
    }
}
