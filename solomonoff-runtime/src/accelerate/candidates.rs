//! A block of input, with a bit for each byte where something may happen.

use super::vector;
use crate::engine::Skip;
use crate::format::Table;
use crate::format::accelerator::{Accelerator, ByteSet};
use crate::format::utf8;

pub(super) const BLOCK: usize = 2048;
const WORDS: usize = BLOCK / 64;

pub(super) struct Candidates {
    pub start: usize,
    pub end: usize,
    pub words: [u64; WORDS],
}

impl Candidates {
    /// The next block from `start`, all marked. It ends between symbols.
    #[inline(always)]
    pub fn all(table: &Table<'_>, input: &[u8], start: usize) -> Candidates {
        let end = boundary(table, input, input.len().min(start + BLOCK));
        let mut words = [0; WORDS];
        let (whole, rest) = ((end - start) / 64, (end - start) % 64);
        words.iter_mut().take(whole).for_each(|word| *word = u64::MAX);
        if let Some(word) = words.get_mut(whole) {
            *word = (1 << rest) - 1;
        }
        Candidates { start, end, words }
    }

    #[inline(always)]
    pub fn used(&mut self) -> &mut [u64] {
        self.words.get_mut(..(self.end - self.start).div_ceil(64)).unwrap_or_default()
    }

    /// Keeps the marks whose byte `offset` further on is in `set`, or past the input.
    #[inline(always)]
    pub fn require(&mut self, set: &ByteSet, input: &[u8], offset: usize) {
        vector::narrow(set, input.get(self.start + offset..).unwrap_or_default(), self.used());
    }

    /// Keeps the places where a match of the table's rule could start.
    #[inline(always)]
    pub fn keep_starts(&mut self, table: &Table<'_>, input: &[u8]) {
        let Accelerator::Candidates { sets: [before, offsets @ ..], .. } = table.accelerator else {
            return;
        };
        if *before != [u8::MAX; 32] {
            let last = (self.end - self.start).saturating_sub(1) / 64;
            let in_block = self.words.get(last).copied().unwrap_or(0);
            self.require(before, input, 0);
            let mut carry = 1;
            for word in self.used() {
                (*word, carry) = (*word << 1 | carry, *word >> 63);
            }
            self.words.iter_mut().skip(last).take(1).for_each(|word| *word &= in_block);
        }
        for (offset, set) in offsets.iter().enumerate() {
            self.require(set, input, offset);
        }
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
pub(super) fn boundary(table: &Table<'_>, input: &[u8], at: usize) -> usize {
    if table.header.bytes { at } else { utf8::boundary(input, at) }
}

/// Jumps to the next mark whenever the engine is in the home state.
pub(super) struct SkipAtHome<'m> {
    pub home: u32,
    pub candidates: &'m Candidates,
}

impl Skip for SkipAtHome<'_> {
    #[inline(always)]
    fn skip(&mut self, state: u32, at: usize) -> usize {
        if state == self.home { self.candidates.next_from(at) } else { at }
    }
}
