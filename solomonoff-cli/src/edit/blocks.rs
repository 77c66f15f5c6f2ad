//! Cuts a source into blocks of whole lines, with every byte kept.

use std::io::{self, ErrorKind, Read};

/// Bytes asked for at a time. A block and its output then stay in the second-level cache.
const BLOCK: usize = 128 << 10;

/// A buffer that serves one source after another.
#[derive(Default)]
pub struct Blocks {
    buffer: Vec<u8>,
    /// Bytes that were handed out last, and bytes in the buffer.
    taken: usize,
    filled: usize,
    has_ended: bool,
}

impl Blocks {
    pub fn restart(&mut self) {
        (self.taken, self.filled, self.has_ended) = (0, 0, false);
    }

    /// The lines that have arrived or, if `whole`, all that the source has. The last block is what
    /// follows the last newline, even if that is nothing.
    pub fn next(&mut self, source: &mut impl Read, whole: bool) -> io::Result<Option<&[u8]>> {
        if self.has_ended {
            return Ok(None);
        }
        self.buffer.copy_within(self.taken..self.filled, 0);
        self.filled -= self.taken;
        self.taken = loop {
            let start = self.filled;
            self.buffer.resize(self.buffer.len().max(start + BLOCK), 0);
            self.filled += match source.read(&mut self.buffer[start..][..BLOCK]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                count => count?,
            };
            self.has_ended = self.filled == start;
            if self.has_ended {
                break start;
            }
            if !whole && let Some(last) = memchr::memrchr(b'\n', &self.buffer[start..self.filled]) {
                break start + last + 1;
            }
        };
        Ok(Some(&self.buffer[..self.taken]))
    }
}
