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
use crate::accelerate::room::Room;
use crate::accelerate::vector::{Chunk, Simd, members, outlined, two_tables};
use crate::format::finder::pass;
use crate::trace::Taken;
use core::ops::Range;

/// The input as the filter reads it.
#[derive(Clone, Copy)]
pub(super) struct Filter<'a> {
    pub passes: &'a [u8],
    /// The input, padded if that is needed for 64 windows to fit.
    pub source: &'a [u8],
    pub length: usize,
}

impl<'a> Filter<'a> {
    /// A place among `anchors` before which the first pass has no hit, and soon after which it has one.
    /// Their end if there is none.
    #[inline(always)]
    pub fn skip(self, simd: impl Simd, anchors: Range<usize>) -> usize {
        let mut first = FirstHit(anchors);
        self.pass(simd, &mut first);
        first.0.start
    }

    /// The same for all of a room's input, which is copied if there is no hit. `None` if the input is
    /// too short, or if some of the `anchors` have a window that is not all inside it.
    #[inline(always)]
    pub fn copy_or_skip(
        self,
        simd: impl Simd,
        anchors: Range<usize>,
        room: &mut Room<'_>,
    ) -> Option<usize> {
        let mut copy = CopyUntilHit { anchors, room, first: None };
        self.pass(simd, &mut copy);
        copy.first
    }

    /// A place at most a word before `anchor`, from which the first pass's loads each stay in one line of
    /// the cache.
    #[inline(always)]
    pub fn aligned(self, anchor: usize) -> usize {
        let first = self.passes.get(1).map_or(0, |&first| isize::from(first as i8));
        let address = self.source.as_ptr().addr().wrapping_add(anchor).wrapping_add_signed(first);
        anchor.checked_sub(address % 64).unwrap_or(anchor)
    }

    /// Finds the hits among `anchors`, with at most `count` passes, and only until few `enough` words
    /// have one. Returns whether there are more passes.
    #[inline(always)]
    pub fn mark(
        mut self,
        simd: impl Simd,
        hits: &mut Hits,
        anchors: Range<usize>,
        count: u8,
        enough: u32,
    ) -> bool {
        (hits.start, hits.end, hits.live) = (anchors.start, anchors.end, 0);
        self.passes = outlined!(simd, self.pass(simd, &mut Fill(hits))).unwrap_or_default();
        for _ in 1..count {
            if hits.live.count_ones() <= enough || self.passes.is_empty() {
                break;
            }
            self.passes = outlined!(simd, self.pass(simd, &mut Narrow(hits))).unwrap_or_default();
        }
        !self.passes.is_empty()
    }

    /// Runs the first pass, and returns the others.
    #[inline(always)]
    fn pass(self, simd: impl Simd, sweep: &mut impl Sweep) -> Option<&'a [u8]> {
        let (&[kind, first, middle, last], data) = self.passes.split_first_chunk()?;
        macro_rules! run {
            ($test:ident at $offsets:expr) => {{
                Taken::$test.note();
                let (data, rest) = data.split_first_chunk()?;
                sweep.run(&self.words(simd, $test(*data), first as i8, $offsets)?);
                Some(rest)
            }};
        }
        match kind {
            pass::EQUAL if last == 0 => run!(Byte at [0]),
            pass::EQUAL => run!(Equal at [0, last]),
            pass::PAIR => run!(Pair at [0, last]),
            pass::SET => run!(Set at [0]),
            pass::BUCKETS => run!(Buckets at [0, middle, last]),
            _ => None,
        }
    }

    #[inline(always)]
    fn words<S, T, const N: usize>(
        self,
        simd: S,
        test: T,
        first: i8,
        offsets: [u8; N],
    ) -> Option<Words<'a, S, T, N>> {
        let extent = usize::from(offsets[N - 1]);
        let windows = self.source.len().checked_sub(extent)?;
        let (last, inside) = (windows.checked_sub(64)?, self.length.saturating_sub(extent));
        // Their one length makes one check do for all.
        let mut lanes = [&[][..]; N];
        for (lane, offset) in lanes.iter_mut().zip(offsets) {
            *lane = self.source.get(offset.into()..)?.get(..windows)?;
        }
        Some(Words { simd, test, lanes, first: first.into(), last, inside })
    }
}

