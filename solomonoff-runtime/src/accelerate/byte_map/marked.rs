//! Rewrites the marked symbols of a block, and copies the runs between them.
//!
//! ```text
//! text     a < b > c
//! hits     ..1...1..
//! stores   "a " "&lt;"   " b " "&gt;"    and the last run is left open
//! ```

use super::entries::Entries;
use crate::Error;
use crate::accelerate::candidates::boundary;
use crate::accelerate::hits::Hits;
use crate::accelerate::output_buffer::OutputBuffer;
use crate::accelerate::vector::{Simd, outlined};
use crate::format::accelerator::LONGEST_ENTRY;
use crate::trace::Taken;

/// With a hit in every so many bytes, runs are short, and narrower copies do.
const CLOSE: usize = 16;

/// `count` is that of the hits, and `mark` where the open run starts. Returns where the next does.
#[inline(always)]
pub(super) fn rewrite(
    simd: impl Simd,
    entries: Entries<'_>,
    hits: &Hits,
    count: usize,
    mut mark: usize,
    output: &mut OutputBuffer<'_>,
) -> Result<usize, Error> {
    if count == 0 {
        return Ok(mark);
    }
    Taken::MarkedSymbols.note();
    let (length, mut from) = (hits.end - hits.start, hits.start);
    let is_close = count * CLOSE > length;
    if !entries.map.simple {
        return match is_close {
            true => outlined!(simd, symbols::<32>(entries, hits, mark, output)),
            false => outlined!(simd, symbols::<128>(entries, hits, mark, output)),
        };
    }
    if is_close {
        output.copy_run(mark, from)?;
        output.reserve(length + LONGEST_ENTRY * count)?;
        from = outlined!(simd, by_words(entries, hits, output));
        mark = from;
    }
    if from >= hits.end {
        return Ok(mark);
    }
    outlined!(simd, bytes(entries, hits, from, mark, output))
}

/// For a map whose every hit is a whole symbol with an entry.
#[inline(always)]
fn bytes(
    entries: Entries<'_>,
    hits: &Hits,
    from: usize,
    mut mark: usize,
    output: &mut OutputBuffer<'_>,
) -> Result<usize, Error> {
    let input = output.input;
    for at in hits.from::<false>(from) {
        let Some(&byte) = input.get(at) else { break };
        let entry = &entries.of_bytes[usize::from(byte)];
        output.splice::<128, _>(mark..at, entry, usize::from(entry[7] % 8))?;
        mark = at + 1;
    }
    Ok(mark)
}

/// The same for 64 bytes at a time, where no run can be too long for its copy. It stops short of
/// the end of the input, and returns where. There must be room for the output.
#[inline(always)]
fn by_words(entries: Entries<'_>, hits: &Hits, output: &mut OutputBuffer<'_>) -> usize {
    let (input, mut at) = (output.source, hits.start);
    for &(mut word) in hits.words.iter().take((hits.end - hits.start) / 64) {
        let Some(source) = input.get(at..).and_then(<[u8]>::first_chunk::<129>) else { break };
        let run_from = |offset: usize| source[offset.min(64)..].first_chunk().unwrap_or(&[0; 64]);
        let mut done = 0;
        while word != 0 {
            let offset = word.trailing_zeros() as usize % 64;
            let entry = &entries.of_bytes[usize::from(source[offset])];
            let run = offset.wrapping_sub(done) % 64;
            output.staged.put_two(run_from(done), run, entry, usize::from(entry[7] % 8));
            (word, done) = (word & (word - 1), offset + 1);
        }
        output.staged.put(run_from(done), 64 - done);
        at += 64;
    }
    // A character that the last word cut stays as it is, so it is copied to its end.
    while at < hits.end && boundary(entries.table, input, at) != at {
        output.staged.put_slice(input.get(at..=at).unwrap_or_default());
        at += 1;
    }
    at
}

/// For any map.
#[inline(always)]
fn symbols<const RUN: usize>(
    entries: Entries<'_>,
    hits: &Hits,
    mut mark: usize,
    output: &mut OutputBuffer<'_>,
) -> Result<usize, Error> {
    let input = output.input;
    for at in hits.from::<false>(hits.start) {
        if let Some((entry, length)) = entries.of_symbol(input.get(at..).unwrap_or_default()) {
            output.splice::<RUN, _>(mark..at, &entry, usize::from(entry[7] % 8))?;
            mark = at + length;
        } else {
            output.copy_run(mark, at)?;
            mark = entries.step(at, output)?;
        }
    }
    Ok(mark)
}
