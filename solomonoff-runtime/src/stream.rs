//! Input that arrives in chunks.

use crate::engine::{Cursor, Then};
use crate::machine::Machine;
use crate::output::{Output, transact};
use crate::window::{Window, is_continuation, wide_length};
use crate::{Error, Sink, Text};
use core::fmt;
use core::marker::PhantomData;

/// Bytes of a chunk first read together with the held ones. The rest is read in place, where the
/// engines are faster.
const BRIDGE: usize = 64;

/// A run whose input comes in chunks, made by [`Transducer::stream`](crate::Transducer::stream).
///
/// However the input is cut, the output and the offsets in errors are those of the whole. After
/// an error every call returns that error, and a container holds what it held before the call
/// that failed.
///
/// ```
/// let shout = solomonoff::transducer!(upper(copy(.*)));
/// let mut text = String::new();
/// let mut stream = shout.stream(&mut []);
/// for byte in "déjà".bytes() {
///     stream.push(&[byte], &mut text)?;
/// }
/// stream.finish(&mut text)?;
/// assert_eq!(text, "DÉJÀ");
/// # Ok::<(), solomonoff::Error>(())
/// ```
#[must_use = "the end of the output is written by `finish`"]
pub struct Stream<'b, T: ?Sized = str> {
    machine: &'b Machine<'b>,
    cursor: Cursor,
    hold_back: &'b mut [u8],
    held: usize,
    /// Bytes of input before the held ones.
    offset: usize,
    /// The start of a character that the last chunk cut.
    partial: [u8; 4],
    partial_len: u8,
    failure: Option<Error>,
    text: PhantomData<fn(&T)>,
}

impl<'b, T: Text + ?Sized> Stream<'b, T> {
    pub(crate) fn new(machine: &'b Machine<'b>, hold_back: &'b mut [u8]) -> Self {
        let cursor = Cursor::start(&machine.table);
        Stream {
            machine,
            cursor,
            hold_back,
            held: 0,
            offset: 0,
            partial: [0; 4],
            partial_len: 0,
            failure: None,
            text: PhantomData,
        }
    }

    /// Reads a chunk, which may end anywhere, and appends the output that is now certain.
    ///
    /// # Errors
    /// [`Error::Rejected`], [`Error::InvalidUtf8`], [`Error::BufferFull`] or the sink's error.
    ///
    /// ```
    /// let mut text = String::new();
    /// let mut hold_back = [0; 8];
    /// let mut stream = solomonoff::transducer!(replace("cat":"dog")).stream(&mut hold_back);
    /// stream.push(b"a ca", &mut text)?;
    /// assert_eq!(text, "a ");
    /// # Ok::<(), solomonoff::Error>(())
    /// ```
    pub fn push<S: Sink<T> + ?Sized>(&mut self, chunk: &[u8], sink: &mut S) -> Result<(), Error> {
        if self.failure.is_none() {
            self.failure = transact(sink, |out| self.read(chunk, out)).err();
        }
        self.failure.map_or(Ok(()), Err)
    }

    /// Ends the input, and appends the rest of the output.
    ///
    /// # Errors
    /// [`Error::Rejected`] or [`Error::InvalidUtf8`] if the input ends early, or the sink's error.
    ///
    /// ```
    /// let mut text = String::new();
    /// let mut hold_back = [0; 8];
    /// let mut stream = solomonoff::transducer!(replace("cat":"dog")).stream(&mut hold_back);
    /// stream.push(b"a ca", &mut text)?;
    /// stream.finish(&mut text)?;
    /// assert_eq!(text, "a ca");
    /// # Ok::<(), solomonoff::Error>(())
    /// ```
    pub fn finish<S: Sink<T> + ?Sized>(mut self, sink: &mut S) -> Result<(), Error> {
        self.failure.map_or(Ok(()), Err)?;
        transact(sink, |out| {
            if T::IS_UTF8 && self.partial_len > 0 {
                return Err(self.invalid(out));
            }
            self.advance(&[], Then::End, out)
        })
    }

