//! A finite table, whose keys are whole inputs.

use crate::Error;
use crate::accelerate::kernel::{enter, is_whole};
use crate::accelerate::one_pass;
use crate::accelerate::room::Room;
use crate::accelerate::vector::{Chunk, Simd, with_known_simd};
use crate::engine::Cursor;
use crate::engine::output::Output;
use crate::format::Table;
use crate::format::accelerator::Accelerator;
use crate::format::lookup::{Found, prefix};
use crate::trace::Taken;

/// The input's record, which is 0 if it is no key, and what that leads to.
#[inline(always)]
fn find<'t>(table: &Table<'t>, input: &[u8], prefix: u128) -> Option<(usize, Found<'t>)> {
    let (Accelerator::Inputs { map, .. }, [_, ..]) = (&table.accelerator, input) else {
        return None;
    };
    Taken::HashedInput.note();
    let record = map.find(prefix, input)?;
    Some((record, map.value(record)?))
}

pub(in crate::accelerate) fn kernel(table: &Table<'_>, room: &mut Room<'_>) -> Option<()> {
    with_known_simd!(|simd| enter!(write_value, simd, table, room))
}

/// Nothing branches on a short key or value, so the processor overlaps one call with the next.
#[inline(always)]
fn write_value<S: Simd>(simd: S, table: &Table<'_>, room: &mut Room<'_>) -> Option<()> {
    let input = room.input();
    let prefix = match S::HAS_MASKS {
        true => u128::from_le_bytes(*simd.load_short(input).bytes().first_chunk()?),
        false => prefix(input),
    };
    match find(table, input, prefix)?.1 {
        Found::Text(text, length) => room.write(
            simd,
            #[inline(always)]
            |written| {
                match text.first_chunk::<32>() {
                    Some(text) if length <= 32 => written.put(text, length),
                    _ => written.unproven().write_prefix(text, length).ok()?,
                }
                Some(true)
            },
        ),
        Found::Copy => Some(()),
        Found::Unknown => None,
    }
}

pub(in crate::accelerate) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    let (text, length) =
        match is_whole(table, cursor).then(|| find(table, input, prefix(input))).flatten() {
            Some((_, Found::Text(text, length))) => (text, length),
            Some((_, Found::Copy)) => (input, input.len()),
            // Only the automaton knows where the input goes wrong, but nobody asks.
            Some((0, Found::Unknown)) if cursor.silent => return Err(Error::Rejected { at: 0 }),
            _ => return one_pass::run(table, cursor, input, out),
        };
    (cursor.at, cursor.mark) = (input.len(), input.len());
    out.write_prefix(text, length)
}
