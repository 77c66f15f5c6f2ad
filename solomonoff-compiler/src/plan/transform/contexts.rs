//! The automaton that follows a pass's output, and knows which contexts before hold.
//!
//! ICU matches those from right to left, and being possessive they mean something else the other way.
//! So each gets its automaton for that direction. The state here is the set of *their* states that
//! would accept the text so far, read backward; the next set follows from it and one character.

use super::picker::Picker;
use super::threads::Threads;
use crate::automaton::Interner;
use crate::automaton::{Overrun, Pass};
use crate::plan::draft::transform::{Code, Pattern, Row};

/// In a column: the backward automaton accepts, or fails. Its states are two more than their numbers.
const ACCEPTS: u32 = 1;
const FAILS: u32 = 0;

pub(super) struct Context {
    /// For each pattern.
    pub holds: Vec<bool>,
    pub row: Row<u32>,
}

/// The states for these patterns, each with whether it is anchored. The first is the start.
pub(super) fn build(
    patterns: &[(&Pattern, bool)],
    classes: usize,
    threads: &mut Threads<'_>,
) -> Pass<Vec<Context>> {
    let number = |code: Code| match code {
        Code::Rule(found) => {
            if found.is_some() {
                ACCEPTS
            } else {
                FAILS
            }
        }
        Code::State(state) => state + 2,
    };
    let (mut backward, mut starts) = (Picker::new(), Vec::new());
    for &(pattern, is_anchored) in patterns {
        let thread = threads.start(&Pattern::All(Vec::new()), pattern, is_anchored)?;
        starts.push(number(backward.code([(0, thread)])));
    }
    backward.explore(threads, false)?;

    // Most classes are alike to these automata, and are handled together.
    threads.budget.spend(classes * backward.states.len())?;
    let usual: Vec<u32> = backward.states.iter().map(|state| number(state.row.usual)).collect();
    let mut by_class = vec![usual; classes];
    for (from, state) in backward.states.iter().enumerate() {
        state.row.cells.iter().for_each(|&(class, to)| by_class[class as usize][from] = number(to));
    }
    let mut columns = Interner::new();
    let column_of: Vec<u32> = by_class.iter().map(|column| columns.intern(column)).collect();

    // A set has a word for each number of a column, so that it can be indexed by them.
    let set = |members: &mut dyn Iterator<Item = u32>| -> Vec<u32> {
        [0, 1].into_iter().chain(members).collect()
    };
    let (mut sets, mut contexts) = (Interner::new(), Vec::new());
    sets.intern(&set(&mut backward.states.iter().map(|state| number(state.at_end))));
    while contexts.len() + 1 < sets.len() {
        if sets.len() > usize::from(u16::MAX) {
            return Err(Overrun::States);
        }
        let current = sets.get(contexts.len() as u32 + 1).to_vec();
        threads.budget.spend(columns.len() * current.len() / 4 + classes + starts.len())?;
        // Column 0 is empty, and in use only if there are no states.
        let step = |column: u32| match columns.get(column) {
            [] => 0,
            column => sets.intern(&set(&mut column.iter().map(|&to| current[to as usize]))) - 1,
        };
        let next: Vec<u32> = (0..columns.len() as u32).map(step).collect();
        let targets: Vec<u32> = column_of.iter().map(|&column| next[column as usize]).collect();
        let holds = starts.iter().map(|&start| current[start as usize] == ACCEPTS).collect();
        contexts.push(Context { holds, row: row(targets) });
    }
    Ok(contexts)
}

/// The commonest value becomes the usual one.
fn row(values: Vec<u32>) -> Row<u32> {
    let mut sorted = values.clone();
    sorted.sort();
    let usual = sorted.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or(0, |run| run[0]);
    Row { usual, cells: (0..).zip(values).filter(|cell| cell.1 != usual).collect() }
}
