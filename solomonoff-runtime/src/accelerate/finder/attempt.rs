//! One try of the rule, on its dense table.
//!
//! For `'<' [^'>']* '>'`, the state after `<` loops on every byte but `>`, so one vector test
//! crosses the whole tag:
//!
//! ```text
//! text     <a href="x">link
//! steps    1 ---jump--2         the second cell says that a match ends after `>`
//! ```

use crate::accelerate::candidates::boundary;
use crate::accelerate::vector::{Simd, members};
use crate::format::accelerator::ByteSet;
use crate::format::finder::{Finder, Leg, cell, leg};
use crate::format::utf8::wide_length;
use crate::format::{END_CLASS, Table, index};
use crate::trace::Taken;

/// The rule on one window.
#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub table: &'a Table<'a>,
    pub finder: &'a Finder<'a>,
    pub input: &'a [u8],
    /// The input, padded to at least 64 bytes unless loads can be masked.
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
            &[lead @ 0xE0..0xF0, second, third, ..]
                if let Some(column) = self.finder.triple_column([lead, second, third]) =>
            {
                return (column, 3);
            }
            rest => first_symbol(self.table, rest),
        };
        (self.finder.class_columns.get(index(class)).copied().unwrap_or(0), length)
    }

    #[inline(always)]
    fn cell(&self, row: usize, column: u8) -> u32 {
        self.finder.cells.get(row + usize::from(column)).map_or(0, |cell| u32::from_le_bytes(*cell))
    }

    /// Whether the input from `at` is what a leg expects.
    #[inline(always)]
    fn takes(&self, leg: &Leg, row: usize, at: usize) -> bool {
        let Some(bytes) = self.input.get(at..).and_then(<[u8]>::first_chunk) else { return false };
        u64::from_le_bytes(*bytes) & leg.mask == leg.bytes
            && self.cell(row, self.finder.byte_columns[usize::from(bytes[0])]) == leg.cell
    }

    /// Finds the longest match that starts at `at`. `None` if more input could change it.
    #[inline(always)]
    pub fn attempt(&self, simd: impl Simd, mut at: usize) -> Option<Outcome> {
        let finder = self.finder;
        let before = if finder.looks_behind { self.column_before(at) } else { END_CLASS as u8 };
        let first = finder.starts.get(usize::from(before));
        let mut row = first.map_or(0, |row| usize::from(u16::from_le_bytes(*row)));
        let (mut edit, mut end) = (0, at);
        // Each step of the loop below waits for the one before. A leg only checks a guess, so the
        // processor goes on to the next at once.
        'route: {
            for leg in finder.route.iter().map(Leg::read) {
                if !self.takes(&leg, row, at) {
                    break 'route;
                }
                Taken::Leg.note();
                (row, at) = (leg.row, at + leg.length);
                if leg.edit != 0 {
                    return Some(Outcome { edit: leg.edit, end: at, stop: at });
                }
                if leg.crossing != 0 {
                    at = self.cross(simd, &leg, at)?;
                }
            }
            // Which of a few words it is takes a load, and no branch.
            if !finder.fork.is_empty()
                && let Some(&byte) = self.input.get(at)
                && let Some(leg) =
                    finder.fork.get(usize::from(finder.byte_columns[usize::from(byte)]))
                && let leg = Leg::read(leg)
                && self.takes(&leg, row, at)
            {
                Taken::Fork.note();
                (row, at) = (leg.row, at + leg.length);
                if leg.edit != 0 {
                    return Some(Outcome { edit: leg.edit, end: at, stop: at });
                }
            }
        }
        let last = loop {
            let Some(&byte) = self.input.get(at) else {
                break self.ends.then(|| self.cell(row, END_CLASS as u8))?;
            };
            let mut found = self.cell(row, finder.byte_columns[usize::from(byte)]);
            if found.wrapping_sub(1) < 0xFFFF {
                (row, at) = (index(found), at + 1);
                continue;
            }
            let mut length = 1;
            if byte >= 0x80 {
                (found, length) = self.on_wide(found, row, at, byte);
            }
            if found as u16 == 0 {
                at += if found & cell::ENDS_AFTER != 0 { length } else { 0 };
                break found;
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
            (edit, end) = (index((last & !cell::ENDS_AFTER) >> cell::EDIT_SHIFT), at);
        }
        Some(Outcome { edit, end, stop: at })
    }

    /// The cell and the length of a symbol that starts with `lead`, which is not ASCII and has `found`.
    #[inline(always)]
    fn on_wide(&self, found: u32, row: usize, at: usize, lead: u8) -> (u32, usize) {
        let left = self.input.len() - at;
        if found != cell::DECODE {
            let is_whole = lead < 0xC0 || self.table.header.bytes;
            return (found, if is_whole { 1 } else { wide_length(lead).min(left) });
        }
        let (column, length) = self.decode(at);
        let found = self.cell(row, column);
        // In a script whose letters need decoding, a jump would stop at the next.
        let goes_on = length == 2 && self.input.get(at + 2).is_some_and(|&next| next >= 0x80);
        let jumps = found & cell::LOOPS != 0 && found as u16 != 0;
        (if goes_on && jumps { found & 0xFFFF } else { found }, length.min(left))
    }

    /// A bit for each byte in `set` among the 64 from `at`. Those past the input mean nothing.
    #[inline(always)]
    fn members_from<S: Simd>(&self, simd: S, set: &ByteSet, at: usize) -> u64 {
        if S::HAS_MASKS && at + 64 > self.source.len() {
            return members(simd, set, simd.load_short(self.input.get(at..).unwrap_or_default()));
        }
        let from = at.min(self.source.len().saturating_sub(64));
        let Some(bytes) = self.source.get(from..).and_then(<[u8]>::first_chunk) else { return 0 };
        members(simd, set, simd.load(bytes)).unbounded_shr((at - from) as u32)
    }

    /// Goes on to where the loop after a leg may be left.
    #[inline(always)]
    fn cross(&self, simd: impl Simd, leg: &Leg, mut at: usize) -> Option<usize> {
        let (leaving, more) = self.finder.loops.get(leg.set..)?.split_first()?;
        if let (leg::TO_PAIR, [always, first, second, ..]) = (leg.crossing, more) {
            Taken::RunToPair.note();
            while let Some(bytes) = self.input.get(at..).and_then(<[u8]>::first_chunk::<65>) {
                let (here, next) =
                    (simd.load(bytes.first_chunk()?), simd.load(bytes.last_chunk()?));
                let pairs = members(simd, first, here) & members(simd, second, next);
                match members(simd, always, here) | pairs {
                    0 => at += 64,
                    found => return Some(at + found.trailing_zeros() as usize),
                }
            }
        }
        Some(self.next_in(simd, leaving, at))
    }

    /// The first byte in `set` from `at` on, or else the end.
    #[inline(always)]
    fn next_in(&self, simd: impl Simd, set: &ByteSet, mut at: usize) -> usize {
        Taken::Run.note();
        while let Some(bytes) = self.input.get(at..).and_then(<[u8]>::first_chunk) {
            match members(simd, set, simd.load(bytes)) {
                0 => at += 64,
                found => return at + found.trailing_zeros() as usize,
            }
        }
        self.input.len().min(at + self.members_from(simd, set, at).trailing_zeros() as usize)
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
