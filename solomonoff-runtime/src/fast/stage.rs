//! Gathers output on the stack, so that short pieces are fixed-width stores and the sink is
//! called seldom.

use crate::Error;
use crate::output::Output;

/// The width of a short copy.
const SHORT: usize = 32;

pub(super) struct Stage<'s> {
    /// What is past `filled` means nothing.
    pub buffer: &'s mut [u8],
    pub filled: usize,
    out: &'s mut dyn Output,
}

/// Runs `work` with a stage of `CAPACITY` bytes. Safe code has to clear it, so it should be no
/// larger than the input deserves.
#[inline(always)]
pub(super) fn staged<const CAPACITY: usize>(
    out: &mut dyn Output,
    work: impl FnOnce(&mut Stage<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut stage = Stage { buffer: &mut [0; CAPACITY], filled: 0, out };
    work(&mut stage).and_then(|()| stage.flush())
}

impl Stage<'_> {
    /// What is staged must be whole characters.
    #[inline]
    pub fn flush(&mut self) -> Result<(), Error> {
        let filled = core::mem::take(&mut self.filled);
        self.out.write_prefix(self.buffer, filled)
    }

    /// The free part of the buffer, which is flushed first unless that has `room` bytes.
    #[inline(always)]
    pub fn reserve(&mut self, room: usize) -> Result<&mut [u8], Error> {
        if self.buffer.len() - self.filled < room {
            self.flush()?;
        }
        Ok(self.buffer.get_mut(self.filled..).unwrap_or_default())
    }
}

impl Output for Stage<'_> {
    #[inline(never)]
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        if piece.len() > self.buffer.len() / 2 {
            self.flush()?;
            return self.out.write(piece);
        }
        if let Some(free) = self.reserve(piece.len())?.get_mut(..piece.len()) {
            free.copy_from_slice(piece);
        }
        self.filled += piece.len();
        Ok(())
    }

    #[inline(always)]
    fn write_prefix(&mut self, source: &[u8], length: usize) -> Result<(), Error> {
        let free = self.buffer.get_mut(self.filled..).and_then(<[u8]>::first_chunk_mut::<SHORT>);
        match (free, source.first_chunk()) {
            (Some(free), Some(source)) if length <= SHORT => {
                *free = *source;
                self.filled += length;
                Ok(())
            }
            _ if length == 0 => Ok(()),
            _ => self.write(source.get(..length).unwrap_or_default()),
        }
    }
}
