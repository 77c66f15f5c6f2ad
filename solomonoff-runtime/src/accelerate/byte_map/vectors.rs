//! Maps that arithmetic on 64 bytes at once can do.
//!
//! ```text
//! shifts    'a'..='z':'A'..='Z'     add -32 to 61..=6F and to 70..=7A: a look-up for each row of 16
//! nibbles   hexadecimal             4A is digits[4], digits[A]
//! ```

use super::entries::Entries;
use crate::Error;
use crate::accelerate::candidates::boundary;
use crate::accelerate::output_buffer::OutputBuffer;
use crate::accelerate::vector::{Chunk, Simd, members, two_tables};
use crate::format::accelerator::{ByteSet, LONGEST_ENTRY, arithmetic};
use crate::trace::Taken;

/// Bytes whose output is staged without a flush, which could cut a character.
const STRETCH: usize = 1024;

#[derive(Clone, Copy)]
pub(crate) enum Arithmetic<'t> {
    /// Each row is a first byte, and what to add to it and to the next 15. The `others`, if there
    /// are any, change in another way.
    Shifts { rows: &'t [[u8; 17]], others: Option<&'t ByteSet> },
    /// The byte for each high nibble, and then for each low one.
    Nibbles(&'t [u8; 32]),
}

impl<'t> Arithmetic<'t> {
    #[inline(always)]
    pub fn read(section: &'t [u8]) -> Option<Self> {
        Some(match section.split_first()? {
            (&arithmetic::SHIFTS, rows) => {
                Arithmetic::Shifts { rows: rows.as_chunks().0, others: None }
            }
            (&arithmetic::SOME_SHIFTS, rest) => {
                let (others, rows) = rest.split_first_chunk()?;
                Arithmetic::Shifts { rows: rows.as_chunks().0, others: Some(others) }
            }
            (&arithmetic::NIBBLES, tables) => Arithmetic::Nibbles(tables.first_chunk()?),
            _ => return None,
        })
    }

    /// Rewrites the input from `at` to `end`, which is between symbols.
    #[inline(always)]
    pub(super) fn rewrite(
        self,
        simd: impl Simd,
        entries: Entries<'_>,
        mut at: usize,
        end: usize,
        output: &mut OutputBuffer<'_>,
    ) -> Result<(), Error> {
        let input = output.input;
        while at < end {
            output.reserve(LONGEST_ENTRY * STRETCH)?;
            let stop = boundary(entries.table, input, end.min(at + STRETCH)).max(at + 1);
            at += self.put(
                simd,
                input.get(at..stop).unwrap_or_default(),
                #[inline(always)]
                |bytes, length| output.staged.put(&bytes.bytes(), length),
            );
            if at < stop {
                at = entries.stretch(at, stop, output)?;
            }
        }
        Ok(())
    }

    /// Goes on up to a vector that has one of the others. Returns the bytes read. `put` is given
    /// each vector of output, and the bytes of it that count.
    #[inline(always)]
    pub(super) fn put<S: Simd>(
        self,
        simd: S,
        text: &[u8],
        mut put: impl FnMut(S::Chunk, usize),
    ) -> usize {
        match self {
            Arithmetic::Shifts { rows, others } => each_vector(
                simd,
                text,
                #[inline(always)]
                |bytes, length| {
                    if let Some(set) = others
                        && members(simd, set, bytes) << (64 - length) != 0
                    {
                        return false;
                    }
                    Taken::Shifts.note();
                    put(shifted(simd, rows, bytes), length);
                    true
                },
            ),
            // A copy, which no store can change, stays in registers.
            Arithmetic::Nibbles(&tables) => each_vector(
                simd,
                text,
                #[inline(always)]
                |bytes, length| {
                    Taken::Nibbles.note();
                    let [first, second] = spelled(simd, &tables, bytes);
                    put(first, (2 * length).min(64));
                    put(second, (2 * length).saturating_sub(64));
                    true
                },
            ),
        }
    }
}

/// Gives `takes` each vector of `text`, and the bytes of it that count. Returns the bytes taken.
#[inline(always)]
fn each_vector<S: Simd>(
    simd: S,
    text: &[u8],
    mut takes: impl FnMut(S::Chunk, usize) -> bool,
) -> usize {
    let (chunks, rest) = text.as_chunks::<64>();
    for (index, chunk) in chunks.iter().enumerate() {
        if !takes(simd.load(chunk), 64) {
            return 64 * index;
        }
    }
    let is_done = rest.is_empty() || takes(simd.load_short(rest), rest.len());
    text.len() - if is_done { 0 } else { rest.len() }
}

#[inline(always)]
pub(crate) fn shifted<S: Simd>(simd: S, rows: &[[u8; 17]], bytes: S::Chunk) -> S::Chunk {
    let mut sum = bytes;
    for [first, additions @ ..] in rows {
        // Only the row's own bytes stay below 0x80, where a look-up gives anything.
        let indices = bytes.xor(simd.splat(*first)).saturating_add(simd.splat(0x70));
        sum = sum.wrapping_add(simd.table(additions).look_up(indices));
    }
    sum
}

#[inline(always)]
pub(crate) fn spelled<S: Simd>(simd: S, tables: &[u8; 32], bytes: S::Chunk) -> [S::Chunk; 2] {
    let [high, low] = two_tables(simd, tables);
    let (high, low) = (high.look_up(bytes.high_nibbles()), low.look_up(bytes.and(simd.splat(15))));
    high.interleave(low)
}
