//! Gathers the output of many chunks for one call of the sink.

use crate::Error;
use crate::engine::output::Output;

/// A batch is written once it has this many bytes.
pub(super) const FULL: usize = if cfg!(feature = "simd") { 1024 } else { 32 };
/// Room beyond that for the chunk that fills it.
const SLACK: usize = 48;

pub(super) struct Batch<'o> {
    pub bytes: [u8; FULL + SLACK],
    pub filled: usize,
    out: &'o mut dyn Output,
}

impl<'o> Batch<'o> {
    #[inline]
    pub fn new(out: &'o mut dyn Output) -> Self {
        Batch { bytes: [0; FULL + SLACK], filled: 0, out }
    }

    pub fn push(&mut self, character: char) -> Result<(), Error> {
        if self.filled >= FULL {
            self.flush()?;
        }
        if let Some(free) = self.bytes.get_mut(self.filled..).and_then(<[u8]>::first_chunk_mut::<4>)
        {
            self.filled += character.encode_utf8(free).len();
        }
        Ok(())
    }

    pub fn flush(&mut self) -> Result<(), Error> {
        match self.bytes.get(..core::mem::take(&mut self.filled)) {
            None | Some([]) => Ok(()),
            Some(piece) => self.out.write(piece),
        }
    }
}
