//! From a reader to a writer.

use super::machine::Machine;
use super::stream::split_utf8;
use crate::Error;
use crate::chain::{Memory, Saved};
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::engine::{Cursor, Then};
use std::io::{self, ErrorKind, Read, Write};
use std::vec::Vec;

/// Bytes read at a time, and gathered before a write.
const BLOCK: usize = 128 << 10;

struct Drain<'w> {
    pending: Vec<u8>,
    writer: &'w mut dyn Write,
    failure: Option<io::Error>,
}

impl Drain<'_> {
    fn drain(&mut self) -> io::Result<()> {
        let written = self.failure.take().map_or_else(|| self.writer.write_all(&self.pending), Err);
        self.pending.clear();
        written
    }
}

impl Output for Drain<'_> {
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        self.pending.extend_from_slice(piece);
        if self.pending.len() >= BLOCK {
            self.failure = self.drain().err();
        }
        if self.failure.is_some() { Err(Error::OutputFull) } else { Ok(()) }
    }
}

impl Machine<'_> {
    /// See [`TransducerRef::pipe`](crate::TransducerRef::pipe).
    pub fn pipe(&self, reader: &mut dyn Read, writer: &mut dyn Write) -> io::Result<()> {
        let copied = self.copy(reader, writer);
        // What was written before a failure is flushed too, and that failure is the one reported.
        let flushed = loop {
            match writer.flush() {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result,
            }
        };
        copied.and(flushed)
    }

    fn copy(&self, reader: &mut dyn Read, writer: &mut dyn Write) -> io::Result<()> {
        let invalid_data = |error: Error| io::Error::new(ErrorKind::InvalidData, error);
        let (mut first, mut later) = (self.whole, Vec::new());
        if let Some(chain) = self.chain {
            let mut stages = chain.plan(self.whole.table).stages();
            first = stages.take_first().map_err(invalid_data)?;
            later = Saved::all(stages);
        }
        let mut cursor = Cursor { may_allocate: true, ..first.start() };
        let mut out = Drain { pending: Vec::new(), writer, failure: None };
        let mut buffer = Vec::new();
        // Input dropped from the buffer's front; bytes in it; those of them that are whole symbols.
        let (mut offset, mut filled, mut whole) = (0usize, 0, 0);
        loop {
            buffer.resize(buffer.len().max(filled + BLOCK), 0);
            let count = match reader.read(&mut buffer[filled..filled + BLOCK]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                result => result?.min(BLOCK),
            };
            filled += count;
            let new = &buffer[whole..filled];
            let (text, rest, broken) =
                if self.header().bytes { (new, &[][..], false) } else { split_utf8(new) };
            let broken = broken || count == 0 && !rest.is_empty();
            whole += text.len();
            cursor.then = match (broken, count) {
                (true, _) => Then::Nothing,
                (false, 0) => Then::End,
                (false, _) => Then::More { room: usize::MAX },
            };
            let outcome = self.resume(
                &mut cursor,
                Window::whole(&buffer[..whole]),
                &mut Memory::Heap(&mut later),
                &mut out,
            );
            out.drain()?;
            let outcome =
                outcome.and(if broken { Err(Error::InvalidUtf8 { at: whole }) } else { Ok(()) });
            if outcome.is_err() || count == 0 {
                return outcome.map_err(|error| invalid_data(error.after(offset)));
            }
            let done = cursor.slide();
            if done > 0 {
                buffer.copy_within(done..filled, 0);
                (offset, filled, whole) =
                    (offset.saturating_add(done), filled - done, whole - done);
            }
        }
    }
}
