//! The short cut that the planner chose for a stage, which the `simd` feature takes.
//!
//! The section is empty, or a tag, a flag, a state, and up to five subsections: sets of bytes, the
//! bulk, and a byte map's `triples`, `arithmetic` and `affixes`. Each variant of [`Accelerator`] says
//! what they hold.

#[cfg(feature = "simd")]
pub(crate) use super::ByteSet;
#[cfg(feature = "simd")]
use super::{
    finder::Finder,
    lookup::{Map, WordFilter, Words},
    numbers::{take_section, take_varint},
    packed::Packed,
};

/// The first varint of the section.
pub(crate) mod tag {
    pub const SKIP: u32 = 1;
    pub const BYTE_MAP: u32 = 2;
    pub const WRITES_ONLY: u32 = 3;
    pub const INTERLEAVED: u32 = 4;
    pub const CANDIDATES: u32 = 5;
    pub const FINDER: u32 = 6;
    pub const INPUTS: u32 = 8;
    pub const WORDS: u32 = 9;
    pub const PACKED: u32 = 10;
}

/// The first byte of a byte map's arithmetic.
pub(crate) mod arithmetic {
    /// Rows follow: a multiple of 16, and what to add to each of the 16 bytes from it.
    pub const SHIFTS: u8 = 1;
    /// The set of the bytes that change in another way, and then rows.
    pub const SOME_SHIFTS: u8 = 2;
    /// A byte to write for each high nibble, and then one for each low nibble.
    pub const NIBBLES: u8 = 3;
}

/// Bytes of an action's text that are copied as one word. The actions are padded by as much.
pub(crate) const SHORT_TEXT: usize = 16;

/// Bytes of output that an entry of the byte map has room for.
pub const LONGEST_ENTRY: usize = 7;
/// In place of an entry's length: the symbol needs the ordinary loop.
pub(crate) const SLOW: u8 = 0xFF;

/// A text to go before a byte map's output, and one to go after. Each ends in its length.
pub(crate) type Affixes = [[u8; 16]; 2];

/// In the interleaved tables, the class of a character's later bytes, which change nothing.
pub(crate) const CONTINUATION_CLASS: u8 = super::NOTE_CLASS as u8;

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

/// A state that is never left, and so rewrites each symbol by itself.
#[cfg(feature = "simd")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct ByteMap<'t> {
    /// 0 for the first.
    pub(super) state: u32,
    /// The first bytes of the symbols that change, unless most do.
    pub leaving: Option<&'t ByteSet>,
    /// Whether every byte that changes is a whole symbol with an entry.
    pub simple: bool,
    /// The bulk: 256 16-bit row offsets, picked by the previous byte, then 8-byte entries, picked by
    /// row offset plus byte, of seven bytes of output and their count.
    pub entries: &'t [u8],
    /// The row offset after the low 4 and 6 bits of the first two bytes of three. 0 if those
    /// characters stay as they are.
    pub triples: &'t [[u8; 2]],
    /// See [`arithmetic`].
    pub arithmetic: &'t [u8],
    /// Set if that is all that the automaton adds to the map's output, for any input but the empty.
    pub affixes: Option<&'t Affixes>,
}

#[cfg(feature = "simd")]
#[derive(Clone, Copy, Debug)]
pub(crate) enum Accelerator<'t> {
    None,
    /// Jump over the bytes that keep the engine at home.
    Skip(Home<'t>),
    /// A one-pass automaton of a few states, whose bulk is a [`Packed`] copy of it.
    Packed {
        home: Option<Home<'t>>,
        packed: Packed<'t>,
    },
    ByteMap(ByteMap<'t>),
    Finder(Finder<'t>),
    /// A finite table, whose bulk is a perfect hash of its keys. The flag is `writes_only`.
    Inputs {
        map: Map<'t>,
        writes_only: bool,
    },
    /// A dictionary of whole words, with two sets and a perfect hash.
    Words(Words<'t>),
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
    /// A `batched` table outgrows the first-level cache, so its tries advance together. It, or
    /// a search, may have [`Heads`].
    Candidates {
        sets: &'t [ByteSet],
        batched: bool,
        heads: &'t [[u8; 4]],
        /// The third subsection.
        words: Option<WordFilter<'t>>,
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
        let (sets, bulk) = (take_section(rest), take_section(rest));
        Accelerator::new(tag, flag, state, sets, bulk, rest)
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
        Accelerator::new(tag, flag, state, sets, bulk, &mut [].as_slice())
    }

    #[inline]
    const fn new(
        tag: u32,
        flag: bool,
        state: u32,
        sets: &'t [u8],
        bulk: &'t [u8],
        rest: &mut &'t [u8],
    ) -> Self {
        let sets = sets.as_chunks().0;
        let home = match sets {
            [leaving] if state != 0 => Some(Home { state, leaving }),
            _ => None,
        };
        match (tag, home) {
            (tag::SKIP, Some(home)) => Accelerator::Skip(home),
            (tag::PACKED, _) if let Some(packed) = Packed::read(bulk) => {
                Accelerator::Packed { home, packed }
            }
            (tag::BYTE_MAP, _) => Accelerator::ByteMap(ByteMap {
                state,
                leaving: sets.first(),
                simple: flag,
                entries: bulk,
                triples: take_section(rest).as_chunks().0,
                arithmetic: take_section(rest),
                affixes: take_section(rest).as_chunks().0.first_chunk(),
            }),
            (tag::FINDER, _) => match Finder::read(bulk) {
                Some(finder) => Accelerator::Finder(finder),
                None => Accelerator::None,
            },
            (tag::INPUTS, _) if let Some(map) = Map::read(bulk) => {
                Accelerator::Inputs { map, writes_only: flag }
            }
            (tag::WORDS, _) if let ([letters, others], Some(map)) = (sets, Map::read(bulk)) => {
                Accelerator::Words(Words { letters, others, map })
            }
            (tag::WRITES_ONLY, _) => Accelerator::WritesOnly,
            (tag::INTERLEAVED, _) => Accelerator::Interleaved { home, tables: bulk },
            (tag::CANDIDATES, _) if !sets.is_empty() => {
                let words = WordFilter::read(take_section(rest));
                Accelerator::Candidates { sets, batched: flag, heads: bulk.as_chunks().0, words }
            }
            _ => Accelerator::None,
        }
    }
}
