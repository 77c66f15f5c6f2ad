//! The two layouts of a deterministic automaton. State 0 is dead in both.

use super::NOTE_CLASS;
use super::numbers::index;
use super::records::Records;
use super::table::Table;

/// Where a symbol leads, and a number whose meaning is the engine's.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub next: u32,
    pub payload: u32,
}

/// The longest chain of fallback rows.
pub(crate) const MOST_FALLBACKS: u8 = 3;

const DEAD: Cell = Cell { next: 0, payload: 0 };

pub(crate) trait Rows<'t>: Copy {
    fn of(table: &'t Table<'t>) -> Self;
    fn cell(&self, state: u32, class: u32) -> Cell;
    /// A number that the engine keeps for each state.
    fn note(&self, state: u32) -> u32;
}

/// The speed layout: rows overlaid in one array, so that a step is one load. A state is the
/// index of its row. A slot holds the next state (24 bits), the class that the slot belongs to
/// (16) and the payload (24). A row may leave out what it shares with a fallback row, which its
/// note slot names.
#[derive(Clone, Copy)]
pub(crate) struct Overlay<'t>(&'t [[u8; 8]]);

impl Overlay<'_> {
    /// The cell, if the state's own row has it.
    #[cfg(feature = "simd")]
    #[inline(always)]
    pub fn find(&self, state: u32, class: u32) -> Option<Cell> {
        let (found, cell) = Overlay::decode(self.0.get(index(state.wrapping_add(class)))?, class);
        found.then_some(cell)
    }

    #[inline(always)]
    fn decode(slot: &[u8; 8], class: u32) -> (bool, Cell) {
        let slot = u64::from_le_bytes(*slot);
        (
            (slot >> 24) as u16 == class as u16,
            Cell { next: slot as u32 & 0xFF_FFFF, payload: (slot >> 40) as u32 },
        )
    }

    /// The cell if the state's own row has it, without a branch.
    #[inline(always)]
    pub fn own_cell(&self, state: u32, class: u32) -> (bool, Cell) {
        match self.0.get(index(state.wrapping_add(class))) {
            // A branch is less code than a slot that belongs to no class.
            None if !cfg!(feature = "simd") => (false, DEAD),
            slot => Overlay::decode(slot.unwrap_or(&[0xFF; 8]), class),
        }
    }
}

impl<'t> Rows<'t> for Overlay<'t> {
    #[inline(always)]
    fn of(table: &'t Table<'t>) -> Self {
        Overlay(table.rows.as_chunks().0)
    }

    #[inline(always)]
    fn cell(&self, mut state: u32, class: u32) -> Cell {
        // The count ends a circle of fallbacks, which only a forged table has.
        for _ in 0..=MOST_FALLBACKS {
            if let (true, cell) = self.own_cell(state, class) {
                return cell;
            }
            core::hint::cold_path();
            match self.own_cell(state, NOTE_CLASS) {
                (true, note) if note.next != 0 => state = note.next,
                _ => break,
            }
        }
        DEAD
    }

    #[inline]
    fn note(&self, state: u32) -> u32 {
        let (present, note) = self.own_cell(state, NOTE_CLASS);
        if present { note.payload } else { 0 }
    }
}

/// The size layout: records of (first class, last class, next, payload), sorted within a state.
/// A state is the index of its first such record. The record before that has their count in
/// place of `next`, and the note in place of the payload.
#[derive(Clone, Copy)]
pub(crate) struct Ranges<'t>(&'t Records<'t>);

const FIRST: usize = 0;
const LAST: usize = 1;
const NEXT: usize = 2;
const PAYLOAD: usize = 3;

impl<'t> Rows<'t> for Ranges<'t> {
    #[inline(always)]
    fn of(table: &'t Table<'t>) -> Self {
        Ranges(&table.row_records)
    }

    #[inline]
    fn cell(&self, state: u32, class: u32) -> Cell {
        let count = self.0.field(state.wrapping_sub(1), NEXT);
        let range = self.0.last_at_most(state, count, class);
        if count == 0 || class < self.0.field(range, FIRST) || class > self.0.field(range, LAST) {
            return DEAD;
        }
        Cell { next: self.0.field(range, NEXT), payload: self.0.field(range, PAYLOAD) }
    }

    #[inline]
    fn note(&self, state: u32) -> u32 {
        self.0.field(state.wrapping_sub(1), PAYLOAD)
    }
}
