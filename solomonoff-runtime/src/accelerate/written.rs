//! A kernel's output, with a running proof that it is UTF-8 if the input is.
//!
//! Reading the output again to check it has to wait for the stores, and takes a third of a short call.
//! But ASCII, and runs of the input that are cut between characters, can only add up to text:
//!
//! ```text
//! output    Ёж &lt; уж
//! pieces    Ёж_            a run: no continuation byte is at either end
//!           &lt;           no byte has its top bit
//!           _уж            a run
//! ```
//!
//! Any other piece raises a *doubt*, and the output is then checked. The [room](super::room) relies on
//! that for memory safety.

use super::staging::Staging;
use super::vector::{Chunk, Simd};
use crate::format::utf8::is_continuation;
use core::mem::MaybeUninit;

const WIDTH: usize = 64;
const TOP_BITS: u64 = u64::from_le_bytes([0x80; 8]);

/// Staging in memory of any size.
pub(crate) type Staged<'s> = Staging<'s, [MaybeUninit<u8>]>;

pub(crate) struct Written<'w> {
    staged: Staged<'w>,
    input: &'w [u8],
    /// There is one if any of its bytes has the top bit.
    doubt: u64,
}

impl<'w> Written<'w> {
    #[inline(always)]
    pub fn new(input: &'w [u8], space: &'w mut [MaybeUninit<u8>]) -> Self {
        Written { staged: Staging::new(space), input, doubt: 0 }
    }

    /// What is staged, and whether it is in doubt.
    #[inline(always)]
    pub fn finish(self) -> (Staged<'w>, bool) {
        (self.staged, self.doubt & TOP_BITS != 0)
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.staged.len() == 0
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.staged.truncate(0);
        self.doubt = 0;
    }

    #[inline(always)]
    fn doubt_if(&mut self, is_doubtful: bool) {
        self.doubt |= u64::from(is_doubtful) << 7;
    }

    /// For writing anything at all.
    #[inline(always)]
    pub fn unproven(&mut self) -> &mut Staged<'w> {
        self.doubt_if(true);
        &mut self.staged
    }

    /// Adds the first `length` bytes of `text`, which has 16 or 32.
    #[inline(always)]
    pub fn put<const N: usize>(&mut self, text: &[u8; N], length: usize) {
        const MASKS: [[u8; 32]; 2] = [[0x80; 32], [0; 32]];
        const { assert!(N <= 32) };
        let mask = MASKS.as_flattened()[32 - length.min(N)..].first_chunk().unwrap_or(&[0x80; N]);
        self.doubt_if(text.iter().zip(mask).fold(0, |any, (byte, mask)| any | byte & mask) != 0);
        self.staged.put(text, length);
    }

    /// Adds as many of a word's low seven bytes as the low bits of the eighth say.
    #[inline(always)]
    pub fn put_entry(&mut self, entry: u64) {
        self.doubt |= entry;
        self.staged.put(&entry.to_le_bytes(), (entry >> 56) as usize % 8);
    }

    #[inline(always)]
    pub fn put_vector<S: Simd>(&mut self, simd: S, bytes: S::Chunk, length: usize) {
        self.doubt_if(simd.splat(0).greater(bytes).mask() != 0);
        self.staged.put(&bytes.bytes(), length);
    }

    /// Adds the input from `mark` to `end`.
    #[inline(always)]
    pub fn copy_run(&mut self, simd: impl Simd, source: &Source<'_>, mark: usize, end: usize) {
        let cuts = |at: usize| source.input.get(at).is_some_and(is_continuation);
        self.doubt_if(cuts(mark) | cuts(end) | !core::ptr::eq(source.input, self.input));
        source.copy_run(simd, mark, end, &mut self.staged);
    }

    /// Adds the input, with the entry for the byte in place of each of the `hits`.
    #[inline(always)]
    pub fn replace_bytes(
        &mut self,
        simd: impl Simd,
        hits: impl Iterator<Item = usize>,
        entries: &[[u8; 8]; 256],
    ) -> Option<()> {
        let (source, mut mark) = (Source::new(simd, self.input), 0);
        for at in hits {
            // A run that ends before an ASCII byte, or starts after one, is cut between characters.
            let byte = *self.input.get(at)?;
            self.doubt |= u64::from(byte);
            source.copy_run(simd, mark, at, &mut self.staged);
            self.put_entry(u64::from_le_bytes(entries[usize::from(byte)]));
            mark = at + 1;
        }
        source.copy_run(simd, mark, self.input.len(), &mut self.staged);
        Some(())
    }
}

/// An input from any place of which a vector can be read.
pub(crate) struct Source<'a> {
    input: &'a [u8],
    /// Its last 64 bytes or fewer, and zeros. Masked loads have no use for this.
    tail: [u8; 2 * WIDTH],
}

impl<'a> Source<'a> {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, input: &'a [u8]) -> Self {
        let mut tail = [0; _];
        match input.last_chunk::<WIDTH>() {
            _ if S::HAS_MASKS => {}
            Some(last) => tail[..WIDTH].copy_from_slice(last),
            None => tail[..WIDTH].copy_from_slice(&simd.load_short(input).bytes()),
        }
        Source { input, tail }
    }

    #[inline(always)]
    pub fn input(&self) -> &'a [u8] {
        self.input
    }

    /// An input of under one vector, with zeros after it unless loads can be masked.
    #[inline(always)]
    pub fn padded<S: Simd>(&self, _: S) -> &[u8] {
        if S::HAS_MASKS { self.input } else { &self.tail }
    }

    /// The bytes from `at`, and zeros after the last.
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, at: usize) -> S::Chunk {
        let rest = self.input.get(at..).unwrap_or_default();
        if S::HAS_MASKS {
            return simd.load_short(rest);
        }
        let in_tail = at.wrapping_sub(self.input.len().saturating_sub(WIDTH)).min(WIDTH);
        simd.load(rest.first_chunk().or(self.tail[in_tail..].first_chunk()).unwrap_or(&[0; WIDTH]))
    }

    /// Stages the input from `mark` to `end`.
    #[inline(always)]
    pub fn copy_run(&self, simd: impl Simd, mut mark: usize, end: usize, staged: &mut Staged<'_>) {
        let mut length = end.min(self.input.len()).saturating_sub(mark);
        while length > WIDTH
            && let Some(bytes) = self.input.get(mark..).and_then(<[u8]>::first_chunk::<WIDTH>)
        {
            staged.put(bytes, WIDTH);
            (mark, length) = (mark + WIDTH, length - WIDTH);
        }
        staged.put(&self.load(simd, mark).bytes(), length);
    }
}
