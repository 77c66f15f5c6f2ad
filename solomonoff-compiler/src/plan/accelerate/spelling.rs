//! The bytes that spell the symbols of each class.

use crate::plan::draft::{Alphabet, ByteSet};

/// For the symbols of one class and one length: the bytes that may be at each offset.
pub(super) type Spelling = Vec<ByteSet>;

/// The bytes that start a symbol of the `wanted` classes.
pub(super) fn first_bytes(alphabet: &Alphabet, wanted: impl Fn(u32) -> bool) -> ByteSet {
    let mut first = ByteSet::default();
    for (_, spellings) in (0..).zip(of_classes(alphabet)).filter(|(class, _)| wanted(*class)) {
        spellings.iter().for_each(|spelling| first.unite(&spelling[0]));
    }
    first
}

pub(super) fn encode(symbol: u32, bytes: bool) -> Vec<u8> {
    match char::from_u32(symbol) {
        _ if bytes => vec![symbol as u8],
        character => character.unwrap_or('\u{D7FF}').encode_utf8(&mut [0; 4]).as_bytes().to_vec(),
    }
}

/// For each class, a spelling for each length of symbol that it has.
pub(super) fn of_classes(alphabet: &Alphabet) -> Vec<Vec<Spelling>> {
    let bytes = alphabet.over_bytes;
    let lengths: &[(u32, u32)] = if bytes {
        &[(0, 0xFF)]
    } else {
        &[(0, 0x7F), (0x80, 0x7FF), (0x800, 0xFFFF), (0x1_0000, 0x10_FFFF)]
    };
    let mut classes = vec![Vec::<Spelling>::new(); alphabet.class_count() as usize];
    let ends = alphabet.ranges.iter().skip(1).map(|range| range[0] - 1).chain([u32::MAX]);
    for (&[first, class], last) in alphabet.ranges.iter().zip(ends) {
        for (index, &(lowest, highest)) in lengths.iter().enumerate() {
            let (first, last, spellings) =
                (first.max(lowest), last.min(highest), &mut classes[class as usize]);
            if first > last {
                continue;
            }
            let at =
                spellings.iter().position(|sets| sets.len() == index + 1).unwrap_or_else(|| {
                    spellings.push(vec![ByteSet::default(); index + 1]);
                    spellings.len() - 1
                });
            let sets = &mut spellings[at];
            let (first_bytes, last_bytes) = (encode(first, bytes), encode(last, bytes));
            // Bytes range between the two ends up to the first that differs; later ones are free.
            let mut free = false;
            for (offset, set) in sets.iter_mut().enumerate() {
                let (low, high) = (first_bytes[offset], last_bytes[offset]);
                let members = if free { 0x80..=0xBF } else { low..=high };
                members.for_each(|byte| set.insert(byte));
                free |= low != high;
            }
        }
    }
    classes
}
