//! Tries all of a block's candidates in step.
//!
//! Most tries in a large dictionary fail after a few symbols, each a cache miss, and end in a
//! mispredicted branch. Taking one step of all of them at a time overlaps the misses, and
//! dropping the failures needs no branch.

use super::candidates::{BLOCK, Candidates, may_start};
use super::haystack::Haystack;
use super::reader::Reader;
use crate::format::accelerator::Accelerator;
use crate::format::rows::{Overlay, Rows};

/// A try under way. Places are offsets from the start of the block.
#[derive(Clone, Copy)]
pub(super) struct Walker {
    state: u32,
    start: u16,
    at: u16,
}

/// In place of a walker's state once it has reached a match, or the end of the input.
const PASSED: u32 = u32::MAX;

/// Bytes from the start of a block that a walker may read.
const REACH: usize = 1 << 15;

impl Walker {
    pub const IDLE: Walker = Walker { state: 0, start: 0, at: 0 };
}

/// It has a walker for each place of a block.
pub(super) struct Batch<'w>(pub &'w mut [Walker]);

impl Batch<'_> {
    /// Keeps the marks whose try passes.
    #[inline(always)]
    pub fn narrow(&mut self, text: &Haystack<'_>, candidates: &mut Candidates) {
        let block = text.input.get(candidates.start..).unwrap_or_default();
        // No true try gets this far, and a forged one would take a walker's place round in a circle.
        let block = block.get(..REACH).unwrap_or(block);
        let Accelerator::Candidates { sets, heads, .. } = text.reader.table.accelerator else {
            return;
        };
        let count = match heads.first_chunk() {
            Some(heads) => self.list(candidates, |start| may_start(heads, block, start)),
            None => self.list(candidates, |_| true),
        };
        let mut walkers = self.0.get_mut(..count).unwrap_or_default();
        set_out(text, candidates.start, sets.len().saturating_sub(1), walkers);
        while !walkers.is_empty() {
            let count = keep_walking(walkers, &mut candidates.words);
            walkers = walkers.get_mut(..count).unwrap_or_default();
            step(text.reader, block, walkers);
        }
    }

    /// Turns the marks that are `hopeful` into walkers, and counts them.
    #[inline(always)]
    fn list(&mut self, candidates: &mut Candidates, hopeful: impl Fn(usize) -> bool) -> usize {
        let mut count = 0;
        for (index, word) in candidates.used().iter_mut().enumerate() {
            let mut word = core::mem::take(word);
            while word != 0 {
                let start = 64 * index + word.trailing_zeros() as usize;
                let Some(walker) = self.0.get_mut(count) else { return count };
                walker.start = start as u16;
                (word, count) = (word & (word - 1), count + usize::from(hopeful(start)));
            }
        }
        count
    }
}

/// Takes each walker through the `certain` bytes that every match has, in one go.
#[inline(never)]
fn set_out(text: &Haystack<'_>, block_start: usize, certain: usize, walkers: &mut [Walker]) {
    let (reader, rows) = (text.reader, Overlay::of(text.reader.table));
    for walker in walkers {
        let at = block_start + usize::from(walker.start);
        (walker.state, walker.at) = (text.start_at(at), walker.start);
        let bytes = text.input.get(at..).and_then(<[u8]>::first_chunk::<4>);
        let Some(bytes) =
            bytes.filter(|bytes| certain == 4 && u32::from_le_bytes(**bytes) & 0x8080_8080 == 0)
        else {
            continue;
        };
        let mut payload = 0;
        for &byte in bytes {
            let (found, cell) = rows.own_cell(walker.state, reader.narrow(byte).unwrap_or(0));
            (walker.state, payload) =
                core::hint::select_unpredictable(found, (cell.next, cell.payload), (0, 0));
        }
        walker.state |= PASSED * u32::from(payload != 0);
        walker.at += 4;
    }
}

#[inline(never)]
fn step(reader: Reader<'_>, block: &[u8], walkers: &mut [Walker]) {
    let rows = Overlay::of(reader.table);
    for walker in walkers {
        let Some((class, length)) = reader.read(block, walker.at.into()) else {
            walker.state = PASSED;
            continue;
        };
        let (found, cell) = rows.own_cell(walker.state, class);
        walker.state = core::hint::select_unpredictable(
            found,
            cell.next | (PASSED * u32::from(cell.payload != 0)),
            0,
        );
        walker.at = walker.at.wrapping_add(length as u16);
    }
}

/// Candidates the walkers that have passed, moves those still under way to the front, and counts them.
#[inline(never)]
fn keep_walking(walkers: &mut [Walker], candidates: &mut [u64; BLOCK / 64]) -> usize {
    let mut kept = 0;
    for index in 0..walkers.len() {
        let walker = walkers[index];
        walkers[kept.min(index)] = walker;
        kept += usize::from(walker.state.wrapping_add(1) > 1);
        if walker.state == PASSED {
            candidates[usize::from(walker.start) % BLOCK / 64] |= 1 << (walker.start % 64);
        }
    }
    kept
}
