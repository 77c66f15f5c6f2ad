//! Lets a row leave out what it shares with another, so that a large automaton with full rows
//! takes space in proportion to its states and not to states times classes.

use super::cells::{Cell, Cells};
use super::overlay::NO_STATE;
use crate::format::END_CLASS;
use crate::format::rows::MOST_FALLBACKS;
use alloc::{vec, vec::Vec};

/// Transitions up to which a table stays whole; it then fits the second-level cache.
const SMALL: usize = 1 << 15;
/// States nearest the start keep their whole rows.
const HOT_STATES: usize = 64;

/// The thinned rows and each state's fallback, unless the table is small or sparse already.
pub(super) fn share_rows(dfa: &Cells) -> Option<(Cells, Vec<Option<u32>>)> {
    let states = dfa.notes.len();
    if dfa.cells.len() <= SMALL.max(6 * states) {
        return None;
    }
    let mut fallbacks = vec![None; states];
    // Each visited state's chain length, and the state that the end of its input leads to when
    // read alone, as in Aho and Corasick's failure function.
    let mut depths: Vec<Option<u8>> = vec![None; states];
    let mut suffixes: Vec<Option<u32>> = vec![None; states];
    let mut order = vec![0];
    suffixes[0] = Some(0);
    let mut visited = 0;
    let mut rest = Vec::new();
    while let Some(&state) = order.get(visited) {
        let (row, suffix) = (dfa.row(state), suffixes[state].unwrap_or(0));
        let mut best = (row.len() * 2 / 3, None);
        let popular = majority_target(row);
        for candidate in [Some(suffix), fallbacks[suffix as usize], popular].into_iter().flatten() {
            if visited >= HOT_STATES
                && depths[candidate as usize].is_some_and(|depth| depth < MOST_FALLBACKS)
            {
                rest.clear();
                difference(row, dfa.row(candidate as usize), &mut rest);
                if rest.len() < best.0 {
                    best = (rest.len(), Some(candidate));
                }
            }
        }
        fallbacks[state] = best.1;
        depths[state] =
            Some(best.1.and_then(|row| depths[row as usize]).map_or(0, |depth| depth + 1));
        for transition in row.iter().filter(|transition| transition.class != END_CLASS) {
            if suffixes[transition.next as usize].is_none() {
                let parallel = dfa.find(suffix as usize, transition.class).filter(|_| state != 0);
                suffixes[transition.next as usize] =
                    Some(parallel.map_or(0, |parallel| parallel.next));
                order.push(transition.next as usize);
            }
        }
        visited += 1;
    }
    let mut thinned = Cells { notes: dfa.notes.clone(), ..Cells::default() };
    for (state, fallback) in fallbacks.iter().enumerate() {
        let shared = fallback.map_or(&[][..], |row| dfa.row(row as usize));
        difference(dfa.row(state), shared, &mut thinned.cells);
        thinned.ends.push(thinned.cells.len() as u32);
    }
    Some((thinned, fallbacks))
}

/// The state that most transitions lead to, if there is one; otherwise any.
fn majority_target(row: &[Cell]) -> Option<u32> {
    let (mut leader, mut lead) = (None, 0);
    for transition in row {
        if lead == 0 {
            leader = Some(transition.next);
        }
        lead += if leader == Some(transition.next) { 1 } else { -1 };
    }
    leader
}

/// Appends what `row` needs in order to fall back on `shared`.
fn difference(row: &[Cell], shared: &[Cell], rest: &mut Vec<Cell>) {
    let (mut own, mut other) = (0, 0);
    while own < row.len() || other < shared.len() {
        if other == shared.len() || own < row.len() && row[own].class < shared[other].class {
            rest.push(row[own]);
            own += 1;
        } else if own == row.len() || shared[other].class < row[own].class {
            rest.push(Cell { class: shared[other].class, next: NO_STATE, payload: 0 });
            other += 1;
        } else {
            if row[own] != shared[other] {
                rest.push(row[own]);
            }
            (own, other) = (own + 1, other + 1);
        }
    }
}
