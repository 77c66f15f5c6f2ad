//! From a reader to a writer.

use crate::Error;
use crate::engine::{Cursor, Then};
use crate::machine::Machine;
use crate::output::Output;
use crate::stream::split_utf8;
use crate::window::Window;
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
    /// See [`Transducer::pipe`](crate::Transducer::pipe).
    pub fn pipe(&self, reader: &mut dyn Read, writer: &mut dyn Write) -> io::Result<()> {
        let invalid_data = |error: Error| io::Error::new(ErrorKind::InvalidData, error);
        let mut cursor = Cursor { may_allocate: true, ..Cursor::start(&self.table) };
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
                if self.table.header.bytes { (new, &[][..], false) } else { split_utf8(new) };
            let broken = broken || count == 0 && !rest.is_empty();
            whole += text.len();
            cursor.then = match (broken, count) {
                (true, _) => Then::More { room: 0 },
                (false, 0) => Then::End,
                (false, _) => Then::More { room: usize::MAX },
            };
            let outcome = self.advance(&mut cursor, Window::whole(&buffer[..whole]), &mut out);
            out.drain()?;
            let outcome =
                outcome.and(if broken { Err(Error::InvalidUtf8 { at: whole }) } else { Ok(()) });
            if outcome.is_err() || count == 0 {
                out.writer.flush()?;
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
