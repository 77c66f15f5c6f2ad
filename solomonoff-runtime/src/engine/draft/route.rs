//! The finder's guess at the way of a try, and its subsections.

use super::ByteSet;
use crate::format::finder::leg;
use alloc::vec::Vec;

/// It is empty unless all tries start in one state.
#[derive(Clone, Debug, Default)]
pub struct Route {
    /// Taken in turn. There are at most [`MOST_LEGS`].
    pub legs: Vec<Leg>,
    /// One of these may follow. Each starts with a symbol of one byte, which is all of its class.
    pub fork: Vec<Leg>,
}

/// A part of a [`Route`].
#[derive(Clone, Debug)]
pub struct Leg {
    /// Up to eight bytes of whole symbols, or an example of a step on one of several bytes.
    pub bytes: Vec<u8>,
    /// Whether it is such an example.
    pub is_example: bool,
    /// The bytes that it reads. That is none if a match ends before them.
    pub length: u8,
    /// The next state, or else the edit of the match that it ends.
    pub next: u32,
    /// See [`next`](Self::next).
    pub edit: Option<u32>,
    /// If that state loops: the bytes that always leave it, and the first and the second bytes of
    /// the pairs that do.
    pub exits: Option<[ByteSet; 3]>,
}

/// See [`Route::legs`].
pub const MOST_LEGS: usize = leg::MOST;

/// Where things are in the finder's section.
pub(super) struct Places<'p> {
    pub cells: &'p [u32],
    pub columns: &'p [u8],
    pub edits_at: &'p [u32],
    /// The cells of a row.
    pub stride: usize,
    pub over_bytes: bool,
}

impl Route {
    /// The legs and the fork. `row` is the first, and `leaving` has the set of each state that loops.
    /// The sets that the legs use are added to `sets`.
    pub(super) fn encode(
        &self,
        places: &Places<'_>,
        mut row: usize,
        leaving: &[Option<ByteSet>],
        sets: &mut Vec<ByteSet>,
    ) -> [Vec<u8>; 2] {
        let (mut legs, mut fork) = (Vec::new(), Vec::new());
        for leg in &self.legs {
            let leaving = leaving[leg.next as usize];
            let crossing = if leg.exits.is_some() { leg::TO_PAIR } else { leg::TO_BYTE };
            legs.extend(leg.encode(places, row, sets.len(), leaving.map_or(0, |_| crossing)));
            sets.extend_from_slice(leaving.as_slice());
            sets.extend_from_slice(leg.exits.as_slice().as_flattened());
            row = leg.next as usize * places.stride;
        }
        for leg in &self.fork {
            let at = leg::BYTES * usize::from(places.columns[usize::from(leg.bytes[0])]);
            while fork.len() <= at {
                // No input has a bit that the mask leaves out.
                fork.push(1);
                fork.extend([0; leg::BYTES - 1]);
            }
            fork[at..][..leg::BYTES].copy_from_slice(&leg.encode(places, row, 0, 0));
        }
        [legs, fork]
    }
}

impl Leg {
    fn encode(
        &self,
        places: &Places<'_>,
        row: usize,
        set: usize,
        crossing: u8,
    ) -> [u8; leg::BYTES] {
        let mut stored = [0; _];
        if self.is_example {
            // The cell decides, provided that the byte is a whole symbol.
            stored[8] = if places.over_bytes { 0 } else { 0x80 };
        } else {
            stored[..self.bytes.len()].copy_from_slice(&self.bytes);
            stored[8..][..self.bytes.len()].fill(0xFF);
        }
        let cell = places.cells[row + usize::from(places.columns[usize::from(self.bytes[0])])];
        stored[16..20].copy_from_slice(&cell.to_le_bytes());
        let edit = self.edit.map_or(0, |edit| places.edits_at[edit as usize] as usize);
        let numbers = [self.next as usize * places.stride, edit, set];
        stored[20..26].copy_from_slice(numbers.map(|it| (it as u16).to_le_bytes()).as_flattened());
        stored[26..].copy_from_slice(&[self.length, crossing]);
        stored
    }
}
