//! Arrays of records whose fields are as narrow as their values allow.

use super::take_varint;

/// The count as a varint, a byte for the record's width, then the records. Before the records
/// come two bytes with the width of each of up to four fields, a nibble each.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Records<'t> {
    bytes: &'t [u8],
    count: u32,
    widths: u16,
    stride: u8,
}

impl<'t> Records<'t> {
    #[inline]
    pub const fn new(mut section: &'t [u8]) -> Self {
        let count = take_varint(&mut section);
        match section {
            [stride, low, high, bytes @ ..] => {
                Records { bytes, count, widths: u16::from_le_bytes([*low, *high]), stride: *stride }
            }
            _ => Records { bytes: &[], count: 0, widths: 0, stride: 0 },
        }
    }

    pub fn len(&self) -> u32 {
        self.count
    }

    /// The first `FIELDS` fields of a record.
    #[inline(always)]
    pub fn get<const FIELDS: usize>(&self, record: u32) -> [u32; FIELDS] {
        let mut at = (record as usize).wrapping_mul(self.stride.into());
        let mut widths = self.widths;
        let mut fields = [0; FIELDS];
        for field in &mut fields {
            let width = usize::from(widths & 7);
            *field = self.number(at, width);
            at = at.wrapping_add(width);
            widths >>= 4;
        }
        fields
    }

    #[inline]
    fn number(&self, at: usize, width: usize) -> u32 {
        let bytes = self.bytes.get(at..).unwrap_or_default();
        #[cfg(feature = "simd")]
        if let Some(word) = bytes.first_chunk() {
            return u32::from_le_bytes(*word) & ((1u64 << (8 * width)) - 1) as u32;
        }
        let bytes = bytes.get(..width).unwrap_or_default();
        bytes.iter().rev().fold(0, |number, &byte| number << 8 | u32::from(byte))
    }

    /// Of `count` records from `first`, sorted by their first field, the last whose first field
    /// is at most `key`, or else the first.
    #[inline]
    pub fn last_at_most<const FIELDS: usize>(
        &self,
        first: u32,
        count: u32,
        key: u32,
    ) -> [u32; FIELDS] {
        self.get(self.search(first, count, key))
    }

    fn search(&self, mut first: u32, mut count: u32, key: u32) -> u32 {
        while count > 1 {
            let half = count / 2;
            let [probe] = self.get(first + half);
            first += if probe <= key { half } else { 0 };
            count -= half;
        }
        first
    }
}
