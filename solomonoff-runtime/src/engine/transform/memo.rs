//! The results of short chunks, which the compiler worked out: one look-up for each character,
//! however many passes there are.
//!
//! An entry holds if the next character answers none of its *questions* with yes. In Greek-Latin,
//! `γ` is `g`, with the question "does κ, ξ, χ or γ come next?". If one does, a trie of longer chunks
//! may have the pair, and otherwise the machine runs.

use super::batch::{Batch, FULL};
use super::machine::ALWAYS;
use super::program::{Words, decode, numbers};
use crate::Error;
use crate::format::{Table, index, take_section};

/// The most bytes of an entry's text. That many are always copied.
pub const LONGEST_TEXT: usize = 16;
/// In an entry: it does not copy its character.
pub(crate) const NO_COPY: u8 = u8::MAX;

pub(super) struct Memo<'t> {
    /// The states that entries lead to, in order. The first is 0.
    states: &'t [[[u8; 4]; 3]],
    /// The questions that the end of the input answers with yes, and rows of the nodes' children.
    words: Words<'t>,
    /// The first ones are the classes. Each has four words: the questions that it answers with yes,
    /// its first entry, a mask of 0 if all states share that, and the place of its row.
    nodes: &'t [[[u8; 4]; 4]],
    /// Three words: the questions, the place of the text in the table's actions, and then the next
    /// state in 16 bits, the text's length, and where in it the character is copied.
    entries: &'t [[[u8; 4]; 3]],
}

/// What is known before a chunk.
#[derive(Clone, Copy)]
struct Place {
    at: usize,
    filled: usize,
    state: u32,
}

#[inline(always)]
fn unpack(state: &[[u8; 4]; 3]) -> u128 {
    let [low, middle, high] = numbers(state);
    u128::from(low) | u128::from(middle) << 32 | u128::from(high) << 64
}

#[inline(always)]
fn take_records<'t, const WORDS: usize>(sections: &mut &'t [u8]) -> &'t [[[u8; 4]; WORDS]] {
    take_section(sections).as_chunks().0.as_chunks().0
}

impl<'t> Memo<'t> {
    #[inline]
    pub fn new(sections: &mut &'t [u8]) -> Self {
        Memo {
            states: take_records(sections),
            words: Words::new(take_section(sections)),
            nodes: take_records(sections),
            entries: take_records(sections),
        }
    }

    /// Transforms as much of `input` as it can. Returns the bytes read, and how many characters the
    /// next chunk is likely to have.
    #[inline(never)]
    pub fn follow(
        &self,
        table: &Table<'_>,
        input: &[u8],
        ends: bool,
        state: &mut u128,
        batch: &mut Batch<'_>,
    ) -> Result<(usize, usize), Error> {
        let found = match *state {
            0 if !self.states.is_empty() => Ok(0),
            _ => self.states.binary_search_by_key(state, unpack),
        };
        let Ok(number) = found else { return Ok((0, 1)) };
        // The entry of the chunk from `start` to `end` has been written, and may be taken back.
        let mut end = Place { at: 0, filled: batch.filled, state: number as u32 };
        let (mut start, mut questions, mut children, mut length) = (end, 0, 0, 0);
        let is_settled = loop {
            let rest = input.get(end.at..).unwrap_or_default();
            let Some((symbol, width)) = decode(rest) else {
                break questions & if ends { self.words.get(0) } else { u32::MAX } == 0;
            };
            let class = table.class_of(symbol);
            let mut node = self.node(class);
            if questions & node[0] == 0 {
                if end.filled >= FULL {
                    batch.filled = core::mem::take(&mut end.filled);
                    batch.flush()?;
                }
                (start, length) = (end, 1);
            } else {
                let child = if children == 0 { 0 } else { self.words.row(children, class) };
                if child == 0 {
                    length += usize::from(questions & ALWAYS == 0);
                    break false;
                }
                (node, length) = (self.node(child), length + 1);
            }
            let [_, first, mask, row] = node;
            let entry = self.entries.get(index(first.wrapping_add(start.state & mask)));
            let [asked, text, packed] = entry.map_or([ALWAYS, 0, 0], numbers);
            let [_, _, size, copy_at] = packed.to_le_bytes();
            let text = table.actions.get(index(text)..).unwrap_or_default();
            let mut size = usize::from(size).min(LONGEST_TEXT);
            put(batch, start.filled, text);
            if copy_at != NO_COPY {
                let at = usize::from(copy_at).min(size);
                let free = batch.bytes.get_mut(start.filled + at..).unwrap_or_default();
                match (free.first_chunk_mut::<4>(), rest.first_chunk()) {
                    (Some(free), Some(character)) => *free = *character,
                    _ => free.iter_mut().zip(rest).for_each(|(place, &byte)| *place = byte),
                }
                put(batch, start.filled + at + width, text.get(at..).unwrap_or_default());
                size += width;
            }
            end = Place { at: end.at + width, filled: start.filled + size, state: packed & 0xFFFF };
            (questions, children) = (asked, row);
        };
        let reached = if is_settled { end } else { start };
        batch.filled = reached.filled;
        *state = self.states.get(index(reached.state)).map_or(0, unpack);
        Ok((reached.at, length.max(1)))
    }

    #[inline(always)]
    fn node(&self, number: u32) -> [u32; 4] {
        self.nodes.get(index(number)).map_or([u32::MAX, u32::MAX, 0, 0], numbers)
    }
}

#[inline(always)]
fn put(batch: &mut Batch<'_>, at: usize, text: &[u8]) {
    let free = batch.bytes.get_mut(at..).and_then(<[u8]>::first_chunk_mut::<LONGEST_TEXT>);
    if let (Some(free), Some(text)) = (free, text.first_chunk()) {
        *free = *text;
    }
}
