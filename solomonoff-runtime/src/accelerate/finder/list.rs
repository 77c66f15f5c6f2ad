//! Lists the matches of a rule that only puts the marks of an edit round each, with no output to
//! search for those marks.

use super::attempt::Text;
use super::filter::Filter;
use super::kernel::{finder_of, hits_of_one_vector};
use super::tries::Tries;
use crate::accelerate::hits::{BLOCK, Hits};
use crate::accelerate::kernel::SHORT;
use crate::accelerate::output_buffer::pad;
use crate::accelerate::vector::{Simd, outlined, with_simd};
use crate::format::finder::Finder;
use crate::format::finder::step::MORE;
use crate::format::mark::{MARK_BYTES, Mark};
use crate::format::{END_CLASS, Table};
use crate::trace::Taken;
use alloc::vec::Vec;
use core::ops::Range;

/// The steps of the only edit that is understood here.
const MARKED: [u8; 16] = {
    let ([a, b, c, d], [e, f, g, h]) =
        (Mark::EditStart { certain: true }.bytes(), Mark::EditEnd.bytes());
    [0, 0, MARK_BYTES as u8, MORE, a, b, c, d, !0, !0, MARK_BYTES as u8, 0, e, f, g, h]
};

/// `None` if the table has to run.
pub(crate) fn matches(table: &Table<'_>, input: &[u8]) -> Option<Vec<Range<usize>>> {
    let mut found = Vec::new();
    with_simd!(|simd| simd.call_with(
        table,
        input,
        &mut found,
        #[inline(always)]
        move |table, input, found| list(simd, table, input, found),
    ))?;
    Some(found)
}

#[inline(always)]
fn list<S: Simd>(
    simd: S,
    table: &Table<'_>,
    input: &[u8],
    found: &mut Vec<Range<usize>>,
) -> Option<()> {
    let (finder, mut word) = (finder_of::<S>(table)?, None);
    Taken::Listed.note();
    if input.len() < SHORT
        && *word.insert(hits_of_one_vector(simd, finder, input, simd.load_short(input))?) == 0
    {
        return Some(());
    }
    outlined!(simd, by_blocks(simd, table, &{ *finder }, input, word, found))
}

/// `word` has the hits of a short input.
#[inline(always)]
fn by_blocks<S: Simd>(
    simd: S,
    table: &Table<'_>,
    finder: &Finder<'_>,
    input: &[u8],
    word: Option<u64>,
    found: &mut Vec<Range<usize>>,
) -> Option<()> {
    let (mut space, mut hits) = (None, Hits::new());
    let source = if S::HAS_MASKS && word.is_some() { input } else { pad(input, &mut space) };
    let filter = Filter { passes: finder.passes, source, length: input.len() };
    let text = Text { table, finder, input, source, ends: true, origin: (0, END_CLASS as u8) };
    let (mut tries, Range { mut start, end }) = (Tries::new(&text), finder.anchors(input.len()));
    while start < end {
        match word {
            Some(word) => hits.fill(start, end, |_| word.unbounded_shr(start as u32)),
            None => _ = filter.mark(simd, &mut hits, start..end.min(start + BLOCK), u8::MAX, 0),
        }
        tries.each_match(
            simd,
            hits.from::<true>(start),
            |at| hits.is_passed_over(at),
            #[inline(always)]
            |steps, range| {
                // Growing from less would take a line of text through several allocations.
                if found.capacity() == 0 {
                    *found = Vec::with_capacity(4 + input.len().min(1024) / 32);
                }
                (steps.first_chunk() == Some(&MARKED)).then(|| found.push(range))
            },
        )?;
        start = hits.end;
    }
    Some(())
}
