//! ICU's transforms: passes of ordered rules, under filters, with normalisation between them.
//!
//! These cannot be a chain of stages. A filter sends each run of its characters through all its
//! passes before the next run, so the context before a run is what the *last* pass wrote, and the
//! context after it is what the *first* has yet to read.
//!
//! The engine therefore cuts the input into *chunks*, usually of one character, and takes each
//! through every pass. All that it keeps between chunks is a *state*: that of each automaton that
//! reads contexts before. [`chunk`] finds a cut and runs the [`machine`] up to it. The compiler has
//! already done so for the shortest chunks, and [`memo`] looks those up.

mod batch;
mod chunk;
pub(super) mod machine;
pub(super) mod memo;
mod normalise;
mod pass;
pub(super) mod program;
mod replace;
mod segments;
pub(super) mod text;

use super::output::Output;
use super::window::Window;
use super::{Cursor, Then};
use crate::Error;
use crate::format::{Table, take_section};
use batch::Batch;
use memo::Memo;
use program::Program;

/// The bits of a state, which fill three words of a `Cursor`.
#[cfg(feature = "write")]
pub const STATE_BITS: u32 = 96;

/// The table's detail is the program's words and then the sections of the memo.
pub(crate) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Result<(), Error> {
    if cursor.may_wait(window.len()) {
        return Ok(());
    }
    let detail = &mut { table.detail };
    let (program, memo) = (Program::new(table, take_section(detail)), Memo::new(detail));
    let mut state = u128::from(cursor.state)
        | u128::from(cursor.state_at_mark) << 32
        | u128::from(cursor.context) << 64;
    let (mut batch, mut at) = (Batch::new(out), cursor.mark);
    while at < window.len() {
        let part = window.part_from(at);
        let ends = cursor.then == Then::End && at + part.len() == window.len();
        let (read, tried) = memo.follow(table, part, ends, &mut state, &mut batch)?;
        at += read;
        if at == window.len() {
            break;
        }
        let rest = window.between(at, window.len());
        let settled = chunk::settle(program, cursor, rest, tried, &mut state, &mut batch);
        match settled.map_err(|error| error.after(at))? {
            Some(length) => at += length,
            None => break,
        }
    }
    (cursor.at, cursor.mark) = (window.len(), at);
    (cursor.state, cursor.state_at_mark) = (state as u32, (state >> 32) as u32);
    cursor.context = (state >> 64) as u32;
    batch.flush()
}
