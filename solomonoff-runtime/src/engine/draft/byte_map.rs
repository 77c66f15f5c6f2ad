//! The byte map as the planner describes it, and its subsections.

use super::ByteSet;
use crate::format::accelerator::{Affixes, LONGEST_ENTRY, SLOW, arithmetic};
use alloc::{vec, vec::Vec};

/// What a state that is never left writes for each symbol.
#[derive(Clone, Debug)]
pub struct ByteMap {
    /// Its index.
    pub state: u32,
    /// The first bytes of the symbols that change, unless most do.
    pub leaving: Option<ByteSet>,
    /// Whether every byte that changes is a whole symbol with an entry.
    pub simple: bool,
    /// For each byte that does not follow one of the `pairs`.
    pub bytes: Vec<Entry>,
    /// Entries for each of the 64 last bytes of a character. There are at most 1,000.
    pub rows: Vec<[Entry; 64]>,
    /// First bytes of two-byte characters, each with its row.
    pub pairs: Vec<(u8, usize)>,
    /// The same for three bytes, by their code point over 64. The others stay as they are.
    pub triples: Vec<(u32, usize)>,
    /// A way to do the same to a whole vector.
    pub arithmetic: Option<Arithmetic>,
    /// What goes before and after its output, if the other states do nothing else.
    pub affixes: Option<[Vec<u8>; 2]>,
}

/// The output for one symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry([u8; 8]);

/// See [`ByteMap`].
#[derive(Clone, Debug)]
pub enum Arithmetic {
    /// Each byte becomes one byte.
    Shifts {
        /// A multiple of 16, and what to add to each of the 16 bytes from it.
        rows: Vec<(u8, [u8; 16])>,
        /// The bytes for which that does not hold.
        others: ByteSet,
    },
    /// Each byte becomes one for its high nibble and one for its low nibble.
    Nibbles([[u8; 16]; 2]),
}

impl Entry {
    /// Leaves the symbol to the engine.
    pub const SLOW: Entry = Entry([0, 0, 0, 0, 0, 0, 0, SLOW]);

    /// [`Entry::SLOW`] if `output` is longer than [`LONGEST_ENTRY`].
    pub fn new(output: &[u8]) -> Entry {
        if output.len() > LONGEST_ENTRY {
            return Entry::SLOW;
        }
        let mut entry = [0, 0, 0, 0, 0, 0, 0, output.len() as u8];
        entry[..output.len()].copy_from_slice(output);
        Entry(entry)
    }

    /// `None` if it is slow.
    pub fn output(&self) -> Option<&[u8]> {
        self.0.get(..self.0[7].into())
    }
}

impl ByteMap {
    /// The entries, the triples, the arithmetic and the affixes.
    pub(super) fn encode(&self) -> [Vec<u8>; 4] {
        // A row is indexed by a last byte, which starts at 0x80.
        let offset = |row: usize| ((256 + 64 * row - 0x80) as u16).to_le_bytes();
        let mut pairs = vec![[0; 2]; 256];
        self.pairs.iter().for_each(|&(lead, row)| pairs[usize::from(lead)] = offset(row));
        let mut entries = pairs.into_flattened();
        for entry in self.bytes.iter().chain(self.rows.as_flattened()) {
            entries.extend_from_slice(&entry.0);
        }
        // The table ends with the last first byte that changes, since no later one is looked up.
        let count = self.triples.last().map_or(0, |&(block, _)| (block as usize / 64 + 1) * 64);
        let mut triples = vec![[0; 2]; count];
        self.triples.iter().for_each(|&(block, row)| triples[block as usize] = offset(row));
        let arithmetic = self.arithmetic.as_ref().map_or(Vec::new(), Arithmetic::encode);
        [entries, triples.into_flattened(), arithmetic, self.encode_affixes().unwrap_or_default()]
    }

    fn encode_affixes(&self) -> Option<Vec<u8>> {
        let mut affixes = Affixes::default();
        for ([bytes @ .., length], text) in affixes.iter_mut().zip(self.affixes.as_ref()?) {
            bytes.get_mut(..text.len())?.copy_from_slice(text);
            *length = text.len() as u8;
        }
        Some(affixes.as_flattened().to_vec())
    }
}

impl Arithmetic {
    fn encode(&self) -> Vec<u8> {
        match self {
            Arithmetic::Nibbles(tables) => [&[arithmetic::NIBBLES], tables.as_flattened()].concat(),
            Arithmetic::Shifts { rows, others } => {
                let mut bytes = match *others == ByteSet::default() {
                    true => vec![arithmetic::SHIFTS],
                    false => [&[arithmetic::SOME_SHIFTS], &others.0[..]].concat(),
                };
                for (first, additions) in rows {
                    bytes.push(*first);
                    bytes.extend(additions);
                }
                bytes
            }
        }
    }
}
