//! Finds a cut that no rule reaches over, and transforms the input up to it.
//!
//! The machine runs on the chunk and on a little more. Where a pass cannot tell what to do without
//! text that is not there, it drops the rest, so the chunk's output is exact if it has any. If not,
//! the cut moves on or the look ahead grows, in both cases by a factor, so the time stays linear.

use super::batch::Batch;
use super::machine::Machine;
use super::program::{Program, decode};
use super::text::{Cell, Stop, Text};
use crate::Error;
use crate::engine::window::Window;
use crate::engine::{Cursor, Then};
use crate::format::index;

/// Cells on the stack at first, which is all of them without `simd`, and then at most.
const FEW_CELLS: usize = if cfg!(feature = "simd") { 48 } else { 128 };
const MANY_CELLS: usize = if cfg!(feature = "simd") { 2048 } else { FEW_CELLS };
/// On the heap: the most cells for each character read, and the most besides.
#[cfg(feature = "alloc")]
const HEAP_CELLS: (usize, usize) = (256, 1 << 20);

/// Characters read beyond the cut at first.
const LOOKAHEAD: usize = 2;

struct Search<'s, 'o> {
    program: Program<'s>,
    input: Window<'s>,
    ends: bool,
    /// The characters before the cut, and after it.
    length: usize,
    lookahead: usize,
    state: &'s mut u128,
    batch: &'s mut Batch<'o>,
}

enum Outcome {
    /// This many bytes have been transformed.
    Settled(usize),
    Waits,
    Full,
}

/// Transforms a chunk of at least `length` characters from the start of `input`, if that has so
/// many. Returns its bytes, or `None` if that takes more input.
#[inline(never)]
pub(super) fn settle(
    program: Program<'_>,
    cursor: &Cursor,
    input: Window<'_>,
    length: usize,
    state: &mut u128,
    batch: &mut Batch<'_>,
) -> Result<Option<usize>, Error> {
    let ends = cursor.then == Then::End;
    let mut search = Search { program, input, ends, length, lookahead: LOOKAHEAD, state, batch };
    let mut outcome = search.within(&mut [Cell::default(); FEW_CELLS])?;
    if cfg!(feature = "simd") && matches!(outcome, Outcome::Full) {
        outcome = search.on_stack()?;
    }
    // Acceptance has no way to report a full buffer, so it takes the heap if there is one.
    #[cfg(feature = "alloc")]
    if matches!(outcome, Outcome::Full) && (cursor.may_allocate || cursor.silent) {
        outcome = search.on_heap()?;
    }
    match outcome {
        Outcome::Settled(bytes) => Ok(Some(bytes)),
        Outcome::Waits => Ok(None),
        Outcome::Full => Err(Error::BufferFull),
    }
}

const ENDLESS: Error = Error::Rejected { at: 0 };

impl Search<'_, '_> {
    #[inline(never)]
    fn on_stack(&mut self) -> Result<Outcome, Error> {
        self.within(&mut [Cell::default(); MANY_CELLS])
    }

    #[cfg(feature = "alloc")]
    fn on_heap(&mut self) -> Result<Outcome, Error> {
        let mut cells = alloc::vec![Cell::default(); 4 * MANY_CELLS];
        loop {
            let outcome = self.within(&mut cells)?;
            let read = self.length.saturating_add(self.lookahead).min(self.input.len());
            if !matches!(outcome, Outcome::Full) {
                return Ok(outcome);
            } else if cells.len() > read.saturating_mul(HEAP_CELLS.0).saturating_add(HEAP_CELLS.1) {
                return Err(ENDLESS);
            }
            cells.try_reserve_exact(cells.len()).map_err(|_| Error::BufferFull)?;
            cells.resize(2 * cells.len(), Cell::default());
        }
    }

    fn within(&mut self, cells: &mut [Cell]) -> Result<Outcome, Error> {
        loop {
            let wanted = self.length.saturating_add(self.lookahead);
            let mut machine = Machine::new(self.program, *self.state, wanted);
            // The bytes read in all, and before the cut.
            let (mut read, mut bytes, mut count) = (0, 0, 0);
            while count < wanted
                && let Some((symbol, width)) = decode(self.input.part_from(read))
            {
                let Some(cell) = cells.get_mut(count) else { return Ok(Outcome::Full) };
                (*cell, read, count) = (machine.cell(symbol), read + width, count + 1);
                bytes = if count <= self.length { read } else { bytes };
            }
            let is_all = read >= self.input.len();
            let ends = is_all && self.ends;
            let lookahead = if ends { 0 } else { count.saturating_sub(self.length) };
            let bytes = if ends { self.input.len() } else { bytes };
            let text = &mut Text::new(cells, count, lookahead, ends);
            match machine.run(text).and_then(|()| self.check_growth(text.before_cut(), bytes)) {
                Ok(()) => {
                    *self.state = machine.state_at_cut;
                    for cell in text.before_cut() {
                        self.batch.push(char::from_u32(cell.symbol).ok_or(ENDLESS)?)?;
                    }
                    return Ok(Outcome::Settled(bytes));
                }
                Err(Stop::Full) => return Ok(Outcome::Full),
                Err(Stop::Endless) => return Err(ENDLESS),
                Err(_) if ends => return Err(ENDLESS),
                Err(Stop::Spanned) if lookahead > 0 => self.length += 1 + self.length / 4,
                Err(_) if is_all => return Ok(Outcome::Waits),
                Err(_) => {
                    self.lookahead = self.lookahead.saturating_mul(2);
                    self.length = self.length.max(self.lookahead / 4);
                }
            }
        }
    }

    /// The table's bound holds because no chunk exceeds it. One that copies a long context after it
    /// has to take that in.
    fn check_growth(&self, output: &[Cell], read: usize) -> Result<(), Stop> {
        let width = |cell: &Cell| char::from_u32(cell.symbol).map_or(0, char::len_utf8);
        let room = read.saturating_mul(index(self.program.table.header.bounds.growth));
        if output.iter().map(width).sum::<usize>() <= room { Ok(()) } else { Err(Stop::Spanned) }
    }
}
