//! The dense copy of a small two-pass automaton that [`Hints::lanes`] describes.
//!
//! [`Hints::lanes`]: crate::table::hints

use super::{Dfa, Draft, push_section, push_varint};
use crate::table::END_CLASS;
use crate::table::hints::{CONTINUATION_CLASS, SETTLED};
use alloc::{vec, vec::Vec};

/// Beyond this the cells would leave the first-level cache, and lanes gain little.
const MOST_CELLS: usize = 1 << 13;
const MOST_LINKS: usize = 1 << 15;

pub(super) fn encode(draft: &Draft, dfa: &Dfa, links: &[[u32; 2]], ids: &[u32]) -> Option<Vec<u8>> {
    let stride = usize::from(u8::try_from(draft.class_count()).ok()?);
    let slots = u32::from(u8::try_from(links.iter().map(|link| link[0]).max()?).ok()?) + 1;
    let rows = ids.len() + 1;
    if rows * stride > MOST_CELLS
        || links.len() + slots as usize > MOST_LINKS
        || draft.actions.bytes().len() >= 1 << 24
    {
        return None;
    }
    let mut cells = vec![0; rows * stride];
    for state in 0..ids.len() {
        cells[(state + 1) * stride + usize::from(CONTINUATION_CLASS)] |=
            ((state + 1) * stride) as u32;
        for transition in dfa.row(state).iter().filter(|transition| transition.class != END_CLASS) {
            let (next, settled) =
                ((transition.next as usize + 1) * stride, (transition.payload & 1) * SETTLED);
            cells[(state + 1) * stride + transition.class as usize] =
                next as u32 | settled | (slots + transition.payload / 2) << 17;
            cells[next + usize::from(CONTINUATION_CLASS)] |= settled;
        }
    }
    // The first links keep each slot as it is.
    let links: Vec<u32> =
        (0..slots).chain(links.iter().map(|&[slot, action]| action << 8 | slot)).collect();
    let narrow = if draft.header.bytes { 0xFF } else { 0x7F };
    let mut section = Vec::new();
    push_varint(&mut section, stride as u32);
    push_section(
        &mut section,
        &(0..=0xFF).map(|byte| draft.class_of(byte & narrow) as u8).collect::<Vec<u8>>(),
    );
    for words in [&[&[0], ids].concat(), &cells, &links] {
        push_section(
            &mut section,
            &words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>(),
        );
    }
    Some(section)
}
