//! Writes rows in the size layout, [`Ranges`](crate::format::rows::Ranges).

use super::cells::{Cell, Cells, Placed};
use super::numbers::records;
use crate::format::{END_CLASS, NOTE_CLASS};
use alloc::vec::Vec;

pub(super) fn place(cells: &Cells) -> Placed {
    let mut rows: Vec<[u32; 4]> = Vec::new();
    let mut ids = Vec::new();
    for (state, &note) in cells.notes.iter().enumerate() {
        rows.push([NOTE_CLASS, NOTE_CLASS, 0, note]);
        let first = rows.len();
        for &Cell { class, next, payload } in cells.row(state) {
            let next = if class == END_CLASS { 0 } else { next };
            match rows[first..].last_mut() {
                Some([_, last, rest @ ..]) if *last + 1 == class && *rest == [next, payload] => {
                    *last = class
                }
                _ => rows.push([class, class, next, payload]),
            }
        }
        rows[first - 1][2] = (rows.len() - first) as u32;
        ids.push(first as u32);
    }
    for record in rows.iter_mut().filter(|record| record[0] != NOTE_CLASS) {
        record[2] = ids[record[2] as usize];
    }
    Placed { bytes: records(&rows), ids }
}
