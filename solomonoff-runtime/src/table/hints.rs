//! Facts about an automaton's shape that let the `simd` feature take short cuts.
//!
//! The section is two varints and three subsections, in the order of the fields below, or empty.

#[cfg(feature = "simd")]
use super::{take_section, take_varint};

/// No transition copies, so every action is one piece of text.
pub(crate) const WRITES_ONLY: u32 = 1;
/// The scanner's table outgrows the first-level cache, so candidates are tried in batches.
pub(crate) const LARGE: u32 = 2;

/// Every byte that leaves the home state is a whole symbol, and has an entry in the byte map.
pub(crate) const SIMPLE_MAP: u32 = 4;

/// Bytes of output that an entry of the byte map has room for.
pub(crate) const LONGEST_ENTRY: usize = 7;
/// In place of an entry's length: the symbol needs the ordinary loop.
pub(crate) const SLOW: u8 = 0xFF;

/// In the lanes' cells: the next state has one slot.
pub(crate) const SETTLED: u32 = 1 << 16;
/// In the lanes, the class of a character's later bytes, which change nothing.
pub(crate) const CONTINUATION_CLASS: u8 = super::NOTE_CLASS as u8;

/// Bit `b >> 4 & 7` of byte `(b >> 7) * 16 + (b & 15)` says whether `b` is in the set.
pub(crate) type ByteSet = [u8; 32];

#[cfg(feature = "simd")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hints<'t> {
    pub flags: u32,
    /// A state that copies most symbols and stays put, or 0.
    pub home: u32,
    /// With a home state there is one set, of the bytes that may leave it. The scanner has the bytes
    /// that may come before a match, then those at each offset into one.
    pub sets: &'t [ByteSet],
    /// For an automaton of one state: 256 16-bit row offsets, picked by the previous byte, then
    /// 8-byte entries, picked by row offset plus byte, of seven bytes of output and their count.
    pub byte_map: &'t [u8],
    /// For a small two-pass automaton, dense copies of its tables: the length of a row, as a
    /// varint, and four subsections. These are the class of each one-byte symbol, and 32-bit
    /// words for each row's state in the ordinary table (the first row is dead), for the cells
    /// (the next row's offset, [`SETTLED`], and from bit 17 the first link) and for the links
    /// (the previous slot in the low byte, and the action above it).
    pub lanes: &'t [u8],
}

#[cfg(feature = "simd")]
impl<'t> Hints<'t> {
    pub const fn parse(mut section: &'t [u8]) -> Self {
        let rest = &mut section;
        Hints {
            flags: take_varint(rest),
            home: take_varint(rest),
            sets: take_section(rest).as_chunks().0,
            byte_map: take_section(rest),
            lanes: take_section(rest),
        }
    }
}
