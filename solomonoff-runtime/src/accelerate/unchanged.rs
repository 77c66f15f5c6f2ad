//! The [kernels](super::kernel) that know only when a stage leaves its input as it is.

use super::kernel::{SHORT, enter};
use super::room::Room;
use super::vector::{Simd, members, with_known_simd};
use crate::format::accelerator::ByteSet;
use crate::format::{Table, take_section};

/// For a normal form, whose detail starts with the first bytes of its restless characters.
pub(super) fn normal(table: &Table<'_>, room: &mut Room<'_>) -> Option<()> {
    unless_any(take_section(&mut { table.detail }).first_chunk()?, room)
}

#[inline(always)]
pub(super) fn unless_any(set: &ByteSet, room: &mut Room<'_>) -> Option<()> {
    with_known_simd!(|simd| enter!(copy_without, simd, set, room))
}

/// Copies an input that has no byte of `set`.
#[inline(always)]
pub(super) fn copy_without<S: Simd>(simd: S, set: &ByteSet, room: &mut Room<'_>) -> Option<()> {
    let (set, length) = (&{ *set }, room.input().len());
    let is_free = match length.checked_sub(SHORT) {
        _ if !S::IS_REAL => false,
        None => members(simd, set, room.copy_short(simd)?) & !(u64::MAX << length) == 0,
        Some(last) => {
            room.copy_until(
                simd,
                last,
                #[inline(always)]
                |_, chunk| members(simd, set, chunk) != 0,
            )? == length
        }
    };
    is_free.then_some(())
}
