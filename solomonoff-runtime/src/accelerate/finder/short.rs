//! The finder on a [short](crate::accelerate::short) input.
//!
//! The input is one vector, so the filter tests it where it lies and moves the masks.

use super::attempt::{Outcome, Text};
use super::edit::place;
use super::filter::{Buckets, Test, in_range};
use crate::accelerate::short::{Padded, Room, SHORT, Written};
use crate::accelerate::vector::{Chunk, Simd, members, outlined, with_simd};
use crate::format::accelerator::Accelerator;
use crate::format::finder::step::{MORE, SHORT_TEXT};
use crate::format::finder::{Finder, pass};
use crate::format::{END_CLASS, Table};
use crate::trace::Taken;

pub(in crate::accelerate) fn kernel<'a>(
    table: &'a Table<'a>,
    input: &'a [u8],
    room: &'a mut Room,
) -> Option<&'a [u8]> {
    let (Accelerator::Finder(finder), ..SHORT) = (&table.accelerator, input.len()) else {
        return None;
    };
    with_simd!(|simd| outlined!(simd, rewrite(simd, table, finder, input, room)))
}

#[inline(always)]
fn rewrite<'a, S: Simd>(
    simd: S,
    table: &Table<'_>,
    finder: &Finder<'_>,
    input: &'a [u8],
    room: &'a mut Room,
) -> Option<&'a [u8]> {
    if !S::IS_REAL {
        return None;
    }
    let chunk = simd.load_short(input);
    let filled = (1 << (input.len() % SHORT)) - 1;
    let mut hits = (filled << 1 | 1u64).unbounded_shr(finder.reach.into());
    let (mut passes, mut count) = (finder.passes, 0);
    // A pass is far cheaper than a branch that is mispredicted, so the eager ones always run.
    while !passes.is_empty() && (count < finder.eager || hits != 0) {
        hits &= !ruled_out(simd, &mut passes, chunk, filled)?;
        count = count.wrapping_add(1);
    }
    Taken::Short.note();
    if hits == 0 {
        return Some(input);
    }
    let padded = Padded::new(chunk.bytes());
    let origin = (0, END_CLASS as u8);
    let text = Text { table, finder, input, source: &padded.0, ends: true, origin };
    outlined!(simd, try_hits(simd, &text, &padded, hits, Written::new(room)))
}

/// The anchors that fail the first of `passes`. Only a byte of the input can make one fail.
#[inline(always)]
fn ruled_out<S: Simd>(simd: S, passes: &mut &[u8], chunk: S::Chunk, filled: u64) -> Option<u64> {
    let (&[kind, first, middle, last], data) = passes.split_first_chunk()?;
    // Moves the places whose byte fails back to the anchors that have that byte at this offset.
    let back = |failing: u64, offset: u8| match offset as i8 {
        offset @ 0.. => failing.wrapping_shr(offset as u32),
        offset => failing.wrapping_shl(offset.unsigned_abs().into()),
    };
    let pair = |[one, other]: [u64; 2]| {
        back(!one & filled, first) | back(!other & filled, first.wrapping_add(last))
    };
    let anchors;
    (anchors, *passes) = match kind {
        pass::EQUAL => {
            let (&[one, other], rest) = data.split_first_chunk()?;
            let (one, other) = (chunk.equal(simd.splat(one)), chunk.equal(simd.splat(other)));
            (pair([one.mask(), other.mask()]), rest)
        }
        pass::PAIR => {
            let (&[a, b, c, d, e, f], rest) = data.split_first_chunk()?;
            let (one, other) = (in_range(simd, chunk, [a, b, c]), in_range(simd, chunk, [d, e, f]));
            (pair([one.mask(), other.mask()]), rest)
        }
        pass::SET => {
            let (set, rest) = data.split_first_chunk()?;
            (back(!members(simd, set, chunk) & filled, first), rest)
        }
        pass::BUCKETS => {
            let (tables, rest) = data.split_first_chunk()?;
            let padded = Padded::new(chunk.bytes());
            let (second, third) = (padded.from(middle.into()), padded.from(last.into()));
            let holds = Buckets(*tables).holds(simd, [chunk, simd.load(second), simd.load(third)]);
            (back(!holds & filled.wrapping_shr(last.into()), first), rest)
        }
        _ => return None,
    };
    Some(anchors)
}

/// As the long scan, but the input is too short for tries that read it again to matter.
#[inline(always)]
fn try_hits<'a>(
    simd: impl Simd,
    text: &Text<'_>,
    padded: &Padded,
    mut hits: u64,
    mut written: Written<'a>,
) -> Option<&'a [u8]> {
    let (finder, nearest) = (text.finder, usize::from(text.finder.nearest));
    let (mut mark, mut floor) = (0, 0);
    loop {
        hits &= u64::MAX.unbounded_shl((floor + nearest) as u32);
        if hits == 0 {
            written.copy_run(padded, mark, text.input.len());
            return written.finish();
        }
        let anchor = hits.trailing_zeros() as usize;
        let last = anchor - nearest;
        floor = match finder.nearest == finder.farthest {
            true => last,
            false => text.earliest_start(simd, anchor, floor),
        };
        while floor <= last {
            let Outcome { edit, end, stop } = text.attempt(simd, floor)?;
            if edit == 0 {
                floor = (floor + 1).max(if finder.one_try { stop.min(last + 1) } else { 0 });
                continue;
            }
            let (mut steps, found) = (finder.edits.get(edit..)?, floor..end);
            loop {
                let &[cut, resume, length, flags @ ..=MORE, ref text @ ..] =
                    steps.first_chunk::<{ 4 + SHORT_TEXT }>()?
                else {
                    return None;
                };
                written.copy_run(padded, mark, place(&found, cut));
                written.put(text, length);
                mark = place(&found, resume);
                if flags & MORE == 0 {
                    break;
                }
                steps = steps.get(4 + usize::from(length)..)?;
            }
            floor = end.max(floor + 1);
        }
    }
}
