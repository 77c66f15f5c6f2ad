//! The finder as a [kernel](crate::accelerate::kernel).
//!
//! An input of one vector is tested where it lies, and the masks are moved. A longer one is one block
//! of the filter.

use super::attempt::Text;
use super::edit::{place, replacement, unusual_place};
use super::filter::{Buckets, Filter, Test, in_range};
use super::tries::Tries;
use crate::accelerate::hits::Hits;
use crate::accelerate::kernel::{Bits, LONG, SHORT, enter};
use crate::accelerate::output_buffer::pad;
use crate::accelerate::room::Room;
use crate::accelerate::vector::{Chunk, Simd, members, with_known_simd};
use crate::accelerate::written::{Source, Written};
use crate::format::accelerator::Accelerator;
use crate::format::finder::step::{MORE, SHORT_TEXT, TRACED};
use crate::format::finder::{Finder, pass};
use crate::format::{END_CLASS, Table};
use crate::trace::Taken;
use core::ops::Range;

/// Setting a pass up costs as much as the tries that it could spare in so many words.
const FEW_WORDS: u32 = 2;

pub(in crate::accelerate) fn kernel(table: &Table<'_>, room: &mut Room<'_>) -> Option<()> {
    with_known_simd!(|simd| match room.input().len() {
        ..SHORT => enter!(one_vector, simd, table, room),
        SHORT..LONG => enter!(several_vectors, simd, table, room),
        _ => None,
    })
}

#[inline(always)]
pub(super) fn finder_of<'a, S: Simd>(table: &'a Table<'a>) -> Option<&'a Finder<'a>> {
    match &table.accelerator {
        Accelerator::Finder(finder) if S::IS_REAL => Some(finder),
        _ => None,
    }
}

/// Most texts have no match. What the others need is a function of its own, so that this one saves no
/// registers.
#[inline(always)]
fn one_vector<S: Simd>(simd: S, table: &Table<'_>, room: &mut Room<'_>) -> Option<()> {
    let input = room.input();
    let (finder, ..SHORT) = (finder_of::<S>(table)?, input.len()) else { return None };
    Taken::Short.note();
    let hits = hits_of_one_vector(simd, finder, input, room.copy_short(simd)?)?;
    if hits == 0 { Some(()) } else { enter!(try_word, simd, table, room, hits) }
}

#[inline(always)]
fn try_word<S: Simd>(simd: S, table: &Table<'_>, room: &mut Room<'_>, hits: u64) -> Option<()> {
    let input = room.input();
    let (finder, ..SHORT) = (finder_of::<S>(table)?, input.len()) else { return None };
    let (source, origin) = (&Source::new(simd, input), (0, END_CLASS as u8));
    let padded = source.padded(simd);
    let text = Text { table, finder, input, source: padded, ends: true, origin };
    let is_passed_over = |at: usize| (hits & hits << 1).unbounded_shr(at as u32) & 1 == 1;
    try_hits(simd, &text, source, Bits(hits & !(hits << 1)), is_passed_over, room)
}

#[inline(always)]
fn several_vectors<S: Simd>(simd: S, table: &Table<'_>, room: &mut Room<'_>) -> Option<()> {
    let input = room.input();
    let (finder, SHORT..LONG) = (finder_of::<S>(table)?, input.len()) else { return None };
    Taken::Medium.note();
    let anchors = finder.anchors(input.len());
    let filter = Filter { passes: finder.passes, source: input, length: input.len() };
    let first = filter.copy_or_skip(simd, anchors.clone(), room).unwrap_or(anchors.start);
    if first >= anchors.end { Some(()) } else { enter!(try_block, simd, table, room, first) }
}

/// No anchor is before `first`.
#[inline(always)]
fn try_block<S: Simd>(simd: S, table: &Table<'_>, room: &mut Room<'_>, first: usize) -> Option<()> {
    let input = room.input();
    let (finder, SHORT..LONG) = (finder_of::<S>(table)?, input.len()) else { return None };
    let (mut hits, origin, mut space) = (Hits::new(), (0, END_CLASS as u8), None);
    let filter =
        Filter { passes: finder.passes, source: pad(input, &mut space), length: input.len() };
    // There is no time to learn which passes pay.
    filter.mark(simd, &mut hits, first..finder.anchors(input.len()).end, u8::MAX, FEW_WORDS);
    let text = Text { table, finder, input, source: input, ends: true, origin };
    let (source, firsts) = (&Source::new(simd, input), hits.from::<true>(first));
    try_hits(simd, &text, source, firsts, |at| hits.is_passed_over(at), room)
}

