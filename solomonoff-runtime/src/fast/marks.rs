//! A block of input, with a bit for each byte where something may happen.

use super::simd;
use crate::engine::Skip;
use crate::table::Table;
use crate::table::hints::ByteSet;
use crate::window::is_continuation;

pub(super) const BLOCK: usize = 2048;
const WORDS: usize = BLOCK / 64;

pub(super) struct Marks {
    pub start: usize,
    pub end: usize,
    pub words: [u64; WORDS],
}

impl Marks {
    /// The next block from `start`, all marked. It ends between symbols.
    #[inline(always)]
    pub fn all(table: &Table<'_>, input: &[u8], start: usize) -> Marks {
        let end = boundary(table, input, input.len().min(start + BLOCK));
        let mut words = [0; WORDS];
        let (whole, rest) = ((end - start) / 64, (end - start) % 64);
        words.iter_mut().take(whole).for_each(|word| *word = u64::MAX);
        if let Some(word) = words.get_mut(whole) {
            *word = (1 << rest) - 1;
        }
        Marks { start, end, words }
    }

    #[inline(always)]
    pub fn used(&mut self) -> &mut [u64] {
        self.words.get_mut(..(self.end - self.start).div_ceil(64)).unwrap_or_default()
    }

    /// Keeps the marks whose byte `offset` further on is in `set`, or past the input.
    #[inline(always)]
    pub fn require(&mut self, set: &ByteSet, input: &[u8], offset: usize) {
        simd::narrow(set, input.get(self.start + offset..).unwrap_or_default(), self.used());
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The first mark at or after `at`, or else the end.
    #[inline(always)]
    pub fn next_from(&self, at: usize) -> usize {
        let offset = at - self.start;
        let (mut index, mut keep) = (offset / 64, u64::MAX << (offset % 64));
        while let Some(word) = self.words.get(index).filter(|_| self.start + 64 * index < self.end)
        {
            if word & keep != 0 {
                return self.start + 64 * index + (word & keep).trailing_zeros() as usize;
            }
            (index, keep) = (index + 1, u64::MAX);
        }
        self.end.max(at)
    }
}

/// The last place between symbols at or before `at`.
#[inline(always)]
pub(super) fn boundary(table: &Table<'_>, input: &[u8], mut at: usize) -> usize {
    while !table.header.bytes && at > 0 && input.get(at).is_some_and(is_continuation) {
        at -= 1;
    }
    at
}

/// Jumps to the next mark whenever the engine is in the home state.
pub(super) struct SkipAtHome<'m> {
    pub home: u32,
    pub marks: &'m Marks,
}

impl Skip for SkipAtHome<'_> {
    #[inline(always)]
    fn skip(&mut self, state: u32, at: usize) -> usize {
        if state == self.home { self.marks.next_from(at) } else { at }
    }
}
