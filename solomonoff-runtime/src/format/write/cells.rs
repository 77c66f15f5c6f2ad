//! A deterministic automaton on its way into a table.

use alloc::vec::Vec;

/// A transition, with the number that its engine reads from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub class: u32,
    /// The index of the next state; ignored for the end of the input.
    pub next: u32,
    pub payload: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Cells {
    /// Where each state's cells end.
    pub ends: Vec<u32>,
    /// Sorted by class within a state.
    pub cells: Vec<Cell>,
    /// The number that the engine keeps for each state.
    pub notes: Vec<u32>,
}

impl Cells {
    pub fn row(&self, state: usize) -> &[Cell] {
        let ends = &self.ends[..];
        let start = if state == 0 { 0 } else { ends[state - 1] };
        &self.cells[start as usize..ends[state] as usize]
    }

    pub fn find(&self, state: usize, class: u32) -> Option<Cell> {
        let row = self.row(state);
        row.binary_search_by_key(&class, |cell| cell.class).ok().map(|at| row[at])
    }
}

/// Rows in one of the layouts.
pub(crate) struct Placed {
    pub bytes: Vec<u8>,
    /// The number by which the table knows each state.
    pub ids: Vec<u32>,
}
