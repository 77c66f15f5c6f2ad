//! Goes from hits to matches on a whole input. It is the [scan](super::scan), but gives up where that
//! would take turns with the engine.

use super::attempt::{Outcome, Text};
use super::scan::{FREE_WASTE, WASTE_PER_BYTE};
use crate::accelerate::vector::Simd;
use core::ops::Range;

pub(super) struct Tries<'a> {
    text: &'a Text<'a>,
    /// No match starts before this.
    floor: usize,
    /// Bytes that tries may yet read.
    allowance: usize,
}

impl<'a> Tries<'a> {
    #[inline(always)]
    pub fn new(text: &'a Text<'a>) -> Self {
        let allowance = text.input.len().saturating_add(FREE_WASTE).saturating_mul(WASTE_PER_BYTE);
        Tries { text, floor: 0, allowance }
    }

    /// Gives `each` the steps of each match's edit, and its range. `firsts` has the hits that are not
    /// passed over.
    #[inline(always)]
    pub fn each_match(
        &mut self,
        simd: impl Simd,
        firsts: impl Iterator<Item = usize>,
        is_passed_over: impl Fn(usize) -> bool,
        mut each: impl FnMut(&[u8], Range<usize>) -> Option<()>,
    ) -> Option<()> {
        let (text, finder) = (self.text, self.text.finder);
        let nearest = usize::from(finder.nearest);
        for mut anchor in firsts {
            if anchor < self.floor + nearest {
                continue;
            }
            loop {
                let last = anchor - nearest;
                let mut start = match finder.nearest == finder.farthest {
                    true => last,
                    false => text.earliest_start(simd, anchor, self.floor),
                };
                while start <= last {
                    let Outcome { edit, end, stop } = text.attempt(simd, start)?;
                    self.allowance = self.allowance.checked_sub(stop.wrapping_sub(start))?;
                    if edit == 0 {
                        start =
                            (start + 1).max(if finder.one_try { stop.min(last + 1) } else { 0 });
                    } else {
                        each(finder.edits.get(edit..)?, start..end)?;
                        start = end.max(start + 1);
                    }
                }
                (self.floor, anchor) = (start, start + nearest);
                if !is_passed_over(anchor) {
                    break;
                }
            }
        }
        Some(())
    }
}
