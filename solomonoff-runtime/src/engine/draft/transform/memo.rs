//! The results of short chunks, and their sections.

use super::words::push_row;
use super::{ALWAYS, LONGEST_TEXT, Row, bytes};
use crate::engine::transform::memo::NO_COPY;
use alloc::collections::BTreeMap;
use alloc::{string::String, vec, vec::Vec};

/// A trie of chunks. It may be empty.
#[derive(Clone, Debug, Default)]
pub struct Memo {
    /// The states that it knows. The first is 0.
    pub states: Vec<u128>,
    /// The questions that the end of the input answers with yes.
    pub at_end: u32,
    /// The first ones are the chunks of one character, by class.
    pub nodes: Vec<Node>,
}

/// A chunk.
#[derive(Clone, Debug, Default)]
pub struct Node {
    /// For a class: the questions that it may answer with yes.
    pub answers: u32,
    /// One for each state, or fewer if the others are missing.
    pub entries: Vec<Option<Entry>>,
    /// The chunks that are one character longer, in the order of its class.
    pub children: Vec<(u32, u32)>,
}

/// What a chunk becomes in one state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// It holds if the next character answers them all with no.
    pub questions: u32,
    /// At most [`LONGEST_TEXT`] bytes.
    pub text: String,
    /// The place in `text` at which the chunk, which is one character, is copied.
    pub copy_at: Option<u8>,
    /// The number of the next state.
    pub next: u16,
}

impl Memo {
    /// The four sections. Texts go into `pool`.
    pub(super) fn encode(&self, pool: &mut Vec<u8>) -> [Vec<u8>; 4] {
        if self.nodes.is_empty() {
            return Default::default();
        }
        let mut order: Vec<usize> = (0..self.states.len()).collect();
        order.sort_by_key(|&state| self.states[state]);
        let (mut states, mut numbers) = (Vec::new(), vec![0; order.len()]);
        for (number, &state) in order.iter().enumerate() {
            states.extend_from_slice(&self.states[state].to_le_bytes()[..12]);
            numbers[state] = number as u32;
        }
        let mut texts = BTreeMap::new();
        let (mut rows, mut nodes, mut entries) = (vec![self.at_end], Vec::new(), Vec::new());
        let mut columns = BTreeMap::new();
        for node in &self.nodes {
            let mut column = Vec::new();
            for &state in &order {
                column.push(match node.entries.get(state) {
                    // No character lets this hold, so the machine runs.
                    None | Some(None) => [ALWAYS, 0, u32::from(NO_COPY) << 24],
                    Some(Some(Entry { questions, text, copy_at, next })) => {
                        let place = *texts.entry(text).or_insert_with(|| {
                            pool.extend_from_slice(text.as_bytes());
                            (pool.len() - text.len()) as u32
                        });
                        let copy_at = u32::from(copy_at.unwrap_or(NO_COPY));
                        let next = numbers[usize::from(*next)];
                        [*questions, place, next | (text.len() as u32) << 16 | copy_at << 24]
                    }
                });
            }
            let is_shared = column.iter().all(|entry| *entry == column[0]);
            column.truncate(if is_shared { 1 } else { order.len() });
            let first = *columns.entry(column).or_insert_with_key(|column| {
                entries.extend_from_slice(column.as_flattened());
                (entries.len() / 3 - column.len()) as u32
            });
            let mut row = 0;
            if !node.children.is_empty() {
                row = rows.len() as u32;
                push_row(&mut rows, &Row { usual: 0, cells: node.children.clone() }, |child| child);
            }
            nodes.extend([node.answers, first, if is_shared { 0 } else { u32::MAX }, row]);
        }
        pool.extend([0; LONGEST_TEXT]);
        [states, bytes(&rows), bytes(&nodes), bytes(&entries)]
    }
}
