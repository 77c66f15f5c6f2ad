//! A finite table, whose keys are whole inputs.

use crate::Error;
use crate::accelerate::kernel::{Room, enter, is_whole};
use crate::accelerate::one_pass;
use crate::accelerate::vector::{Chunk, Simd, with_simd};
use crate::engine::Cursor;
use crate::engine::output::Output;
use crate::format::Table;
use crate::format::accelerator::Accelerator;
use crate::format::lookup::{Found, prefix};
use crate::trace::Taken;

/// The input's record, which is 0 if it is no key, and its output if the record has that.
#[inline(always)]
fn find<'a>(table: &Table<'a>, input: &'a [u8], prefix: u128) -> Option<(usize, Option<&'a [u8]>)> {
    let (Accelerator::Inputs { map, .. }, [_, ..]) = (&table.accelerator, input) else {
        return None;
    };
    Taken::HashedInput.note();
    let record = map.find(prefix, input)?;
    let output = match map.value(record)? {
        Found::Text(text, length) => text.get(..length),
        Found::Copy => Some(input),
        Found::Unknown => None,
    };
    Some((record, output))
}

pub(in crate::accelerate) fn kernel<'a>(
    table: &'a Table<'a>,
    input: &'a [u8],
    room: &'a mut Room,
) -> Option<&'a [u8]> {
    with_simd!(|simd| enter!(output, simd, table, input, room))
}

#[inline(always)]
fn output<'a, S: Simd>(
    simd: S,
    table: &'a Table<'a>,
    input: &'a [u8],
    _: &mut Room,
) -> Option<&'a [u8]> {
    let prefix = match S::HAS_MASKS {
        true => u128::from_le_bytes(*simd.load_short(input).bytes().first_chunk()?),
        false => prefix(input),
    };
    find(table, input, prefix)?.1
}

pub(in crate::accelerate) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    match is_whole(table, cursor).then(|| find(table, input, prefix(input))).flatten() {
        Some((_, Some(output))) => {
            (cursor.at, cursor.mark) = (input.len(), input.len());
            out.write_prefix(output, output.len())
        }
        // Only the automaton knows where the input goes wrong, but nobody asks.
        Some((0, None)) if cursor.silent => Err(Error::Rejected { at: 0 }),
        _ => one_pass::run(table, cursor, input, out),
    }
}
