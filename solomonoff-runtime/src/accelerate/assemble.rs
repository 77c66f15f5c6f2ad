//! The assembler on text whose regions are all plain numbers, as in unescaping.
//!
//! ```text
//! text      caf Open \u00e9 Parse Close s
//! output    caf é                       s
//! ```
//!
//! It stops at any other region, and at numbers that do not each make a character in the plainest way.

use super::kernel::{Bits, LONG, enter};
use super::room::{Room, StackSpace};
use super::unchanged::copy_without;
use super::vector::{Chunk, Simd, members, outlined, with_known_simd, with_simd};
use super::written::{Source, Staged};
use crate::Error;
use crate::engine::Cursor;
use crate::engine::assemble;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::format::Table;
use crate::format::accelerator::ByteSet;
use crate::format::mark::{LEAD, MARK_BYTES, Mark, Unit};
use crate::format::utf8::boundary;
use crate::trace::Taken;
use core::mem::MaybeUninit;

const fn set_of(bytes: &[u8]) -> ByteSet {
    let (mut set, mut at) = ([0; 32], 0);
    while at < bytes.len() {
        set[(bytes[at] / 128 * 16 + bytes[at] % 16) as usize] |= 1 << (bytes[at] / 16 % 8);
        at += 1;
    }
    set
}

const MARKS: ByteSet = set_of(&[LEAD]);
const DECIMAL: ByteSet = set_of(b"0123456789");
const HEXADECIMAL: ByteSet = set_of(b"0123456789ABCDEFabcdef");

pub(super) fn kernel(table: &Table<'_>, room: &mut Room<'_>) -> Option<()> {
    with_known_simd!(|simd| enter!(whole, simd, table, room))
}

#[inline(always)]
fn whole<S: Simd>(simd: S, _: &Table<'_>, room: &mut Room<'_>) -> Option<()> {
    if copy_without(simd, &MARKS, room).is_some() {
        return Some(());
    }
    let text = room.input();
    room.write(
        simd,
        #[inline(always)]
        |written| (rewrite(simd, text, written.unproven()) == text.len()).then_some(true),
    )
}

/// The engine. The plain one goes on from where this stops.
pub(super) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Result<(), Error> {
    while cursor.state == 0
        && cursor.mark >= window.held.len()
        && let text @ [_, ..] = window.part_from(cursor.mark)
        && let Some(text) = text.get(..boundary(text, text.len().min(LONG)))
        && let read @ 1.. = write_beginning(text, out)?
    {
        (cursor.mark, cursor.at) = (cursor.mark + read, cursor.mark + read);
    }
    assemble::run(table, cursor, window, out)
}

/// Returns the bytes that it took. Not inlined, since the space would stay on the stack.
#[inline(never)]
fn write_beginning(text: &[u8], out: &mut dyn Output) -> Result<usize, Error> {
    let space: &mut StackSpace = &mut [MaybeUninit::uninit(); _];
    let mut written = Staged::new(space);
    let read = with_simd!(|simd| outlined!(simd, rewrite(simd, text, &mut written)));
    let Some(length) = written.len_unless_full() else { return Ok(0) };
    out.write_prefix(written.take(), length).map(|()| read)
}

/// Returns how far it came, which is outside any region.
#[inline(always)]
fn rewrite<S: Simd>(simd: S, text: &[u8], written: &mut Staged<'_>) -> usize {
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
    while at < source.input().len() {
        match source.load(simd, at).equal(simd.splat(LEAD)).mask() {
            0 => at += 64,
            leads => return at + leads.trailing_zeros() as usize,
        }
    }
    source.input().len()
}

