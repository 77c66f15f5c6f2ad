//! The assembler on text whose regions are all plain numbers, as in unescaping.
//!
//! ```text
//! text      caf Open \u00e9 Parse Close s
//! output    caf é                       s
//! ```
//!
//! It stops at any other region, and at numbers that do not each make a character in the plainest way.

use super::kernel::{LONG, Source, enter};
use super::room::{Room, StackSpace, Written};
use super::unchanged::copy_without;
use super::vector::{Chunk, Simd, outlined, with_simd};
use crate::Error;
use crate::engine::Cursor;
use crate::engine::assemble;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::format::Table;
use crate::format::accelerator::ByteSet;
use crate::format::mark::{LEAD, MARK_BYTES, Mark, Unit};
use crate::trace::Taken;
use core::mem::MaybeUninit;

/// The value of each byte that is a hexadecimal digit, and 0xFF for the others.
const DIGITS: [u8; 256] = {
    let (mut values, mut byte) = ([0xFF; 256], 0);
    while byte < 0x80 {
        if let Some(value) = (byte as u8 as char).to_digit(16) {
            values[byte] = value as u8;
        }
        byte += 1;
    }
    values
};

pub(super) fn kernel(table: &Table<'_>, room: &mut Room<'_>) -> Option<()> {
    with_simd!(|simd| enter!(whole, simd, table, room))
}

#[inline(always)]
fn whole<S: Simd>(simd: S, _: &Table<'_>, room: &mut Room<'_>) -> Option<()> {
    const MARKS: ByteSet = {
        let mut set = [0; 32];
        set[16 + LEAD as usize % 16] = 1 << (LEAD / 16 % 8);
        set
    };
    if !S::IS_REAL || copy_without(simd, &MARKS, room).is_some() {
        return S::IS_REAL.then_some(());
    }
    let text = room.input();
    room.write(
        simd,
        #[inline(always)]
        |written| (outlined!(simd, rewrite(simd, text, written)) == text.len()).then_some(true),
    )
}

/// The engine, for a window whose marked text is of a few lines.
pub(super) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Result<(), Error> {
    if cursor.state == 0
        && cursor.mark >= window.held.len()
        && let text @ [_, ..] = window.part_from(cursor.mark)
        && text.len() <= LONG
    {
        cursor.mark += write_beginning(text, out)?;
        cursor.at = cursor.mark;
    }
    assemble::run(table, cursor, window, out)
}

/// Returns the bytes that it took. Not inlined, since the space would stay on the stack.
#[inline(never)]
fn write_beginning(text: &[u8], out: &mut dyn Output) -> Result<usize, Error> {
    let space: &mut StackSpace = &mut [MaybeUninit::uninit(); _];
    let mut written = Written::new(space);
    let read = with_simd!(|simd| outlined!(simd, rewrite(simd, text, &mut written)));
    let (length, Some(padded)) = (written.len(), written.finish()) else { return Ok(0) };
    out.write_prefix(padded, length).map(|()| read)
}

/// Returns how far it came, which is outside any region.
#[inline(always)]
fn rewrite<S: Simd>(simd: S, text: &[u8], written: &mut Written<'_>) -> usize {
    let (source, mut mark) = (&Source::new(simd, text), 0);
    while S::IS_REAL && mark < text.len() {
        let open = next_lead(simd, source, mark);
        source.copy_run(simd, mark, open, written);
        let before = written.len();
        let Some(end) = write_region(simd, source, open, written) else {
            written.truncate(before);
            return open;
        };
        Taken::Numbers.note();
        mark = end;
    }
    mark
}

/// The first mark from `at` on, or else the end.
#[inline(always)]
fn next_lead(simd: impl Simd, source: &Source<'_>, mut at: usize) -> usize {
    while at < source.input.len() {
        match source.load(simd, at).equal(simd.splat(LEAD)).mask() {
            0 => at += 64,
            leads => return at + leads.trailing_zeros() as usize,
        }
    }
    source.input.len()
}

/// Returns where the region that starts at `open` ends.
#[inline(always)]
fn write_region(
    simd: impl Simd,
    source: &Source<'_>,
    open: usize,
    written: &mut Written<'_>,
) -> Option<usize> {
    let mark = |at: usize| source.input.get(at..)?.first_chunk::<MARK_BYTES>().copied();
    (mark(open)? == Mark::Open.bytes()).then_some(())?;
    let end = next_lead(simd, source, open + MARK_BYTES);
    let Some(Mark::Parse { unit, hexadecimal }) = Mark::of_bytes(mark(end)?) else { return None };
    (mark(end + MARK_BYTES)? == Mark::Close.bytes()).then_some(())?;
    // The mark's first byte is no digit, and so ends the last number.
    let content = source.input.get(open + MARK_BYTES..=end)?;
    let base = if hexadecimal { 16 } else { 10 };
    match unit {
        Unit::Utf8 => write_bytes(content, base, written),
        Unit::Utf16 => write_characters(content, base, 0xFFFF, written),
        Unit::CodePoint => write_characters(content, base, char::MAX.into(), written),
    }?;
    Some(end + 2 * MARK_BYTES)
}

/// Gives `each` the value of each run of digits that has a byte after it. Any past 2²⁴ is too large.
#[inline(always)]
fn each_number(content: &[u8], base: u8, mut each: impl FnMut(u32) -> Option<()>) -> Option<()> {
    let mut digits = content.iter().map(|&byte| DIGITS[usize::from(byte)]);
    while let Some(first) = digits.find(|&digit| digit < base) {
        let mut number = u32::from(first);
        while let Some(digit) = digits.next().filter(|&digit| digit < base) {
            number = number.min(1 << 24) * u32::from(base) + u32::from(digit);
        }
        each(number)?;
    }
    Some(())
}

#[inline(always)]
fn write_characters(content: &[u8], base: u8, most: u32, written: &mut Written<'_>) -> Option<()> {
    each_number(
        content,
        base,
        #[inline(always)]
        |number| {
            let (character, mut bytes) = (char::from_u32(number).filter(|_| number <= most)?, [0; 4]);
            let length = character.encode_utf8(&mut bytes).len();
            written.put(&bytes, length);
            Some(())
        },
    )
}

#[inline(always)]
fn write_bytes(content: &[u8], base: u8, written: &mut Written<'_>) -> Option<()> {
    // Continuation bytes that the character so far needs.
    let mut owed = 0;
    each_number(
        content,
        base,
        #[inline(always)]
        |number| {
            owed = match (owed, number) {
                (1.., 0x80..0xC0) => owed - 1,
                (0, ..0x80) => 0,
                (0, 0xC2..=0xDF) => 1,
                // The other leads restrict the byte after them.
                (0, 0xE1..=0xEC | 0xEE..=0xEF) => 2,
                _ => return None,
            };
            written.put(&[number as u8], 1);
            Some(())
        },
    )?;
    (owed == 0u8).then_some(())
}
