//! `>>` and `inverse`. Their operands must be closed and settled.

use super::letters::Letters;
use crate::automaton::construct::epsilon::{self, Graph};
use crate::automaton::{Automaton, COPY, END, EPSILON, Edge, Explorer, Pass, Store, Symbol};
use std::collections::HashMap;

/// A row with more edges than this is indexed, or a dictionary before a case map would cost the
/// product of their sizes.
const WIDE: usize = 16;

/// Marks a state of the second operand that an empty edge led to. The first must then write, so
/// that the moves which each makes alone are not interleaved in every order.
const WAITING: u32 = 1 << 31;

/// The places in one row of the edges that read one symbol, by symbol, and of the others.
struct RowIndex {
    singles: Vec<(Symbol, usize)>,
    sets: Vec<usize>,
}

impl RowIndex {
    fn new(row: &[Edge]) -> RowIndex {
        let (mut singles, sets): (Vec<_>, Vec<_>) =
            row.iter().map(|edge| edge.label).zip(0..).partition(|&(label, _)| label < END);
        singles.sort_unstable();
        RowIndex { singles, sets: sets.into_iter().map(|(_, place)| place).collect() }
    }

    /// The edges that may read `symbol`, in the row's order, which `first` depends on.
    fn find(&self, symbol: Symbol, places: &mut Vec<usize>) {
        places.clone_from(&self.sets);
        let from = self.singles.partition_point(|single| single.0 < symbol);
        let equal = self.singles[from..].iter().take_while(|single| single.0 == symbol);
        places.extend(equal.map(|single| single.1));
        places.sort_unstable();
    }
}

pub(crate) fn compose(store: &mut Store, first: &Automaton, second: &Automaton) -> Pass<Automaton> {
    let product = product(store, first, second)?;
    Ok(epsilon::remove(store, &product, Graph::Relation)?.0)
}

/// The composition with its `EPSILON` edges, trimmed. The operands may have some too.
pub(crate) fn product(store: &mut Store, first: &Automaton, second: &Automaton) -> Pass<Automaton> {
    let letters = Letters::new(store, first)?;
    let has_empty_edges = second.edges.iter().any(|edge| edge.label == EPSILON);
    let (mut explorer, mut key) = (Explorer::new(&[0, 0]), Vec::new());
    let (mut indexes, mut places) = (HashMap::new(), Vec::new());
    while explorer.advance(&mut store.budget, &mut key)? {
        let &[left, right] = key.as_slice() else { continue };
        let (right, is_waiting) = (right & !WAITING, right & WAITING != 0);
        let (row, mut is_fed) = (second.row(right), false);
        for letter in letters.row(left) {
            if letter.writes == EPSILON && letter.reads != END {
                if !is_waiting {
                    let to = explorer.state(&[letter.to, right]);
                    explorer.push(Edge { trail: letter.trail, ..Edge::new(letter.reads, to) });
                }
                continue;
            }
            is_fed = true;
            let passed = if letter.reads == END { END } else { letter.writes };
            match passed < END && row.len() > WIDE {
                true => indexes
                    .entry(right)
                    .or_insert_with(|| RowIndex::new(row))
                    .find(passed, &mut places),
                false => {
                    places.clear();
                    places.extend(0..row.len());
                }
            }
            store.budget.spend(1 + places.len() / 8)?;
            let mut at = 0;
            while at < places.len() {
                let edge = &row[places[at]];
                at += 1;
                if edge.label == EPSILON || edge.label < END && passed < END && edge.label != passed
                {
                    continue;
                }
                let Some(label) = store.labels.intersect(passed, edge.label) else { continue };
                let to = if label == END { 0 } else { explorer.state(&[letter.to, edge.to]) };
                let mut joint = Edge {
                    label,
                    to,
                    trail: store.concat_trails(letter.trail, edge.trail)?,
                    ..*edge
                };
                if label == END {
                    joint.output = store.fill(edge.output, &[]);
                } else if letter.reads == EPSILON {
                    // Nothing is read here, so what the second stage copies is named instead.
                    joint.label = EPSILON;
                    if store.copies(edge.output) > 1 {
                        for symbol in store.labels.symbols(label) {
                            store.budget.spend(32)?;
                            explorer
                                .push(Edge { output: store.fill(edge.output, &[symbol]), ..joint });
                        }
                        continue;
                    }
                    if store.copies(edge.output) == 1 {
                        let token = store.any_of(label);
                        joint.output = store.fill(edge.output, &[token]);
                    }
                }
                explorer.push(joint);
            }
            explorer.pay(&mut store.budget)?;
        }
        if has_empty_edges && is_fed {
            for edge in row.iter().filter(|edge| edge.label == EPSILON) {
                let to = explorer.state(&[left, edge.to | WAITING]);
                explorer.push(Edge { to, ..*edge });
            }
        }
    }
    Ok(explorer.finish().trim())
}

pub(crate) fn inverse(store: &mut Store, automaton: &Automaton) -> Pass<Automaton> {
    let swapped = swapped(store, automaton)?;
    Ok(epsilon::remove(store, &swapped, Graph::Relation)?.0)
}

/// The inverse with its `EPSILON` edges, trimmed.
pub(crate) fn swapped(store: &mut Store, automaton: &Automaton) -> Pass<Automaton> {
    let letters = Letters::new(store, automaton)?;
    let mut swapped = Automaton::new();
    for state in 0..letters.states() {
        for letter in letters.row(state) {
            let label = if letter.reads == END { END } else { letter.writes };
            let token = match (letter.reads, letter.writes) {
                (END | EPSILON, _) => None,
                (reads, EPSILON) => Some(store.any_of(reads)),
                _ => Some(COPY),
            };
            let output = store.outputs.intern(token.as_slice());
            swapped.edges.push(Edge { output, trail: letter.trail, ..Edge::new(label, letter.to) });
        }
        swapped.end_state();
    }
    Ok(swapped.trim())
}
