//! Automata with costs that add up.
//!
//! They are never traced, so an edge's `trail` is free to hold its costs. The passes that carry
//! trails along then carry costs too, and know nothing of them. Only removing empty edges has to
//! compare costs, and it has its own pass here. A *graph* is such an automaton with `EPSILON` edges.

mod cycles;
mod empty_edges;
mod prefixes;

pub(crate) use cycles::has_negative_loop;
pub(crate) use empty_edges::{Keep, remove_empty_edges};
pub(crate) use prefixes::share_prefixes;

use super::{
    Automaton, END, EPSILON, Edge, Explorer, Pass, ROUND_END, ROUND_START, Store, is_symbols,
};
use crate::program::Cost;

/// The trail that holds a cost.
pub(crate) fn trail_of(store: &mut Store, cost: Cost) -> u32 {
    if cost == 0 {
        return 0;
    }
    store.trails.intern(&[
        cost as u32,
        (cost >> 32) as u32,
        (cost >> 64) as u32,
        (cost >> 96) as u32,
    ])
}

/// The sum of the costs that a trail holds.
pub(crate) fn cost_of(store: &Store, trail: u32) -> Cost {
    if trail == 0 {
        return 0;
    }
    let (mut total, mut words): (Cost, _) = (0, store.trails.get(trail));
    while let &[a, b, c, d, ref rest @ ..] = words {
        total += (a as u128 | (b as u128) << 32 | (c as u128) << 64 | (d as u128) << 96) as Cost;
        words = rest;
    }
    total
}

/// Leaves one cost in each trail, so that edges of equal cost are equal.
pub(crate) fn add_up(store: &mut Store, automaton: &mut Automaton) {
    for edge in automaton.edges.iter_mut().filter(|edge| edge.trail != 0) {
        edge.trail = trail_of(store, cost_of(store, edge.trail));
    }
}

/// Turns the marks of rounds into `EPSILON` edges. A state remembers whether a round has started
/// since the last symbol, since such a round may not end.
pub(crate) fn without_rounds(store: &mut Store, graph: Automaton) -> Pass<Automaton> {
    if graph.edges.iter().all(|edge| edge.label != ROUND_START && edge.label != ROUND_END) {
        return Ok(graph);
    }
    let (mut explorer, mut key) = (Explorer::new(&[0]), Vec::new());
    while explorer.advance(&mut store.budget, &mut key)? {
        let (state, in_new_round) = (key[0] / 2, key[0] % 2);
        for edge in graph.row(state) {
            let (label, in_new_round) = match edge.label {
                ROUND_END if in_new_round == 1 => continue,
                ROUND_START => (EPSILON, 1),
                ROUND_END | EPSILON => (EPSILON, in_new_round),
                label => (label, 0),
            };
            let to = explorer.state(&[2 * edge.to + in_new_round]);
            explorer.push(Edge { label, to, ..*edge });
        }
    }
    Ok(explorer.finish().trim())
}

/// Whether an edge is passed without reading, and is not the end.
fn is_empty(edge: &Edge) -> bool {
    edge.label != END && !is_symbols(edge.label)
}

/// An edge with its cost at hand, and no trail.
#[derive(Clone, Copy)]
struct Move {
    edge: Edge,
    cost: Cost,
}

impl Move {
    fn of(store: &Store, edge: &Edge) -> Move {
        Move { edge: Edge { trail: 0, ..*edge }, cost: cost_of(store, edge.trail) }
    }

    /// `next` after this move, unless their guards clash.
    fn then(&self, store: &mut Store, next: &Move) -> Pass<Option<Move>> {
        let cost = self.cost + next.cost;
        Ok(store.join(&self.edge, &next.edge)?.map(|edge| Move { edge, cost }))
    }
}
