//! Files and standard input, in blocks of whole records.

use super::record::{Ending, Format};
use crate::outcome::{Failure, Outcome};
use crate::progress::Meter;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

/// Bytes asked for at a time: enough to outweigh handing a block to another thread.
const BLOCK: usize = 256 << 10;
pub const BOM: &[u8] = "\u{feff}".as_bytes();

pub struct Input {
    /// What messages call it.
    pub name: String,
    pub reader: Box<dyn Read + Send>,
    pub meter: Meter,
}

impl Input {
    pub fn open(path: &Path) -> Outcome<Input> {
        if path == Path::new("-") {
            let name = "<stdin>".to_owned();
            return Ok(Input {
                meter: Meter::new(&name, None),
                name,
                reader: Box::new(io::stdin()),
            });
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| Failure::reading(&name, &error))?;
        let size = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
        Ok(Input { meter: Meter::new(&name, size), name, reader: Box::new(file) })
    }
}

/// A block ends with the last whole record that has arrived, so a slow source is answered a
/// record at a time. Only the last block may lack its terminator.
pub struct Blocks {
    /// `None` once it has ended or failed.
    reader: Option<Box<dyn Read + Send>>,
    format: Format,
    buffer: Box<[u8]>,
    /// The start of a record whose end has not arrived.
    pending: Vec<u8>,
    at_start: bool,
}

impl Blocks {
    pub fn new(reader: Box<dyn Read + Send>, format: Format) -> Blocks {
        let buffer = vec![0; BLOCK].into();
        Blocks { reader: Some(reader), format, buffer, pending: Vec::new(), at_start: true }
    }

    fn read(&mut self) -> io::Result<Option<Vec<u8>>> {
        while let Some(reader) = &mut self.reader {
            let arrived = match reader.read(&mut self.buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                count => &self.buffer[..count?],
            };
            if arrived.is_empty() {
                self.reader = None;
                let is_record = !self.pending.is_empty() || self.format.ending == Ending::File;
                return Ok(is_record.then(|| std::mem::take(&mut self.pending)));
            }
            let last = self.format.ending.byte().and_then(|byte| memchr::memrchr(byte, arrived));
            let (records, rest) = arrived.split_at(last.map_or(0, |at| at + 1));
            if last.is_some() {
                self.pending.extend_from_slice(records);
                return Ok(Some(std::mem::replace(&mut self.pending, rest.to_vec())));
            }
            self.pending.extend_from_slice(rest);
        }
        Ok(None)
    }

    fn without_bom(&mut self, mut block: Vec<u8>) -> io::Result<Vec<u8>> {
        if !std::mem::take(&mut self.at_start) || !self.format.is_text_lines() {
            return Ok(block);
        }
        let marked = block.starts_with(b"\xFF\xFE") || block.starts_with(b"\xFE\xFF");
        if marked && (block.contains(&0) || self.pending.starts_with(&[0])) {
            return Err(io::Error::new(ErrorKind::InvalidData, "it is UTF-16; save it as UTF-8"));
        }
        if block.starts_with(BOM) {
            block.drain(..BOM.len());
        }
        Ok(block)
    }
}

impl Iterator for Blocks {
    type Item = io::Result<Vec<u8>>;

    fn next(&mut self) -> Option<Self::Item> {
        let block = self.read().transpose()?.and_then(|block| self.without_bom(block));
        if block.is_err() {
            self.reader = None;
        }
        Some(block)
    }
}
