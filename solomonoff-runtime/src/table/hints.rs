//! Facts about an automaton's shape that let the `simd` feature take short cuts.
//!
//! The section is two varints and three subsections, in the order of the fields below, or empty.

#[cfg(feature = "simd")]
use super::{take_section, take_varint};

/// No transition copies, so every action is one piece of text.
pub(crate) const WRITES_ONLY: u32 = 1;
/// The scanner's table outgrows the first-level cache, so candidates are tried in batches.
pub(crate) const LARGE: u32 = 2;

/// In an entry of [`Hints::byte_map`] or an emission of [`Hints::lanes`], the length that sends
/// the symbol to the ordinary loop.
pub(crate) const SLOW: u8 = 0xFF;

#[cfg(feature = "simd")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hints<'t> {
    pub flags: u32,
    /// A state that copies most symbols and stays put, or 0.
    pub home: u32,
    /// Byte sets: bit `b >> 4 & 7` of byte `(b >> 7) * 16 + (b & 15)` says whether `b` is in one.
    /// With a home state there is one, of the bytes that may leave it. The scanner has the bytes
    /// that may come before a match, then those at each offset into one.
    pub sets: &'t [[u8; 32]],
    /// For an automaton of one state: 256 16-bit row offsets, picked by the previous byte, then
    /// 8-byte entries, picked by row offset plus byte, of seven bytes of output and their count.
    pub byte_map: &'t [u8],
    /// For a small two-pass automaton, dense copies of its tables. See `fast::lanes`.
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