/// One pass on one input.
struct Words<'a, S, T, const N: usize> {
    simd: S,
    test: T,
    /// Each has the bytes at one offset of all the windows.
    lanes: [&'a [u8]; N],
    /// Where an anchor's window starts.
    first: isize,
    /// The last window from which 64 can be read, and the number that are inside the input.
    last: usize,
    inside: usize,
}

impl<S: Simd, T: Test<N>, const N: usize> Words<'_, S, T, N> {
    /// The hits among the 64 places from `anchor`, if the source has all their windows.
    #[inline(always)]
    fn in_middle(&self, anchor: usize) -> Option<u64> {
        let window = anchor.wrapping_add_signed(self.first);
        // In a padded source, the windows that reach into the padding must pass.
        (window <= self.last && self.inside >= self.last + 64).then(
            #[inline(always)]
            || self.windows(window),
        )
    }

    /// The hits of one word after another from `anchor`, for as long as [`in_middle`](Self::in_middle)
    /// would have them, and of at most `most` words.
    #[inline(always)]
    fn through_middle(&self, anchor: usize, most: usize, mut each: impl FnMut(u64) -> bool) {
        let window = anchor.wrapping_add_signed(self.first);
        let count = most.min(self.inside.saturating_sub(window) / 64);
        let mut lanes = [&[][..]; N];
        for (chunks, lane) in lanes.iter_mut().zip(&self.lanes) {
            let Some(all) = lane.get(window..).and_then(|rest| rest.as_chunks().0.get(..count))
            else {
                return;
            };
            *chunks = all;
        }
        for word in 0..count {
            let mut chunks = [self.simd.splat(0); N];
            for (chunk, lane) in chunks.iter_mut().zip(lanes) {
                *chunk = self.simd.load(&lane[word]);
            }
            if !each(self.test.holds(self.simd, chunks)) {
                return;
            }
        }
    }

    /// The same anywhere: the nearest 64 windows are tested, and moved into place.
    #[inline(always)]
    fn at_edge(&self, anchor: usize) -> u64 {
        let window = (anchor as isize).wrapping_add(self.first);
        let (early, window) = (window.min(0).unsigned_abs(), window.max(0) as usize);
        let nearest = window.min(self.last);
        let found = self.windows(nearest).unbounded_shr((window - nearest) as u32);
        let late = u64::MAX.unbounded_shl(self.inside.saturating_sub(window).min(64) as u32);
        !(!(found | late) << (early % 64))
    }

    #[inline(always)]
    fn at(&self, anchor: usize) -> u64 {
        match self.in_middle(anchor) {
            Some(word) => word,
            None => self.at_edge(anchor),
        }
    }

    #[inline(always)]
    fn windows(&self, first: usize) -> u64 {
        let mut chunks = [self.simd.splat(0); N];
        for (chunk, lane) in chunks.iter_mut().zip(&self.lanes) {
            let Some(bytes) = lane.get(first..first + 64).and_then(<[u8]>::first_chunk) else {
                return 0;
            };
            *chunk = self.simd.load(bytes);
        }
        self.test.holds(self.simd, chunks)
    }
}

/// What is done with the words of a pass.
trait Sweep {
    fn run<const N: usize>(&mut self, words: &Words<'_, impl Simd, impl Test<N>, N>);
}

struct FirstHit(Range<usize>);
struct CopyUntilHit<'c, 'r> {
    anchors: Range<usize>,
    room: &'c mut Room<'r>,
    first: Option<usize>,
}
struct Fill<'h>(&'h mut Hits);
struct Narrow<'h>(&'h mut Hits);

