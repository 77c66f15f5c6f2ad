//! The classes of a stage's symbols.

use crate::format::END_CLASS;
use crate::format::write::Layout;
use crate::format::write::numbers::records;
use alloc::vec::Vec;

/// Ranges beyond which the whole basic plane is indexed, since a search would be long.
const LONG_SEARCH: usize = 4096;
/// The same for those among kana, ideographs and Hangul. No property of Unicode has so many there, so
/// the grammar lists words of such a script, and nearly every character of its input would be sought.
const MANY_EAST_ASIAN: usize = 128;

/// Maps each symbol to its class.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// Symbols are bytes and not characters.
    pub over_bytes: bool,
    /// The first symbol and the class of consecutive ranges that cover all symbols.
    pub ranges: Vec<[u32; 2]>,
}

impl Alphabet {
    /// One more than the last class.
    pub fn class_count(&self) -> u32 {
        self.ranges.iter().map(|range| range[1]).max().unwrap_or(END_CLASS) + 1
    }

    /// The class of a symbol.
    pub fn class_of(&self, symbol: u32) -> u32 {
        self.ranges[self.ranges.partition_point(|range| range[0] <= symbol) - 1][1]
    }

    /// The classes that are found by index, and the ranges for the rest.
    pub(super) fn encode(&self, layout: Layout) -> (Vec<u8>, Vec<u8>) {
        let count = if layout == Layout::Speed { self.indexed_symbols() } else { 0 };
        let (mut indexed, mut range) = (Vec::with_capacity(2 * count as usize), 0);
        for symbol in 0..=count {
            while range + 1 < self.ranges.len() && self.ranges[range + 1][0] <= symbol {
                range += 1;
            }
            if symbol < count {
                indexed.extend_from_slice(&(self.ranges[range][1] as u16).to_le_bytes());
            }
        }
        (indexed, records(&self.ranges[range..]))
    }

    /// One-byte symbols, and longer ones as far as they differ.
    fn indexed_symbols(&self) -> u32 {
        let is_east_asian = |range: &&[u32; 2]| matches!(range[0], 0x3040..0xA000 | 0xAC00..0xD7A4);
        let is_long = self.ranges.len() > LONG_SEARCH
            || self.ranges.iter().filter(is_east_asian).count() > MANY_EAST_ASIAN;
        let reach = if is_long { 0x1_0000 } else { 0x800 };
        let last_start = self.ranges.iter().map(|range| range[0]).rfind(|&start| start <= reach);
        last_start.unwrap_or(0).max(if self.over_bytes { 0x100 } else { 0x80 })
    }
}
