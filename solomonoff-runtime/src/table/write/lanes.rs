//! The dense copy of a small two-pass automaton that the [hints](crate::table::hints) describe.

use super::{Dfa, Draft, push_section, push_varint};
use crate::table::hints::CONTINUATION_CLASS;
use alloc::{vec, vec::Vec};

pub(super) fn encode(draft: &Draft, dfa: &Dfa, links: &[[u32; 2]], ids: &[u32]) -> Option<Vec<u8>> {
    let stride = usize::from(u8::try_from(draft.class_count()).ok()?);
    let slots = u32::from(u8::try_from(links.iter().map(|link| link[0]).max()?).ok()?) + 1;
    let cells = usize::from(u16::try_from((ids.len() + 1) * stride).ok()?);
    if draft.actions.bytes().len() >= 1 << 24 {
        return None;
    }
    let (mut nexts, mut payloads) = (vec![0; cells], vec![0; cells]);
    for state in 0..ids.len() {
        let row = (state + 1) * stride;
        nexts[row + usize::from(CONTINUATION_CLASS)] = row as u16;
        for transition in dfa.row(state) {
            let (cell, next) =
                (row + transition.class as usize, (transition.next as usize + 1) * stride);
            (nexts[cell], payloads[cell]) = (next as u16, transition.payload + 2 * slots);
            if transition.class != crate::table::END_CLASS {
                payloads[next + usize::from(CONTINUATION_CLASS)] = transition.payload & 1;
            }
        }
    }
    // The first links keep each slot as it is, so a payload of 0 or 1 changes nothing.
    let links: Vec<u32> =
        (0..slots).chain(links.iter().map(|&[slot, action]| action << 8 | slot)).collect();
    let narrow = if draft.header.bytes { 0xFF } else { 0x7F };
    let byte_classes = (0..=0xFF).map(|byte| draft.class_of(byte & narrow) as u8).collect();
    let nexts = nexts.iter().flat_map(|next| next.to_le_bytes()).collect();
    let words =
        |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>();
    let mut section = Vec::new();
    push_varint(&mut section, stride as u32);
    for part in [byte_classes, words(&[&[0], ids].concat()), nexts, words(&payloads), words(&links)]
    {
        push_section(&mut section, &part);
    }
    Some(section)
}
