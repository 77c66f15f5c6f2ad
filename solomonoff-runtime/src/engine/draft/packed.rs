//! The [packed](crate::format::packed) copy of a small one-pass automaton.

use super::Alphabet;
use super::automata::{Dfa, Encoding};
use crate::format::packed::{PACKED_STATES, STATE};
use alloc::{vec, vec::Vec};

/// `ids` are the states' numbers in the table. There must be fewer than [`PACKED_STATES`].
pub(super) fn encode(alphabet: &Alphabet, dfa: &Dfa, encoding: &Encoding, ids: &[u32]) -> Vec<u8> {
    const WIDTH: usize = 8 + 4 * PACKED_STATES;
    let mut section = vec![0; 256 + 4 * PACKED_STATES];
    for (state, id) in ids.iter().enumerate().take(dfa.states()) {
        section[256 + 4 * (state + 1)..][..4].copy_from_slice(&id.to_le_bytes());
    }
    // The class of each column. No class has the first, unless all bytes are symbols.
    let mut classes = if alphabet.over_bytes { vec![] } else { vec![u32::MAX] };
    for byte in 0..if alphabet.over_bytes { 0x100 } else { 0x80 } {
        let class = alphabet.class_of(byte);
        let known = classes.iter().position(|&other| other == class);
        section[byte as usize] = known.unwrap_or(classes.len()) as u8;
        classes.extend(known.is_none().then_some(class));
    }
    for class in classes {
        let (mut column, mut word) = ([0; WIDTH], 0u64);
        for state in 0..dfa.states() {
            let (Some(step), place) = (dfa.find(state, class), 4 * (state + 1)) else { continue };
            word |= u64::from(step.next + 1) << place;
            column[8 + place..][..4].copy_from_slice(&encoding.offset(step.effect).to_le_bytes());
        }
        column[..8].copy_from_slice(&word.rotate_left(STATE.trailing_zeros()).to_le_bytes());
        section.extend_from_slice(&column);
    }
    section
}
