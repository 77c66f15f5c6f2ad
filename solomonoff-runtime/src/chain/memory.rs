//! Where the stages after the first keep their cursors and the text that they hold back.

use super::holder::{Holder, Space};
use super::stage::{Stage, Stages};
use crate::Error;
use crate::engine::Cursor;
use crate::format::{Header, index, take_whole_section};
#[cfg(feature = "alloc")]
use alloc::vec::Vec;

/// What a stage's cursor takes of a buffer: five 32-bit words.
pub const BYTES_PER_STAGE: usize = 20;

/// Stack for the text that a stage with no bound on its delay holds back.
const UNBOUNDED_STACK: usize = if cfg!(feature = "simd") { 16 << 10 } else { 256 };

/// The stack that a chain's later stages get for one whole input.
pub const fn stack_bytes(chain: &[u8]) -> usize {
    let (mut tables, mut bytes) = (Stages::new(chain, &[]).tables, 0usize);
    take_whole_section(&mut tables);
    while let Some(table) = take_whole_section(&mut tables) {
        let delay = match Header::read(table) {
            Some(Header {
                bounds: crate::format::Bounds { max_delay: Some(delay), .. }, ..
            }) => index(delay),
            _ => UNBOUNDED_STACK,
        };
        bytes = bytes.saturating_add(BYTES_PER_STAGE).saturating_add(delay);
    }
    bytes
}

/// How a buffer is divided. Each stage gets its bound, and those with none share the rest. A buffer
/// too short for that is shared equally, since most inputs need far less than the bounds.
#[derive(Clone, Copy)]
pub(crate) struct Shares {
    most_for_bounded: usize,
    for_unbounded: usize,
}

impl Shares {
    /// `room` is for held text alone.
    fn new(stages: Stages<'_>, room: usize) -> Shares {
        let (mut count, mut unbounded, mut needed) = (0, 0, 0usize);
        for stage in stages {
            count += 1;
            match stage.header.bounds.max_delay {
                Some(delay) => needed = needed.saturating_add(index(delay)),
                None => unbounded += 1,
            }
        }
        let split = |room: usize, parts: usize| room.checked_div(parts).unwrap_or(0);
        match room.checked_sub(needed) {
            Some(rest) => {
                Shares { most_for_bounded: usize::MAX, for_unbounded: split(rest, unbounded) }
            }
            None => {
                Shares { most_for_bounded: split(room, count), for_unbounded: split(room, count) }
            }
        }
    }

    fn of(self, stage: &Stage<'_>) -> usize {
        let delay = stage.header.bounds.max_delay;
        delay.map_or(self.for_unbounded, |delay| index(delay).min(self.most_for_bounded))
    }
}

/// One stage on the heap.
#[cfg(feature = "alloc")]
#[derive(Clone)]
pub(crate) struct Saved {
    cursor: Cursor,
    pub held: usize,
    bytes: Vec<u8>,
}

#[cfg(feature = "alloc")]
impl Saved {
    /// For each of `stages`, at its start.
    pub fn all(stages: Stages<'_>) -> Vec<Saved> {
        let start = |stage: Stage<'_>| Cursor { may_allocate: true, ..stage.start() };
        stages.map(|stage| Saved { cursor: start(stage), held: 0, bytes: Vec::new() }).collect()
    }
}

/// The state of some stages, in their order.
pub(crate) enum Memory<'m> {
    /// For each stage, its cursor and then its share.
    Buffer(&'m mut [u8], Shares),
    #[cfg(feature = "alloc")]
    Heap(&'m mut [Saved]),
}

/// Divides a stream's buffer among all the stages. The stream keeps the first one's cursor itself.
pub(super) fn open<'m>(
    stages: Stages<'_>,
    buffer: &'m mut [u8],
) -> Result<(Cursor, &'m mut [u8], Memory<'m>), Error> {
    let mut later = stages;
    let first = later.take_first()?;
    let room =
        buffer.len().checked_sub(later.count() * BYTES_PER_STAGE).ok_or(Error::BufferFull)?;
    let shares = Shares::new(stages, room);
    let (own, rest) = buffer.split_at_mut_checked(shares.of(&first)).ok_or(Error::BufferFull)?;
    Ok((first.start(), own, Memory::with_shares(later, rest, shares)?))
}

