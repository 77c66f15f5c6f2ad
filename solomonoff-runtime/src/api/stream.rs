//! Input that arrives in chunks.

use super::machine::Machine;
use super::sink::{Sink, transact};
use super::text::Text;
use crate::Error;
use crate::chain::{Holder, Memory, Space};
use crate::engine::Then;
use crate::engine::code::{Code, LONGEST_OUTPUT, stored};
use crate::engine::output::Output;
use crate::format::utf8::wide_length;
use core::fmt;
use core::marker::PhantomData;

/// A run whose input comes in chunks, made by [`stream`](crate::TransducerRef::stream).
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
    machine: Machine<'b>,
    /// The first stage, and the others.
    holder: Holder<'b>,
    later: Memory<'b>,
    /// The start of a character that the last chunk cut.
    partial: [u8; 4],
    partial_len: u8,
    failure: Option<Error>,
    /// The machine's generated code, until there is a failure, and room for a step's output.
    code: Option<Code>,
    stored: [u8; LONGEST_OUTPUT],
    text: PhantomData<fn(&T)>,
}

/// A `Stream<'b, T>` on a table that lives for `'t`. Spelled so, a signature implies `'t: 'b`. A
/// `where` clause would say the same, but the method would no longer coerce to a `for<'b> fn`.
pub type StreamOf<'b, 't, T> = <&'b &'t T as Outlives>::Stream;

/// See [`StreamOf`].
pub trait Outlives {
    /// The stream itself.
    type Stream;
}

impl<'b, T: ?Sized> Outlives for &'b &T {
    type Stream = Stream<'b, T>;
}

impl<'b, T: Text + ?Sized> Stream<'b, T> {
    #[inline]
    pub(crate) fn new(machine: Machine<'b>, hold_back: &'b mut [u8]) -> Self {
        let alone = |space| (machine.whole.start(), space, Memory::none());
        let opened = match machine.chain {
            None => Ok(alone(hold_back)),
            Some(chain) => (chain.open)(chain.plan(machine.whole.table), hold_back),
        };
        let failure = opened.as_ref().err().copied();
        let (cursor, space, later) = opened.unwrap_or_else(|_| alone(&mut []));
        Stream {
            machine,
            holder: Holder { cursor, space: Space::Fixed(space), held: 0, offset: 0 },
            later,
            partial: [0; 4],
            partial_len: 0,
            failure,
            code: machine.code.copied(),
            stored: [0; _],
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
    #[inline]
    pub fn push<S: Sink<T> + ?Sized>(&mut self, chunk: &[u8], sink: &mut S) -> Result<(), Error> {
        let result = match (&self.code, chunk) {
            (Some(code), &[byte]) if !T::IS_UTF8 => {
                let result = code.read(&mut self.holder.cursor, byte, &mut self.stored);
                let offset = &mut self.holder.offset;
                append_step(result, &self.stored, offset, sink).map(|()| {
                    // This is an instruction less than `saturating_add`.
                    if let Some(next) = offset.checked_add(1) {
                        *offset = next;
                    }
                })
            }
            _ => return self.read_chunk(chunk, sink),
        };
        result.inspect_err(|&error| self.fail(error))
    }

    fn fail(&mut self, error: Error) {
        (self.failure, self.code) = (Some(error), None);
    }

    #[inline(never)]
    fn read_chunk<S: Sink<T> + ?Sized>(&mut self, chunk: &[u8], sink: &mut S) -> Result<(), Error> {
        self.failure.map_or(Ok(()), Err)?;
        transact(sink, |out| self.read(chunk, out)).inspect_err(|&error| self.fail(error))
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
    #[inline]
    pub fn finish<S: Sink<T> + ?Sized>(self, sink: &mut S) -> Result<(), Error> {
        match self.code {
            Some(code) if !T::IS_UTF8 => {
                let (mut cursor, mut stored) = (self.holder.cursor, self.stored);
                let result = (code.end)(&mut cursor, 0, &mut stored);
                append_step(result, &stored, &self.holder.offset, sink)
            }
            _ => self.read_end(sink),
        }
    }

    #[inline(never)]
    fn read_end<S: Sink<T> + ?Sized>(mut self, sink: &mut S) -> Result<(), Error> {
        self.failure.map_or(Ok(()), Err)?;
        transact(sink, |out| {
            if T::IS_UTF8 && self.partial_len > 0 {
                return Err(self.invalid(out));
            }
            self.conclude(Then::End, out)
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
        let at = self.holder.offset.saturating_add(self.holder.held);
        broken_at(at, self.conclude(Then::Nothing, out))
    }

    /// Runs the stages on what is held, with the news that nothing more comes.
    fn conclude(&mut self, then: Then, out: &mut dyn Output) -> Result<(), Error> {
        let Stream { machine, holder, later, .. } = self;
        holder.advance(&[], then, |cursor, window| machine.resume(cursor, window, later, out))
    }

    fn read_whole(&mut self, fresh: &[u8], out: &mut dyn Output) -> Result<(), Error> {
        let Stream { machine, holder, later, .. } = self;
        holder.read(fresh, T::IS_UTF8, |cursor, window| machine.resume(cursor, window, later, out))
    }
}

/// Appends what a step of generated code gave for the input at `offset`. A byte at a time, as from a
/// serial port, so needs no window and no `dyn`.
#[inline(always)]
fn append_step<T: Text + ?Sized, S: Sink<T> + ?Sized>(
    result: u32,
    array: &[u8; LONGEST_OUTPUT],
    offset: &usize,
    sink: &mut S,
) -> Result<(), Error> {
    let position = sink.position();
    let mut append = |bytes: &[u8]| T::from_raw(bytes).map_or(Ok(()), |piece| sink.append(piece));
    let appended = match (u8::try_from(result), stored(result, array)) {
        (Ok(only), _) => append(&[only]),
        (_, Some([])) => Ok(()),
        (_, Some(bytes)) => append(bytes),
        (_, None) => Err(Error::Rejected { at: *offset }),
    };
    appended.inspect_err(|_| sink.rewind(position))
}

/// The error for a broken character at `at`, given how the input before it has fared. A later stage
/// may reject held-back text only now, which would blame a character that is not there.
pub(crate) fn broken_at(at: usize, before: Result<(), Error>) -> Error {
    let is_own = |error: &Error| !matches!(*error, Error::Rejected { at: found } if found >= at);
    before.err().filter(is_own).unwrap_or(Error::InvalidUtf8 { at })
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
            .field("held", &self.holder.held)
            .field("failure", &self.failure)
            .finish_non_exhaustive()
    }
}