impl Sweep for FirstHit {
    #[inline(always)]
    fn run<const N: usize>(&mut self, words: &Words<'_, impl Simd, impl Test<N>, N>) {
        let Range { mut start, end } = self.0;
        while start < end {
            let mut word = 0;
            words.through_middle(
                start,
                (end - start).div_ceil(64),
                #[inline(always)]
                |found| {
                    (word, start) = (found, start + if found == 0 { 64 } else { 0 });
                    found == 0
                },
            );
            if word == 0 && start < end {
                word = words.at_edge(start);
            }
            if word != 0 {
                start += word.trailing_zeros() as usize;
                break;
            }
            start += if start < end { 64 } else { 0 };
        }
        self.0.start = start.min(end);
    }
}

impl Sweep for CopyUntilHit<'_, '_> {
    #[inline(always)]
    fn run<const N: usize>(&mut self, words: &Words<'_, impl Simd, impl Test<N>, N>) {
        let Range { start, end } = self.anchors;
        let window = |anchor: usize| anchor.wrapping_add_signed(words.first);
        if window(start) > words.inside || window(end) > words.inside {
            return;
        }
        let stop = self.room.copy_until(
            words.simd,
            words.last,
            #[inline(always)]
            |at, _| words.windows(at) != 0,
        );
        self.first = match stop {
            Some(stop) if stop <= words.last => {
                Some(stop.saturating_add_signed(-words.first).max(start))
            }
            Some(_) => Some(end),
            None => None,
        };
    }
}

impl Sweep for Fill<'_> {
    #[inline(always)]
    fn run<const N: usize>(&mut self, words: &Words<'_, impl Simd, impl Test<N>, N>) {
        let Hits { start, end, .. } = *self.0;
        let (count, mut done, mut live) = ((end - start).div_ceil(64), 0, 0);
        while done < count {
            words.through_middle(
                start + 64 * done,
                count - done,
                #[inline(always)]
                |word| {
                    self.0.set(&mut done, &mut live, word);
                    true
                },
            );
            if done < count {
                let word = words.at_edge(start + 64 * done);
                self.0.set(&mut done, &mut live, word);
            }
        }
        self.0.close(start, end, live);
    }
}

impl Sweep for Narrow<'_> {
    #[inline(always)]
    fn run<const N: usize>(&mut self, words: &Words<'_, impl Simd, impl Test<N>, N>) {
        self.0.narrow(
            #[inline(always)]
            |anchor| words.at(anchor),
        );
    }
}

/// A test of `N` bytes of a window.
pub(super) trait Test<const N: usize> {
    fn holds<S: Simd>(&self, simd: S, bytes: [S::Chunk; N]) -> u64;
}

struct Byte([u8; 2]);
struct Equal([u8; 2]);
struct Pair([u8; 6]);
struct Set([u8; 32]);
pub(super) struct Buckets(pub [u8; 96]);

impl Test<1> for Byte {
    #[inline(always)]
    fn holds<S: Simd>(&self, simd: S, [bytes]: [S::Chunk; 1]) -> u64 {
        bytes.equal(simd.splat(self.0[0])).mask()
    }
}

impl Test<2> for Equal {
    #[inline(always)]
    fn holds<S: Simd>(&self, simd: S, [first, second]: [S::Chunk; 2]) -> u64 {
        first.equal(simd.splat(self.0[0])).and(second.equal(simd.splat(self.0[1]))).mask()
    }
}

impl Test<2> for Pair {
    #[inline(always)]
    fn holds<S: Simd>(&self, simd: S, [first, second]: [S::Chunk; 2]) -> u64 {
        let ranges = self.0.as_chunks().0;
        in_range(simd, first, ranges[0]).and(in_range(simd, second, ranges[1])).mask()
    }
}

#[inline(always)]
pub(super) fn in_range<S: Simd>(simd: S, bytes: S::Chunk, [fold, add, floor]: [u8; 3]) -> S::Chunk {
    bytes.or(simd.splat(fold)).wrapping_add(simd.splat(add)).greater(simd.splat(floor))
}

impl Test<1> for Set {
    #[inline(always)]
    fn holds<S: Simd>(&self, simd: S, [bytes]: [S::Chunk; 1]) -> u64 {
        members(simd, &self.0, bytes)
    }
}

/// The beginnings of matches are dealt into eight buckets, as in Hyperscan's Teddy. A window passes
/// if all six nibbles of its three bytes occur in one bucket.
impl Test<3> for Buckets {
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
