//! Writes a match as its edit says.
//!
//! `digit{2} '/':"." digit{2}` has one step, however long the text round it:
//!
//! ```text
//! text     on 12/31 we
//! step     cut 2 after the start, write ".", resume 3 after the start
//! output   on 12.            and the run goes on from `31`
//! ```

use crate::Error;
use crate::accelerate::output_buffer::OutputBuffer;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::format::Table;
use crate::format::finder::step::{MORE, SHORT_TEXT, TRACED, UNUSUAL};
use crate::format::utf8::wide_length;
use core::ops::Range;

/// The widths of the copy of the run before a match, and of one inside it.
const OUTER_RUN: usize = 128;
const INNER_RUN: usize = 32;

/// Where a step's place is, if the symbols that it counts are one byte each.
#[inline(always)]
pub(super) fn place(found: &Range<usize>, coded: u8) -> usize {
    let base = if (coded as i8) < 0 { found.end + 1 } else { found.start };
    base.wrapping_add_signed((coded as i8).into())
}

/// The text of an edit and its length, if all that the edit does is put that for the whole match.
#[inline(always)]
pub(super) fn replacement(steps: &[u8]) -> Option<(&[u8; SHORT_TEXT], usize)> {
    let (head, text) = steps.first_chunk::<{ 4 + SHORT_TEXT }>()?.split_first_chunk()?;
    let is_whole = u32::from_le_bytes(*head) & 0xFF00_FFFF == u32::from_le_bytes([0, !0, 0, 0]);
    Some((text.first_chunk().filter(|_| is_whole)?, head[2].into()))
}

/// Writes the run from `mark` and the match `found`, and returns where the next run starts. `None`,
/// with nothing written, if the output has to be traced.
#[inline(always)]
pub(super) fn write(
    table: &Table<'_>,
    mut steps: &[u8],
    found: Range<usize>,
    mut mark: usize,
    output: &mut OutputBuffer<'_>,
) -> Result<Option<usize>, Error> {
    if let Some((text, length)) = replacement(steps) {
        output.splice::<OUTER_RUN, _>(mark..found.start, text, length)?;
        return Ok(Some(found.end));
    }
    let place = |coded: u8| place(&found, coded);
    let mut is_first = true;
    while let Some(&[cut, resume, length, flags @ ..=MORE, ref text @ ..]) =
        steps.first_chunk::<{ 4 + SHORT_TEXT }>()
    {
        if is_first {
            output.splice::<OUTER_RUN, _>(mark..place(cut), text, length.into())?;
        } else {
            output.splice::<INNER_RUN, _>(mark..place(cut), text, length.into())?;
        }
        (mark, is_first) = (place(resume), false);
        if flags & MORE == 0 {
            return Ok(Some(mark));
        }
        steps = steps.get(4 + usize::from(length)..).unwrap_or_default();
    }
    write_unusual(table, steps, found, mark, output)
}

#[inline(never)]
fn write_unusual(
    table: &Table<'_>,
    mut steps: &[u8],
    found: Range<usize>,
    mut mark: usize,
    output: &mut OutputBuffer<'_>,
) -> Result<Option<usize>, Error> {
    const { assert!(UNUSUAL > MORE && TRACED > MORE) };
    let input = output.input;
    let place = |coded| unusual_place(table, input, found.clone(), coded);
    while let &[cut, resume, length, flags, ref rest @ ..] = steps {
        if flags & TRACED != 0 {
            return Ok(None);
        }
        output.copy_run(mark, place(cut))?;
        output.write_prefix(rest, length.into())?;
        mark = place(resume);
        steps = rest.get(length.into()..).filter(|_| flags & MORE != 0).unwrap_or_default();
    }
    Ok(Some(mark))
}

/// Where a step's place is, if the symbols that it counts may be long.
#[inline(never)]
pub(super) fn unusual_place(
    table: &Table<'_>,
    input: &[u8],
    found: Range<usize>,
    place: u8,
) -> usize {
    let after = |at: usize, _| match input.get(at) {
        Some(&lead) if lead >= 0x80 => at + wide_length(lead),
        _ => at + 1,
    };
    match place {
        0..0x80 if table.header.bytes => found.start + usize::from(place),
        0..0x80 => (0..place).fold(found.start, after),
        _ if table.header.bytes => found.end.saturating_sub((!place).into()),
        _ => Window::whole(input).back(found.end, (!place).into()),
    }
}
