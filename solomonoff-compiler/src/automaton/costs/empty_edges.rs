//! Removes a graph's empty edges, and keeps the order of its paths.
//!
//! The usual way gives each state a copy of every edge that its empty paths lead to. In `words*`,
//! each word's last state would then get the edges into all the words. So what follows a state is
//! kept as a list of *parts*, each a row of edges with the output and the cost on the way to it.
//! Small neighbouring rows are joined. A *hub*, which is large and wanted often, is left alone, and
//! an edge into the state becomes one edge into each of its parts.

use super::cycles::Cycles;
use super::{Move, trail_of};
use crate::automaton::{Automaton, END, EPSILON, Edge, Pass, Store};
use crate::program::Cost;
use std::collections::HashMap;
use std::ops::Range;

/// Edges that the copies of a row may have together before it counts as a hub.
const COPIES: usize = 128;

/// Which of the paths that differ only in their outputs and costs are needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Keep {
    Cheapest,
    /// The cheapest for each output.
    EveryOutput,
}

#[derive(Clone, Copy)]
struct Part {
    /// It has no `COPY`, so it can be written before the row's symbol is known.
    output: u32,
    cost: Cost,
    row: u32,
    is_hub: bool,
}

/// `graph` must be trimmed, with no loop of negative total. `None` if every output is wanted, and
/// a loop writes without reading.
pub(crate) fn remove_empty_edges(
    store: &mut Store,
    graph: &Automaton,
    keep: Keep,
) -> Pass<Option<Automaton>> {
    if graph.edges.iter().all(|edge| edge.label != EPSILON) {
        return Ok(Some(graph.clone()));
    }
    let cycles = Cycles::new(graph);
    // The ways into each state from outside its component. Edges that read share one copy.
    let (mut uses, mut is_read_into) = (vec![0; graph.states()], vec![false; graph.states()]);
    let mut is_on_loop = vec![false; graph.states()];
    is_read_into[0] = true;
    for (from, edge) in graph.sources().into_iter().zip(&graph.edges) {
        match edge.label {
            EPSILON if !cycles.is_inner(from, edge) => uses[edge.to as usize] += 1,
            EPSILON if edge.output != 0 && keep == Keep::EveryOutput => return Ok(None),
            EPSILON => is_on_loop[from as usize] = true,
            _ => is_read_into[edge.to as usize] = true,
        }
    }
    let mut remover = Remover {
        store,
        keep,
        moves: Vec::new(),
        row_starts: vec![0],
        parts: Vec::new(),
        parts_of: vec![0..0; graph.states()],
        conditioned: HashMap::new(),
    };
    let (mut exits, mut found) = (Vec::new(), Vec::new());
    for &state in &cycles.order {
        let uses = uses[state as usize] + usize::from(is_read_into[state as usize]);
        if uses == 0 {
            continue;
        }
        exits.clear();
        if is_on_loop[state as usize] {
            cycles.exits(remover.store, state, &mut exits)?;
        } else {
            exits.extend(graph.row(state).iter().map(|edge| Move::of(remover.store, edge)));
        }
        remover.gather(&exits, &mut found)?;
        remover.settle(state, uses, &mut found)?;
    }
    remover.finish().map(Some)
}

struct Remover<'s> {
    store: &'s mut Store,
    keep: Keep,
    /// The rows, one after another. Their edges still lead to the graph's states.
    moves: Vec<Move>,
    row_starts: Vec<usize>,
    parts: Vec<Part>,
    parts_of: Vec<Range<usize>>,
    /// The row that a row becomes after an output, a weight and a guard.
    conditioned: HashMap<(u32, u32, i32, u32), u32>,
}

