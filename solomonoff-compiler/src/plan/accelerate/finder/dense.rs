//! The rule as a full table, in which a match ends on the symbol after it.
//!
//! ```text
//! "a" !before('b')    after `a`:   b fails;   any other symbol, or the end, gives the edit
//! ```
//!
//! So a look ahead costs nothing, and a try stops in the same way whether or not it has one.

use super::edits;
use crate::ordered::OrderedMap;
use crate::plan::draft::{DenseRule, END_CLASS, Edit, Move};
use crate::plan::stage::Outline;

/// States up to which equal ones are merged. That is for short loops: `a+` then has one state and not
/// two, and so one jump crosses any match.
const MOST_MERGED: usize = 40;

pub(super) fn build(Outline { alphabet, actions, tries }: &Outline) -> Option<DenseRule> {
    let (width, states) = (tries.classes.len(), tries.dfa.states());
    let mut moves = vec![Move::default(); width * (states + 1)];
    let (mut numbers, mut is_read) = (OrderedMap::<Edit, u32>::new(), vec![false; width]);
    for (state, row) in moves.chunks_mut(width).skip(1).enumerate() {
        for step in tries.dfa.row(state) {
            (row[step.class as usize].next, is_read[step.class as usize]) = (step.next + 1, true);
        }
        for found in tries.matches.get(tries.endings[state]) {
            let next = numbers.len() as u32;
            let edit = *numbers.entry(edits::of(found.output, actions)?).or_insert(next);
            for (step, facts) in row.iter_mut().zip(&tries.classes).skip(END_CLASS as usize) {
                if found.followed_by.is_none_or(|kinds| kinds >> facts.kind & 1 == 1) {
                    step.edit = Some(edit);
                }
            }
        }
    }
    let mut edits = vec![Edit::Traced; numbers.len()];
    numbers.into_iter().for_each(|(edit, number)| edits[number as usize] = edit);
    let starts =
        tries.classes.iter().map(|facts| facts.start.map_or(0, |state| state + 1)).collect();
    let wide = alphabet.ranges.partition_point(|range| range[0] <= 0x80) - 1;
    let reads_wide = !alphabet.over_bytes
        && alphabet.ranges[wide..].iter().any(|range| is_read[range[1] as usize]);
    let rule = DenseRule { width, moves, starts, edits, reads_wide };
    let goes_back = |(at, step): (usize, &Move)| step.next != 0 && step.next as usize <= at / width;
    Some(if states <= MOST_MERGED && rule.moves.iter().enumerate().any(goes_back) {
        merged(rule)
    } else {
        rule
    })
}

/// Moore's refinement. The dead state keeps its number.
fn merged(rule: DenseRule) -> DenseRule {
    let (mut groups, mut count) = (vec![0; rule.states()], 1);
    loop {
        let (mut numbers, mut moves) = (OrderedMap::new(), Vec::new());
        let refined: Vec<u32> = (0..rule.states() as u32)
            .map(|state| {
                let grouped = |step: &Move| Move { next: groups[step.next as usize], ..*step };
                let (row, next) =
                    (Vec::from_iter(rule.row(state).iter().map(grouped)), numbers.len());
                *numbers.entry(row).or_insert_with_key(|row| {
                    moves.extend_from_slice(row);
                    next as u32
                })
            })
            .collect();
        // Groups are numbered by their first states, so a round that splits none changes no number.
        if numbers.len() == count {
            let starts = rule.starts.iter().map(|&start| groups[start as usize]).collect();
            return DenseRule { moves, starts, ..rule };
        }
        (groups, count) = (refined, numbers.len());
    }
}
