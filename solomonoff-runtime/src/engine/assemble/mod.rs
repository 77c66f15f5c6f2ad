//! The assembler: carries out the [marks](crate::format::mark) that the stage before has written.
//!
//! It has no table, since each region brings its template along. Text outside the regions passes
//! through, and a region is held back until it closes. The cursor's state is the number of regions
//! that are open.

mod call;
pub(crate) mod marked;
mod numbers;
mod region;

pub use call::Block;
pub use region::{MOST_NESTED, MOST_REPEATS};

use super::output::Output;
use super::window::Window;
use super::{Cursor, Then};
use crate::Error;
use crate::format::Table;
use crate::format::mark::{MARK_BYTES, Mark};
use marked::Marked;
use region::Level;

/// Marks that no compiler writes, which only a forged table can give.
const MALFORMED: Error = Error::Rejected { at: 0 };

pub(crate) fn run(
    table: &Table<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Result<(), Error> {
    run_with_blocks(table, &[], cursor, window, out)
}

/// The assembler of a macro that has Rust in it.
#[inline(always)]
pub fn run_with_blocks(
    table: &Table<'_>,
    blocks: &'static [Block],
    cursor: &mut Cursor,
    window: Window<'_>,
    out: &mut dyn Output,
) -> Result<(), Error> {
    advance(Marked { window, over_bytes: table.header.bytes, blocks }, cursor, out)
}

fn advance(text: Marked<'_>, cursor: &mut Cursor, out: &mut dyn Output) -> Result<(), Error> {
    let end = text.window.len();
    loop {
        if cursor.state == 0 {
            // Most regions close in the window where they open, and are read only here.
            cursor.mark = text.write_closed(cursor.mark..end, Level::TOP, out)?;
            cursor.at = cursor.mark;
        }
        // The others are followed from where the last window ended, so that waiting is linear.
        let has_closed = loop {
            let (at, mark) = text.next_mark(cursor.at..end);
            cursor.at = at + mark.map_or(0, |_| MARK_BYTES);
            cursor.state = match mark {
                Some(Mark::Open) => cursor.state.saturating_add(1),
                Some(Mark::Close) if cursor.state == 1 => break true,
                Some(Mark::Close) => cursor.state.saturating_sub(1),
                Some(_) => cursor.state,
                None => break false,
            };
        };
        if !has_closed {
            let is_cut_off = cursor.then == Then::End && cursor.mark < end;
            return if is_cut_off { Err(MALFORMED) } else { Ok(()) };
        }
        text.write(cursor.mark..cursor.at, Level::TOP, out)?;
        (cursor.state, cursor.mark) = (0, cursor.at);
    }
}

/// What the assembler makes of a whole text, unless a region in it is incomplete.
#[cfg(feature = "alloc")]
pub fn assembled(text: &[u8], over_bytes: bool) -> Option<alloc::vec::Vec<u8>> {
    let mut output = alloc::vec::Vec::new();
    assemble_into(text, over_bytes, &mut output).ok().map(|()| output)
}

#[cfg(feature = "alloc")]
pub(crate) fn assemble_into(
    text: &[u8],
    over_bytes: bool,
    out: &mut dyn Output,
) -> Result<(), Error> {
    Marked { window: Window::whole(text), over_bytes, blocks: &[] }.write(
        0..text.len(),
        Level::TOP,
        out,
    )
}
