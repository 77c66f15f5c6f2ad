//! The engines' view of a sink: bytes, behind `dyn`, so that each engine is compiled once.

use crate::Error;
use core::hint::black_box;

/// Takes output in pieces of whole symbols.
pub trait Output {
    /// Appends a piece.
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
