//! A table cut into its sections.

#[cfg(feature = "simd")]
use super::accelerator::{Accelerator, ByteMap};
use super::header::Header;
use super::numbers::{index, take_whole_section};
use super::records::Records;
use super::utf8::decode_wide;

/// The sections that a table may have, in the order of the fields of [`Table`].
pub(super) const SECTIONS: usize = 7;

/// One stage, or a chain of them. A section that is left out is empty.
#[derive(Clone, Copy, Debug)]
pub struct Table<'t> {
    pub(crate) header: Header,
    /// The class of each of the lowest symbols.
    pub(crate) low_classes: &'t [[u8; 2]],
    /// Records of (first symbol, class), sorted, for the symbols above those.
    class_ranges: Records<'t>,
    /// Transitions, in one of the layouts of [`rows`](super::rows) unless the engine says otherwise.
    pub(crate) rows: &'t [u8],
    /// The same bytes, for the layouts where they are records. Their head is read at compile time.
    pub(crate) row_records: Records<'t>,
    pub(crate) actions: &'t [u8],
    /// Whatever else the engine needs; each describes its own.
    pub(crate) detail: &'t [u8],
    /// How the tapes of `#![tapes]` interleave.
    pub(crate) tapes: &'t [u8],
    /// Results never depend on it.
    #[cfg(feature = "simd")]
    pub(crate) accelerator: Accelerator<'t>,
}

#[cfg(feature = "simd")]
impl ByteMap<'_> {
    #[inline(always)]
    pub fn state_in(&self, table: &Table<'_>) -> u32 {
        if self.state == 0 { table.header.start } else { self.state }
    }
}

impl<'t> Table<'t> {
    /// `None` unless `bytes` is a whole table of this version.
    #[inline]
    pub(crate) const fn parse(bytes: &'t [u8]) -> Option<Table<'t>> {
        match Header::read(bytes) {
            Some(header) => Table::read(bytes, header),
            None => None,
        }
    }

    /// `None` unless `bytes` is exactly the header and the sections that it promises.
    #[inline]
    pub(crate) const fn read(bytes: &'t [u8], header: Header) -> Option<Table<'t>> {
        let Some((_, mut rest)) = bytes.split_at_checked(header.length as usize) else {
            return None;
        };
        let (mut sections, mut at): ([&[u8]; SECTIONS], _) = ([&[]; SECTIONS], 0);
        while at < SECTIONS {
            if header.sections >> at & 1 == 1 {
                let Some(section) = take_whole_section(&mut rest) else { return None };
                sections[at] = section;
            }
            at += 1;
        }
        if !rest.is_empty() || header.sections >> SECTIONS != 0 {
            return None;
        }
        let [low_classes, class_ranges, rows, actions, detail, tapes, _accelerator] = sections;
        Some(Table {
            header,
            low_classes: low_classes.as_chunks().0,
            class_ranges: Records::new(class_ranges),
            rows,
            row_records: Records::new(rows),
            actions,
            detail,
            tapes,
            #[cfg(feature = "simd")]
            accelerator: Accelerator::read(_accelerator, header.version),
        })
    }

    #[inline(always)]
    pub(crate) fn class_of(&self, symbol: u32) -> u32 {
        match self.low_classes.get(index(symbol)) {
            Some(class) => u16::from_le_bytes(*class).into(),
            None => self.class_ranges.range_value(symbol),
        }
    }

    /// The class and the length of the first symbol of `input`.
    #[inline(always)]
    pub(crate) fn first_symbol(&self, input: &[u8]) -> Option<(u32, usize)> {
        let [lead, ..] = *input else { return None };
        let (symbol, length) = if lead < 0x80 || self.header.bytes {
            (lead.into(), 1)
        } else {
            decode_wide(lead, input)
        };
        Some((self.class_of(symbol), length))
    }

    /// Reads the varint at `at` in the actions, and moves past it. This compiles to half the code
    /// of `take_varint`, which has a slice to shorten.
    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline(never))]
    pub(crate) fn action_varint(&self, at: &mut usize) -> u32 {
        let (mut number, mut shift) = (0, 0u32);
        loop {
            let byte = self.actions.get(*at).map_or(0, |&byte| u32::from(byte));
            *at = at.wrapping_add(1);
            number |= (byte & 0x7F).wrapping_shl(shift);
            if byte < 0x80 {
                return number;
            }
            shift = shift.wrapping_add(7);
        }
    }
}
