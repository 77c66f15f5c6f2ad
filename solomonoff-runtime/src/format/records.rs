//! Arrays of records whose fields are as narrow as their values allow.

use super::numbers::take_varint;

/// The count as a varint, a byte for the record's width, then the records. Before the records
/// come two bytes with the width of each of up to four fields, a nibble each.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Records<'t> {
    bytes: &'t [u8],
    count: u32,
    /// Where each field starts in a record, and where the record ends.
    bounds: [u8; 5],
}

impl<'t> Records<'t> {
    #[inline]
    pub const fn new(mut section: &'t [u8]) -> Self {
        let count = take_varint(&mut section);
        let [stride, low, high, bytes @ ..] = section else {
            return Records { bytes: &[], count: 0, bounds: [0; 5] };
        };
        let (first, second, third) = (*low & 7, *low >> 4 & 7, *high & 7);
        let bounds = [0, first, first + second, first + second + third, *stride];
        Records { bytes, count, bounds }
    }

    pub const fn len(&self) -> u32 {
        self.count
    }

    /// Whether the count is that of the records present, and so is fit to size memory or a loop.
    /// Records of zeros take no bytes, and no table has many of them.
    pub fn is_whole(&self) -> bool {
        match self.bounds[4] {
            0 => self.count <= 0xFF,
            width => u64::from(self.count) * u64::from(width) == self.bytes.len() as u64,
        }
    }

    /// The first `FIELDS` fields of a record.
    #[inline(always)]
    pub fn get<const FIELDS: usize>(&self, record: u32) -> [u32; FIELDS] {
        let mut fields = [0; FIELDS];
        for (field, number) in fields.iter_mut().enumerate() {
            *number = self.field(record, field);
        }
        fields
    }

    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline(never))]
    pub fn field(&self, record: u32, field: usize) -> u32 {
        let base = (record as usize).wrapping_mul(self.bounds[4].into());
        let start = base.wrapping_add(self.bounds[field & 3].into());
        let mut end = base.wrapping_add(self.bounds[(field & 3) + 1].into());
        #[cfg(feature = "simd")]
        if let Some(word) = self.bytes.get(start..).and_then(<[u8]>::first_chunk) {
            let bits = 8 * (end.wrapping_sub(start) & 7);
            return u32::from_le_bytes(*word) & ((1u64 << bits) - 1) as u32;
        }
        let mut number = 0;
        while end > start {
            end -= 1;
            number = number << 8 | self.bytes.get(end).map_or(0, |&byte| u32::from(byte));
        }
        number
    }

    /// For sorted records of (start of a range, value), the value of the range that has `key`.
    #[cfg_attr(not(feature = "simd"), inline)]
    pub fn range_value(&self, key: u32) -> u32 {
        self.field(self.last_at_most(0, self.count, key), 1)
    }

    /// Of `count` records from `first`, sorted by their first field, the last whose first field
    /// is at most `key`, or else the first.
    #[cfg_attr(feature = "simd", inline)]
    #[cfg_attr(not(feature = "simd"), inline(never))]
    pub fn last_at_most(&self, mut first: u32, mut count: u32, key: u32) -> u32 {
        while count > 1 {
            let half = count / 2;
            let middle = first.wrapping_add(half);
            first = first.wrapping_add(if self.field(middle, 0) <= key { half } else { 0 });
            count -= half;
        }
        first
    }
}