impl<'m> Memory<'m> {
    /// For a plan of one stage.
    pub fn none() -> Self {
        Memory::Buffer(&mut [], Shares { most_for_bounded: 0, for_unbounded: 0 })
    }

    /// Each of `stages` at its start, in a buffer.
    pub fn start(stages: Stages<'_>, buffer: &'m mut [u8]) -> Result<Self, Error> {
        let room = buffer.len().saturating_sub(stages.count() * BYTES_PER_STAGE);
        Memory::with_shares(stages, buffer, Shares::new(stages, room))
    }

    fn with_shares(
        stages: Stages<'_>,
        buffer: &'m mut [u8],
        shares: Shares,
    ) -> Result<Self, Error> {
        let mut rest = &mut *buffer;
        for stage in stages {
            let record;
            (record, _, rest) = split(rest, shares.of(&stage))?;
            store(record, &stage.start(), 0)?;
        }
        Ok(Memory::Buffer(buffer, shares))
    }

    /// Gives `work` the holder of `stage`, which is the first here, and the memory of the others.
    pub fn with_first(
        &mut self,
        stage: &Stage<'_>,
        work: impl FnOnce(&mut Holder<'_>, &mut Memory<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match self {
            Memory::Buffer(buffer, shares) => {
                let (record, space, rest) = split(buffer, shares.of(stage))?;
                let (cursor, held) = load(record);
                let mut holder = Holder { cursor, space: Space::Fixed(space), held, offset: 0 };
                work(&mut holder, &mut Memory::Buffer(rest, *shares))?;
                store(record, &holder.cursor, holder.held)
            }
            #[cfg(feature = "alloc")]
            Memory::Heap(saved) => {
                let (Saved { cursor, held, bytes }, rest) =
                    saved.split_first_mut().ok_or(Error::BufferFull)?;
                let space = Space::Growing(bytes);
                let mut holder = Holder { cursor: *cursor, space, held: *held, offset: 0 };
                work(&mut holder, &mut Memory::Heap(rest))?;
                (*cursor, *held) = (holder.cursor, holder.held);
                Ok(())
            }
        }
    }
}

type Record = [u8; BYTES_PER_STAGE];

/// A stage's cursor and its share, and the rest.
fn split(buffer: &mut [u8], share: usize) -> Result<(&mut Record, &mut [u8], &mut [u8]), Error> {
    let (record, rest) = buffer.split_first_chunk_mut().ok_or(Error::BufferFull)?;
    let (space, rest) = rest.split_at_mut_checked(share).ok_or(Error::BufferFull)?;
    Ok((record, space, rest))
}

/// Between two pieces the mark is at the start of what is held, so it is not stored.
fn store(record: &mut Record, cursor: &Cursor, held: usize) -> Result<(), Error> {
    let held = u32::try_from(held).map_err(|_| Error::BufferFull)?;
    let words = [cursor.state, cursor.state_at_mark, cursor.context, cursor.at as u32, held];
    for (bytes, word) in record.as_chunks_mut().0.iter_mut().zip(words) {
        *bytes = word.to_le_bytes();
    }
    Ok(())
}

fn load(record: &Record) -> (Cursor, usize) {
    let word =
        |at: usize| record.as_chunks().0.get(at).map_or(0, |bytes| u32::from_le_bytes(*bytes));
    let (state_at_mark, context, at) = (word(1), word(2), index(word(3)));
    (Cursor { state_at_mark, context, at, ..Cursor::start(word(0)) }, index(word(4)))
}
