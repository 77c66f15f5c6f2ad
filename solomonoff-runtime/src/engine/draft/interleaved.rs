//! The dense copy of a small two-pass automaton that the interleaved short cut reads.

use super::automata::Encoding;
use super::{Alphabet, TwoPass};
use crate::format::END_CLASS;
use crate::format::accelerator::CONTINUATION_CLASS;
use crate::format::write::numbers::{push_varint, sections};
use alloc::{vec, vec::Vec};

impl TwoPass {
    /// Whether its classes and slots fit in a byte, its cells in 16 bits, and `action_bytes` in 24.
    pub fn can_interleave(&self, alphabet: &Alphabet, action_bytes: usize) -> bool {
        let stride = alphabet.class_count() as usize;
        stride <= 0xFF
            && (self.dfa.states() + 1) * stride <= 0xFFFF
            && action_bytes < 1 << 24
            && self.links.items().iter().all(|link| link.from <= 0xFF)
    }
}

pub(super) fn encode(
    alphabet: &Alphabet,
    body: &TwoPass,
    encoding: &Encoding,
    ids: &[u32],
) -> Vec<u8> {
    debug_assert!(body.can_interleave(alphabet, encoding.pool.len()));
    let (stride, links) = (alphabet.class_count() as usize, encoding.links(&body.links));
    let slots = links.iter().map(|link| link[0] + 1).max().unwrap_or(1);
    let cells = (ids.len() + 1) * stride;
    let (mut nexts, mut payloads) = (vec![0; cells], vec![0; cells]);
    for state in 0..ids.len() {
        let row = (state + 1) * stride;
        nexts[row + usize::from(CONTINUATION_CLASS)] = row as u16;
        for transition in body.dfa.row(state) {
            let (cell, next) =
                (row + transition.class as usize, (transition.next as usize + 1) * stride);
            let payload = body.payload(transition.effect);
            (nexts[cell], payloads[cell]) = (next as u16, payload + 2 * slots);
            if transition.class != END_CLASS {
                payloads[next + usize::from(CONTINUATION_CLASS)] = payload & 1;
            }
        }
    }
    // The first links keep each slot as it is, so a payload of 0 or 1 changes nothing.
    let links: Vec<u32> =
        (0..slots).chain(links.iter().map(|&[slot, action]| action << 8 | slot)).collect();
    let narrow = if alphabet.over_bytes { 0xFF } else { 0x7F };
    let byte_classes: Vec<u8> =
        (0..=0xFF).map(|byte| alphabet.class_of(byte & narrow) as u8).collect();
    let nexts: Vec<u8> = nexts.iter().flat_map(|next| next.to_le_bytes()).collect();
    let words =
        |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>();
    let ids = words(&[&[0], ids].concat());
    let mut section = Vec::new();
    push_varint(&mut section, stride as u32);
    section.extend(sections(&[&byte_classes, &ids, &nexts, &words(&payloads), &words(&links)]));
    section
}
