//! Writing output.
//!
//! The input from the mark to the current position is a run that will be copied unless an
//! action says otherwise, so a symbol that passes through unchanged costs nothing. An action is
//! an offset into the table's actions, 0 for none. It is a list of steps, each three varints and
//! a text: copy the run up to `cut` symbols back, write the text, and start a new run `resume`
//! symbols back. The third varint is twice the text's length, plus one if a step follows.

use crate::Error;
use crate::output::Output;
use crate::table::{Table, index, take_varint};
use crate::window::Window;

pub(crate) struct Writer<'a, W: ?Sized> {
    pub table: &'a Table<'a>,
    pub window: Window<'a>,
    pub out: &'a mut W,
    pub mark: usize,
    /// Every symbol from here to the current position is one byte long.
    pub narrow_from: usize,
}

impl<'a, W: Output + ?Sized> Writer<'a, W> {
    #[inline(always)]
    pub fn new(table: &'a Table<'a>, window: Window<'a>, mark: usize, out: &'a mut W) -> Self {
        let narrow_from = if table.header.bytes { 0 } else { window.held.len() };
        Writer { table, window, out, mark, narrow_from }
    }

    /// Records that the symbol ending at `at` was `length` bytes long.
    #[inline(always)]
    pub fn passed(&mut self, at: usize, length: usize) {
        if length > 1 {
            self.narrow_from = at;
        }
    }

    #[inline(always)]
    pub fn back(&self, at: usize, symbols: u32) -> usize {
        match at.checked_sub(index(symbols)) {
            Some(start) if start >= self.narrow_from => start,
            _ => self.window.back(at, index(symbols)),
        }
    }

    #[inline(always)]
    pub fn copy_run(&mut self, end: usize) -> Result<(), Error> {
        while self.mark < end {
            let part = self.window.part_from(self.mark);
            let length = part.len().min(end - self.mark);
            self.out.write_prefix(part, length)?;
            self.mark += length.max(1);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn act(&mut self, action: u32, at: usize) -> Result<(), Error> {
        let mut steps = self.table.actions.get(index(action)..).unwrap_or_default();
        let mut more = action != 0;
        while more {
            let (cut, resume) = (take_varint(&mut steps), take_varint(&mut steps));
            let text = take_varint(&mut steps);
            let length = index(text >> 1);
            self.copy_run(self.back(at, cut))?;
            self.out.write_prefix(steps, length)?;
            self.mark = self.back(at, resume);
            steps = steps.get(length..).unwrap_or_default();
            more = text & 1 != 0;
        }
        Ok(())
    }

    /// Performs an action that concerns only the symbol at `at`, and returns where that ends.
    #[inline(always)]
    pub fn act_on_symbol(&mut self, action: u32, at: usize) -> Result<usize, Error> {
        let length = match self.window.part_from(at).first() {
            Some(&lead) if lead >= 0x80 && !self.table.header.bytes => {
                crate::window::wide_length(lead)
            }
            _ => 1,
        };
        self.passed(at + length, length);
        self.act(action, at + length)?;
        Ok(at + length)
    }
}
