//! The table layout. It is private: the compiler writes it through [`write`], and only the
//! same version of this crate reads it.
//!
//! A table is one byte string with no alignment: the [`Header`] as varints, then sections, each
//! a varint length and that many bytes. Fixed-width numbers are little-endian.
//!
//! Symbols that the grammar never tells apart share a *class*. Output is a *run* of unchanged
//! input, broken by *actions*; see [`Action`](crate::engine::action).

#[cfg(any(feature = "simd", feature = "alloc"))]
pub(crate) mod hints;
pub(crate) mod records;
pub(crate) mod rows;
#[cfg(feature = "alloc")]
pub mod write;

use crate::window::{Window, decode_wide};
use records::Records;

/// The class under which a state keeps facts about itself.
pub(crate) const NOTE_CLASS: u32 = 0;
/// The class of the end of the input.
pub const END_CLASS: u32 = 1;
/// The lowest class of a symbol.
pub const FIRST_CLASS: u32 = 2;

/// The numbers at the start of a table.
#[derive(Clone, Copy, Debug, Default)]
pub struct Header {
    /// Symbols are bytes and not characters.
    pub bytes: bool,
    /// The first state; for the scanner, the class that stands before the input.
    pub start: u32,
    /// The most bytes that a stream holds back.
    pub max_delay: Option<u32>,
    /// Output is at most `growth` bytes for each byte read, and `surplus` more.
    pub growth: u32,
    /// See `growth`.
    pub surplus: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Table<'t> {
    pub(crate) header: Header,
    pub(crate) size: usize,
    /// The class of each of the lowest symbols.
    pub(crate) low_classes: &'t [[u8; 2]],
    /// Records of (first symbol, class), sorted, for the symbols above those.
    class_ranges: Records<'t>,
    /// Transitions, as [`rows`] describes; for the sparse engine, where each state's edges start.
    pub(crate) rows: &'t [u8],
    /// The same bytes, for the layouts where they are records. Their head is read at compile time.
    pub(crate) row_records: Records<'t>,
    pub(crate) actions: &'t [u8],
    /// Whatever else the engine needs; each describes its own.
    pub(crate) detail: &'t [u8],
    /// See [`tapes`](crate::tapes).
    pub(crate) tapes: &'t [u8],
    /// See [`hints`]. Results never depend on them.
    #[cfg(feature = "simd")]
    pub(crate) hints: hints::Hints<'t>,
}

impl<'t> Table<'t> {
    pub(crate) const fn parse(mut bytes: &'t [u8]) -> Table<'t> {
        let size = bytes.len();
        let rest = &mut bytes;
        let header = Header {
            bytes: take_varint(rest) != 0,
            start: take_varint(rest),
            max_delay: take_varint(rest).checked_sub(1),
            growth: take_varint(rest),
            surplus: take_varint(rest),
        };
        let low_classes = take_section(rest).as_chunks().0;
        let class_ranges = Records::new(take_section(rest));
        let rows = take_section(rest);
        Table {
            header,
            size,
            low_classes,
            class_ranges,
            rows,
            row_records: Records::new(rows),
            actions: take_section(rest),
            detail: take_section(rest),
            tapes: take_section(rest),
            #[cfg(feature = "simd")]
            hints: hints::Hints::parse(take_section(rest)),
        }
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
    pub(crate) fn read(&self, input: &[u8]) -> Option<(u32, usize)> {
        let [lead, ..] = *input else { return None };
        let (symbol, length) = if lead < 0x80 || self.header.bytes {
            (lead.into(), 1)
        } else {
            decode_wide(lead, input)
        };
        Some((self.class_of(symbol), length))
    }

    /// The class and the length of the symbol at `at`.
    #[inline(always)]
    pub(crate) fn read_at(&self, window: &Window<'_>, at: usize) -> Option<(u32, usize)> {
        Some(self.read_or_zero(window, at)).filter(|&(_, length)| length > 0)
    }

    /// A pair comes back in registers, where an `Option` of one would go through memory.
    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline(never))]
    fn read_or_zero(&self, window: &Window<'_>, at: usize) -> (u32, usize) {
        self.read(window.part_from(at)).unwrap_or((0, 0))
    }

    /// Reads the varint at `at` in the actions, and moves past it. This compiles to half the code
    /// of [`take_varint`], which has a slice to shorten.
    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline(never))]
    pub(crate) fn action_varint(&self, at: &mut usize) -> u32 {
        let (mut number, mut shift) = (0, 0);
        loop {
            let byte = self.actions.get(*at).map_or(0, |&byte| u32::from(byte));
            *at = at.wrapping_add(1);
            number |= (byte & 0x7F).wrapping_shl(shift);
            if byte < 0x80 {
                return number;
            }
            shift += 7;
        }
    }
}

/// A number from a table as an index. Where `usize` is narrower it saturates, and so misses.
#[inline(always)]
pub(crate) const fn index(number: u32) -> usize {
    if number as usize as u32 == number { number as usize } else { usize::MAX }
}

/// Takes a number stored seven bits a byte, lowest first.
#[inline]
pub(crate) const fn take_varint(bytes: &mut &[u8]) -> u32 {
    let (mut number, mut shift) = (0, 0);
    while let [byte, rest @ ..] = *bytes {
        *bytes = rest;
        number |= ((*byte & 0x7F) as u32).wrapping_shl(shift);
        if *byte < 0x80 {
            break;
        }
        shift += 7;
    }
    number
}

pub(crate) const fn take_section<'t>(bytes: &mut &'t [u8]) -> &'t [u8] {
    let length = index(take_varint(bytes));
    let Some((section, rest)) = bytes.split_at_checked(length) else { return &[] };
    *bytes = rest;
    section
}
