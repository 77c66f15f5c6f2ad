//! Whole inputs that fit in one vector, where setting an engine up would cost more than the work.
//!
//! ```text
//! input      if a < b           one load, and one test for whether there is anything to do
//! nothing                       the result is the input itself
//! something  if a &lt; b        fixed-width stores into a room on the caller's stack
//! ```
//!
//! There is no cursor, no window and no sink. A kernel may always decline, and does so on an input
//! that is rejected, or whose output is unusual or too long. The engine then starts afresh.

use crate::Error;
use crate::engine::output::Output;
use crate::engine::{Cursor, Then};
use crate::format::Table;
use core::mem::MaybeUninit;

/// An input must be shorter than this, so that its end has a bit in a mask too.
pub(super) const SHORT: usize = 64;
/// An output must be shorter than this.
const CAPACITY: usize = 256;
const WIDEST_STORE: usize = 64;

/// Memory for an output. It is cleared only if it is needed.
pub(crate) type Room = MaybeUninit<[u8; CAPACITY + WIDEST_STORE]>;

/// The output for a whole input: that input, a part of the table, or a part of the room.
pub(crate) type Kernel = for<'a> fn(&'a Table<'a>, &'a [u8], &'a mut Room) -> Option<&'a [u8]>;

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
    if input.len() >= SHORT || !is_whole(table, cursor) {
        return None;
    }
    let room = &mut Room::uninit();
    let output = kernel(table, input, room)?;
    (cursor.at, cursor.mark) = (input.len(), input.len());
    Some(out.write_prefix(output, output.len()))
}

/// Whether the window is all of the input, or as good: the engine is as it starts, and nothing follows.
#[inline(always)]
pub(super) fn is_whole(table: &Table<'_>, cursor: &Cursor) -> bool {
    let start = table.header.start;
    cursor.then == Then::End && (cursor.at, cursor.state, cursor.state_at_mark) == (0, start, start)
}

/// The input, and zeros enough for a run from any place in it to be copied at a fixed width.
pub(super) struct Padded(pub [u8; 2 * SHORT]);

impl Padded {
    #[inline(always)]
    pub fn new(bytes: [u8; SHORT]) -> Padded {
        let mut padded = [0; 2 * SHORT];
        padded[..SHORT].copy_from_slice(&bytes);
        Padded(padded)
    }

    /// The bytes from a place in the input.
    #[inline(always)]
    pub fn from(&self, at: usize) -> &[u8; SHORT] {
        self.0[at % SHORT..].first_chunk().unwrap_or(&[0; SHORT])
    }
}

/// An output in the making. One that outgrows the room wraps round, which spares each store a
/// branch, and is refused at the end.
pub(super) struct Written<'r> {
    bytes: &'r mut [u8; CAPACITY + WIDEST_STORE],
    length: usize,
}

impl<'r> Written<'r> {
    #[inline(always)]
    pub fn new(room: &'r mut Room) -> Self {
        Written { bytes: room.write([0; _]), length: 0 }
    }

    /// Adds the first `length` bytes of `piece`.
    #[inline(always)]
    pub fn put<const N: usize>(&mut self, piece: &[u8; N], length: u8) {
        const { assert!(N <= WIDEST_STORE) };
        self.bytes[self.length % CAPACITY..][..N].copy_from_slice(piece);
        self.length += usize::from(length);
    }

    /// Adds the input from `mark` to `end`.
    #[inline(always)]
    pub fn copy_run(&mut self, input: &Padded, mark: usize, end: usize) {
        self.put(input.from(mark), end.wrapping_sub(mark) as u8);
    }

    #[inline(always)]
    pub fn finish(self) -> Option<&'r [u8]> {
        self.bytes.get(..self.length).filter(|output| output.len() < CAPACITY)
    }
}
