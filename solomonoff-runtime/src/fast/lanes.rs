//! Both passes over four stretches of the input at once.
//!
//! Each step waits for the load of the step before, so one stretch leaves the processor mostly
//! idle. The other three start from a guess. Automata forget their past quickly, so when the true
//! state arrives from the neighbouring stretch, only the first few steps need doing again.

use super::marks::boundary;
use super::stage::Stage;
use crate::Error;
use crate::engine::Cursor;
use crate::engine::action::Writer;
use crate::table::hints::{CONTINUATION_CLASS, SETTLED};
use crate::table::{Table, index, take_section, take_varint};
use crate::window::Window;

const LANES: usize = 4;
/// Not a power of two, or the lanes would compete for the same cache sets.
const LANE: usize = 496;
pub(super) const SPAN: usize = LANES * LANE;

pub(super) struct Scratch {
    cells: [u32; SPAN],
    links: [u32; SPAN],
}

impl Scratch {
    pub fn new() -> Scratch {
        Scratch { cells: [0; SPAN], links: [0; SPAN] }
    }
}

/// See [`Hints::lanes`](crate::table::hints::Hints::lanes).
#[derive(Clone, Copy)]
pub(super) struct Lanes<'t> {
    stride: u32,
    byte_classes: &'t [u8; 256],
    ids: &'t [[u8; 4]],
    cells: &'t [[u8; 4]],
    links: &'t [[u8; 4]],
}

#[inline(always)]
fn word(words: &[[u8; 4]], at: u32) -> u32 {
    words.get(index(at)).map_or(0, |word| u32::from_le_bytes(*word))
}

impl<'t> Lanes<'t> {
    pub fn of(table: &Table<'t>) -> Option<Self> {
        let rest = &mut { table.hints.lanes };
        Some(Lanes {
            stride: take_varint(rest),
            byte_classes: take_section(rest).try_into().ok()?,
            ids: take_section(rest).as_chunks().0,
            cells: take_section(rest).as_chunks().0,
            links: take_section(rest).as_chunks().0,
        })
    }

    /// Runs from a settled cursor to the last settled place of the next span. Returns false,
    /// having done nothing, if there is none; the span may then be rejected.
    pub fn run(
        &self,
        table: &Table<'_>,
        scratch: &mut Scratch,
        cursor: &mut Cursor,
        input: &[u8],
        stage: &mut Stage<'_>,
    ) -> Result<bool, Error> {
        let rest = input.get(cursor.at..).filter(|_| cursor.at == cursor.mark).unwrap_or_default();
        let row = self.ids.iter().position(|id| u32::from_le_bytes(*id) == cursor.state);
        let (Some(span), Some(row)) = (rest.first_chunk::<SPAN>(), row) else { return Ok(false) };
        let start = row as u32 * self.stride;
        if table.header.bytes || span.is_ascii() {
            self.forward(
                start,
                span,
                |byte| self.byte_classes[usize::from(byte)],
                &mut scratch.cells,
            );
        } else {
            self.forward(start, &classes(table, rest), |class| class, &mut scratch.cells);
        }
        let is_stop = |&length: &usize| {
            scratch.cells[length - 1] & SETTLED != 0 && boundary(table, rest, length) == length
        };
        let Some(length) = (1..=SPAN).rev().take(SPAN / 2).find(is_stop) else { return Ok(false) };
        let last_row = (scratch.cells[length - 1] & 0xFFFF).checked_div(self.stride).unwrap_or(0);
        // Links 0 and up keep the slot and do nothing.
        scratch.cells.iter_mut().skip(length).for_each(|cell| *cell = 0);
        self.backward(scratch);
        write(table, scratch, input, cursor.at, length, stage)?;
        let (state, at) = (word(self.ids, last_row), cursor.at + length);
        (cursor.state, cursor.at, cursor.state_at_mark, cursor.mark) = (state, at, state, at);
        Ok(true)
    }

    #[inline(always)]
    fn forward(
        &self,
        start: u32,
        symbols: &[u8; SPAN],
        class_of: impl Fn(u8) -> u8,
        cells: &mut [u32; SPAN],
    ) {
        let step =
            |cell: u32, symbol: u8| word(self.cells, (cell & 0xFFFF) + u32::from(class_of(symbol)));
        let mut last = [start; LANES];
        for at in 0..LANE {
            for (lane, last) in last.iter_mut().enumerate() {
                *last = step(*last, symbols[lane * LANE + at]);
                cells[lane * LANE + at] = *last;
            }
        }
        for lane in 1..LANES {
            let mut last = cells[lane * LANE - 1];
            for at in lane * LANE..(lane + 1) * LANE {
                last = step(last, symbols[at]);
                if core::mem::replace(&mut cells[at], last) == last {
                    break;
                }
            }
        }
    }

    fn backward(&self, Scratch { cells, links }: &mut Scratch) {
        let step = |link: u32, cell: u32| word(self.links, (cell >> 17) + (link & 0xFF));
        let mut last = [0; LANES];
        for at in (0..LANE).rev() {
            for (lane, last) in last.iter_mut().enumerate() {
                *last = step(*last, cells[lane * LANE + at]);
                links[lane * LANE + at] = *last;
            }
        }
        for lane in (0..LANES - 1).rev() {
            let mut last = links[(lane + 1) * LANE];
            for at in (lane * LANE..(lane + 1) * LANE).rev() {
                last = step(last, cells[at]);
                if core::mem::replace(&mut links[at], last) == last {
                    break;
                }
            }
        }
    }
}

/// The class of each character at its first byte.
fn classes(table: &Table<'_>, text: &[u8]) -> [u8; SPAN] {
    let (mut classes, mut at) = ([CONTINUATION_CLASS; SPAN], 0);
    while let Some((slot, (class, length))) =
        classes.get_mut(at).zip(text.get(at..).and_then(|rest| table.read(rest)))
    {
        (*slot, at) = (class as u8, at + length);
    }
    classes
}

/// Lists the places that have an action first, so that finding them takes no branches.
fn write(
    table: &Table<'_>,
    scratch: &mut Scratch,
    input: &[u8],
    start: usize,
    length: usize,
    stage: &mut Stage<'_>,
) -> Result<(), Error> {
    let (places, mut count) = (&mut scratch.cells, 0);
    for (at, link) in scratch.links.iter().enumerate() {
        if let Some(place) = places.get_mut(count) {
            *place = at as u32;
        }
        count += usize::from(*link > 0xFF);
    }
    let mut writer = Writer::new(table, Window::whole(input), start, stage);
    for &at in places.iter().take(count) {
        let action = scratch.links.get(index(at)).map_or(0, |link| link >> 8);
        writer.act_on_symbol(action, start + index(at))?;
    }
    writer.copy_run(start + length)
}
