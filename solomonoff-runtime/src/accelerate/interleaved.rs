//! Both passes on dense tables, without a branch, over four stretches of the input at once.
//!
//! Each step waits for the load of the step before, so one stretch leaves the processor mostly
//! idle. The other three start from a guess. Automata forget their past quickly, so when the true
//! state arrives from the neighbouring stretch, only the first few steps need doing again.

use super::candidates::boundary;
use super::output_buffer::{Behind, OutputBuffer};
use super::reader::Reader;
use crate::Error;
use crate::engine::{Cursor, Then};
use crate::format::accelerator::CONTINUATION_CLASS;
use crate::format::utf8::wide_length;
use crate::format::{END_CLASS, Table, index, take_section, take_varint};
use crate::trace::Taken;

const LANES: usize = 4;
/// Not a power of two, or the lanes would compete for the same cache sets.
const LANE: usize = 496;
pub(super) const SPAN: usize = LANES * LANE;

/// For each byte of a span: the cell that it reads, and the link that the best path takes there.
pub(super) struct Scratch<const BYTES: usize> {
    cells: [u16; BYTES],
    links: [u32; BYTES],
}

impl<const BYTES: usize> Scratch<BYTES> {
    #[inline(always)]
    pub fn new() -> Self {
        Scratch { cells: [0; BYTES], links: [0; BYTES] }
    }
}

/// How far [`Interleaved::run`] came.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Progress {
    None,
    ToSettledPlace,
    ToEnd,
}

/// See [`Accelerator::Interleaved`](crate::format::accelerator::Accelerator::Interleaved).
#[derive(Clone, Copy, Debug)]
pub(super) struct Interleaved<'t> {
    stride: u32,
    byte_classes: &'t [u8; 256],
    ids: &'t [[u8; 4]],
    nexts: &'t [[u8; 2]],
    payloads: &'t [[u8; 4]],
    links: &'t [[u8; 4]],
}

#[inline(always)]
fn word(words: &[[u8; 4]], at: usize) -> Option<u32> {
    words.get(at).map(|word| u32::from_le_bytes(*word))
}

impl<'t> Interleaved<'t> {
    pub const fn parse(mut section: &'t [u8]) -> Option<Self> {
        let rest = &mut section;
        let stride = take_varint(rest);
        let Some(byte_classes) = take_section(rest).first_chunk() else { return None };
        Some(Interleaved {
            stride,
            byte_classes,
            ids: take_section(rest).as_chunks().0,
            nexts: take_section(rest).as_chunks().0,
            payloads: take_section(rest).as_chunks().0,
            links: take_section(rest).as_chunks().0,
        })
    }

    #[inline(always)]
    fn next(&self, cell: usize) -> usize {
        self.nexts.get(cell).map_or(0, |row| u16::from_le_bytes(*row).into())
    }

    #[inline(always)]
    fn link(&self, cell: u16, later_link: u32) -> Option<u32> {
        word(
            self.links,
            index(word(self.payloads, cell.into())? >> 1) + usize::from(later_link as u8),
        )
    }

    /// Runs from a settled cursor to the end of the input, or to the last settled place that the
    /// scratch reaches. It does nothing if there is none.
    #[inline(always)]
    pub(super) fn run<const BYTES: usize>(
        &self,
        table: &Table<'_>,
        scratch: &mut Scratch<BYTES>,
        cursor: &mut Cursor,
        input: &[u8],
        output: &mut OutputBuffer<'_>,
    ) -> Result<Progress, Error> {
        let row = self.ids.iter().position(|id| u32::from_le_bytes(*id) == cursor.state);
        let (Some(rest), Some(row)) =
            (input.get(cursor.at..).filter(|_| cursor.at == cursor.mark), row)
        else {
            return Ok(Progress::None);
        };
        let (start, read) = (row * index(self.stride), rest.len().min(BYTES));
        let (cells, links) = (&mut scratch.cells[..read], &mut scratch.links[..read]);
        let last_row = match (rest.first_chunk::<SPAN>(), cells.first_chunk_mut()) {
            (Some(span), Some(cells)) if table.header.bytes || span.is_ascii() => {
                self.forward_in_lanes(start, span, self.byte_classes, cells)
            }
            (Some(_), Some(cells)) => {
                self.forward_in_lanes(start, &classes(table, rest), &UNCHANGED, cells)
            }
            _ => self.forward(Reader::new(table), start, rest, cells),
        };
        let end_cell = last_row + END_CLASS as usize;
        let ends = cursor.then == Then::End && read == rest.len() && self.next(end_cell) != 0;
        let is_stop = |&length: &usize| {
            word(self.payloads, cells[length - 1].into()).is_some_and(|payload| payload & 1 == 1)
                && boundary(table, rest, length) == length
        };
        let Some(length) =
            (if ends { Some(read) } else { (read / 2 + 1..=read).rev().find(is_stop) })
        else {
            return Ok(Progress::None);
        };
        let end_link = self.link(end_cell as u16, 0).filter(|_| ends).unwrap_or(0);
        let last_row =
            cells.get(length.wrapping_sub(1)).map_or(start, |&cell| self.next(cell.into()));
        cells.iter_mut().skip(length).for_each(|cell| *cell = 0);
        let traced = match (cells.first_chunk::<SPAN>(), links.first_chunk_mut()) {
            (Some(cells), Some(links)) => self.backward_in_lanes(end_link, cells, links),
            _ => self.backward(end_link, cells, links),
        };
        if traced.is_none() {
            return Ok(Progress::None);
        }
        Taken::Interleaved.note();
        let at = cursor.at + length;
        write(table, links, input, &mut cursor.mark, output)?;
        if end_link > 0xFF {
            output.act_anywhere(table, end_link >> 8, &mut cursor.mark, at)?;
        }
        output.copy_run(cursor.mark, at)?;
        let row = last_row.checked_div(index(self.stride));
        let state = row.and_then(|row| word(self.ids, row)).unwrap_or(0);
        (cursor.state, cursor.at, cursor.state_at_mark, cursor.mark) = (state, at, state, at);
        Ok(if ends { Progress::ToEnd } else { Progress::ToSettledPlace })
    }

