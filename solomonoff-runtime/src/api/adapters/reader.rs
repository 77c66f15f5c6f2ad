//! Transduces what is read through it.

use crate::api::feed::{Feed, invalid_data};
use crate::{Error, Text, TransducerRef};
use core::fmt;
use std::io::{self, BufRead, Read};
use std::vec::Vec;

/// Bytes asked of the source at a time.
const BLOCK: usize = 32 << 10;

/// Gives the output for all that another reader gives, made by [`reader`](TransducerRef::reader).
///
/// The source's errors pass through, and the next read goes on from the same place. An [`Error`]
/// comes as `ErrorKind::InvalidData`, from then on, once the output written before it has been read.
pub struct Reader<'t, R> {
    source: R,
    feed: Feed<'t>,
    output: Vec<u8>,
    /// Bytes of `output` that have been read.
    taken: usize,
    /// How the run ended, once it has.
    outcome: Option<Result<(), Error>>,
}

impl<'t, T: Text + ?Sized> TransducerRef<'t, T> {
    /// Wraps a reader, so that what it gives is transduced as one input.
    ///
    /// ```
    /// use std::io::BufRead;
    ///
    /// let unwrap = solomonoff::transducer!(replace("-\n":""));
    /// let lines = unwrap.reader("a-\nb\nc".as_bytes()).lines();
    /// assert_eq!(lines.collect::<Result<Vec<_>, _>>()?, ["ab", "c"]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn reader<R: Read>(&self, source: R) -> Reader<'t, R> {
        Reader {
            source,
            feed: Feed::new(self.machine),
            output: Vec::new(),
            taken: 0,
            outcome: None,
        }
    }
}

impl<R> Reader<'_, R> {
    /// The source.
    pub fn get_ref(&self) -> &R {
        &self.source
    }

    /// The source. What is read from it directly is not transduced.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.source
    }

    /// The source. What has been taken from it, and has not yet come out, is lost.
    pub fn into_inner(self) -> R {
        self.source
    }
}

impl<R: Read> BufRead for Reader<'_, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.taken == self.output.len() {
            if let Some(outcome) = self.outcome {
                return outcome.map(|()| &[][..]).map_err(invalid_data);
            }
            let count = self.source.read(self.feed.room(BLOCK))?.min(BLOCK);
            self.output.clear();
            self.taken = 0;
            let result = self.feed.advance(count, &mut self.output);
            self.outcome = (result.is_err() || count == 0).then_some(result);
        }
        Ok(&self.output[self.taken..])
    }

    fn consume(&mut self, amount: usize) {
        self.taken = self.taken.saturating_add(amount).min(self.output.len());
    }
}

impl<R: Read> Read for Reader<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // An empty read must not wait for the source.
        if buffer.is_empty() {
            return Ok(0);
        }
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl<R> fmt::Debug for Reader<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("outcome", &self.outcome).finish_non_exhaustive()
    }
}
