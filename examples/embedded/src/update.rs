//! Takes new rules at run time, as a `.solt` file in a buffer.

use solomonoff::{LoadError, TransducerRef};

/// What `solomonoff build --strip` writes. A real device would get it over the air.
pub const SENT: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/update.solt"));

/// The file stays in the buffer, and runs from there.
pub type Buffer = heapless::Vec<u8, 512>;

pub fn install(
    line: impl Iterator<Item = u8>,
    buffer: &mut Buffer,
) -> Result<TransducerRef<'_>, LoadError> {
    buffer.clear();
    buffer.extend(line.take(buffer.capacity()));
    TransducerRef::load_small(buffer)
}
