//! The [kernels](super::kernel) that know only when a stage leaves its input as it is.

use super::kernel::Room;
use super::vector::{Simd, members, with_simd};
use crate::format::accelerator::{Accelerator, ByteSet};
use crate::format::mark::LEAD;
use crate::format::{Table, take_section};

/// For an assembler over text.
pub(super) fn without_marks<'a>(
    _: &'a Table<'a>,
    input: &'a [u8],
    _: &'a mut Room,
) -> Option<&'a [u8]> {
    const MARKS: ByteSet = {
        let mut set = [0; 32];
        set[16 + LEAD as usize % 16] = 1 << (LEAD / 16 % 8);
        set
    };
    unless_any(&MARKS, input)
}

/// For a normal form, whose detail starts with the first bytes of its restless characters.
pub(super) fn normal<'a>(
    table: &'a Table<'a>,
    input: &'a [u8],
    _: &'a mut Room,
) -> Option<&'a [u8]> {
    unless_any(take_section(&mut { table.detail }).first_chunk()?, input)
}

pub(super) fn without_candidates<'a>(
    table: &'a Table<'a>,
    input: &'a [u8],
    _: &'a mut Room,
) -> Option<&'a [u8]> {
    match table.accelerator {
        Accelerator::Candidates { sets: [_, first_bytes, ..], .. } => {
            unless_any(first_bytes, input)
        }
        _ => None,
    }
}

#[inline(always)]
fn unless_any<'a>(set: &ByteSet, input: &'a [u8]) -> Option<&'a [u8]> {
    with_simd!(|simd| simd.call_with(
        set,
        input,
        (),
        #[inline(always)]
        move |set, input, ()| has_none(simd, set, input),
    ))
    .then_some(input)
}

#[inline(always)]
fn has_none<S: Simd>(simd: S, set: &ByteSet, input: &[u8]) -> bool {
    let (chunks, rest) = input.as_chunks::<64>();
    for chunk in chunks {
        if !S::IS_REAL || members(simd, set, simd.load(chunk)) != 0 {
            return false;
        }
    }
    S::IS_REAL && members(simd, set, simd.load_short(rest)) & !(u64::MAX << rest.len()) == 0
}
