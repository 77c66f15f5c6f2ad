//! Facts about an automaton's shape that let the `simd` feature take short cuts.
//!
//! The section is two varints and four subsections, in the order of the fields below, or empty.

#[cfg(feature = "simd")]
use super::{take_section, take_varint};

/// No transition copies, so every action is one piece of text.
pub(crate) const WRITES_ONLY: u32 = 1;
/// The scanner's table outgrows the first-level cache, so candidates are tried in batches.
pub(crate) const LARGE: u32 = 2;

/// Every byte that leaves the home state is a whole symbol, and has an entry in the byte map.
pub(crate) const SIMPLE_MAP: u32 = 4;

/// Bytes of an action's text that are copied as one word. The actions are padded by as much.
pub(crate) const SHORT_TEXT: usize = 16;

/// Bytes of output that an entry of the byte map has room for.
pub(crate) const LONGEST_ENTRY: usize = 7;
/// In place of an entry's length: the symbol needs the ordinary loop.
pub(crate) const SLOW: u8 = 0xFF;

/// In the lanes, the class of a character's later bytes, which change nothing.
pub(crate) const CONTINUATION_CLASS: u8 = super::NOTE_CLASS as u8;

/// Bit `b >> 4 & 7` of byte `(b >> 7) * 16 + (b & 15)` says whether `b` is in the set.
pub(crate) type ByteSet = [u8; 32];

/// A bit for each hash of four bytes that a match may start with.
pub(crate) type Heads = [[u8; 4]; 1 << 12];

/// The word and the bit of [`Heads`] for four bytes. ASCII letters hash alike in both cases.
#[inline(always)]
pub(crate) fn head_bit(head: [u8; 4]) -> (usize, u32) {
    let hash = (u32::from_le_bytes(head) | 0x2020_2020).wrapping_mul(0x9E37_79B1);
    ((hash >> 20) as usize, hash >> 15 & 31)
}

#[cfg(feature = "simd")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hints<'t> {
    pub flags: u32,
    /// A state that copies most symbols and stays put, or 0.
    pub home: u32,
    /// With a home state there is one set, of the bytes that may leave it. The scanner has the bytes
    /// that may come before a match, then those at each offset into one.
    pub sets: &'t [ByteSet],
    /// For a large scanner whose matches have four bytes or more: [`Heads`].
    pub heads: &'t [[u8; 4]],
    /// For an automaton of one state: 256 16-bit row offsets, picked by the previous byte, then
    /// 8-byte entries, picked by row offset plus byte, of seven bytes of output and their count.
    pub byte_map: &'t [u8],
    /// For a small two-pass automaton, dense copies of its tables: the length of a row, as a
    /// varint, and five subsections. These are the class of each one-byte symbol; each row's
    /// state in the ordinary table (32 bits; the first row is dead); each cell's next row, as
    /// its offset (16); each cell's payload (32); and the links (32: the previous slot in the
    /// low byte, and the action above it).
    pub lanes: Option<crate::fast::Lanes<'t>>,
}

#[cfg(feature = "simd")]
impl<'t> Hints<'t> {
    pub const fn parse(mut section: &'t [u8]) -> Self {
        let rest = &mut section;
        Hints {
            flags: take_varint(rest),
            home: take_varint(rest),
            sets: take_section(rest).as_chunks().0,
            heads: take_section(rest).as_chunks().0,
            byte_map: take_section(rest),
            lanes: crate::fast::Lanes::parse(take_section(rest)),
        }
    }
}
