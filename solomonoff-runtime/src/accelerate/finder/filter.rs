//! Marks the places that may be a match's anchor, 64 at a time.
//!
//! For `replace("Linux":…)` the first pass wants `L` at the anchor and `x` four bytes on:
//!
//! ```text
//! text         Lynx, Latex or Linux
//! L at 0       1.....1........1....
//! x at 4       ......1........1....
//! hits         ......1........1....
//! ```
//!
//! A later pass, here for `i` and `u`, looks only at the words that still have a hit. A window that
//! is not all inside the input passes, and the try decides.

use crate::accelerate::hits::Hits;
use crate::accelerate::vector::{Chunk, Simd, members, outlined, two_tables};
use crate::format::finder::{Finder, pass};
use crate::trace::Taken;
use core::ops::Range;

/// The input as the filter reads it.
#[derive(Clone, Copy)]
pub(super) struct Filter<'a> {
    pub finder: &'a Finder<'a>,
    /// The input, padded if that is needed for 64 windows to fit.
    pub source: &'a [u8],
    pub length: usize,
}

impl Filter<'_> {
    /// Finds the hits among `anchors`, with at most `count` passes. Returns whether there are more
    /// passes.
    #[inline(always)]
    pub fn mark(self, simd: impl Simd, hits: &mut Hits, anchors: Range<usize>, count: u8) -> bool {
        let mut passes = self.finder.passes;
        (hits.start, hits.end, hits.live) = (anchors.start, anchors.end, 0);
        passes = self.pass::<true>(simd, passes, hits).unwrap_or_default();
        for _ in 1..count {
            if hits.live == 0 {
                break;
            }
            passes = outlined!(simd, self.pass::<false>(simd, passes, hits)).unwrap_or_default();
        }
        !passes.is_empty()
    }

    /// Runs the first of `passes`, and returns the others.
    #[inline(always)]
    fn pass<'p, const FIRST: bool>(
        self,
        simd: impl Simd,
        passes: &'p [u8],
        hits: &mut Hits,
    ) -> Option<&'p [u8]> {
        let (&[kind, a, b, c], data) = passes.split_first_chunk()?;
        match kind {
            pass::PAIR => {
                let (data, rest) = data.split_first_chunk()?;
                self.sweep::<FIRST, _, _>(simd, [a, b], Pair(*data), hits).map(|()| rest)
            }
            pass::SET => {
                let (data, rest) = data.split_first_chunk()?;
                self.sweep::<FIRST, _, _>(simd, [a], Set(*data), hits).map(|()| rest)
            }
            pass::BUCKETS => {
                let (data, rest) = data.split_first_chunk()?;
                self.sweep::<FIRST, _, _>(simd, [a, b, c], Buckets(*data), hits).map(|()| rest)
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn sweep<const FIRST: bool, const N: usize, T: Test<N>>(
        self,
        simd: impl Simd,
        offsets: [u8; N],
        test: T,
        hits: &mut Hits,
    ) -> Option<()> {
        T::TAKEN.note();
        let (lead, span) = (usize::from(self.finder.lead), usize::from(self.finder.span));
        let windows = (self.source.len() + 1).checked_sub(span)?;
        let (last, inside) = (windows.checked_sub(64)?, (self.length + 1).saturating_sub(span));
        // Lane `k` has the byte at offset `k` of each window. Their one length makes one check do.
        let mut lanes = [&[][..]; N];
        for (lane, offset) in lanes.iter_mut().zip(offsets) {
            *lane = self.source.get(offset.into()..)?.get(..windows)?;
        }
        let words = Words { simd, test, lanes, lead, last, inside };
        if FIRST {
            hits.fill(
                hits.start,
                hits.end,
                #[inline(always)]
                |anchor| words.at(anchor),
            );
        } else {
            hits.narrow(
                #[inline(always)]
                |anchor| words.at(anchor),
            );
        }
        Some(())
    }
}

/// One pass on one input.
struct Words<'a, S, T, const N: usize> {
    simd: S,
    test: T,
    lanes: [&'a [u8]; N],
    lead: usize,
    /// The last window from which 64 can be read, and the number that are inside the input.
    last: usize,
    inside: usize,
}

impl<S: Simd, T: Test<N>, const N: usize> Words<'_, S, T, N> {
    /// The hits among the 64 places from `anchor`.
    #[inline(always)]
    fn at(&self, anchor: usize) -> u64 {
        let window = anchor.wrapping_sub(self.lead);
        if window < self.inside.saturating_sub(63).min(self.last + 1) {
            return self.windows(window);
        }
        // At either end of the input, the nearest 64 windows are tested, and moved into place.
        let (early, window) = (self.lead.saturating_sub(anchor), anchor.saturating_sub(self.lead));
        let nearest = window.min(self.last);
        let found = self.windows(nearest).unbounded_shr((window - nearest) as u32);
        let late = u64::MAX.unbounded_shl(self.inside.saturating_sub(window).min(64) as u32);
        !(!(found | late) << (early % 64))
    }

    #[inline(always)]
    fn windows(&self, first: usize) -> u64 {
        let mut chunks = [self.simd.splat(0); N];
        for (chunk, lane) in chunks.iter_mut().zip(&self.lanes) {
            let Some(bytes) = lane.get(first..).and_then(<[u8]>::first_chunk) else { return 0 };
            *chunk = self.simd.load(bytes);
        }
        self.test.holds(self.simd, chunks)
    }
}

/// A test of `N` bytes of a window.
trait Test<const N: usize> {
    const TAKEN: Taken;

    fn holds<S: Simd>(&self, simd: S, bytes: [S::Chunk; N]) -> u64;
}

struct Pair([u8; 6]);
struct Set([u8; 32]);
struct Buckets([u8; 96]);

impl Test<2> for Pair {
    const TAKEN: Taken = Taken::Pair;

    #[inline(always)]
    fn holds<S: Simd>(&self, simd: S, [first, second]: [S::Chunk; 2]) -> u64 {
        #[inline(always)]
        fn in_range<S: Simd>(simd: S, bytes: S::Chunk, [fold, add, floor]: [u8; 3]) -> S::Chunk {
            bytes.or(simd.splat(fold)).wrapping_add(simd.splat(add)).greater(simd.splat(floor))
        }
        let ranges = self.0.as_chunks().0;
        in_range(simd, first, ranges[0]).and(in_range(simd, second, ranges[1])).mask()
    }
}

impl Test<1> for Set {
    const TAKEN: Taken = Taken::Set;

    #[inline(always)]
    fn holds<S: Simd>(&self, simd: S, [bytes]: [S::Chunk; 1]) -> u64 {
        members(simd, &self.0, bytes)
    }
}

/// The beginnings of matches are dealt into eight buckets, as in Hyperscan's Teddy. A window passes
/// if all six nibbles of its three bytes occur in one bucket.
impl Test<3> for Buckets {
    const TAKEN: Taken = Taken::Buckets;

    #[inline(always)]
    fn holds<S: Simd>(&self, simd: S, bytes: [S::Chunk; 3]) -> u64 {
        let mut shared = simd.splat(0xFF);
        for (bytes, tables) in bytes.iter().zip(self.0.as_chunks().0) {
            let [low, high] = two_tables(simd, tables);
            let of_low = low.look_up(bytes.and(simd.splat(15)));
            shared = shared.and(of_low).and(high.look_up(bytes.high_nibbles()));
        }
        !shared.equal(simd.splat(0)).mask()
    }
}
