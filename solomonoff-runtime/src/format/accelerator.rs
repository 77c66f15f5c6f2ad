//! The short cut that the planner chose for a stage, which the `simd` feature takes.
//!
//! The section is a tag, two varints and two subsections, or empty. Each variant of
//! [`Accelerator`] says what they hold.

#[cfg(feature = "simd")]
use super::numbers::{take_section, take_varint};

/// The first varint of the section.
pub(crate) mod tag {
    pub const SKIP: u32 = 1;
    pub const BYTE_MAP: u32 = 2;
    pub const WRITES_ONLY: u32 = 3;
    pub const INTERLEAVED: u32 = 4;
    pub const CANDIDATES: u32 = 5;
}

/// Bytes of an action's text that are copied as one word. The actions are padded by as much.
pub(crate) const SHORT_TEXT: usize = 16;

/// Bytes of output that an entry of the byte map has room for.
pub const LONGEST_ENTRY: usize = 7;
/// In place of an entry's length: the symbol needs the ordinary loop.
pub(crate) const SLOW: u8 = 0xFF;

/// In the interleaved tables, the class of a character's later bytes, which change nothing.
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

/// A state that copies most symbols and stays put.
#[cfg(feature = "simd")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Home<'t> {
    pub state: u32,
    /// The bytes that may leave it.
    pub leaving: &'t ByteSet,
}

#[cfg(feature = "simd")]
#[derive(Clone, Copy, Debug)]
pub(crate) enum Accelerator<'t> {
    None,
    /// Jump over the bytes that keep the engine at home.
    Skip(Home<'t>),
    /// An automaton of one state. The map is 256 16-bit row offsets, picked by the previous byte,
    /// then 8-byte entries, picked by row offset plus byte, of seven bytes of output and their
    /// count. It is `simple` if every byte that leaves home is a whole symbol with an entry.
    ByteMap {
        home: Option<Home<'t>>,
        simple: bool,
        map: &'t [u8],
    },
    /// No transition copies, so every action is one piece of text.
    WritesOnly,
    /// A small two-pass automaton, with dense copies of its tables: the length of a row, as a
    /// varint, and five subsections. These are the class of each one-byte symbol; each row's
    /// state in the ordinary table (32 bits; the first row is dead); each cell's next row, as
    /// its offset (16); each cell's payload (32); and the links (32: the previous slot in the
    /// low byte, and the action above it).
    Interleaved {
        home: Option<Home<'t>>,
        tables: &'t [u8],
    },
    /// For `replace`: the bytes that may come before a match, then those at each offset into one.
    /// A `batched` table outgrows the first-level cache, so its tries advance together; it has
    /// [`Heads`] if its matches are four bytes or more.
    Candidates {
        sets: &'t [ByteSet],
        batched: bool,
        heads: &'t [[u8; 4]],
    },
}

#[cfg(feature = "simd")]
impl<'t> Accelerator<'t> {
    /// An unknown tag is no short cut.
    #[inline]
    pub const fn read(mut section: &'t [u8], version: u8) -> Self {
        let rest = &mut section;
        if version == 1 {
            return Accelerator::read_layout_1(rest);
        }
        let (tag, flag, state) = (take_varint(rest), take_varint(rest) != 0, take_varint(rest));
        Accelerator::new(tag, flag, state, take_section(rest), take_section(rest))
    }

    /// Layout 1 has flags and a subsection for each short cut, and no tag.
    const fn read_layout_1(rest: &mut &'t [u8]) -> Self {
        let (flags, state, sets) = (take_varint(rest), take_varint(rest), take_section(rest));
        let (heads, map, tables) = (take_section(rest), take_section(rest), take_section(rest));
        let (writes_only, batched, simple) = (flags & 1 != 0, flags & 2 != 0, flags & 4 != 0);
        let (tag, flag, bulk) = match (map, tables) {
            _ if writes_only => (tag::WRITES_ONLY, false, map),
            ([_, ..], _) => (tag::BYTE_MAP, simple, map),
            (_, [_, ..]) => (tag::INTERLEAVED, false, tables),
            _ if state != 0 => (tag::SKIP, false, map),
            _ => (tag::CANDIDATES, batched, heads),
        };
        Accelerator::new(tag, flag, state, sets, bulk)
    }

    #[inline]
    const fn new(tag: u32, flag: bool, state: u32, sets: &'t [u8], bulk: &'t [u8]) -> Self {
        let sets = sets.as_chunks().0;
        let home = match sets {
            [leaving] if state != 0 => Some(Home { state, leaving }),
            _ => None,
        };
        match (tag, home) {
            (tag::SKIP, Some(home)) => Accelerator::Skip(home),
            (tag::BYTE_MAP, _) => Accelerator::ByteMap { home, simple: flag, map: bulk },
            (tag::WRITES_ONLY, _) => Accelerator::WritesOnly,
            (tag::INTERLEAVED, _) => Accelerator::Interleaved { home, tables: bulk },
            (tag::CANDIDATES, _) if !sets.is_empty() => {
                Accelerator::Candidates { sets, batched: flag, heads: bulk.as_chunks().0 }
            }
            _ => Accelerator::None,
        }
    }
}
