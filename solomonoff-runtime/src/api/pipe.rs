//! From a reader to a writer.

use super::feed::{BLOCK, Feed, invalid_data};
use super::machine::Machine;
use crate::Error;
use crate::engine::output::Output;
use std::io::{self, ErrorKind, Read, Write};
use std::vec::Vec;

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
        let mut feed = Feed::new(*self);
        let mut out = Drain { pending: Vec::new(), writer, failure: None };
        loop {
            let count = match reader.read(feed.room(BLOCK)) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                result => result?.min(BLOCK),
            };
            let outcome = feed.advance(count, &mut out);
            out.drain()?;
            if outcome.is_err() || count == 0 {
                return outcome.map_err(invalid_data);
            }
        }
    }
}