    /// Cuts a chunk into whole characters, and keeps the start of one that is incomplete.
    fn read(&mut self, mut chunk: &[u8], out: &mut dyn Output) -> Result<(), Error> {
        if !T::IS_UTF8 {
            return self.read_whole(chunk, out);
        }
        if self.partial_len > 0 {
            let mut joined = self.partial;
            let (have, want) = (usize::from(self.partial_len), wide_length(self.partial[0]));
            let (taken, rest) =
                chunk.split_at_checked(want.saturating_sub(have)).unwrap_or((chunk, &[]));
            joined.iter_mut().skip(have).zip(taken).for_each(|(slot, byte)| *slot = *byte);
            self.read_text(joined.get(..have + taken.len()).unwrap_or_default(), out)?;
            chunk = rest;
        }
        if chunk.is_empty() { Ok(()) } else { self.read_text(chunk, out) }
    }

    fn read_text(&mut self, bytes: &[u8], out: &mut dyn Output) -> Result<(), Error> {
        let (text, rest, broken) = split_utf8(bytes);
        self.read_whole(text, out)?;
        if broken {
            return Err(self.invalid(out));
        }
        self.partial.iter_mut().zip(rest).for_each(|(slot, byte)| *slot = *byte);
        self.partial_len = rest.len() as u8;
        Ok(())
    }

    /// The error for a broken character, unless the input before it is already rejected.
    fn invalid(&mut self, out: &mut dyn Output) -> Error {
        let at = self.offset.saturating_add(self.held);
        self.advance(&[], Then::More { room: 0 }, out).err().unwrap_or(Error::InvalidUtf8 { at })
    }

    fn advance(&mut self, fresh: &[u8], then: Then, out: &mut dyn Output) -> Result<(), Error> {
        let window = Window { held: self.hold_back.get(..self.held).unwrap_or_default(), fresh };
        self.cursor.then = then;
        self.machine
            .advance(&mut self.cursor, window, out)
            .map_err(|error| error.after(self.offset))
    }

    fn read_whole(&mut self, fresh: &[u8], out: &mut dyn Output) -> Result<(), Error> {
        let more = Then::More { room: self.hold_back.len() };
        if cfg!(feature = "simd") && self.held > 0 && fresh.len() > 4 * BRIDGE {
            let cut = |at: &usize| !T::IS_UTF8 || !fresh.get(*at).is_some_and(is_continuation);
            let bridge = (BRIDGE..).find(cut).and_then(|end| fresh.get(..end)).unwrap_or(fresh);
            self.advance(bridge, more, out)?;
            if self.cursor.mark >= self.held {
                (self.cursor.at, self.cursor.mark) =
                    (self.cursor.at - self.held, self.cursor.mark - self.held);
                self.offset = self.offset.saturating_add(core::mem::take(&mut self.held));
            }
        }
        self.advance(fresh, more, out)?;
        self.hold(fresh)
    }

    /// Moves the input from the mark on to the start of the buffer.
    fn hold(&mut self, fresh: &[u8]) -> Result<(), Error> {
        let (done, held) = (self.cursor.slide(), self.held);
        self.offset = self.offset.saturating_add(done);
        self.held = held + fresh.len() - done;
        // Bytes that stay where they are cost nothing, so a long wait is not quadratic.
        for to in if done == 0 { held } else { 0 }..self.held {
            let byte = match (to + done).checked_sub(held) {
                Some(from) => fresh.get(from),
                None => self.hold_back.get(to + done),
            };
            *self.hold_back.get_mut(to).ok_or(Error::BufferFull)? = byte.copied().unwrap_or(0);
        }
        Ok(())
    }
}

/// The whole characters at the start of `bytes`, the rest, and whether the rest is broken and
/// not merely incomplete.
pub(crate) fn split_utf8(bytes: &[u8]) -> (&[u8], &[u8], bool) {
    #[cfg(feature = "simd")]
    let error = simdutf8::compat::from_utf8(bytes).err();
    #[cfg(not(feature = "simd"))]
    let error = core::str::from_utf8(bytes).err();
    let valid = error.map_or(bytes.len(), |error| error.valid_up_to());
    let (text, rest) = bytes.split_at_checked(valid).unwrap_or_default();
    (text, rest, error.is_some_and(|error| error.error_len().is_some()))
}

impl<T: ?Sized> fmt::Debug for Stream<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("held", &self.held)
            .field("failure", &self.failure)
            .finish_non_exhaustive()
    }
}
