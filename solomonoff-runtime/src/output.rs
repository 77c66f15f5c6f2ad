//! The engines' view of a sink: bytes, behind `dyn`, so that each engine is compiled once.

use crate::{Error, Sink, Text};
use core::hint::black_box;
use core::marker::PhantomData;

/// Takes output in pieces of whole symbols.
pub trait Output {
    fn write(&mut self, piece: &[u8]) -> Result<(), Error>;

    /// Writes the first `length` bytes of `source`. The bytes after them may be read too, which
    /// lets a buffer copy a fixed width.
    #[cfg(feature = "simd")]
    #[inline(always)]
    fn write_prefix(&mut self, source: &[u8], length: usize) -> Result<(), Error> {
        match source.get(..length) {
            None | Some([]) => Ok(()),
            Some(piece) => self.write(piece),
        }
    }
}

struct ToSink<'s, T: ?Sized, S: ?Sized>(&'s mut S, PhantomData<T>);

impl<T: Text + ?Sized, S: Sink<T> + ?Sized> Output for ToSink<'_, T, S> {
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        self.0.append(T::from_raw(piece).ok_or(Error::InvalidUtf8 { at: 0 })?)
    }
}

/// Lets `run` write to `sink`, and takes that back if it fails.
#[inline]
pub(crate) fn transact<T: Text + ?Sized, S: Sink<T> + ?Sized>(
    sink: &mut S,
    run: impl FnOnce(&mut dyn Output) -> Result<(), Error>,
) -> Result<(), Error> {
    let position = sink.position();
    run(&mut ToSink(sink, PhantomData)).inspect_err(|_| sink.rewind(position))
}

pub(crate) struct ToSlice<'b> {
    pub buffer: &'b mut [u8],
    pub filled: usize,
}

impl Output for ToSlice<'_> {
    fn write(&mut self, mut piece: &[u8]) -> Result<(), Error> {
        let start = self.filled;
        self.filled += piece.len();
        let mut free = self.buffer.get_mut(start..self.filled).ok_or(Error::OutputFull)?;
        if cfg!(feature = "simd") {
            free.copy_from_slice(piece);
            return Ok(());
        }
        while let ([slot, slots @ ..], [byte, bytes @ ..]) = (free, piece) {
            // This keeps the loop from becoming a call to `memcpy`, which is far larger.
            *slot = black_box(*byte);
            (free, piece) = (slots, bytes);
        }
        Ok(())
    }
}

pub(crate) struct Discard;

impl Output for Discard {
    fn write(&mut self, _: &[u8]) -> Result<(), Error> {
        Ok(())
    }
}

#[cfg(feature = "alloc")]
impl Output for alloc::vec::Vec<u8> {
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        self.extend_from_slice(piece);
        Ok(())
    }
}