/// `input` must be shorter than [`SHORT`], and `chunk` has it.
#[inline(always)]
pub(super) fn hits_of_one_vector<S: Simd>(
    simd: S,
    finder: &Finder<'_>,
    input: &[u8],
    chunk: S::Chunk,
) -> Option<u64> {
    let mut hits = (u64::MAX >> (SHORT - 1 - input.len())).unbounded_shr(finder.reach.into());
    // A hit too early to be an anchor would hide its neighbours.
    hits &= u64::MAX.unbounded_shl(finder.nearest.into());
    let (mut passes, mut count) = (finder.passes, 1);
    hits &= !ruled_out(simd, &mut passes, input, chunk)?;
    // A pass is far cheaper than a branch that is mispredicted, so the eager ones always run.
    while (count < finder.eager || hits != 0) && !passes.is_empty() {
        hits &= !ruled_out(simd, &mut passes, input, chunk)?;
        count = count.wrapping_add(1);
    }
    Some(hits)
}

/// The anchors that fail the first of `passes`. Only a byte of the input can make one fail.
#[inline(always)]
fn ruled_out<S: Simd>(simd: S, passes: &mut &[u8], input: &[u8], chunk: S::Chunk) -> Option<u64> {
    let filled = (1u64 << (input.len() % SHORT)) - 1;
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
            let source = Source::new(simd, input);
            let (second, third) =
                (source.load(simd, middle.into()), source.load(simd, last.into()));
            let holds = Buckets(*tables).holds(simd, [chunk, second, third]);
            (back(!holds & filled.wrapping_shr(last.into()), first), rest)
        }
        _ => return None,
    };
    Some(anchors)
}

/// `firsts` has the hits that are not passed over.
#[inline(always)]
fn try_hits(
    simd: impl Simd,
    text: &Text<'_>,
    source: &Source<'_>,
    firsts: impl Iterator<Item = usize>,
    is_passed_over: impl Fn(usize) -> bool,
    room: &mut Room<'_>,
) -> Option<()> {
    room.write(
        simd,
        #[inline(always)]
        |written| {
            let mut mark = 0;
            Tries::new(text).each_match(
                simd,
                firsts,
                is_passed_over,
                #[inline(always)]
                |steps, found| {
                    mark = write_match(simd, text, source, steps, found, mark, written)?;
                    Some(())
                },
            )?;
            let is_changed = mark != 0 || !written.is_empty();
            if is_changed {
                written.copy_run(simd, source, mark, text.input.len());
            }
            Some(is_changed)
        },
    )
}

/// Writes the run from `mark` and the match `found`, and returns where the next run starts.
#[inline(always)]
fn write_match(
    simd: impl Simd,
    text: &Text<'_>,
    source: &Source<'_>,
    mut steps: &[u8],
    found: Range<usize>,
    mut mark: usize,
    written: &mut Written<'_>,
) -> Option<usize> {
    if let Some((text, length)) = replacement(steps) {
        written.copy_run(simd, source, mark, found.start);
        written.put(text, length);
        return Some(found.end);
    }
    loop {
        let &[cut, resume, length, flags, ref short @ ..] =
            steps.first_chunk::<{ 4 + SHORT_TEXT }>()?;
        let end = 4 + usize::from(length);
        if flags <= MORE {
            written.copy_run(simd, source, mark, place(&found, cut));
            written.put(short, length.into());
            mark = place(&found, resume);
        } else if flags & TRACED == 0 {
            let place = |coded| unusual_place(text.table, text.input, found.clone(), coded);
            written.copy_run(simd, source, mark, place(cut));
            written.unproven().put_slice(steps.get(4..end)?).then_some(())?;
            mark = place(resume);
        } else {
            return None;
        }
        if flags & MORE == 0 {
            return Some(mark);
        }
        steps = steps.get(end..)?;
    }
}
