//! The bytes that spell the symbols of each class.

use super::Draft;
use crate::table::hints::ByteSet;
use alloc::{vec, vec::Vec};

pub(super) fn insert(set: &mut ByteSet, byte: u8) {
    set[usize::from(byte >> 7 << 4 | byte & 15)] |= 1 << (byte >> 4 & 7);
}

pub(super) fn contains(set: &ByteSet, byte: u8) -> bool {
    set[usize::from(byte >> 7 << 4 | byte & 15)] >> (byte >> 4 & 7) & 1 == 1
}

pub(super) fn unite(set: &mut ByteSet, other: &ByteSet) {
    for at in 0..32 {
        set[at] |= other[at];
    }
}

pub(super) fn encode(symbol: u32, bytes: bool) -> Vec<u8> {
    match char::from_u32(symbol) {
        _ if bytes => vec![symbol as u8],
        character => character.unwrap_or('\u{D7FF}').encode_utf8(&mut [0; 4]).as_bytes().to_vec(),
    }
}

/// For each class and each length of symbol that it has: the bytes that may be at each offset.
pub(super) fn of_classes(draft: &Draft) -> Vec<Vec<Vec<ByteSet>>> {
    let bytes = draft.header.bytes;
    let lengths: &[(u32, u32)] = if bytes {
        &[(0, 0xFF)]
    } else {
        &[(0, 0x7F), (0x80, 0x7FF), (0x800, 0xFFFF), (0x1_0000, 0x10_FFFF)]
    };
    let mut classes = vec![Vec::<Vec<ByteSet>>::new(); draft.class_count() as usize];
    let ends = draft.class_ranges.iter().skip(1).map(|range| range[0] - 1).chain([u32::MAX]);
    for (&[first, class], last) in draft.class_ranges.iter().zip(ends) {
        for (index, &(lowest, highest)) in lengths.iter().enumerate() {
            let (first, last, spellings) =
                (first.max(lowest), last.min(highest), &mut classes[class as usize]);
            if first > last {
                continue;
            }
            let at =
                spellings.iter().position(|sets| sets.len() == index + 1).unwrap_or_else(|| {
                    spellings.push(vec![[0; 32]; index + 1]);
                    spellings.len() - 1
                });
            let sets = &mut spellings[at];
            let (first_bytes, last_bytes) = (encode(first, bytes), encode(last, bytes));
            // Bytes range between the two ends up to the first that differs; later ones are free.
            let mut free = false;
            for (offset, set) in sets.iter_mut().enumerate() {
                let (low, high) = (first_bytes[offset], last_bytes[offset]);
                let members = if free { 0x80..=0xBF } else { low..=high };
                members.for_each(|byte| insert(set, byte));
                free |= low != high;
            }
        }
    }
    classes
}
