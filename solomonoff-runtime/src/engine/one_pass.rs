//! One step for each symbol. A cell's payload is an action, and a state's note is the number of
//! symbols that it holds back.

use super::action::Writer;
use super::{Cursor, Then};
use crate::Error;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::format::rows::Rows;
use crate::format::{END_CLASS, Table};

#[inline(always)]
pub(crate) fn run<'t, R: Rows<'t>>(
    table: &'t Table<'t>,
    cursor: &mut Cursor,
    window: Window<'t>,
    out: &'t mut (impl Output + ?Sized),
) -> Result<(), Error> {
    let rows = R::of(table);
    let mut writer = Writer::new(table, window, cursor.mark, out);
    let (mut state, mut at) = (cursor.state, cursor.at);
    if !table.header.bytes {
        writer.narrow_from = at;
    }
    // The end of the input is read as a last symbol of no length.
    let mut end = (cursor.then == Then::End).then_some((END_CLASS, 0));
    while let Some((class, length)) = writer.window.read(table, at).or_else(|| end.take()) {
        let cell = rows.cell(state, class);
        if cell.next == 0 {
            return Err(Error::Rejected { at });
        }
        (state, at) = (cell.next, at + length);
        writer.passed(at, length);
        writer.act(cell.payload, at)?;
    }
    let held = if cursor.then == Then::End { 0 } else { rows.note(state) };
    writer.copy_run(writer.back(at, held))?;
    (cursor.state, cursor.at, cursor.mark) = (state, at, writer.mark);
    Ok(())
}
