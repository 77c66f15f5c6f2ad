//! The scanner as a [kernel](super::kernel), for an input of one vector. That has too few tries to
//! repay a [batch](super::batch).

use super::candidates::known_heads;
use super::haystack::Haystack;
use super::kernel::{Bits, SHORT, enter};
use super::reader::Reader;
use super::room::Room;
use super::vector::{Chunk, Simd, members, with_known_simd};
use super::written::Staged;
use crate::engine::Then;
use crate::engine::action::Writer;
use crate::engine::scanner::Attempt;
use crate::engine::window::Window;
use crate::format::Table;
use crate::format::accelerator::Accelerator;
use crate::trace::Taken;

pub(super) fn kernel(table: &Table<'_>, room: &mut Room<'_>) -> Option<()> {
    match room.input().len() {
        ..SHORT => with_known_simd!(|simd| enter!(one_vector, simd, table, room)),
        _ => None,
    }
}

#[inline(always)]
fn one_vector<S: Simd>(simd: S, table: &Table<'_>, room: &mut Room<'_>) -> Option<()> {
    let input = room.input();
    let (Accelerator::Candidates { sets: [before, offsets @ ..], heads, .. }, ..SHORT, true) =
        (table.accelerator, input.len(), S::IS_REAL)
    else {
        return None;
    };
    Taken::ShortScanner.note();
    let (chunk, filled) = (room.copy_short(simd)?, (1 << input.len()) - 1);
    let mut hits = (members(simd, before, chunk) << 1 | 1) & filled;
    for (offset, set) in (0..).zip(offsets) {
        hits &= (members(simd, set, chunk) & filled).unbounded_shr(offset);
    }
    if let Some(heads) = heads.first_chunk() {
        let mut padded = [0; SHORT + 4];
        padded[..SHORT].copy_from_slice(&chunk.bytes());
        hits = known_heads(heads, &padded, 0, hits);
    }
    if hits == 0 { Some(()) } else { enter!(try_hits, simd, table, room, hits) }
}

#[inline(always)]
fn try_hits(simd: impl Simd, table: &Table<'_>, room: &mut Room<'_>, hits: u64) -> Option<()> {
    let input = room.input();
    room.write(simd, |written| write_matches(table, input, hits, written.unproven()))
}

/// Says whether there were any.
#[inline(never)]
fn write_matches(
    table: &Table<'_>,
    input: &[u8],
    hits: u64,
    written: &mut Staged<'_>,
) -> Option<bool> {
    let text = Haystack { reader: Reader::new(table), input, start: (0, table.header.start) };
    let (mut writer, mut done) = (Writer::new(table, Window::whole(input), 0, written), 0);
    for at in Bits(hits) {
        if at >= done
            && let Attempt::Matched { end, action, narrow, .. } = text.attempt(Then::End, at)
        {
            done = end;
            if action != 0 {
                writer.passed_match(at..end, narrow);
                writer.act(action, end).ok()?;
            }
        }
    }
    if done > 0 {
        writer.copy_run(input.len()).ok()?;
    }
    Some(done > 0)
}
