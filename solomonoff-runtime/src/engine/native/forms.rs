//! The table of a normal form.
//!
//! Its rows are 16-bit values in blocks of 64 characters. A value is the offset of a record, which
//! is even, plus [`RESTLESS`]. Its detail has four subsections:
//!
//! 1. The first bytes of the restless characters, as a set.
//! 2. The 16-bit number of the block for each 64 characters. Past its end, values are 0.
//! 3. The records: a combining class, [`flag`]s, a length, and a full decomposition of that length.
//! 4. The pairs that compose, in 64-bit slots: the first, the second and their composite, 21 bits
//!    each from the top. A pair is at its [`slot_of`], or after it with no empty slot between.

use super::{decode, hangul};
use crate::format::{Table, index, take_section};

/// In a value: text that has this character may not be normal. The others are starters that stay as
/// they are unless a restless character follows.
pub(crate) const RESTLESS: u16 = 1;
pub(crate) const BLOCK: usize = 64;
pub(crate) const CODE_BITS: u32 = 21;
/// Slots that a search for a pair looks at.
pub(crate) const MOST_PROBES: usize = 32;

pub(crate) mod flag {
    /// Nothing before the character affects it.
    pub const OPENS: u8 = 1;
    /// Nothing after it affects it.
    pub const CLOSES: u8 = 2;
    /// It may compose with what is before it.
    pub const JOINS: u8 = 4;
    /// Its decomposition is its normal form.
    pub const EXPANDS: u8 = 8;
    /// It is a Hangul syllable, and the form takes those apart.
    pub const SYLLABLE: u8 = 16;
}

/// The key of a pair, and where its search starts among so many slots.
#[inline(always)]
pub(crate) fn slot_of(first: u32, second: u32, slots: usize) -> (u64, usize) {
    let hash = (first << 11 ^ second).wrapping_mul(0x9E37_79B1);
    let slot = (u64::from(hash) * u64::from(slots as u32)) >> 32;
    (u64::from(first) << CODE_BITS | u64::from(second), slot as usize)
}

#[derive(Clone, Copy)]
pub(crate) struct Form<'t> {
    values: &'t [[u8; 2]],
    blocks: &'t [[u8; 2]],
    records: &'t [u8],
    pairs: &'t [[u8; 8]],
}

/// A character of the input, with its record.
#[derive(Clone, Copy)]
pub(crate) struct Character {
    pub code: u32,
    /// Its bytes in the input.
    pub width: usize,
    pub value: u16,
    pub class: u8,
    pub flags: u8,
    /// The bytes of its decomposition, or 0 if it has none.
    pub expansion: u8,
}

impl Character {
    #[inline(always)]
    pub fn has(&self, flag: u8) -> bool {
        self.flags & flag != 0
    }

    #[inline(always)]
    pub fn is_restless(&self) -> bool {
        self.value & RESTLESS != 0
    }
}

impl<'t> Form<'t> {
    #[inline(always)]
    pub fn of(table: &Table<'t>) -> Self {
        let rest = &mut { table.detail };
        take_section(rest);
        let (blocks, records, pairs) = (take_section(rest), take_section(rest), take_section(rest));
        let (values, blocks) = (table.rows.as_chunks().0, blocks.as_chunks().0);
        Form { values, blocks, records, pairs: pairs.as_chunks().0 }
    }

    #[inline(always)]
    fn value(&self, code: u32) -> u16 {
        let Some(block) = self.blocks.get(index(code / BLOCK as u32)) else { return 0 };
        let slot = u32::from(u16::from_le_bytes(*block)) * BLOCK as u32 + code % BLOCK as u32;
        self.values.get(index(slot)).map_or(0, |value| u16::from_le_bytes(*value))
    }

    /// The first character of `text`.
    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline(never))]
    pub fn read(&self, text: &[u8]) -> Option<Character> {
        let (code, width) = decode(text)?;
        Some(self.character(code, width, self.value(code)))
    }

    /// The first character of `text` if it is restless, or else its length.
    #[inline(always)]
    pub fn read_restless(&self, text: &[u8]) -> Result<Character, usize> {
        let (code, width) = decode(text).ok_or(1usize)?;
        match self.value(code) {
            value if value & RESTLESS == 0 => Err(width),
            value => Ok(self.character(code, width, value)),
        }
    }

    #[inline(always)]
    fn character(&self, code: u32, width: usize, value: u16) -> Character {
        let record = self.records.get(usize::from(value & !RESTLESS)..).unwrap_or_default();
        let [class, flags, expansion] =
            *record.first_chunk().unwrap_or(&[0, flag::OPENS | flag::CLOSES, 0]);
        Character { code, width, value, class, flags, expansion }
    }

    /// A character's decomposition, and whatever comes after it in the table.
    #[inline(always)]
    pub fn decomposition(&self, character: &Character) -> &'t [u8] {
        let start = usize::from(character.value & !RESTLESS).saturating_add(3);
        self.records.get(start..).unwrap_or_default()
    }

    #[cfg_attr(feature = "simd", inline(always))]
    #[cfg_attr(not(feature = "simd"), inline(never))]
    pub fn compose(&self, first: u32, second: u32) -> Option<u32> {
        if hangul::is_vowel(second) || hangul::is_trail(second) {
            return hangul::compose(first, second);
        }
        let (key, start) = slot_of(first, second, self.pairs.len());
        for slot in self.pairs.get(start..)?.iter().take(MOST_PROBES) {
            match u64::from_le_bytes(*slot) {
                slot if slot >> CODE_BITS == key => return Some(slot as u32 % (1 << CODE_BITS)),
                0 => break,
                _ => {}
            }
        }
        None
    }
}