/// Returns where the region that starts at `open` ends.
#[inline(always)]
fn write_region(
    simd: impl Simd,
    source: &Source<'_>,
    open: usize,
    written: &mut Staged<'_>,
) -> Option<usize> {
    let mark = |at: usize| source.input().get(at..)?.first_chunk::<MARK_BYTES>().copied();
    (mark(open)? == Mark::Open.bytes()).then_some(())?;
    let end = next_lead(simd, source, open + MARK_BYTES);
    let Some(Mark::Parse { unit, hexadecimal }) = Mark::of_bytes(mark(end)?) else { return None };
    (mark(end + MARK_BYTES)? == Mark::Close.bytes()).then_some(())?;
    let numbers = Numbers { source, start: open + MARK_BYTES, end, hexadecimal };
    match unit {
        Unit::Utf8 => write_bytes(simd, numbers, written),
        Unit::Utf16 => write_characters(simd, numbers, 0xFFFF, written),
        Unit::CodePoint => write_characters(simd, numbers, char::MAX.into(), written),
    }?;
    Some(end + 2 * MARK_BYTES)
}

/// The content of a region. Two marks follow it.
struct Numbers<'n> {
    source: &'n Source<'n>,
    start: usize,
    end: usize,
    hexadecimal: bool,
}

impl Numbers<'_> {
    /// Gives `each` the value of each run of digits. `None` for a run of more than eight.
    #[inline(always)]
    fn each(&self, simd: impl Simd, mut each: impl FnMut(u32) -> Option<()>) -> Option<()> {
        let (set, base) = if self.hexadecimal { (&HEXADECIMAL, 16) } else { (&DECIMAL, 10) };
        let mut at = self.start;
        while at < self.end {
            let inside = !u64::MAX.unbounded_shl((self.end - at).min(64) as u32);
            let digits = members(simd, set, self.source.load(simd, at)) & inside;
            // A run that reaches the vector's end may go on, and is left for the next.
            let whole = 64 - digits.leading_ones() as usize;
            let lasts = Bits(digits & !(digits >> 1) & u64::MAX >> 1);
            for (first, last) in Bits(digits & !(digits << 1)).zip(lasts) {
                let bytes = self.source.input().get(at + first..)?.first_chunk()?;
                each(value(*bytes, 7usize.checked_sub(last - first)?, base))?;
            }
            at += Some(whole).filter(|&whole| whole > 0)?;
        }
        Some(())
    }
}

/// The number whose digits are all but the last `unused` of `bytes`. Neighbours are joined in pairs,
/// three times over, so no branch depends on the length.
#[inline(always)]
fn value(bytes: [u8; 8], unused: usize, base: u64) -> u32 {
    const ONES: u64 = u64::MAX / 0xFF;
    let spelled = u64::from_be_bytes(bytes) >> (8 * unused);
    // A letter has bit 0x40, and its low nibble is nine less than its value.
    let digits = (spelled & (0xF * ONES)) + 9 * (spelled >> 6 & ONES);
    let twos = (digits + (digits >> 8) * base) & 0x00FF_00FF_00FF_00FF;
    let fours = (twos + (twos >> 16) * base.pow(2)) & 0x0000_FFFF_0000_FFFF;
    (fours + (fours >> 32) * base.pow(4)) as u32
}

#[inline(always)]
fn write_characters(
    simd: impl Simd,
    numbers: Numbers<'_>,
    most: u32,
    written: &mut Staged<'_>,
) -> Option<()> {
    numbers.each(
        simd,
        #[inline(always)]
        |code| {
            // As one word, since a load would wait for the bytes that `encode_utf8` stores.
            let six = |shift: u32| 0x80 | code >> shift & 0x3F;
            let (bytes, length) = match code {
                ..0x80 => (code, 1),
                0x80..0x800 => (0xC0 | code >> 6 | six(0) << 8, 2),
                _ if code > most || char::from_u32(code).is_none() => return None,
                0x800..0x1_0000 => (0xE0 | code >> 12 | six(6) << 8 | six(0) << 16, 3),
                _ => (0xF0 | code >> 18 | six(12) << 8 | six(6) << 16 | six(0) << 24, 4),
            };
            written.put(&bytes.to_le_bytes(), length);
            Some(())
        },
    )
}

#[inline(always)]
fn write_bytes(simd: impl Simd, numbers: Numbers<'_>, written: &mut Staged<'_>) -> Option<()> {
    // Continuation bytes that the character so far needs.
    let mut owed = 0u8;
    numbers.each(
        simd,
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
    (owed == 0).then_some(())
}
