//! The start of a table, which says what the rest is.

use super::numbers::take_varint;

/// The first bytes of every table since layout 2.
pub(super) const MAGIC: [u8; 2] = *b"So";
/// The layout that is written. Every earlier one is still read.
pub const VERSION: u8 = 2;

/// In the byte after the version, below the engine's tag.
pub(super) const OVER_BYTES: u8 = 1;
pub(super) const SIZE_LAYOUT: u8 = 2;
pub(super) const TAG_SHIFT: u32 = 2;

/// Layout 1 has each of its seven sections, if only as an empty one.
const LAYOUT_1_SECTIONS: u32 = 0x7F;

/// What the compiler proved about the size of a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    /// The bytes of hold-back buffer that always suffice for a stream.
    pub max_delay: Option<u32>,
    /// Output is at most `growth` bytes for each byte read, and `surplus` more.
    pub growth: u32,
    /// See `growth`.
    pub surplus: u32,
}

/// The magic number, the version, a byte of tag and flags, and five varints.
#[derive(Clone, Copy, Debug)]
pub struct Header {
    #[cfg_attr(not(any(feature = "alloc", feature = "simd")), allow(dead_code))]
    pub(crate) version: u8,
    /// Names the engine that reads the table.
    pub(crate) tag: u8,
    /// Symbols are bytes and not characters.
    pub(crate) bytes: bool,
    pub(crate) size_layout: bool,
    /// The engine's first state.
    pub(crate) start: u32,
    pub(crate) bounds: Bounds,
    /// A bit for each section that follows.
    pub(super) sections: u32,
    /// Where the sections start.
    pub(super) length: u8,
}

impl Header {
    /// `None` unless `table` starts as a table of this version does.
    #[inline]
    pub(crate) const fn read(table: &[u8]) -> Option<Header> {
        let [first, second, VERSION, flags, ref numbers @ ..] = *table else { return None };
        if first != MAGIC[0] || second != MAGIC[1] {
            return None;
        }
        let rest = &mut { numbers };
        let (start, bounds, sections) = (take_varint(rest), take_bounds(rest), take_varint(rest));
        Some(Header {
            version: VERSION,
            tag: flags >> TAG_SHIFT,
            bytes: flags & OVER_BYTES != 0,
            size_layout: flags & SIZE_LAYOUT != 0,
            start,
            bounds,
            sections,
            length: (table.len() - rest.len()) as u8,
        })
    }

    /// Layout 1 is five varints, and leaves it to the source round the table to name the engine.
    pub(crate) const fn read_layout_1(table: &[u8], tag: u8, size_layout: bool) -> Header {
        let rest = &mut { table };
        let (bytes, start, bounds) = (take_varint(rest) != 0, take_varint(rest), take_bounds(rest));
        let length = (table.len() - rest.len()) as u8;
        let sections = LAYOUT_1_SECTIONS;
        Header { version: 1, tag, bytes, size_layout, start, bounds, sections, length }
    }
}

#[inline]
const fn take_bounds(bytes: &mut &[u8]) -> Bounds {
    Bounds {
        max_delay: take_varint(bytes).checked_sub(1),
        growth: take_varint(bytes),
        surplus: take_varint(bytes),
    }
}
