//! Writes varints, sections and records.

use alloc::vec::Vec;

/// See [`Records`](crate::format::records::Records).
pub(crate) fn records<const FIELDS: usize>(records: &[[u32; FIELDS]]) -> Vec<u8> {
    let mut unions = [0; FIELDS];
    for record in records {
        for field in 0..FIELDS {
            unions[field] |= record[field];
        }
    }
    let widths = unions.map(|bits| 4 - bits.leading_zeros() as usize / 8);
    let mut bytes = Vec::new();
    push_varint(&mut bytes, records.len() as u32);
    bytes.push(widths.iter().sum::<usize>() as u8);
    bytes.extend(
        widths.iter().rev().fold(0, |nibbles, &width| nibbles << 4 | width as u16).to_le_bytes(),
    );
    for record in records {
        for field in 0..FIELDS {
            bytes.extend_from_slice(&record[field].to_le_bytes()[..widths[field]]);
        }
    }
    bytes
}

pub(crate) fn push_varint(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

pub(crate) fn push_section(bytes: &mut Vec<u8>, section: &[u8]) {
    push_varint(bytes, section.len() as u32);
    bytes.extend_from_slice(section);
}

/// Each of `parts` as a section, one after another.
pub(crate) fn sections(parts: &[&[u8]]) -> Vec<u8> {
    let mut bytes = Vec::new();
    parts.iter().for_each(|part| push_section(&mut bytes, part));
    bytes
}
