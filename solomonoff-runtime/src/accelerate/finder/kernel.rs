//! The finder as a [kernel](crate::accelerate::kernel).
//!
//! An input of one vector is tested where it lies, and the masks are moved. A longer one is one block
//! of the filter.

use super::attempt::Text;
use super::edit::{place, replacement, unusual_place};
use super::filter::{Buckets, Filter, Test, in_range};
use super::tries::Tries;
use crate::accelerate::hits::Hits;
use crate::accelerate::kernel::{Bits, LONG, Room, SHORT, Source, Written, enter};
use crate::accelerate::output_buffer::pad;
use crate::accelerate::vector::{Chunk, Simd, members, with_simd};
use crate::format::accelerator::Accelerator;
use crate::format::finder::step::{MORE, SHORT_TEXT, TRACED};
use crate::format::finder::{Finder, pass};
use crate::format::{END_CLASS, Table};
use crate::trace::Taken;
use core::ops::Range;

pub(in crate::accelerate) fn kernel<'a>(
    table: &'a Table<'a>,
    input: &'a [u8],
    room: &'a mut Room,
) -> Option<&'a [u8]> {
    with_simd!(|simd| match input.len() {
        ..SHORT => enter!(one_vector, simd, table, input, room),
        SHORT..LONG => enter!(several_vectors, simd, table, input, room),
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

#[inline(always)]
fn one_vector<'a, S: Simd>(
    simd: S,
    table: &'a Table<'a>,
    input: &'a [u8],
    room: &'a mut Room,
) -> Option<&'a [u8]> {
    let (finder, ..SHORT) = (finder_of::<S>(table)?, input.len()) else { return None };
    Taken::Short.note();
    let hits = hits_of_one_vector(simd, finder, input)?;
    if hits == 0 {
        return Some(input);
    }
    simd.call_with(
        (table, hits),
        input,
        room,
        #[inline(always)]
        move |(table, hits): (_, u64), input: &'a [u8], room| {
            let (finder, ..SHORT) = (finder_of::<S>(table)?, input.len()) else { return None };
            let (source, origin) = (&Source::new(simd, input), (0, END_CLASS as u8));
            let padded = if S::HAS_MASKS { input } else { &source.tail };
            let text = Text { table, finder, input, source: padded, ends: true, origin };
            let is_passed_over = |at: usize| (hits & hits << 1).unbounded_shr(at as u32) & 1 == 1;
            let firsts = Bits(hits & !(hits << 1));
            try_hits(simd, &text, source, firsts, is_passed_over, Written::new(room))
        },
    )
}

#[inline(always)]
fn several_vectors<'a, S: Simd>(
    simd: S,
    table: &'a Table<'a>,
    input: &'a [u8],
    room: &'a mut Room,
) -> Option<&'a [u8]> {
    let (finder, SHORT..LONG) = (finder_of::<S>(table)?, input.len()) else { return None };
    Taken::Medium.note();
    let (anchors, mut space) = (finder.anchors(input.len()), None);
    let filter =
        Filter { passes: finder.passes, source: pad(input, &mut space), length: input.len() };
    // Most texts have no match, and need no marks.
    let first = filter.skip(simd, anchors.clone());
    if first >= anchors.end {
        return Some(input);
    }
    simd.call_with(
        (table, first),
        input,
        (room, &filter),
        #[inline(always)]
        move |(table, first), input: &'a [u8], (room, filter): (_, &Filter<'_>)| {
            let (finder, SHORT..LONG) = (finder_of::<S>(table)?, input.len()) else { return None };
            let (mut hits, origin) = (Hits::new(), (0, END_CLASS as u8));
            // There is no time to learn which passes pay.
            filter.mark(simd, &mut hits, first..finder.anchors(input.len()).end, u8::MAX);
            let text = Text { table, finder, input, source: input, ends: true, origin };
            let (source, firsts) = (&Source::new(simd, input), hits.from::<true>(first));
            let is_passed_over = |at| hits.is_passed_over(at);
            try_hits(simd, &text, source, firsts, is_passed_over, Written::new(room))
        },
    )
}

/// `input` must be shorter than [`SHORT`].
#[inline(always)]
pub(super) fn hits_of_one_vector(
    simd: impl Simd,
    finder: &Finder<'_>,
    input: &[u8],
) -> Option<u64> {
    let chunk = simd.load_short(input);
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
fn try_hits<'a>(
    simd: impl Simd,
    text: &Text<'_>,
    source: &Source<'a>,
    firsts: impl Iterator<Item = usize>,
    is_passed_over: impl Fn(usize) -> bool,
    mut written: Written<'a>,
) -> Option<&'a [u8]> {
    let mut mark = 0;
    Tries::new(text).each_match(
        simd,
        firsts,
        is_passed_over,
        #[inline(always)]
        |steps, found| {
            mark = write_match(simd, text, source, steps, found, mark, &mut written)?;
            Some(())
        },
    )?;
    if mark | written.len() == 0 {
        return Some(source.input);
    }
    source.copy_run(simd, mark, text.input.len(), &mut written);
    written.finish()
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
        source.copy_run(simd, mark, found.start, written);
        written.put(text, length);
        return Some(found.end);
    }
    loop {
        let &[cut, resume, length, flags, ref short @ ..] =
            steps.first_chunk::<{ 4 + SHORT_TEXT }>()?;
        let end = 4 + usize::from(length);
        if flags <= MORE {
            source.copy_run(simd, mark, place(&found, cut), written);
            written.put(short, length.into());
            mark = place(&found, resume);
        } else if flags & TRACED == 0 {
            let place = |coded| unusual_place(text.table, text.input, found.clone(), coded);
            source.copy_run(simd, mark, place(cut), written);
            written.put_slice(steps.get(4..end)?).then_some(())?;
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
