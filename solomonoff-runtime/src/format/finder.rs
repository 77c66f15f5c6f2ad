//! The tables of the *finder*, the short cut for a small `replace`: a filter that marks where a
//! match may be, a dense copy of the rule's automaton to try there, and the edits that matches make.
//!
//! The section is the [`HEAD`] bytes of numbers, the prefix set, the 256 byte columns, and then a
//! subsection for each slice of [`Finder`], in order.

#[cfg(feature = "simd")]
use super::{ByteSet, numbers::take_section};

/// `reach`, `eager`, the flags, and `nearest` and `farthest` in 16 bits each.
pub(crate) const HEAD: usize = 7;
pub(crate) const LOOKS_BEHIND: u8 = 1;
pub(crate) const ONE_TRY: u8 = 2;
pub(crate) const NO_STATE: [u8; 4] = [0xFF; 4];
/// The most bytes that a pass's window covers.
pub const LONGEST_WINDOW: usize = 40;

/// The columns are the rule's classes. This one is read for the later bytes of a character.
#[cfg(feature = "write")]
pub(crate) const CONTINUATION: u8 = super::NOTE_CLASS as u8;

/// A cell has the offset of the next row in its low 16 bits, or 0 where the try stops. The next 15
/// are the edit of a match that ends before this symbol, or 0.
pub(crate) mod cell {
    pub const EDIT_SHIFT: u32 = 16;
    /// The next row loops, and those 15 bits number the set of the bytes that leave it.
    pub const LOOPS: u32 = 1 << 31;
    /// The same bit where the try stops: the match ends after this symbol, since none can be longer.
    pub const ENDS_AFTER: u32 = 1 << 31;
    /// The first byte of this character does not tell its column.
    pub const DECODE: u32 = u32::MAX;
}

/// An edit is steps of four bytes and a text: copy the run up to one place, write the text, and start
/// a new run at another place. The bytes are the two places, the text's length and these flags. A
/// place counts up from 0 at the match's start, or down from -1 at its end.
pub(crate) mod step {
    /// Bytes of text that are copied as one word. The edits are padded by as much.
    pub const SHORT_TEXT: usize = 32;
    pub const MORE: u8 = 1;
    /// The text is longer than [`SHORT_TEXT`], or the places count characters that may be long.
    pub const UNUSUAL: u8 = 2;
    /// Only the stage's own engine can tell the output.
    pub const TRACED: u8 = 4;
}

/// A pass of the filter tests one to three bytes, the first and last of which bound its *window*. It is
/// its kind, the first byte's signed offset from the anchor, the offsets of the middle and the last byte
/// from the first, and the kind's data.
pub(crate) mod pass {
    /// Two bytes.
    pub const EQUAL: u8 = 0;
    /// For each of two bytes: bits to set, a number to add, and a signed number to exceed.
    pub const PAIR: u8 = 1;
    /// The set that one byte must be in.
    pub const SET: u8 = 2;
    /// For each of three bytes, the buckets of each low nibble and of each high nibble.
    pub const BUCKETS: u8 = 3;
}

/// The *route* is the way that most tries take, as a list of *legs*. A leg is 64 bits each of bytes
/// that the input must have and of their mask, and the cell that its first byte must have. Then come
/// 16 bits each of the row after it, of the edit if a match must end there, and of the number of a
/// loop's set; and a byte each of its length and of how it crosses that loop.
pub(crate) mod leg {
    pub const BYTES: usize = 28;
    pub const MOST: usize = 12;
    /// The loop is crossed up to a byte of its set.
    #[cfg(feature = "write")]
    pub const TO_BYTE: u8 = 1;
    /// The same, but three more sets follow that one: the bytes that always leave the loop, and
    /// the first and the second bytes of the pairs that do.
    pub const TO_PAIR: u8 = 2;
}

#[cfg(feature = "simd")]
pub(crate) struct Leg {
    pub bytes: u64,
    pub mask: u64,
    pub cell: u32,
    pub row: usize,
    pub edit: usize,
    pub set: usize,
    pub length: usize,
    pub crossing: u8,
}

