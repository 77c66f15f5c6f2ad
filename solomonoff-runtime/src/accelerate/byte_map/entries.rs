//! The output for each symbol, as one word.
//!
//! ```text
//! 'ж':"zh"    bytes D0 B6
//! D0          writes nothing, and picks a row
//! B6          in that row: 7A 68 00 00 00 00 00 02, of which two bytes count
//! ```
//!
//! So text of one- and two-byte characters takes one store a byte, and no branch.

use crate::Error;
use crate::accelerate::candidates::boundary;
use crate::accelerate::output_buffer::OutputBuffer;
use crate::accelerate::staging::{Space, Staging};
use crate::engine::action::Writer;
use crate::engine::window::Window;
use crate::format::Table;
use crate::format::accelerator::{ByteMap, LONGEST_ENTRY, SLOW};
use crate::format::rows::{Overlay, Rows};
use crate::trace::Taken;
use core::hint::select_unpredictable;

/// Bytes whose output is staged without a flush, which could cut a character.
const STRETCH: usize = 1024;
const CHUNK: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Entries<'t> {
    pub table: &'t Table<'t>,
    pub map: &'t ByteMap<'t>,
    /// For each byte that follows none of the `rows`' bytes.
    pub of_bytes: &'t [[u8; 8]; 256],
    rows: &'t [[u8; 2]; 256],
    pub all: &'t [[u8; 8]],
}

impl<'t> Entries<'t> {
    #[inline(always)]
    pub fn new(table: &'t Table<'t>, map: &'t ByteMap<'t>) -> Option<Self> {
        let (rows, all) = map.entries.split_at_checked(512)?;
        let (rows, all) = (rows.as_chunks().0.first_chunk()?, all.as_chunks().0);
        Some(Entries { table, map, of_bytes: all.first_chunk()?, rows, all })
    }

    /// The entry for the first symbol of `text`, and the bytes that it takes the place of. A symbol
    /// that stays as it is may have none, and an empty entry.
    #[inline(always)]
    pub fn of_symbol(self, text: &[u8]) -> Option<([u8; 8], usize)> {
        let (place, length) = match *text {
            [byte, ..] if byte < 0x80 || self.table.header.bytes => (usize::from(byte), 1),
            [lead @ 0xE0..0xF0, second, third, ..] => {
                let row =
                    self.map.triples.get(usize::from(lead % 16) * 64 + usize::from(second % 64))?;
                let row = usize::from(u16::from_le_bytes(*row));
                let entry = u64::from_le_bytes(*self.all.get(row + usize::from(third))?);
                let (entry, length) = select_unpredictable(row == 0, (0, 0), (entry, 3));
                return Some((entry.to_le_bytes(), length)).filter(|(entry, _)| entry[7] != SLOW);
            }
            [lead, second, ..] if self.of_bytes[usize::from(lead)][7] == 0 => {
                (self.row_after(lead) + usize::from(second), 2)
            }
            _ => return None,
        };
        self.all.get(place).filter(|entry| entry[7] != SLOW).map(|&entry| (entry, length))
    }

    #[inline(always)]
    pub fn row_after(self, byte: u8) -> usize {
        u16::from_le_bytes(self.rows[usize::from(byte)]).into()
    }

    /// Rewrites the input from `at` to `end`, which is between symbols.
    #[inline(never)]
    pub fn every_byte(
        self,
        mut at: usize,
        end: usize,
        output: &mut OutputBuffer<'_>,
    ) -> Result<(), Error> {
        Taken::EveryByte.note();
        let input = output.input;
        while at < end {
            output.reserve(LONGEST_ENTRY * STRETCH)?;
            let stop = boundary(self.table, input, end.min(at + STRETCH)).max(at + 1);
            at = self.stretch(at, stop, output)?;
        }
        Ok(())
    }

    /// Goes on to `end`, or past a symbol that has no entry, and returns how far it came. There must
    /// be room for the output. `at` may be inside a character that stays as it is.
    #[inline(always)]
    pub fn stretch(
        self,
        at: usize,
        end: usize,
        output: &mut OutputBuffer<'_>,
    ) -> Result<usize, Error> {
        let text = output.input.get(at..end).unwrap_or_default();
        let read = match self.map.simple {
            true => self.until_slow::<true>(text, &mut output.staged),
            false => self.until_slow::<false>(text, &mut output.staged),
        };
        if read == text.len() {
            return Ok(end);
        }
        // The first byte of a two-byte character has written nothing.
        let start = boundary(self.table, output.input, at + read);
        Ok(self.step(start, output)?.max(at + read + 1))
    }

    #[inline(never)]
    fn until_slow<const SIMPLE: bool>(self, text: &[u8], staged: &mut Staging<'_>) -> usize {
        self.put_until_slow::<SIMPLE>(text, staged)
    }

    /// One store for each byte, with no branch that depends on the text. Returns the bytes read.
    #[inline(always)]
    pub fn put_until_slow<const SIMPLE: bool>(
        self,
        text: &[u8],
        staged: &mut Staging<'_, impl Space + ?Sized>,
    ) -> usize {
        let (mut read, mut row) = (0, 0);
        let mut entry_of = |byte: u8| {
            if SIMPLE {
                return Some(self.of_bytes[usize::from(byte)]);
            }
            let place = core::mem::replace(&mut row, self.row_after(byte)) + usize::from(byte);
            self.all.get(place).copied().filter(|entry| entry[7] != SLOW)
        };
        let (chunks, rest) = text.as_chunks::<CHUNK>();
        for chunk in chunks {
            let count = staged.put_entries(chunk, &mut entry_of);
            read += count;
            if count < CHUNK {
                return read;
            }
        }
        read + staged.put_entries(rest, entry_of)
    }

    /// Rewrites one symbol in any way that it takes, and returns where it ends.
    #[inline(never)]
    pub fn step(self, at: usize, output: &mut OutputBuffer<'_>) -> Result<usize, Error> {
        let (table, window) = (self.table, Window::whole(output.input));
        let text = window.part_from(at);
        if let Some((entry, length)) = self.of_symbol(text) {
            let end = at + if length == 0 { 3 } else { length };
            output.splice::<8, _>(at..end - length, &entry, usize::from(entry[7] % 8))?;
            return Ok(end);
        }
        let (class, length) = table.first_symbol(text).ok_or(Error::Rejected { at })?;
        let cell = Overlay::of(table).cell(self.map.state_in(table), class);
        if cell.next == 0 {
            return Err(Error::Rejected { at });
        }
        let mut writer = Writer::new(table, window, at, output);
        writer.passed(at + length, length);
        writer.act(cell.payload, at + length)?;
        writer.copy_run(at + length).map(|()| at + length)
    }
}