impl Remover<'_> {
    fn row(&self, row: u32) -> Range<usize> {
        let starts = self.row_starts.as_slice();
        starts[row as usize]..starts[row as usize + 1]
    }

    fn add_row(&mut self, moves: &[Move]) -> Pass<Part> {
        self.store.budget.spend(1 + moves.len())?;
        self.moves.extend_from_slice(moves);
        self.store.budget.allow_edges(self.moves.len())?;
        self.row_starts.push(self.moves.len());
        Ok(Part { output: 0, cost: 0, row: self.row_starts.len() as u32 - 2, is_hub: false })
    }

    /// Appends a row's edges, each after `prefix`.
    fn append_row(&mut self, prefix: &Move, row: u32, moves: &mut Vec<Move>) -> Pass<()> {
        for at in self.row(row) {
            moves.extend(prefix.then(self.store, &self.moves.as_slice()[at])?);
        }
        Ok(())
    }

    /// The parts that these edges offer. The empty ones lead to states that are settled.
    fn gather(&mut self, exits: &[Move], found: &mut Vec<Part>) -> Pass<()> {
        found.clear();
        for run in exits.chunk_by(|a, b| a.edge.label != EPSILON && b.edge.label != EPSILON) {
            if run[0].edge.label != EPSILON {
                found.push(self.add_row(run)?);
                continue;
            }
            for at in self.parts_of.as_slice()[run[0].edge.to as usize].clone() {
                self.store.budget.spend(1)?;
                found.push(self.after(&run[0], self.parts.as_slice()[at])?);
            }
        }
        Ok(())
    }

    /// A part as it is seen from before an empty edge.
    fn after(&mut self, Move { edge, cost }: &Move, part: Part) -> Pass<Part> {
        let (mut output, mut row) =
            (self.store.concat_outputs(edge.output, part.output)?, part.row);
        // Weights, guards and copies belong to the next symbol, so they must go into the row.
        let copying =
            if self.store.copies(edge.output) > 0 { std::mem::take(&mut output) } else { 0 };
        if copying != 0 || edge.weight != 0 || edge.guard != 0 {
            let key = (row, copying, edge.weight, edge.guard);
            row = match self.conditioned.get(&key) {
                Some(&known) => known,
                None => {
                    let (prefix, mut moves) = (Edge { output: copying, ..*edge }, Vec::new());
                    self.append_row(&Move { edge: prefix, cost: 0 }, row, &mut moves)?;
                    self.add_row(&moves)?.row
                }
            };
            self.conditioned.insert(key, row);
        }
        Ok(Part { output, cost: cost + part.cost, row, ..part })
    }

    /// Records the parts of a state that is wanted in this many places.
    fn settle(&mut self, state: u32, uses: usize, found: &mut Vec<Part>) -> Pass<()> {
        let outputs = u32::from(self.keep == Keep::EveryOutput);
        keep_best(found, |part| ([part.row, part.output * outputs], part.cost));
        let first = self.parts.len();
        for run in found.chunk_by(|a, b| !a.is_hub && !b.is_hub) {
            let mut part = if let [only] = run { *only } else { self.join(run)? };
            part.is_hub |= self.row(part.row).len() * (uses - 1) > COPIES;
            self.parts.push(part);
        }
        self.parts_of[state as usize] = first..self.parts.len();
        Ok(())
    }

    /// Several parts as one.
    fn join(&mut self, parts: &[Part]) -> Pass<Part> {
        let (mut moves, outputs) = (Vec::new(), u32::from(self.keep == Keep::EveryOutput));
        for &Part { output, cost, row, .. } in parts {
            let prefix = Move { edge: Edge { output, ..Edge::new(EPSILON, 0) }, cost };
            self.append_row(&prefix, row, &mut moves)?;
            self.store.budget.allow_edges(moves.len())?;
        }
        keep_best(&mut moves, |Move { edge, cost }| {
            ([edge.label, edge.to, edge.weight as u32, edge.guard, edge.output * outputs], *cost)
        });
        self.add_row(&moves)
    }

    /// Makes a state of each row that can be reached.
    fn finish(mut self) -> Pass<Automaton> {
        let at_start = self.parts[self.parts_of[0].clone()].to_vec();
        let start = match at_start[..] {
            [Part { output: 0, cost: 0, row, .. }] => row,
            _ => self.join(&at_start)?.row,
        };
        let (mut automaton, mut rows) = (Automaton::new(), vec![start]);
        let mut numbers = vec![None; self.row_starts.len()];
        numbers[start as usize] = Some(0);
        while let Some(&row) = rows.get(automaton.states()) {
            for &Move { edge, cost } in &self.moves[self.row(row)] {
                if edge.label == END {
                    automaton.edges.push(Edge { trail: trail_of(self.store, cost), ..edge });
                    continue;
                }
                for part in &self.parts[self.parts_of[edge.to as usize].clone()] {
                    self.store.budget.spend(2)?;
                    let to = *numbers[part.row as usize].get_or_insert_with(|| {
                        rows.push(part.row);
                        rows.len() as u32 - 1
                    });
                    let output = self.store.concat_outputs(edge.output, part.output)?;
                    let trail = trail_of(self.store, cost + part.cost);
                    automaton.edges.push(Edge { to, output, trail, ..edge });
                }
                self.store.budget.allow_edges(automaton.edges.len())?;
            }
            automaton.end_state();
        }
        // Guards that clash can leave a row with no way on.
        Ok(if self.store.guards.len() > 1 { automaton.trim() } else { automaton })
    }
}

/// Of the items with one key, keeps the first of the cheapest, in its own place.
fn keep_best<T, const N: usize>(items: &mut Vec<T>, describe: impl Fn(&T) -> ([u32; N], Cost)) {
    if items.len() < 2 {
        return;
    }
    let mut ranked: Vec<_> = items.iter().map(describe).zip(0..).collect();
    ranked.sort_unstable();
    let mut is_kept = vec![false; items.len()];
    ranked.chunk_by(|a, b| a.0.0 == b.0.0).for_each(|rivals| is_kept[rivals[0].1] = true);
    let mut is_kept = is_kept.into_iter();
    items.retain(|_| is_kept.next() == Some(true));
}
