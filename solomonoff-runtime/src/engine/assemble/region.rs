//! Writes what a region stands for.
//!
//! A capture is a range of the marked text, and writing it is writing that range, with any regions
//! in it. So nothing is copied aside, and each level of nesting reads its content once.

use super::MALFORMED;
use super::call::Call;
use super::marked::{Marked, REFERENCE_BYTES};
use super::numbers::{Parser, Speller};
use crate::Error;
use crate::engine::output::Output;
use crate::format::mark::{LEAD, MARK_BYTES, Mark};
use core::ops::Range;

/// Regions within each other. Each takes a frame of the stack.
pub const MOST_NESTED: u32 = 16;
/// The product of the uses of captures in regions within each other, which bounds the work on a byte.
pub const MOST_REPEATS: u32 = 1 << 16;

/// Captures that one reading of the content finds. A template with more reads it again.
const PAGE: u8 = 8;

/// What the regions round a text have used up of the limits.
#[derive(Clone, Copy)]
pub(crate) struct Level {
    nested: u32,
    repeats: u32,
}

impl Level {
    pub const TOP: Level = Level { nested: 0, repeats: 1 };

    fn inside(self, uses: u32) -> Result<Level, Error> {
        let (nested, repeats) = (self.nested + 1, self.repeats.saturating_mul(uses.max(1)));
        let fits = nested <= MOST_NESTED && repeats <= MOST_REPEATS;
        if fits { Ok(Level { nested, repeats }) } else { Err(MALFORMED) }
    }
}

struct Region {
    content: Range<usize>,
    /// The mark between the content and the body.
    kind: Mark,
    body: Range<usize>,
    uses: u32,
    /// The last range of each capture whose number is on this page.
    page: u8,
    captures: [[usize; 2]; PAGE as usize],
}

impl Marked<'_> {
    /// Writes a range in which every region closes.
    pub fn write(
        &self,
        range: Range<usize>,
        level: Level,
        out: &mut dyn Output,
    ) -> Result<(), Error> {
        let end = range.end;
        if self.write_closed(range, level, out)? >= end { Ok(()) } else { Err(MALFORMED) }
    }

    /// Writes a range up to the first region or mark that is incomplete, and returns that place.
    pub fn write_closed(
        &self,
        Range { start: mut from, end }: Range<usize>,
        level: Level,
        out: &mut dyn Output,
    ) -> Result<usize, Error> {
        loop {
            let (at, mark) = self.next_mark(from..end);
            self.copy(from..at, out)?;
            from = at + MARK_BYTES;
            match mark {
                None => return Ok(at),
                Some(Mark::Open) => {
                    let Some(region) = &mut self.region(from..end, 0) else { return Ok(at) };
                    from = region.body.end + MARK_BYTES;
                    self.write_region(region, level.inside(region.uses)?, out)?;
                }
                Some(Mark::Lead) => out.write(&[LEAD])?,
                Some(Mark::Reference) => {
                    self.copy(self.referred(at).ok_or(MALFORMED)?, out)?;
                    from = at + REFERENCE_BYTES;
                }
                // These belong to the regions round this range.
                Some(Mark::Begin(_) | Mark::End(_)) => {}
                Some(_) => return Err(MALFORMED),
            }
        }
    }

    /// The region whose content starts where `range` does, if it closes in it.
    #[inline(always)]
    fn region(&self, Range { start, end }: Range<usize>, page: u8) -> Option<Region> {
        let (content, body, captures) = (start..start, start..start, Default::default());
        let mut region = Region { content, kind: Mark::Close, body, uses: 0, page, captures };
        let (mut from, mut depth) = (start, 0usize);
        loop {
            let (at, mark) = self.next_mark(from..end);
            from = at + MARK_BYTES;
            match mark? {
                // A capture counts at any depth: the regions inside number theirs lower.
                Mark::Begin(number) if number / PAGE == page => {
                    region.captures[usize::from(number % PAGE)][0] = from;
                }
                Mark::End(number) if number / PAGE == page => {
                    region.captures[usize::from(number % PAGE)][1] = at;
                }
                Mark::Open => depth += 1,
                Mark::Close if depth > 0 => depth -= 1,
                Mark::Close => {
                    region.body.end = at;
                    return Some(region);
                }
                kind @ (Mark::Template | Mark::Each(_) | Mark::Parse { .. }) if depth == 0 => {
                    (region.content.end, region.kind, region.body.start) = (at, kind, from);
                }
                Mark::Use(_) if depth == 0 => region.uses = region.uses.saturating_add(1),
                _ => {}
            }
        }
    }

    #[inline(always)]
    fn write_region(
        &self,
        region: &mut Region,
        level: Level,
        out: &mut dyn Output,
    ) -> Result<(), Error> {
        match region.kind {
            Mark::Template => self.write_template(region, level, out),
            _ => self.write_numbers(region, level, out),
        }
    }

    #[inline(always)]
    fn write_template(
        &self,
        region: &mut Region,
        level: Level,
        out: &mut dyn Output,
    ) -> Result<(), Error> {
        let Range { start: mut from, end } = region.body;
        loop {
            let (at, mark) = self.next_mark(from..end);
            self.copy(from..at, out)?;
            from = at + MARK_BYTES;
            match mark {
                None => return Ok(()),
                Some(Mark::Lead) => out.write(&[LEAD])?,
                Some(Mark::Use(number)) => self.write(self.capture(region, number), level, out)?,
                Some(Mark::Call(block)) => return self.call(block, from, region, level, out),
                Some(_) => return Err(MALFORMED),
            }
        }
    }

    /// The rest of the body, after `from`, is the block's arguments.
    #[inline(never)]
    fn call(
        &self,
        block: u8,
        mut from: usize,
        region: &mut Region,
        level: Level,
        out: &mut dyn Output,
    ) -> Result<(), Error> {
        let arguments = &mut |out: &mut dyn Output| {
            let (at, Some(Mark::Use(number))) = self.next_mark(from..region.body.end) else {
                return Err(MALFORMED);
            };
            from = at + MARK_BYTES;
            self.write(self.capture(region, number), level, out)
        };
        self.blocks.get(usize::from(block)).ok_or(MALFORMED)?(Call {
            window: self.window,
            arguments,
            out,
        })
    }

    /// The range of a capture, which is empty if it took no part.
    #[inline(always)]
    fn capture(&self, region: &mut Region, number: u8) -> Range<usize> {
        if number / PAGE != region.page {
            self.turn_page(region, number / PAGE);
        }
        let [start, end] = region.captures[usize::from(number % PAGE)];
        start..end
    }

    #[cold]
    fn turn_page(&self, region: &mut Region, page: u8) {
        if let Some(again) = self.region(region.content.start..region.body.end + MARK_BYTES, page) {
            *region = again;
        }
    }

    #[inline(never)]
    fn write_numbers(
        &self,
        region: &Region,
        level: Level,
        out: &mut dyn Output,
    ) -> Result<(), Error> {
        let (content, body) = (region.content.clone(), region.body.clone());
        match (region.kind, self.next_mark(body.clone())) {
            (Mark::Each(unit), (at, Some(Mark::Number(digits)))) => {
                let around = [body.start..at, at + MARK_BYTES..body.end];
                let mut speller = Speller::new(*self, unit, digits, around, out);
                self.write(content, level, &mut speller).and_then(|()| speller.finish())
            }
            (Mark::Parse { unit, hexadecimal }, _) => {
                let mut parser = Parser::new(unit, hexadecimal, self.over_bytes, out);
                self.write(content, level, &mut parser).and_then(|()| parser.finish())
            }
            _ => Err(MALFORMED),
        }
    }
}
