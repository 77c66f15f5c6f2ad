//! A state that rewrites each symbol by itself and is never left, as in escaping, transliteration
//! and changes of case. No step depends on the one before, so the processor overlaps them.
//!
//! ```text
//! replace('<':"&lt;" | '>':"&gt;")
//! text      if a < b, then go on
//! hits      .....1..............     few: copy the runs between them, and look up each
//! text      <p><b><i>x</i></b>
//! hits      1.11.11.1.1..11..1       many: look up every byte
//! ```
//!
//! Each block of the input gets the loop that suits its density.

mod entries;
pub(super) mod kernel;
mod marked;
pub(crate) mod vectors;

use super::candidates::boundary;
use super::hits::{BLOCK, Hits};
use super::output_buffer::OutputBuffer;
use super::vector::{Simd, members, outlined};
use crate::Error;
use crate::format::Table;
use crate::format::accelerator::{ByteMap, ByteSet};
use entries::Entries;
use vectors::Arithmetic;

/// With more than one hit in so many bytes, a look-up of every byte is quicker than one of each hit.
const DENSE: usize = 4;
/// The same for characters of several bytes. Those of three never are so dense.
const DENSE_WIDE: usize = 3;
/// The same against arithmetic on vectors.
const DENSE_FOR_VECTORS: usize = 128;
/// Blocks that are taken to be dense after one that was.
const DENSE_BLOCKS: usize = 4;

/// Rewrites the input from `at`. The open run starts at `mark`; returns where the last one does.
#[inline(always)]
pub(super) fn rewrite<S: Simd>(
    simd: S,
    table: &Table<'_>,
    map: &ByteMap<'_>,
    mut at: usize,
    mut mark: usize,
    output: &mut OutputBuffer<'_>,
) -> Result<usize, Error> {
    let (input, mut hits) = (output.input, Hits::new());
    let entries = Entries::new(table, map).ok_or(Error::Rejected { at })?;
    let arithmetic = Arithmetic::read(map.arithmetic).filter(|_| S::IS_REAL);
    let dense = match arithmetic {
        Some(_) => DENSE_FOR_VECTORS,
        None if map.simple => DENSE,
        None => DENSE_WIDE,
    };
    while at < input.len() {
        let mut end = input.len();
        if let Some(leaving) = map.leaving.filter(|_| S::IS_REAL) {
            // The next block then starts a line of the cache.
            let aligned = at + BLOCK - input.as_ptr().addr().wrapping_add(at) % 64;
            end = boundary(table, input, end.min(aligned)).max(at + 1);
            let count = mark_members(simd, leaving, output.source, at, end, &mut hits);
            if count * dense <= end - at {
                mark = marked::rewrite(simd, entries, &hits, count, mark, output)?;
                // A long run is written while it is still in the cache.
                if end.saturating_sub(mark) >= 3 * BLOCK {
                    output.end_run(core::mem::replace(&mut mark, end), end)?;
                }
                at = end;
                continue;
            }
            end = boundary(table, input, input.len().min(at + DENSE_BLOCKS * BLOCK)).max(end);
        }
        if mark < at {
            output.copy_run(mark, at)?;
        }
        match arithmetic {
            Some(arithmetic) => {
                outlined!(simd, arithmetic.rewrite(simd, entries, at, end, output))?
            }
            None => entries.every_byte(at, end, output)?,
        }
        (at, mark) = (end, end);
    }
    Ok(mark)
}

/// Returns the number of hits. `source` must have at least 64 bytes.
#[inline(always)]
fn mark_members(
    simd: impl Simd,
    set: &ByteSet,
    source: &[u8],
    start: usize,
    end: usize,
    hits: &mut Hits,
) -> usize {
    let (set, last) = (*set, source.len().saturating_sub(64));
    hits.fill(
        start,
        end,
        #[inline(always)]
        |at| {
            let from = at.min(last);
            let Some(bytes) = source.get(from..).and_then(<[u8]>::first_chunk) else { return 0 };
            members(simd, &set, simd.load(bytes)) >> ((at - from) % 64)
        },
    );
    if hits.live == 0 { 0 } else { hits.count() }
}
