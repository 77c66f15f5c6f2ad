//! The numbers and strings of a binary file, which are little-endian.

use super::Problem;

pub(super) struct Reader<'a> {
    bytes: &'a [u8],
    pub at: usize,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Reader { bytes, at: 0 }
    }

    pub fn left(&self) -> usize {
        self.bytes.len() - self.at
    }

    /// `what` names these bytes in the error.
    pub fn take(&mut self, length: usize, what: &str) -> Result<&'a [u8], Problem> {
        if length > self.left() {
            return Err(Problem::Damaged(self.bytes.len(), format!("it is cut short in {what}")));
        }
        self.at += length;
        Ok(&self.bytes[self.at - length..self.at])
    }

    pub fn word(&mut self, what: &str) -> Result<u32, Problem> {
        Ok(word(self.take(4, what)?, 0))
    }

    pub fn long(&mut self, what: &str) -> Result<i64, Problem> {
        let bytes = self.take(8, what)?;
        Ok(i64::from(word(bytes, 0)) | i64::from(word(bytes, 1)) << 32)
    }

    pub fn string(&mut self, what: &str) -> Result<&'a [u8], Problem> {
        let length = self.word(what)?;
        self.take(length as usize, what)
    }

    /// A count of things of at least `size` bytes each, if the rest of the file has room for them.
    /// Only such a count may size an allocation.
    pub fn fitting(&self, count: i64, size: usize, things: &str) -> Result<usize, Problem> {
        usize::try_from(count).ok().filter(|&count| count <= self.left() / size).ok_or_else(|| {
            let left = self.left();
            Problem::Damaged(
                self.at,
                format!("it promises {count} {things}, and only {left} bytes are left"),
            )
        })
    }

    /// Skips the padding up to a multiple of 16 bytes.
    pub fn align(&mut self) -> Result<(), Problem> {
        self.take(self.at.next_multiple_of(16) - self.at, "its padding").map(drop)
    }
}

/// The 32-bit word with this index.
pub(super) fn word(bytes: &[u8], index: usize) -> u32 {
    let at = 4 * index;
    bytes[at] as u32
        | (bytes[at + 1] as u32) << 8
        | (bytes[at + 2] as u32) << 16
        | (bytes[at + 3] as u32) << 24
}
