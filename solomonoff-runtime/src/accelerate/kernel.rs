//! Whole inputs of up to a few lines, where setting an engine up would cost as much as the work.
//!
//! ```text
//! input      if a < b           one test of each vector for whether there is anything to do
//! nothing                       the result is the input itself
//! something  if a &lt; b        fixed-width stores into the room
//! ```
//!
//! There is no cursor, no window and no sink. A kernel may always decline, and does so on an input
//! that is rejected, or whose output is unusual or too long. The engine then starts afresh.

use super::output_buffer::LONG_PIECE;
use super::room::{Room, StackSpace};
use crate::Error;
use crate::engine::output::Output;
use crate::engine::{Cursor, Then};
use crate::format::Table;
use core::mem::MaybeUninit;

/// An input shorter than this is one vector, and its end has a bit in a mask too.
pub(super) const SHORT: usize = 64;
/// Any input must be shorter than this, unless a byte map is all arithmetic.
pub(crate) const LONG: usize = 2048;

/// Leaves the output for the room's input in it, unless it declines.
pub(crate) type Kernel = fn(&Table<'_>, &mut Room<'_>) -> Option<()>;

/// Calls `$function(simd, table, room)`, with any further argument, compiled for the instruction set.
macro_rules! enter {
    ($function:expr, $simd:ident, $table:expr, $room:expr $(, $more:ident)?) => {
        $crate::accelerate::vector::Simd::call_with(
            $simd,
            $table,
            $room,
            ($($more,)?),
            #[inline(always)]
            move |table, room, ($($more,)?)| $function($simd, table, room $(, $more)?),
        )
    };
}
pub(super) use enter;

/// Lets an engine try its kernel, if the window is a whole input. That serves the stages of a chain,
/// and the tables that are not constants. `None` if the engine has to run.
#[inline(always)]
pub(super) fn first_try(
    kernel: Kernel,
    table: &Table<'_>,
    cursor: &mut Cursor,
    input: &[u8],
    out: &mut dyn Output,
) -> Option<Result<(), Error>> {
    #[inline(never)]
    fn write(
        kernel: Kernel,
        table: &Table<'_>,
        input: &[u8],
        out: &mut dyn Output,
    ) -> Option<Result<(), Error>> {
        let space: &mut StackSpace = &mut [MaybeUninit::uninit(); _];
        let room = &mut Room::of_bytes(input, space);
        kernel(table, room)?;
        Some(out.write_prefix(room.output(), room.output().len()))
    }
    // With no heap, a long capture fits only if it reaches the assembler as a part of the input.
    let long = if cursor.may_allocate { LONG } else { LONG_PIECE };
    if input.len() >= long || cursor.is_declined || !is_whole(table, cursor) {
        return None;
    }
    let result = write(kernel, table, input, out)?;
    (cursor.at, cursor.mark) = (input.len(), input.len());
    Some(result)
}

/// Whether the window is all of the input, or as good: the engine is as it starts, and nothing follows.
#[inline(always)]
pub(super) fn is_whole(table: &Table<'_>, cursor: &Cursor) -> bool {
    let start = table.header.start;
    cursor.then == Then::End && (cursor.at, cursor.state, cursor.state_at_mark) == (0, start, start)
}

/// The places of a word's bits.
pub(super) struct Bits(pub u64);

impl Iterator for Bits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let at = (self.0 != 0).then_some(self.0.trailing_zeros() as usize)?;
        self.0 &= self.0 - 1;
        Some(at)
    }
}
