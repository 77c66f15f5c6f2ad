//! Reads text that has marks in it.

use super::call::Block;
use crate::Error;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::format::mark::{LEAD, MARK_BYTES, Mark};
use core::ops::Range;

/// A number of a reference has seven bits in each of these bytes, so it looks like ASCII.
const NUMBER_BYTES: usize = 7;
/// A [`Mark::Reference`] with its two numbers.
pub(crate) const REFERENCE_BYTES: usize = MARK_BYTES + 2 * NUMBER_BYTES;

#[derive(Clone, Copy)]
pub(crate) struct Marked<'i> {
    pub window: Window<'i>,
    pub over_bytes: bool,
    /// What each [`Mark::Call`] stands for.
    pub blocks: &'static [Block],
}

impl<'i> Marked<'i> {
    /// The start of `range`, as far as it lies in one part of the window.
    #[inline(always)]
    fn first_part(&self, range: Range<usize>) -> &'i [u8] {
        let part = self.window.part_from(range.start);
        part.get(..range.len()).unwrap_or(part)
    }

    /// The first mark in `range`, and its place. With no mark the place is the range's end, or the
    /// start of a mark that it cuts.
    #[cfg_attr(feature = "simd", inline(always))]
    pub fn next_mark(&self, Range { start: mut at, end }: Range<usize>) -> (usize, Option<Mark>) {
        while at < end {
            let part = self.first_part(at..end);
            let Some(found) = find_lead(part) else {
                at += part.len().max(1);
                continue;
            };
            let bytes = match part.get(found..).and_then(<[u8]>::first_chunk) {
                Some(&bytes) => Some(bytes),
                None => self.gathered(at + found..end),
            };
            return (at + found, bytes.and_then(Mark::of_bytes));
        }
        (end, None)
    }

    /// The first `N` bytes of `range`, from whichever parts they lie in.
    #[cold]
    fn gathered<const N: usize>(&self, range: Range<usize>) -> Option<[u8; N]> {
        let mut bytes = [0; N];
        for (slot, at) in bytes.iter_mut().zip(range.clone()) {
            *slot = *self.window.part_from(at).first()?;
        }
        (range.len() >= N).then_some(bytes)
    }

    /// Writes a range as it stands.
    #[cfg_attr(feature = "simd", inline(always))]
    pub fn copy<W: Output + ?Sized>(
        &self,
        mut range: Range<usize>,
        out: &mut W,
    ) -> Result<(), Error> {
        while let part @ [_, ..] = self.first_part(range.clone()) {
            out.write(part)?;
            range.start += part.len();
        }
        Ok(())
    }

    /// The range of the window that the reference at `at` stands for.
    pub fn referred(&self, at: usize) -> Option<Range<usize>> {
        let bytes: &[u8; REFERENCE_BYTES] = self.window.part_from(at).first_chunk()?;
        let number = |from: usize| {
            let digits = bytes.iter().skip(from).take(NUMBER_BYTES);
            digits.fold(0usize, |number, &digit| number << 7 | usize::from(digit))
        };
        Some(number(MARK_BYTES)..number(MARK_BYTES + NUMBER_BYTES))
    }
}

/// What stands for a range of the window.
pub(crate) fn reference(range: Range<usize>) -> [u8; REFERENCE_BYTES] {
    let digits = |number: usize| {
        (0..NUMBER_BYTES).rev().map(move |place| (number as u64 >> (7 * place)) as u8 & 0x7F)
    };
    let spelled =
        Mark::Reference.bytes().into_iter().chain(digits(range.start)).chain(digits(range.end));
    let mut bytes = [0; REFERENCE_BYTES];
    bytes.iter_mut().zip(spelled).for_each(|(slot, byte)| *slot = byte);
    bytes
}

/// The place of the first [`LEAD`].
#[inline(always)]
pub(crate) fn find_lead(text: &[u8]) -> Option<usize> {
    let mut passed = 0;
    if cfg!(feature = "simd") {
        const ONES: u64 = u64::MAX / 0xFF;
        // Marks mostly come a few bytes apart, which one word tells without a branch on each byte.
        if let Some(&first) = text.first_chunk() {
            let others = u64::from_le_bytes(first) ^ (ONES * u64::from(LEAD));
            match others.wrapping_sub(ONES) & !others & ONES << 7 {
                0 => {}
                found => return Some(found.trailing_zeros() as usize / 8),
            }
        }
        // With no early exit inside it, the test of a block becomes vector code.
        let is_clear =
            |block: &&[u8; 16]| !block.iter().fold(false, |any, &byte| any | (byte == LEAD));
        passed = 16 * text.as_chunks().0.iter().take_while(is_clear).count();
    }
    text.get(passed..)?.iter().position(|&byte| byte == LEAD).map(|found| passed + found)
}
