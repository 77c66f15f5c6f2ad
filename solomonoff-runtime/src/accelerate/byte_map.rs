//! Automata of one state, which rewrite each symbol by itself. No step depends on the one
//! before, so the processor overlaps them.

use super::candidates::{Candidates, boundary};
use super::output_buffer::{CHUNK_ROOM, OutputBuffer, room_for};
use crate::Error;
use crate::engine::action::Writer;
use crate::engine::window::Window;
use crate::format::Table;
use crate::format::accelerator::{Accelerator, SLOW};
use crate::format::rows::{Overlay, Rows};

const CHUNK: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct ByteMap<'t> {
    rows: &'t [[u8; 2]; 256],
    entries: &'t [[u8; 8]],
}

impl<'t> ByteMap<'t> {
    #[inline(always)]
    pub fn of(table: &Table<'t>) -> Option<Self> {
        let Accelerator::ByteMap { map, .. } = table.accelerator else { return None };
        let (rows, entries) = map.split_at_checked(512)?;
        Some(ByteMap { rows: rows.as_chunks().0.try_into().ok()?, entries: entries.as_chunks().0 })
    }

    /// Rewrites `input[at..end]`.
    #[inline(always)]
    pub fn every_byte(
        self,
        table: &Table<'_>,
        input: &[u8],
        mut at: usize,
        end: usize,
        output: &mut OutputBuffer<'_>,
    ) -> Result<(), Error> {
        while let Some(text @ [_, ..]) = input.get(at..end) {
            let (read, written) = self.until_slow(text, output.reserve(room_for(text.len()))?);
            output.filled += written;
            at += read;
            if at < end {
                // The first byte of a two-byte character has written nothing.
                at = step(table, input, boundary(table, input, at), output)?;
            }
        }
        Ok(())
    }

    /// One store for each byte, with no branch that depends on the text. Returns the bytes read
    /// and written.
    #[inline(never)]
    fn until_slow(self, text: &[u8], target: &mut [u8]) -> (usize, usize) {
        let (mut read, mut written, mut row) = (0, 0, 0);
        let (chunks, rest) = text.as_chunks::<CHUNK>();
        for chunk in chunks {
            let Some((count, length)) = self.chunk(chunk, &mut row, target.get_mut(written..))
            else {
                break;
            };
            (read, written) = (read + count, written + length);
            if count < CHUNK {
                return (read, written);
            }
        }
        let (count, length) =
            self.chunk(rest, &mut row, target.get_mut(written..)).unwrap_or_default();
        (read + count, written + length)
    }

    /// A chunk's output is under 256 bytes, so a `u8` indexes it without a check.
    #[inline(always)]
    fn chunk(
        self,
        text: &[u8],
        row: &mut usize,
        target: Option<&mut [u8]>,
    ) -> Option<(usize, usize)> {
        let (target, mut written) = (target?.first_chunk_mut::<CHUNK_ROOM>()?, 0u8);
        for (read, &byte) in text.iter().enumerate() {
            let Some(entry @ [.., length]) =
                self.entries.get(*row + usize::from(byte)).filter(|entry| entry[7] != SLOW)
            else {
                return Some((read, written.into()));
            };
            target[usize::from(written)..][..8].copy_from_slice(entry);
            written = written.wrapping_add(*length);
            *row = u16::from_le_bytes(self.rows[usize::from(byte)]).into();
        }
        Some((text.len(), written.into()))
    }

    /// Copies 64 bytes at a time, and again after each marked byte. Every marked byte must be a
    /// whole symbol with an entry of its own. Returns where it stopped, short of the block's end.
    #[inline(always)]
    pub fn marked_bytes(
        self,
        table: &Table<'_>,
        input: &[u8],
        candidates: &Candidates,
        output: &mut OutputBuffer<'_>,
    ) -> Result<usize, Error> {
        let Some(entries) = self.entries.first_chunk::<256>() else { return Ok(candidates.start) };
        let free = output.reserve(room_for(candidates.end - candidates.start))?;
        let (mut at, mut filled) = (candidates.start, 0);
        for mut word in candidates.words.into_iter().take((candidates.end - candidates.start) / 64)
        {
            let source = input.get(at..).and_then(<[u8]>::first_chunk::<128>);
            let target = free.get_mut(filled..).and_then(<[u8]>::first_chunk_mut::<{ 512 + 72 }>);
            let (Some(source), Some(target)) = (source, target) else { break };
            target[..64].copy_from_slice(&source[..64]);
            // How far the output is ahead of the input, wrapping when it is behind.
            let mut lead = 0usize;
            while word != 0 {
                let offset = word.trailing_zeros() as usize % 64;
                word &= word - 1;
                let entry = &entries[usize::from(source[offset])];
                let (to, length) = (offset.wrapping_add(lead) % 512, usize::from(entry[7] % 8));
                target[to..to + 8].copy_from_slice(entry);
                target[to + length..to + length + 64]
                    .copy_from_slice(&source[offset + 1..offset + 65]);
                lead = lead.wrapping_add(length).wrapping_sub(1);
            }
            (at, filled) = (at + 64, filled + lead.wrapping_add(64));
        }
        // A character that the last chunk cut was copied as it is, so it can be taken back.
        let stop = boundary(table, input, at);
        output.filled += filled - (at - stop);
        Ok(stop)
    }
}

/// Rewrites one symbol the ordinary way.
fn step(
    table: &Table<'_>,
    input: &[u8],
    at: usize,
    output: &mut OutputBuffer<'_>,
) -> Result<usize, Error> {
    let window = Window::whole(input);
    let (class, length) = table.first_symbol(window.part_from(at)).ok_or(Error::Rejected { at })?;
    let cell = Overlay::of(table).cell(table.header.start, class);
    if cell.next == 0 {
        return Err(Error::Rejected { at });
    }
    let mut writer = Writer::new(table, window, at, output);
    writer.passed(at + length, length);
    writer.act(cell.payload, at + length)?;
    writer.copy_run(at + length).map(|()| at + length)
}
