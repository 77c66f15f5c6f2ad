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
use crate::format::utf8::is_continuation;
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
    nodes: &'t [Node],
    /// Three words: the questions, the place of the text in the table's actions, and then the next
    /// state in 16 bits, the text's length, and where in it the character is copied.
    entries: &'t [[[u8; 4]; 3]],
}

type Node = [[u8; 4]; 4];

/// Stands for a node that the table lacks, and for the end of a window that is not the input's.
const UNKNOWN: Node = [[0xFF; 4], [0xFF; 4], [0; 4], [0; 4]];

/// How far the look-ups have come.
#[derive(Clone, Copy)]
struct Place {
    at: usize,
    /// The end of the characters from `at` on that are known to belong together.
    end: usize,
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
    #[inline]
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
        let mut after_all = UNKNOWN;
        if ends {
            after_all[0] = self.words.get(0).to_le_bytes();
        }
        let mut place = Place { at: 0, end: 0, state: number as u32 };
        loop {
            place = self.fill(table, input, &after_all, place, batch);
            if batch.filled < FULL {
                break;
            }
            batch.flush()?;
        }
        *state = self.states.get(index(place.state)).map_or(0, unpack);
        let together = input.get(place.at..place.end).unwrap_or_default();
        Ok((place.at, together.iter().filter(|byte| !is_continuation(byte)).count().max(1)))
    }

    /// Goes on until the batch is full, the input ends or a chunk has no entry. It is a function of
    /// its own so that its few variables stay in registers.
    #[inline(never)]
    fn fill(
        &self,
        table: &Table<'_>,
        input: &[u8],
        after_all: &Node,
        Place { mut at, mut state, .. }: Place,
        batch: &mut Batch<'_>,
    ) -> Place {
        let Some((class, width)) = class_at(table, input, at) else {
            return Place { at, end: at, state };
        };
        let (mut node, mut end, mut filled) = (self.node(class), at + width, batch.filled);
        while filled < FULL {
            let [_, first, mask, _] = numbers(node);
            let Some(entry) = self.entries.get(index(first.wrapping_add(state & mask))) else {
                break;
            };
            let (class, width, next) = match class_at(table, input, end) {
                Some((class, width)) => (class, width, self.node(class)),
                None => (u32::MAX, 0, after_all),
            };
            let [questions, text, packed] = numbers(entry);
            if questions & numbers(next)[0] != 0 {
                let child = self.child(node, class);
                end += if child != 0 || questions & ALWAYS == 0 { width } else { 0 };
                if child == 0 || width == 0 {
                    break;
                }
                node = self.node(child);
                continue;
            }
            let Some(text) = table.actions.get(index(text)..) else { break };
            let size = (packed >> 16) as usize & (2 * LONGEST_TEXT - 1);
            put(&mut batch.bytes, filled, text);
            if packed >> 24 != NO_COPY.into() {
                let (copy_at, read) = (index(packed >> 24), input.get(at..end).unwrap_or_default());
                filled += insert(&mut batch.bytes, filled + copy_at, read, text.get(copy_at..));
            }
            (at, filled, state) = (end, filled + size, packed & 0xFFFF);
            if width == 0 {
                break;
            }
            (node, end) = (next, end + width);
        }
        batch.filled = filled;
        Place { at, end, state }
    }

    #[inline(always)]
    fn node(&self, number: u32) -> &'t Node {
        self.nodes.get(index(number)).unwrap_or(&UNKNOWN)
    }

    /// The node of a chunk with one more character, or 0.
    #[cold]
    fn child(&self, node: &Node, class: u32) -> u32 {
        let [.., row] = numbers(node);
        if row == 0 { 0 } else { self.words.row(row, class) }
    }
}

/// The class and the length of the character at `at`.
#[inline(always)]
fn class_at(table: &Table<'_>, input: &[u8], at: usize) -> Option<(u32, usize)> {
    #[cold]
    fn search(table: &Table<'_>, symbol: u32) -> u32 {
        table.class_of(symbol)
    }
    let (symbol, width) = decode(input.get(at..)?)?;
    match table.low_classes.get(index(symbol)) {
        Some(class) => Some((u16::from_le_bytes(*class).into(), width)),
        None => Some((search(table, symbol), width)),
    }
}

#[inline(always)]
fn put(bytes: &mut [u8], at: usize, text: &[u8]) {
    let free = bytes.get_mut(at..).and_then(<[u8]>::first_chunk_mut::<LONGEST_TEXT>);
    if let (Some(free), Some(text)) = (free, text.first_chunk()) {
        *free = *text;
    }
}

/// Writes a character and then the rest of an entry's text. Returns the character's length.
#[inline(never)]
fn insert(bytes: &mut [u8], at: usize, character: &[u8], rest: Option<&[u8]>) -> usize {
    let character = character.get(..4).unwrap_or(character);
    bytes.iter_mut().skip(at).zip(character).for_each(|(place, &byte)| *place = byte);
    put(bytes, at + character.len(), rest.unwrap_or_default());
    character.len()
}