    /// Returns the last row.
    #[inline(never)]
    fn forward(self, reader: Reader<'_>, mut row: usize, text: &[u8], cells: &mut [u16]) -> usize {
        for (at, (cell, &byte)) in cells.iter_mut().zip(text).enumerate() {
            let class = match reader.narrow(byte) {
                Some(class) => class,
                None if byte < 0xC0 => CONTINUATION_CLASS.into(),
                None => reader.read(text, at).map_or(0, |(class, _)| class),
            };
            let Some(next) = self.nexts.get(row + index(class)) else { return 0 };
            (*cell, row) = ((row + index(class)) as u16, u16::from_le_bytes(*next).into());
        }
        row
    }

    /// An index outside the tables, which a table from the compiler never has, ends the pass:
    /// that takes fewer instructions than going on with a default.
    #[inline(never)]
    fn forward_in_lanes(
        self,
        start: usize,
        symbols: &[u8; SPAN],
        classes: &[u8; 256],
        cells: &mut [u16; SPAN],
    ) -> usize {
        let mut rows = [start; LANES];
        for at in 0..LANE {
            for (lane, row) in rows.iter_mut().enumerate() {
                let cell = *row + usize::from(classes[usize::from(symbols[lane * LANE + at])]);
                let Some(next) = self.nexts.get(cell) else { return 0 };
                (cells[lane * LANE + at], *row) = (cell as u16, u16::from_le_bytes(*next).into());
            }
        }
        for lane in 1..LANES {
            for at in lane * LANE..(lane + 1) * LANE {
                let cell = (self.next(cells[at - 1].into())
                    + usize::from(classes[usize::from(symbols[at])]))
                    as u16;
                if core::mem::replace(&mut cells[at], cell) == cell {
                    break;
                }
            }
        }
        self.next(cells[SPAN - 1].into())
    }

    #[inline(never)]
    fn backward_in_lanes(
        self,
        end_link: u32,
        cells: &[u16; SPAN],
        links: &mut [u32; SPAN],
    ) -> Option<()> {
        let mut later = [0; LANES];
        later[LANES - 1] = end_link;
        for at in (0..LANE).rev() {
            for (lane, later) in later.iter_mut().enumerate() {
                *later = self.link(cells[lane * LANE + at], *later)?;
                links[lane * LANE + at] = *later;
            }
        }
        for lane in (0..LANES - 1).rev() {
            for at in (lane * LANE..(lane + 1) * LANE).rev() {
                let link = self.link(cells[at], links[at + 1])?;
                if core::mem::replace(&mut links[at], link) == link {
                    break;
                }
            }
        }
        Some(())
    }

    #[inline(never)]
    fn backward(self, mut later: u32, cells: &[u16], links: &mut [u32]) -> Option<()> {
        for (&cell, link) in cells.iter().zip(links).rev() {
            later = self.link(cell, later)?;
            *link = later;
        }
        Some(())
    }
}

/// Maps each class to itself.
const UNCHANGED: [u8; 256] = {
    let (mut classes, mut class) = ([0; 256], 0);
    while class < 256 {
        classes[class] = class as u8;
        class += 1;
    }
    classes
};

/// The class of each character at its first byte.
#[inline(never)]
fn classes(table: &Table<'_>, text: &[u8]) -> [u8; SPAN] {
    let (reader, mut classes, mut at) = (Reader::new(table), [CONTINUATION_CLASS; SPAN], 0);
    while let Some((slot, (class, length))) = classes.get_mut(at).zip(reader.read(text, at)) {
        (*slot, at) = (class as u8, at + length);
    }
    classes
}

/// Performs the actions of `links`, which start at the mark.
#[inline(never)]
fn write(
    table: &Table<'_>,
    links: &[u32],
    input: &[u8],
    mark: &mut usize,
    output: &mut OutputBuffer<'_>,
) -> Result<(), Error> {
    let start = *mark;
    for (group, links) in links.chunks(64).enumerate() {
        let mut active = with_actions(links);
        while active != 0 {
            let place = active.trailing_zeros() as usize;
            active &= active - 1;
            let (action, from) =
                (links.get(place).map_or(0, |link| link >> 8), start + 64 * group + place);
            let width = input
                .get(from)
                .filter(|&&lead| lead >= 0x80 && !table.header.bytes)
                .map_or(1, |&lead| wide_length(lead));
            let at = from + width;
            output.act(
                table,
                action,
                mark,
                Behind { at, width, narrow_from: if width > 1 { at } else { from } },
            )?;
        }
    }
    Ok(())
}

/// A bit for each of up to 64 links that has an action. The compiler vectorises the first loop,
/// and each multiplication gathers eight of its flags.
#[inline(always)]
fn with_actions(links: &[u32]) -> u64 {
    let mut flags = [0u8; 64];
    flags.iter_mut().zip(links).for_each(|(flag, link)| *flag = u8::from(link >> 8 != 0));
    let gather =
        |flags: &[u8; 8]| u64::from_le_bytes(*flags).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |bits, flags| bits << 8 | gather(flags))
}
