//! Joins a stage's output on a long input into long pieces, where there is a heap.
//!
//! The next stage takes its plain engine over each seam between two pieces. In a large dictionary
//! that misses the cache at every step, and with pieces of a few kilobytes costs a fifth of the time.

use crate::Error;
use crate::engine::output::Output;
use alloc::vec::Vec;

/// An input or a piece of this many bytes is long.
pub(super) const LONG: usize = 32 << 10;
/// This stays in the second-level cache, and below the size that `malloc` maps afresh each time.
const CAPACITY: usize = 96 << 10;

struct Pool<'o> {
    bytes: Vec<u8>,
    next: &'o mut dyn Output,
}

impl Pool<'_> {
    fn flush(&mut self) -> Result<(), Error> {
        let result = if self.bytes.is_empty() { Ok(()) } else { self.next.write(&self.bytes) };
        self.bytes.clear();
        result
    }
}

impl Output for Pool<'_> {
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        if piece.len() >= LONG {
            return self.flush().and_then(|()| self.next.write(piece));
        }
        if self.bytes.len() + piece.len() > CAPACITY {
            self.flush()?;
        }
        self.bytes.extend_from_slice(piece);
        Ok(())
    }
}

/// Gives `next` all that `stage` writes. An error on that text comes before the stage's own.
#[inline(never)]
pub(super) fn pooled(
    next: &mut dyn Output,
    stage: &mut dyn FnMut(&mut dyn Output) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut pool = Pool { bytes: Vec::with_capacity(CAPACITY), next };
    let result = stage(&mut pool);
    pool.flush().and(result)
}
