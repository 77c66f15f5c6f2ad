//! Tries all of a block's candidates in step.
//!
//! Most tries in a large dictionary fail after a few symbols, each a cache miss, and end in a
//! mispredicted branch. Taking one step of all of them at a time overlaps the misses, and
//! dropping the failures needs no branch.

use super::marks::{BLOCK, Marks};
use super::reader::Reader;
use super::scanner::Haystack;
use crate::table::hints::{Heads, head_bit};
use crate::table::rows::{Comb, Rows};

/// A try under way. Places are offsets from the start of the block.
#[derive(Clone, Copy)]
struct Walker {
    state: u32,
    start: u16,
    at: u16,
}

/// In place of a walker's state once it has reached a match, or the end of the input.
const PASSED: u32 = u32::MAX;

pub(super) struct Sieve {
    walkers: [Walker; BLOCK],
}

impl Sieve {
    pub fn new() -> Sieve {
        Sieve { walkers: [Walker { state: 0, start: 0, at: 0 }; BLOCK] }
    }

    /// Keeps the marks whose try passes.
    #[inline(always)]
    pub fn narrow(&mut self, text: &Haystack<'_>, marks: &mut Marks) {
        let block = text.input.get(marks.start..).unwrap_or_default();
        let count = match text.reader.table.hints.heads.first_chunk() {
            Some(heads) => self.list(marks, |start| {
                block
                    .get(start..)
                    .and_then(<[u8]>::first_chunk)
                    .is_none_or(|&head| may_start(heads, head))
            }),
            None => self.list(marks, |_| true),
        };
        let mut walkers = self.walkers.get_mut(..count).unwrap_or_default();
        set_out(text, marks.start, walkers);
        while !walkers.is_empty() {
            let count = keep_walking(walkers, &mut marks.words);
            walkers = walkers.get_mut(..count).unwrap_or_default();
            step(text.reader, block, walkers);
        }
    }

    /// Turns the marks that are `hopeful` into walkers, and counts them.
    #[inline(always)]
    fn list(&mut self, marks: &mut Marks, hopeful: impl Fn(usize) -> bool) -> usize {
        let mut count = 0;
        for (index, word) in marks.words.iter_mut().enumerate() {
            let mut word = core::mem::take(word);
            while word != 0 {
                let start = 64 * index + word.trailing_zeros() as usize;
                self.walkers[count % BLOCK].start = start as u16;
                (word, count) = (word & (word - 1), count + usize::from(hopeful(start)));
            }
        }
        count
    }
}

#[inline(always)]
fn may_start(heads: &Heads, head: [u8; 4]) -> bool {
    let (word, bit) = head_bit(head);
    u32::from_le_bytes(heads[word]) >> bit & 1 == 1
}

/// Takes each walker through the bytes that every match has, in one go.
#[inline(never)]
fn set_out(text: &Haystack<'_>, block_start: usize, walkers: &mut [Walker]) {
    let (reader, rows) = (text.reader, Comb::of(text.reader.table));
    let certain = reader.table.hints.sets.len().saturating_sub(1);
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
    let rows = Comb::of(reader.table);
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

/// Marks the walkers that have passed, moves those still under way to the front, and counts them.
#[inline(never)]
fn keep_walking(walkers: &mut [Walker], marks: &mut [u64; BLOCK / 64]) -> usize {
    let mut kept = 0;
    for index in 0..walkers.len() {
        let walker = walkers[index];
        walkers[kept.min(index)] = walker;
        kept += usize::from(walker.state.wrapping_add(1) > 1);
        if walker.state == PASSED {
            marks[usize::from(walker.start) % BLOCK / 64] |= 1 << (walker.start % 64);
        }
    }
    kept
}
