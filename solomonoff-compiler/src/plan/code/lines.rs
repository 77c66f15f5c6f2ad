//! Joins moves that lie on a line, so that arithmetic takes the place of many arms.
//!
//! Along the bytes, that finds `byte + 32` for a change of case. Along the states, it finds
//! `state - 1` for a counter, and `16 * state + digit` for a hexadecimal number.

use super::moves::Run;
use super::{Arm, BYTE, CONSTANT, Move, Row, STATE};
use crate::ordered::Sort;
use std::cmp::Reverse;
use std::ops::RangeInclusive;

/// Any two points are on a line, so fewer than this are not worth the arithmetic.
const FEWEST_POINTS: usize = 3;

/// What `line` comes to where its `term` has this value.
fn point(line: &Move, term: usize, value: u32) -> Move {
    let mut point = line.clone();
    for sum in &mut point {
        sum[CONSTANT] = sum[CONSTANT].wrapping_add(sum[term].wrapping_mul(value));
        sum[term] = 0;
    }
    point
}

/// Makes a point the line that is that at `value`, and has the constants of `second` one further.
fn slope(first: &mut Move, second: &Move, term: usize, value: u32) {
    for (sum, other) in first.iter_mut().zip(second) {
        sum[term] = other[CONSTANT].wrapping_sub(sum[CONSTANT]);
        sum[CONSTANT] = sum[CONSTANT].wrapping_sub(sum[term].wrapping_mul(value));
    }
}

/// Whether `line` does what a run does.
fn covers(line: &Move, (bytes, action): &Run) -> bool {
    let byte = u32::from(*bytes.start());
    line == action || bytes.len() == 1 && point(line, BYTE, byte) == point(action, BYTE, byte)
}

/// Adds the next state's row, and joins it to those before if it can.
pub(super) fn add(rows: &mut Vec<Row>, runs: &[Run], end: Move) {
    let state = rows.last().map_or(0, |row| row.states.end() + 1);
    let mut arms = arms(runs);
    let otherwise = arms.remove(0).action;
    let row = Row { states: state..=state, arms, otherwise, end };
    if let Some(last) = rows.last_mut().filter(|last| continues(last, &row)) {
        last.states = *last.states.start()..=state;
        return;
    }
    match &rows[..] {
        [.., first, second] if *first.states.start() + 2 == state => {
            let line = row_through(first, second);
            if continues(&line, second) && continues(&line, &row) {
                rows.truncate(rows.len() - 2);
                return rows.push(Row { states: state - 2..=state, ..line });
            }
        }
        _ => {}
    }
    rows.push(row);
}

/// Whether `line` does in the one state of `row` what that does.
fn continues(line: &Row, row: &Row) -> bool {
    let state = *row.states.start();
    line.arms.iter().map(|arm| &arm.bytes).eq(row.arms.iter().map(|arm| &arm.bytes))
        && line.moves().zip(row.moves()).all(|(line, action)| point(line, STATE, state) == *action)
}

fn row_through(first: &Row, second: &Row) -> Row {
    let mut line = first.clone();
    let actions = line.arms.iter_mut().map(|arm| &mut arm.action);
    let actions = [&mut line.otherwise, &mut line.end].into_iter().chain(actions);
    for (action, other) in actions.zip(second.moves()) {
        slope(action, other, STATE, *first.states.start());
    }
    line
}

/// An arm for each distinct line. The first has the most bytes.
fn arms(mut runs: &[Run]) -> Vec<Arm> {
    let mut stretches: Vec<Run> = Vec::new();
    while let [(bytes, action), rest @ ..] = runs {
        let reach = |line: &Move| rest.iter().take_while(|run| covers(line, run)).count();
        let (mut line, mut more) = (action.clone(), reach(action));
        if let ([(_, second), ..], 1) = (rest, bytes.len()) {
            let byte = u32::from(*bytes.start());
            let mut sloped = point(action, BYTE, byte);
            slope(&mut sloped, &point(second, BYTE, byte + 1), BYTE, byte);
            if reach(&sloped) > more.max(FEWEST_POINTS - 2) {
                (more, line) = (reach(&sloped), sloped);
            }
        }
        stretches.push((*bytes.start()..=*runs[more].0.end(), line));
        runs = &rest[more..];
    }
    // The long ones go first, since a single byte may lie on one of their lines.
    stretches.order_by_key(|(bytes, _)| Reverse(bytes.len()));
    let mut arms: Vec<Arm> = Vec::new();
    for stretch in stretches {
        match arms.iter_mut().find(|arm| covers(&arm.action, &stretch)) {
            Some(arm) => arm.bytes.push(stretch.0),
            None => arms.push(Arm { bytes: vec![stretch.0], action: stretch.1 }),
        }
    }
    arms.order_by_key(|arm| Reverse(arm.bytes.iter().map(RangeInclusive::len).sum::<usize>()));
    arms
}
