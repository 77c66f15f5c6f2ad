//! One try of the rule, on its dense table.
//!
//! For `'<' [^'>']* '>'`, the state after `<` loops on every byte but `>`, so one vector test
//! crosses the whole tag:
//!
//! ```text
//! text     <a href="x">link
//! steps    1 ---jump-- 2 3      the third cell says that a match ended before `l`
//! ```

use crate::accelerate::candidates::boundary;
use crate::accelerate::vector::{Simd, members};
use crate::format::accelerator::ByteSet;
use crate::format::finder::{Finder, cell};
use crate::format::{END_CLASS, Table, index};
use crate::trace::Taken;

/// The rule on one window.
#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub table: &'a Table<'a>,
    pub finder: &'a Finder<'a>,
    pub input: &'a [u8],
    /// The input, padded to at least 64 bytes.
    pub source: &'a [u8],
    /// Whether the input ends with the window.
    pub ends: bool,
    /// Where the finder took over, and the column of the symbol before that.
    pub origin: (usize, u8),
}

/// What a try found.
pub(super) struct Outcome {
    /// The edit of its longest match, or 0, and where that ends.
    pub edit: usize,
    pub end: usize,
    /// How far it read.
    pub stop: usize,
}

impl Text<'_> {
    /// The column of the symbol before `at`.
    #[inline(always)]
    pub fn column_before(&self, at: usize) -> u8 {
        match self.input.get(at.wrapping_sub(1)) {
            _ if at == self.origin.0 => self.origin.1,
            Some(&byte) if byte < 0x80 || self.table.header.bytes => {
                self.finder.byte_columns[usize::from(byte)]
            }
            _ => self.decode(boundary(self.table, self.input, at.saturating_sub(1))).0,
        }
    }

    /// The column and the length of the character at `at`.
    #[inline(always)]
    fn decode(&self, at: usize) -> (u8, usize) {
        let (class, length) = match self.input.get(at..).unwrap_or_default() {
            &[lead @ 0xC0..0xE0, last, ..] => {
                (self.table.class_of(u32::from(lead & 0x1F) << 6 | u32::from(last & 0x3F)), 2)
            }
            rest => first_symbol(self.table, rest),
        };
        (self.finder.class_columns.get(index(class)).copied().unwrap_or(0), length)
    }

    #[inline(always)]
    fn cell(&self, row: usize, column: u8) -> u32 {
        self.finder.cells.get(row + usize::from(column)).map_or(0, |cell| u32::from_le_bytes(*cell))
    }

    /// Finds the longest match that starts at `at`. `None` if more input could change it.
    #[inline(always)]
    pub fn attempt(&self, simd: impl Simd, mut at: usize) -> Option<Outcome> {
        let finder = self.finder;
        let before = if finder.looks_behind { self.column_before(at) } else { END_CLASS as u8 };
        let first = finder.starts.get(usize::from(before));
        let mut row = first.map_or(0, |row| usize::from(u16::from_le_bytes(*row)));
        let (mut edit, mut end) = (0, at);
        let last = loop {
            let Some(&byte) = self.input.get(at) else {
                break self.ends.then(|| self.cell(row, END_CLASS as u8))?;
            };
            let mut found = self.cell(row, finder.byte_columns[usize::from(byte)]);
            if found.wrapping_sub(1) < 0xFFFF {
                (row, at) = (index(found), at + 1);
                continue;
            }
            if found as u16 == 0 {
                break found;
            }
            let mut length = 1;
            if found == cell::DECODE {
                let column;
                (column, length) = self.decode(at);
                found = self.cell(row, column);
                if found as u16 == 0 {
                    break found;
                }
                // In a script whose letters need decoding, a jump would stop at the next.
                if self.input.get(at + length).is_some_and(|&next| next >= 0x80 && length == 2)
                    && found & cell::LOOPS != 0
                {
                    found &= 0xFFFF;
                }
            }
            let number = index((found & !cell::LOOPS) >> cell::EDIT_SHIFT);
            row = usize::from(found as u16);
            if found & cell::LOOPS != 0 {
                at = self.next_in(simd, finder.loops.get(number)?, at + length);
                continue;
            }
            if number != 0 {
                (edit, end) = (number, at);
            }
            at += length;
        };
        if last != 0 {
            (edit, end) = (index(last >> cell::EDIT_SHIFT), at);
        }
        Some(Outcome { edit, end, stop: at })
    }

    /// A bit for each byte in `set` among the 64 from `at`. Those past the source are clear.
    #[inline(always)]
    fn members_from(&self, simd: impl Simd, set: &ByteSet, at: usize) -> u64 {
        let from = at.min(self.source.len().saturating_sub(64));
        let Some(bytes) = self.source.get(from..).and_then(<[u8]>::first_chunk) else { return 0 };
        members(simd, set, simd.load(bytes)).unbounded_shr((at - from) as u32)
    }

    /// The first byte in `set` from `at` on, or else the end.
    #[inline(always)]
    fn next_in(&self, simd: impl Simd, set: &ByteSet, mut at: usize) -> usize {
        Taken::Run.note();
        loop {
            let found = self.members_from(simd, set, at);
            if found != 0 || at + 64 >= self.input.len() {
                return self.input.len().min(at + found.trailing_zeros() as usize);
            }
            at += 64;
        }
    }

    /// The earliest start, from `floor` on, of a match whose anchor is at `anchor` or later.
    #[inline(always)]
    pub fn earliest_start(&self, simd: impl Simd, anchor: usize, mut floor: usize) -> usize {
        Taken::ScanBack.note();
        if self.finder.farthest != u16::MAX {
            floor = floor.max(anchor.saturating_sub(self.finder.farthest.into()));
        }
        let mut at = anchor;
        while at > floor {
            let from = at.saturating_sub(64);
            let found =
                self.members_from(simd, self.finder.outside_prefix, from) << (from + 64 - at);
            if found != 0 {
                return floor.max(at - found.leading_zeros() as usize);
            }
            at = from;
        }
        floor
    }
}

#[inline(never)]
fn first_symbol(table: &Table<'_>, text: &[u8]) -> (u32, usize) {
    table.first_symbol(text).unwrap_or((0, 1))
}
