//! Goes from the filter's hits to the matches.
//!
//! For `[a-z]+ '@' [a-z]+` the anchor is the `@`, and only letters lead up to it:
//!
//! ```text
//! text         mail to bob@host now
//! hit                     ^
//! scan back            <--           stops at the space
//! try                  -------->     matches, so the floor moves to its end
//! ```
//!
//! No match can start further back, since it would have the space before its own anchor. Scanning
//! back stops at the floor, so it reads each byte once. Tries may read a byte again; when they have
//! done so too often, the stage's engine, which is linear, gets a stretch as long as the waste.

use super::attempt::{Outcome, Text};
use super::edit;
use super::filter::Filter;
use crate::Error;
use crate::accelerate::candidates::boundary;
use crate::accelerate::hits::{BLOCK, Hits};
use crate::accelerate::output_buffer::OutputBuffer;
use crate::accelerate::vector::{Simd, outlined};
use crate::trace::Taken;
use core::ops::Range;

/// Bytes that tries may read again for each byte of progress, and besides.
pub(super) const WASTE_PER_BYTE: usize = 8;
pub(super) const FREE_WASTE: usize = 1024;
/// An unchanged run this long is written at once, while it is still in the cache.
pub(super) const LONG_RUN: usize = 3 * BLOCK;

pub(super) struct Scan<'a> {
    pub text: Text<'a>,
    /// The input before this has been written.
    pub mark: usize,
    /// No match starts before this.
    floor: usize,
    wasted: usize,
    /// Tries that failed in this block.
    failures: usize,
}

impl<'a> Scan<'a> {
    #[inline(always)]
    pub fn new(text: Text<'a>) -> Self {
        Scan { text, mark: text.origin.0, floor: text.origin.0, wasted: 0, failures: 0 }
    }

    /// Rewrites up to the end of the input, or to a stretch that it leaves to the stage's engine.
    /// The last run is left unwritten. No anchor is before `first`, and `passes` is the number of the
    /// filter's that are in use.
    #[inline(always)]
    pub fn run(
        &mut self,
        simd: impl Simd,
        first: usize,
        hits: &mut Hits,
        passes: &mut u8,
        output: &mut OutputBuffer<'_>,
    ) -> Result<Option<Range<usize>>, Error> {
        let Text { table, finder, input, source, .. } = self.text;
        let filter = Filter { passes: finder.passes, source, length: input.len() };
        let (nearest, end) = (usize::from(finder.nearest), finder.anchors(input.len()).end);
        let mut anchor = first.max(self.floor + nearest);
        while anchor < end {
            // The block may be left over from before the engine had its stretch.
            let is_marked = (hits.start..hits.end).contains(&anchor);
            let start = filter.aligned(anchor);
            let has_more =
                !is_marked && filter.mark(simd, hits, start..end.min(start + BLOCK), *passes, 0);
            if hits.live != 0
                && let Some(stretch) = outlined!(simd, self.try_hits(simd, hits, anchor, output))?
            {
                return Ok(Some(stretch));
            }
            anchor = hits.end.max(self.floor + nearest);
            if anchor >= end {
                break;
            }
            // A pass costs about a quarter of a failed try for each word that it looks at.
            if core::mem::take(&mut self.failures) > hits.live.count_ones() as usize / 4 + 2
                && has_more
            {
                Taken::Tightened.note();
                *passes = passes.saturating_add(1);
            }
            if hits.live == 0 {
                anchor = outlined!(simd, filter.skip(simd, anchor..end.min(anchor + LONG_RUN)));
            }
            if anchor.saturating_sub(self.mark) >= LONG_RUN {
                self.write_long_run(simd, anchor.min(input.len()), output)?;
            }
        }
        if self.text.ends {
            return Ok(None);
        }
        // A match that the window cuts has its anchor past the last that was looked at.
        let start =
            outlined!(simd, self.text.earliest_start(simd, end.min(input.len()), self.floor));
        Ok(Some(boundary(table, input, start.min(input.len()))..input.len()))
    }

    /// Writes the run up to where a match could start, if that is near `anchor`.
    #[inline(always)]
    fn write_long_run(
        &mut self,
        simd: impl Simd,
        anchor: usize,
        output: &mut OutputBuffer<'_>,
    ) -> Result<(), Error> {
        let near = self.floor.max(anchor.saturating_sub(64));
        let start = outlined!(simd, self.text.earliest_start(simd, anchor, near));
        if start == near {
            return Ok(());
        }
        let settled = boundary(self.text.table, self.text.input, start).max(self.mark);
        self.floor = self.floor.max(settled);
        output.end_run(core::mem::replace(&mut self.mark, settled), settled)
    }

    #[inline(always)]
    fn try_hits(
        &mut self,
        simd: impl Simd,
        hits: &Hits,
        first: usize,
        output: &mut OutputBuffer<'_>,
    ) -> Result<Option<Range<usize>>, Error> {
        // Copies, since no store of output can change those, and so they need not be read again.
        let finder = &{ *self.text.finder };
        let mut scan = Scan { text: Text { finder, ..self.text }, ..*self };
        let result = scan.try_each(simd, hits, first, output);
        let Scan { mark, floor, wasted, failures, .. } = scan;
        *self = Scan { mark, floor, wasted, failures, ..*self };
        result
    }

    #[inline(always)]
    fn try_each(
        &mut self,
        simd: impl Simd,
        hits: &Hits,
        first: usize,
        output: &mut OutputBuffer<'_>,
    ) -> Result<Option<Range<usize>>, Error> {
        let (text, finder) = (&self.text, self.text.finder);
        let nearest = usize::from(finder.nearest);
        for mut anchor in hits.from::<true>(first) {
            if anchor < self.floor + nearest {
                continue;
            }
            // A hit's neighbours are mostly inside its match, so they are looked for only after it.
            loop {
                let last = anchor - nearest;
                let mut start = match finder.nearest == finder.farthest {
                    true => last,
                    false => text.earliest_start(simd, anchor, self.floor),
                };
                while start <= last {
                    let Some(Outcome { edit, end, stop }) = text.attempt(simd, start) else {
                        return Ok(Some(start..text.input.len()));
                    };
                    if edit == 0 {
                        self.failures += 1;
                        start =
                            (start + 1).max(if finder.one_try { stop.min(last + 1) } else { 0 });
                    } else {
                        let steps = finder.edits.get(edit..).unwrap_or_default();
                        match edit::write(text.table, steps, start..end, self.mark, output)? {
                            Some(mark) => (self.mark, start) = (mark, end.max(start + 1)),
                            None => {
                                Taken::Traced.note();
                                return Ok(Some(start..stop));
                            }
                        }
                        Taken::Edit.note();
                    }
                    if stop > start {
                        self.wasted = self.wasted.saturating_add(stop - start);
                        if self.wasted / WASTE_PER_BYTE > start - text.origin.0 + FREE_WASTE {
                            Taken::BackOff.note();
                            let from = boundary(text.table, text.input, start);
                            return Ok(Some(from..stop.saturating_add(self.wasted)));
                        }
                    }
                }
                (self.floor, anchor) = (start, start + nearest);
                if !hits.is_passed_over(anchor) {
                    break;
                }
            }
        }
        Ok(None)
    }
}
