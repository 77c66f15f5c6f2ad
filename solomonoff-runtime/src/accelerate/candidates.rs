//! A block of input, with a bit for each byte where something may happen.

use super::kernel::Bits;
use super::vector::{self, Simd, members, outlined, with_simd};
use crate::engine::Skip;
use crate::format::Table;
use crate::format::accelerator::{Accelerator, ByteSet, Heads, head_bit};
use crate::format::lookup::{PREFIX, WordFilter};
use crate::format::utf8;
use crate::trace::Taken;

pub(super) const BLOCK: usize = 2048;
const WORDS: usize = BLOCK / 64;

pub(super) struct Candidates {
    pub start: usize,
    pub end: usize,
    pub words: [u64; WORDS],
    /// A bit for each word that may have a mark.
    live: u64,
}

impl Candidates {
    /// The next block from `start`, all marked. It ends between symbols.
    #[inline(always)]
    pub fn all(table: &Table<'_>, input: &[u8], start: usize) -> Candidates {
        let most = input.len().min(start + BLOCK);
        // After a forged stage, a whole block may have no place between symbols.
        let end = Some(boundary(table, input, most)).filter(|&end| end > start).unwrap_or(most);
        let mut words = [0; WORDS];
        let (whole, rest) = ((end - start) / 64, (end - start) % 64);
        words.iter_mut().take(whole).for_each(|word| *word = u64::MAX);
        if let Some(word) = words.get_mut(whole) {
            *word = (1 << rest) - 1;
        }
        Candidates { start, end, words, live: (1 << (end - start).div_ceil(64)) - 1 }
    }

    #[inline(always)]
    pub fn used(&mut self) -> &mut [u64] {
        self.words.get_mut(..(self.end - self.start).div_ceil(64)).unwrap_or_default()
    }

    /// Keeps the marks whose byte is in `set`.
    #[inline(always)]
    pub fn require(&mut self, set: &ByteSet, input: &[u8]) {
        vector::narrow(set, input.get(self.start..).unwrap_or_default(), self.used());
    }

    /// Keeps the places where a match of the table's rule could start.
    #[inline(always)]
    pub fn keep_starts(&mut self, table: &Table<'_>, input: &[u8]) {
        with_simd!(|simd| outlined!(simd, self.keep_starts_with(simd, table, input)));
    }

    #[inline(always)]
    fn keep_starts_with(&mut self, simd: impl Simd, table: &Table<'_>, input: &[u8]) {
        let Accelerator::Candidates { sets: [before, offsets @ ..], words, heads, batched } =
            table.accelerator
        else {
            return;
        };
        for (offset, set) in offsets.iter().enumerate() {
            let set = &{ *set };
            self.narrow(
                #[inline(always)]
                |at, _| members_from(simd, set, input, at + offset),
            );
        }
        if *before != [u8::MAX; 32] {
            self.narrow(
                #[inline(always)]
                |at, _| match at.checked_sub(1) {
                    Some(earlier) => members_from(simd, before, input, earlier),
                    None => members_from(simd, before, input, 0) << 1 | 1,
                },
            );
        }
        // A batch tests these as it lists its tries.
        if let (Some(heads), false) = (heads.first_chunk(), batched) {
            Taken::Heads.note();
            self.narrow(
                #[inline(always)]
                |at, marks| known_heads(heads, input, at, marks),
            );
        }
        if let Some(filter) = words {
            Taken::WordFilter.note();
            self.narrow(
                #[inline(always)]
                |at, marks| known_words(simd, filter, input, at, marks),
            );
        }
    }

    /// Lets `keep` thin each live word, of which a rare first byte leaves few. It is given the word's
    /// first place, and its marks.
    #[inline(always)]
    fn narrow(&mut self, mut keep: impl FnMut(usize, u64) -> u64) {
        for index in Bits(core::mem::take(&mut self.live)) {
            let word = &mut self.words[index % WORDS];
            *word &= keep(self.start + 64 * index, *word);
            self.live |= u64::from(*word != 0) << index;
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
        let (first, mut keep) = (offset / 64, u64::MAX << (offset % 64));
        for index in Bits((self.live >> first.min(63) | 1) << first.min(63)) {
            let word = self.words.get(index).map_or(0, |word| word & keep);
            if word != 0 {
                return self.start + 64 * index + word.trailing_zeros() as usize;
            }
            keep = u64::MAX;
        }
        self.end.max(at)
    }
}

/// A bit for each of the 64 places from `at` whose byte is in `set`, or past the input.
#[inline(always)]
fn members_from(simd: impl Simd, set: &ByteSet, input: &[u8], at: usize) -> u64 {
    let rest = input.get(at..).unwrap_or_default();
    match rest.first_chunk() {
        Some(bytes) => members(simd, set, simd.load(bytes)),
        None => members(simd, set, simd.load_short(rest)) | u64::MAX << rest.len(),
    }
}

/// Whether the four bytes at `at` may start a match, or are not all there.
#[inline(always)]
pub(super) fn may_start(heads: &Heads, input: &[u8], at: usize) -> bool {
    let Some(&head) = input.get(at..).and_then(<[u8]>::first_chunk) else { return true };
    let (word, bit) = head_bit(head);
    u32::from_le_bytes(heads[word]) >> bit & 1 == 1
}

/// The `marks`, among the 64 places from `at`, that [`may_start`] a match.
#[inline(always)]
pub(super) fn known_heads(heads: &Heads, input: &[u8], at: usize, marks: u64) -> u64 {
    let mut kept = 0;
    for offset in Bits(marks) {
        kept |= u64::from(may_start(heads, input, at + offset)) << offset;
    }
    kept
}

/// The `marks`, among the 64 places from `at`, whose run of letters the filter may have. A run that
/// is too near the end to be seen whole passes.
#[inline(always)]
fn known_words(
    simd: impl Simd,
    filter: WordFilter<'_>,
    input: &[u8],
    at: usize,
    marks: u64,
) -> u64 {
    let low = members_from(simd, filter.letters, input, at);
    let high = members_from(simd, filter.letters, input, at + 64);
    let (gaps, mut kept) = (!(u128::from(high) << 64 | u128::from(low)), 0);
    for offset in Bits(marks) {
        let length = (((gaps >> offset) as u32).trailing_zeros() as usize).min(PREFIX);
        let passes = match input.get(at + offset..).and_then(<[u8]>::first_chunk) {
            Some(bytes) => filter.may_have(bytes, length),
            None => true,
        };
        kept |= u64::from(passes) << offset;
    }
    kept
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
