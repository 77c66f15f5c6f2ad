//! The search, tried only where the first bytes of a match are.

use super::candidates::Candidates;
use super::output_buffer::buffered;
use super::room::Room;
use super::unchanged::unless_any;
use crate::Error;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::engine::{Cursor, Skip, search};
use crate::format::Table;
use crate::format::accelerator::Accelerator;
use crate::format::rows::Overlay;
use crate::trace::Taken;

/// It takes only an input in which no byte starts a match.
pub(super) fn kernel(table: &Table<'_>, room: &mut Room<'_>) -> Option<()> {
    match table.accelerator {
        Accelerator::Candidates { sets: [_, first_bytes, ..], .. } => unless_any(first_bytes, room),
        _ => None,
    }
}

pub(super) fn run<const RECASES: bool>(
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    Taken::Candidates.note();
    buffered(input, out, |output| {
        let starts = Starts { table, input, block: Candidates::all(table, &[], 0) };
        search::run::<Overlay<'_>, RECASES>(table, cursor, Window::whole(input), starts, output)
    })
}

/// Finds the candidates a block at a time.
struct Starts<'s> {
    table: &'s Table<'s>,
    input: &'s [u8],
    block: Candidates,
}

impl Starts<'_> {
    #[inline(never)]
    fn refill(&mut self, at: usize) {
        self.block = Candidates::all(self.table, self.input, at);
        self.block.keep_starts(self.table, self.input);
    }
}

impl Skip for Starts<'_> {
    #[inline(always)]
    fn skip(&mut self, _: u32, mut at: usize) -> usize {
        while at < self.input.len() {
            if at >= self.block.end {
                self.refill(at);
            }
            at = self.block.next_from(at);
            if at < self.block.end {
                break;
            }
        }
        at
    }
}
