//! A forward pass finds the paths that are possible, and a backward pass picks the one that
//! reaches the end.
//!
//! Half a cell's payload is where its [links](super::retrace) start in the table's detail. The
//! payload is odd when the next state has one slot. That
//! settles everything before it, so the backward pass stays between such places.

use super::action::Writer;
use super::retrace::{Backward, Place, Replay, TRAIL};
use super::{Cursor, NoSkip, Skip, Then};
use crate::Error;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::format::records::Records;
use crate::format::rows::Rows;
use crate::format::{END_CLASS, Table};

struct Forward<'t, R> {
    table: &'t Table<'t>,
    rows: R,
    window: Window<'t>,
}

impl<'t, R: Rows<'t>> Replay for Forward<'t, R> {
    type State = u32;

    fn step(&mut self, (state, at): &mut Place<u32>) -> u32 {
        let (class, length) = self.window.read(self.table, *at).unwrap_or((0, 0));
        let cell = self.rows.cell(*state, class);
        (*state, *at) = (cell.next, *at + length);
        cell.payload
    }
}

#[inline(always)]
pub(crate) fn run_all<'t, R: Rows<'t>>(
    table: &'t Table<'t>,
    cursor: &mut Cursor,
    window: Window<'t>,
    out: &'t mut (impl Output + ?Sized),
) -> Result<(), Error> {
    run::<R>(table, cursor, window, NoSkip, usize::MAX, out)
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
    let writer = &mut Writer::new(table, window, cursor.mark, out);
    let forward = Forward { table, rows, window };
    let mut backward = Backward { forward, links: Records::new(table.detail), writer };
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
        let Some((class, length)) = backward.writer.window.read(table, at).or(end) else {
            break;
        };
        let cell = rows.cell(state, class);
        if cell.next == 0 {
            return Err(Error::Rejected { at });
        }
        // The end settles everything, whatever a forged table says.
        if cell.payload & 1 == 0 && length > 0 {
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
