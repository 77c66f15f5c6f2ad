//! Writing output.
//!
//! The input from the mark to the current position is a run that will be copied unless an
//! action says otherwise, so a symbol that passes through unchanged costs nothing. An action is
//! an offset into the table's actions, 0 for none. It is a list of steps, each three varints and
//! a text: copy the run up to `cut` symbols back, write the text, and start a new run `resume`
//! symbols back. The third varint is twice the text's length, plus one if a step follows.

use crate::Error;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::format::{Table, index};
use core::ops::Range;

pub(crate) struct Writer<'a, W: ?Sized> {
    pub table: &'a Table<'a>,
    pub window: Window<'a>,
    pub out: &'a mut W,
    pub mark: usize,
    /// Every symbol from here to the current position is one byte long, which saves counting
    /// back over them. Only the `simd` build spends code on keeping it.
    pub narrow_from: usize,
}

impl<'a, W: Output + ?Sized> Writer<'a, W> {
    #[inline(always)]
    pub fn new(table: &'a Table<'a>, window: Window<'a>, mark: usize, out: &'a mut W) -> Self {
        let narrow_from =
            if table.header.bytes || !cfg!(feature = "simd") { 0 } else { window.held.len() };
        Writer { table, window, out, mark, narrow_from }
    }

    /// Records that the symbol ending at `at` was `length` bytes long.
    #[inline(always)]
    pub fn passed(&mut self, at: usize, length: usize) {
        if cfg!(feature = "simd") && length > 1 {
            self.narrow_from = at;
        }
    }

    /// Records whether every symbol of a match was one byte long.
    #[inline(always)]
    pub fn passed_match(&mut self, found: Range<usize>, narrow: bool) {
        if cfg!(feature = "simd") {
            self.narrow_from = if narrow { found.start } else { found.end };
        }
    }

    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline(never))]
    pub fn back(&self, at: usize, symbols: u32) -> usize {
        let start = at.saturating_sub(index(symbols));
        let narrow = if cfg!(feature = "simd") {
            start >= self.narrow_from
        } else {
            self.table.header.bytes
        };
        if narrow { start } else { self.window.back(at, index(symbols)) }
    }

    /// Writes `length` bytes of `source` from `start`.
    #[inline(always)]
    fn put(&mut self, source: &[u8], start: usize, length: usize) -> Result<(), Error> {
        #[cfg(feature = "simd")]
        return self.out.write_prefix(source.get(start..).unwrap_or_default(), length);
        #[cfg(not(feature = "simd"))]
        match source.get(start..start.wrapping_add(length)) {
            None | Some([]) => Ok(()),
            Some(piece) => self.out.write(piece),
        }
    }

    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline(never))]
    pub fn copy_run(&mut self, end: usize) -> Result<(), Error> {
        while self.mark < end {
            let part = self.window.part_from(self.mark);
            let length = part.len().min(end - self.mark);
            self.put(part, 0, length)?;
            self.mark += length.max(1);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn act(&mut self, action: u32, at: usize) -> Result<(), Error> {
        let (table, mut step) = (self.table, index(action));
        let mut more = action != 0;
        while more {
            let (cut, resume) = (table.action_varint(&mut step), table.action_varint(&mut step));
            let text = table.action_varint(&mut step);
            let length = index(text >> 1);
            self.copy_run(self.back(at, cut))?;
            self.put(table.actions, step, length)?;
            self.mark = self.back(at, resume);
            step = step.wrapping_add(length);
            more = text & 1 != 0;
        }
        Ok(())
    }

    /// Performs an action that concerns only the symbol at `at`, and returns where that ends.
    #[inline(always)]
    pub fn act_on_symbol(&mut self, action: u32, at: usize) -> Result<usize, Error> {
        let length = match self.window.part_from(at).first() {
            Some(&lead) if lead >= 0x80 && !self.table.header.bytes => {
                crate::format::utf8::wide_length(lead)
            }
            _ => 1,
        };
        self.passed(at + length, length);
        self.act(action, at + length)?;
        Ok(at + length)
    }
}
