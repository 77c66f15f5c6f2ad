//! A set of bytes, laid out as the vector searches read it.

use crate::format;

/// A set of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByteSet(pub(super) format::ByteSet);

impl ByteSet {
    /// Adds a byte.
    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte >> 7 << 4 | byte & 15)] |= 1 << (byte >> 4 & 7);
    }

    pub(super) fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// Whether it has this byte.
    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte >> 7 << 4 | byte & 15)] >> (byte >> 4 & 7) & 1 == 1
    }

    /// Visits its bytes, in no particular order.
    pub fn for_each(&self, mut visit: impl FnMut(u8)) {
        for (at, mut highs) in (0..).zip(self.0) {
            while highs != 0 {
                visit(at >> 4 << 7 | (highs.trailing_zeros() as u8) << 4 | at & 15);
                highs &= highs - 1;
            }
        }
    }

    /// Adds the bytes of another set.
    pub fn unite(&mut self, other: &ByteSet) {
        let mut at = 0;
        while at < 32 {
            self.0[at] |= other.0[at];
            at += 1;
        }
    }
}