#[cfg(feature = "simd")]
impl Leg {
    #[inline(always)]
    pub fn read(stored: &[u8; leg::BYTES]) -> Leg {
        let word = |at: usize| u64::from_le_bytes(stored.as_chunks().0[at]);
        let short = |at: usize| usize::from(u16::from_le_bytes(stored.as_chunks().0[at]));
        Leg {
            bytes: word(0),
            mask: word(1),
            cell: word(2) as u32,
            row: short(10),
            edit: short(11),
            set: short(12),
            length: usize::from(stored[26]).min(8),
            crossing: stored[27],
        }
    }
}

/// Every match has an *anchor*, a place round which the filter knows what the bytes can be.
#[cfg(feature = "simd")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Finder<'t> {
    /// Bytes of input that follow any anchor.
    pub reach: u8,
    /// Passes that run from the start. Another joins them whenever many tries fail.
    pub eager: u8,
    /// Whether the symbol before a match decides the row that it starts in.
    pub looks_behind: bool,
    /// Whether a try that fails answers for the later starts that it has passed.
    pub one_try: bool,
    /// A match starts so many bytes before its anchor. `u16::MAX` is no bound.
    pub nearest: u16,
    pub farthest: u16,
    /// The bytes that are never between a match's start and its anchor.
    pub outside_prefix: &'t ByteSet,
    pub byte_columns: &'t [u8; 256],
    /// The column of each of the stage's classes.
    pub class_columns: &'t [u8],
    /// For each column, the row that starts a try after it.
    pub starts: &'t [[u8; 2]],
    /// For each column, a state of the stage's automaton that follows it and has nothing open. It
    /// may be [`NO_STATE`] where no try starts.
    pub neutral: &'t [[u8; 4]],
    pub cells: &'t [[u8; 4]],
    pub loops: &'t [ByteSet],
    pub edits: &'t [u8],
    pub passes: &'t [u8],
    /// Empty, or for characters of three bytes: a row for each first byte, in which the second picks
    /// the row that has the column for the third.
    triples: &'t [[u8; 64]],
    /// Bytes that make no whole leg are ignored.
    pub route: &'t [[u8; leg::BYTES]],
    /// Empty, or a leg for each column, of which the next byte picks one after the route.
    pub fork: &'t [[u8; leg::BYTES]],
}

#[cfg(feature = "simd")]
impl<'t> Finder<'t> {
    /// The places that can be anchors in an input of this length.
    #[inline(always)]
    pub fn anchors(&self, length: usize) -> core::ops::Range<usize> {
        self.nearest.into()..(length + 1).saturating_sub(self.reach.into())
    }

    #[inline(always)]
    pub fn triple_column(&self, [lead, second, third]: [u8; 3]) -> Option<u8> {
        let row = self.triples.get(usize::from(lead % 16))?[usize::from(second % 64)];
        Some(self.triples.get(usize::from(row))?[usize::from(third % 64)])
    }

    #[inline]
    pub const fn read(section: &'t [u8]) -> Option<Self> {
        let Some((head, rest)) = section.split_first_chunk::<HEAD>() else { return None };
        let Some((outside_prefix, rest)) = rest.split_first_chunk() else { return None };
        let Some((byte_columns, mut rest)) = rest.split_first_chunk() else { return None };
        let ([reach, eager, flags, a, b, c, d], rest) = (*head, &mut rest);
        Some(Finder {
            reach,
            eager,
            looks_behind: flags & LOOKS_BEHIND != 0,
            one_try: flags & ONE_TRY != 0,
            nearest: u16::from_le_bytes([a, b]),
            farthest: u16::from_le_bytes([c, d]),
            outside_prefix,
            byte_columns,
            class_columns: take_section(rest),
            starts: take_section(rest).as_chunks().0,
            neutral: take_section(rest).as_chunks().0,
            cells: take_section(rest).as_chunks().0,
            loops: take_section(rest).as_chunks().0,
            edits: take_section(rest),
            passes: take_section(rest),
            triples: take_section(rest).as_chunks().0,
            route: match take_section(rest).as_chunks().0 {
                route if route.len() <= leg::MOST => route,
                _ => &[],
            },
            fork: take_section(rest).as_chunks().0,
        })
    }
}
