//! A forward pass finds the paths that are possible, and a backward pass picks the one that
//! reaches the end.
//!
//! A state stands for several paths, its *slots*. Half a cell's payload is where its *links*
//! start in the table's detail: for each slot of the next state, a record of the slot that it
//! came from and the action on the way. The payload is odd when the next state has one slot.
//! That settles everything before it, so the backward pass stays between such places.

use super::action::Writer;
use super::{Cursor, Skip, Then};
use crate::Error;
use crate::output::Output;
use crate::table::records::Records;
use crate::table::rows::Rows;
use crate::table::{END_CLASS, Table};
use crate::window::Window;

/// Symbols whose payloads are kept on the stack.
const TRAIL: usize = 64;
/// Pieces that a longer stretch is cut into when there is no heap.
const PIECES: usize = 16;

struct Backward<'t, R, W: ?Sized> {
    rows: R,
    links: Records<'t>,
    writer: Writer<'t, W>,
}

impl<'t, R: Rows<'t>, W: Output + ?Sized> Backward<'t, R, W> {
    /// Turns the payloads of a stretch that ends in `slot` into actions; returns its first slot.
    #[inline(always)]
    fn choose(&self, trail: &mut [u32], mut slot: u32) -> u32 {
        for entry in trail.iter_mut().rev() {
            [slot, *entry] = self.links.get((*entry >> 1) + slot);
        }
        slot
    }

    #[inline(always)]
    fn write(&mut self, actions: &[u32], mut at: usize) -> Result<(), Error> {
        for &action in actions {
            at = self.writer.act_on_symbol(action, at)?;
        }
        Ok(())
    }

    /// Reads a symbol that has been read before, and returns its payload.
    fn reread(&self, (state, at): &mut (u32, usize)) -> u32 {
        let (class, length) = self.writer.table.read_at(&self.writer.window, *at).unwrap_or((0, 0));
        let cell = self.rows.cell(*state, class);
        (*state, *at) = (cell.next, *at + length);
        cell.payload
    }

    /// Reads `count` symbols again from `start`, to find the first slot of the path that ends in
    /// `slot`, and its output if `write`. A stretch longer than `trail` is cut into pieces, so the
    /// recursion is log16(count / 64) deep, and a symbol is read about half the square of that
    /// many times.
    fn retrace(
        &mut self,
        start: (u32, usize),
        count: usize,
        mut slot: u32,
        write: bool,
        trail: &mut [u32],
    ) -> Result<u32, Error> {
        let mut place = start;
        if let Some(trail) = trail.get_mut(..count) {
            trail.fill_with(|| self.reread(&mut place));
            slot = self.choose(trail, slot);
            return if write { self.write(trail, start.1).map(|()| slot) } else { Ok(slot) };
        }
        let mut pieces = [(start, 0, 0); PIECES];
        let mut left = count;
        for (piece_start, piece_count, _) in &mut pieces {
            (*piece_start, *piece_count) = (place, left.min(count / PIECES + 1));
            left -= *piece_count;
            for _ in 0..*piece_count {
                self.reread(&mut place);
            }
        }
        for (start, count, last_slot) in pieces.iter_mut().rev() {
            *last_slot = slot;
            slot = self.retrace(*start, *count, slot, false, trail)?;
        }
        for &(start, count, last_slot) in pieces.iter().filter(|_| write) {
            self.retrace(start, count, last_slot, true, trail)?;
        }
        Ok(slot)
    }

    /// Writes the stretch from `start` to `end`, whose payloads were not kept.
    #[cold]
    fn write_again(
        &mut self,
        start: (u32, usize),
        end: usize,
        slot: u32,
        may_allocate: bool,
        trail: &mut [u32],
    ) -> Result<(), Error> {
        let (mut place, mut count) = (start, 0);
        while place.1 < end {
            self.reread(&mut place);
            count += 1;
        }
        #[cfg(feature = "alloc")]
        if may_allocate && count > trail.len() {
            return self.retrace(start, count, slot, true, &mut alloc::vec![0; count]).map(drop);
        }
        let _ = may_allocate;
        self.retrace(start, count, slot, true, trail).map(drop)
    }
}

/// Runs to the end of the window, or to the first settled place at or after `pause`.
#[inline(always)]
pub(crate) fn run<'t, R: Rows<'t>>(
    table: &'t Table<'t>,
    cursor: &mut Cursor,
    window: Window<'t>,
    mut skip: impl Skip,
    pause: usize,
    out: &'t mut (impl Output + ?Sized),
) -> Result<(), Error> {
    let rows = R::of(table);
    let writer = Writer::new(table, window, cursor.mark, out);
    let mut backward = Backward { rows, links: Records::new(table.detail), writer };
    if !table.header.bytes {
        backward.writer.narrow_from = cursor.mark;
    }
    let (mut state, mut at) = (cursor.state, cursor.at);
    let mut settled = (cursor.state_at_mark, cursor.mark);
    let mut trail = [0; TRAIL];
    // Symbols since `settled`; more than `TRAIL` when their payloads are not all in the trail.
    let mut open = if at == cursor.mark { 0 } else { TRAIL + 1 };
    while open > 0 || at < pause {
        if open == 0 {
            at = skip.skip(state, at);
            settled = (state, at);
        }
        let end = (cursor.then == Then::End).then_some((END_CLASS, 0));
        let Some((class, length)) = table.read_at(&backward.writer.window, at).or(end) else {
            break;
        };
        let cell = rows.cell(state, class);
        if cell.next == 0 {
            return Err(Error::Rejected { at });
        }
        if cell.payload & 1 == 0 {
            if let Some(entry) = trail.get_mut(open) {
                *entry = cell.payload;
            }
            (state, at, open) = (cell.next, at + length, open + 1);
            continue;
        }
        let [slot, action] = backward.links.get(cell.payload >> 1);
        match trail.get_mut(..open) {
            _ if open == 0 || cursor.silent => {}
            Some(trail) => {
                backward.choose(trail, slot);
                backward.write(trail, settled.1)?;
            }
            None => backward.write_again(settled, at, slot, cursor.may_allocate, &mut trail)?,
        }
        (state, at, open) = (cell.next, at + length, 0);
        settled = (state, at);
        backward.writer.passed(at, length);
        backward.writer.act(action, at)?;
        if class == END_CLASS {
            break;
        }
    }
    backward.writer.copy_run(settled.1)?;
    (cursor.state, cursor.at) = (state, at);
    (cursor.state_at_mark, cursor.mark) = settled;
    Ok(())
}
