//! A run whose input comes in chunks, and which holds back what it must on the heap.

use super::machine::Machine;
use super::stream::{broken_at, split_utf8};
use crate::Error;
use crate::chain::{Memory, Saved};
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::engine::{Cursor, Then};
use std::io::{self, ErrorKind};
use std::vec::Vec;

/// The most bytes that are worth giving it at a time.
pub(super) const BLOCK: usize = 128 << 10;

pub(super) fn invalid_data(error: Error) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, error)
}

pub(super) struct Feed<'t> {
    machine: Machine<'t>,
    /// The first stage's, and the other stages.
    cursor: Cursor,
    later: Vec<Saved>,
    buffer: Vec<u8>,
    /// Input that has been dropped from the buffer's front.
    offset: usize,
    /// Bytes of input in the buffer, and those of them that are whole symbols.
    filled: usize,
    whole: usize,
}

impl<'t> Feed<'t> {
    pub fn new(machine: Machine<'t>) -> Self {
        let (mut first, mut later) = (machine.whole, Vec::new());
        if let Some(chain) = machine.chain {
            let mut stages = chain.plan(machine.whole.table).stages();
            // A chain of no stages rejects its input when it is run.
            first = stages.next().unwrap_or(first);
            later = Saved::all(stages);
        }
        let cursor = Cursor { may_allocate: true, ..first.start() };
        Feed { machine, cursor, later, buffer: Vec::new(), offset: 0, filled: 0, whole: 0 }
    }

    /// Where to put the next chunk, of at most `length` bytes.
    pub fn room(&mut self, length: usize) -> &mut [u8] {
        self.buffer.resize(self.buffer.len().max(self.filled + length), 0);
        &mut self.buffer[self.filled..][..length]
    }

    /// Reads the first `count` bytes of the [`room`](Self::room). None ends the input. After that,
    /// or after an error, it must not be called again.
    pub fn advance(&mut self, count: usize, out: &mut dyn Output) -> Result<(), Error> {
        self.filled += count;
        let new = &self.buffer[self.whole..self.filled];
        let (text, rest, broken) =
            if self.machine.header().bytes { (new, &[][..], false) } else { split_utf8(new) };
        let broken = broken || count == 0 && !rest.is_empty();
        self.whole += text.len();
        self.cursor.then = match (broken, count) {
            (true, _) => Then::Nothing,
            (false, 0) => Then::End,
            (false, _) => Then::More { room: usize::MAX },
        };
        let window = Window::whole(&self.buffer[..self.whole]);
        let memory = &mut Memory::Heap(&mut self.later);
        let result = self.machine.resume(&mut self.cursor, window, memory, out);
        if broken { Err(broken_at(self.whole, result)) } else { result }
            .map_err(|error| error.after(self.offset))?;
        let done = if count > 0 { self.cursor.slide() } else { 0 };
        if done > 0 {
            self.buffer.copy_within(done..self.filled, 0);
            self.offset = self.offset.saturating_add(done);
            (self.filled, self.whole) = (self.filled - done, self.whole - done);
        }
        Ok(())
    }
}
