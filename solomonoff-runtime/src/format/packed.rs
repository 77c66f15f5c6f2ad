//! A one-pass automaton of up to 15 states, with all that one byte does to any of them in one word.
//!
//! A state is four times its number here, and 0 is dead. Turning the word right by that many bits
//! brings the next state to the bits of [`STATE`], which takes a third of the time of a load.
//!
//! The section is the column of each byte, the table's own number for each state (32 bits), and then
//! the columns. A column is that word, and the action from each state (32 bits). A byte that is no
//! whole symbol has a column that is all dead.

/// The states that a word has room for, the dead one among them.
pub const PACKED_STATES: usize = 16;
pub(crate) const STATE: u64 = 0b11_1100;

#[cfg(feature = "simd")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Packed<'t> {
    pub byte_columns: &'t [u8; 256],
    pub states: &'t [u8; 4 * PACKED_STATES],
    pub columns: &'t [[u8; 8 + 4 * PACKED_STATES]],
}

#[cfg(feature = "simd")]
impl<'t> Packed<'t> {
    #[inline]
    pub const fn read(section: &'t [u8]) -> Option<Self> {
        let Some((byte_columns, rest)) = section.split_first_chunk() else { return None };
        let Some((states, columns)) = rest.split_first_chunk() else { return None };
        Some(Packed { byte_columns, states, columns: columns.as_chunks().0 })
    }
}
