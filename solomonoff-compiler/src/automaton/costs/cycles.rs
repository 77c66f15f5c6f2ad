//! Loops that read nothing.

use super::{Move, cost_of, is_empty};
use crate::automaton::{Automaton, EPSILON, Edge, Pass, Store};
use crate::ordered::{OrderedMap, Sort};
use crate::program::Cost;
use std::collections::VecDeque;

/// The strongly connected components of a graph's empty edges.
pub(super) struct Cycles<'g> {
    graph: &'g Automaton,
    component: Vec<u32>,
    /// Every state, each after those outside its component that it leads to.
    pub order: Vec<u32>,
}

impl<'g> Cycles<'g> {
    pub fn new(graph: &'g Automaton) -> Self {
        // The searches start from state 0, so a new one leads to all the others.
        let (mut empty, states) = (Automaton::new(), graph.states() as u32);
        empty.edges.extend((1..=states).map(|to| Edge::new(EPSILON, to)));
        empty.end_state();
        for state in 0..states {
            for edge in graph.row(state) {
                if is_empty(edge) {
                    empty.edges.push(Edge::new(EPSILON, edge.to + 1));
                }
            }
            empty.end_state();
        }
        // A component is named for the member that a depth-first search leaves last.
        let (component, mut finished) = (empty.components(), vec![0; empty.states()]);
        for (time, state) in (0..).zip(empty.post_order()) {
            finished[state as usize] = time;
        }
        let component: Vec<u32> =
            component[1..].iter().map(|&last| finished[last as usize]).collect();
        let (_, order) = crate::automaton::group_by(empty.states(), &component);
        Cycles { graph, component, order }
    }

    /// Whether an edge that leaves `from` lies on a loop that reads nothing.
    pub fn is_inner(&self, from: u32, edge: &Edge) -> bool {
        let component = self.component.as_slice();
        is_empty(edge) && component[from as usize] == component[edge.to as usize]
    }

    /// Those edges, each with the state that it leaves.
    pub fn inner_edges(&self) -> impl Iterator<Item = (u32, &'g Edge)> {
        let edges = self.graph.sources().into_iter().zip(&self.graph.edges);
        edges.filter(|(from, edge)| self.is_inner(*from, edge))
    }

    /// Each edge that leaves the component of `start`, after the cheapest way there, in the order
    /// that `first` prefers. No loop may have a negative total.
    pub fn exits(&self, store: &mut Store, start: u32, exits: &mut Vec<Move>) -> Pass<()> {
        let mut unvisited = self.distances(store, start)?;
        let mut stack = vec![(Move { edge: Edge::new(EPSILON, start), cost: 0 }, true)];
        while let Some((path, is_inner)) = stack.pop() {
            let place = (path.edge.to, path.edge.guard);
            if !is_inner {
                exits.push(path);
            } else if unvisited.get(&place) == Some(&path.cost) {
                unvisited.remove(&place);
                for edge in self.graph.row(path.edge.to).iter().rev() {
                    store.budget.spend(2)?;
                    let longer = path.then(store, &Move::of(store, edge))?;
                    stack.extend(longer.map(|longer| (longer, self.is_inner(path.edge.to, edge))));
                }
            }
        }
        Ok(())
    }

    /// The least cost from `start` to each state of its component, under each guard.
    fn distances(&self, store: &mut Store, start: u32) -> Pass<OrderedMap<(u32, u32), Cost>> {
        let (mut least, mut waiting) =
            (OrderedMap::from_iter([((start, 0), 0)]), VecDeque::from([(start, 0, 0)]));
        while let Some((state, guard, cost)) = waiting.pop_front() {
            if least[&(state, guard)] < cost {
                continue;
            }
            store.budget.spend(2 + self.graph.row(state).len())?;
            for edge in self.graph.row(state).iter().filter(|edge| self.is_inner(state, edge)) {
                let Some(guard) = store.both(guard, edge.guard) else { continue };
                let cost = cost + cost_of(store, edge.trail);
                if least.get(&(edge.to, guard)).is_none_or(|&known| cost < known) {
                    least.insert((edge.to, guard), cost);
                    waiting.push_back((edge.to, guard, cost));
                }
            }
        }
        Ok(least)
    }
}

/// Whether a loop reads nothing and has a negative total, by the method of Bellman and Ford.
pub(crate) fn has_negative_loop(store: &mut Store, graph: &Automaton) -> Pass<bool> {
    if !graph
        .edges
        .iter()
        .any(|edge| edge.trail != 0 && is_empty(edge) && cost_of(store, edge.trail) < 0)
    {
        return Ok(false);
    }
    let cycles = Cycles::new(graph);
    let mut inner: Vec<(u32, &Edge)> = cycles.inner_edges().collect();
    inner.order_by_key(|&(from, _)| cycles.component[from as usize]);
    let mut least: Vec<Cost> = vec![0; graph.states()];
    for edges in
        inner.chunk_by(|a, b| cycles.component[a.0 as usize] == cycles.component[b.0 as usize])
    {
        // A path without a loop passes each edge at most once, and so costs at least this.
        let floor: Cost = edges.iter().map(|(_, edge)| cost_of(store, edge.trail).min(0)).sum();
        for round in 0.. {
            store.budget.spend(edges.len())?;
            let mut has_changed = false;
            for &(from, edge) in edges {
                let cost = least[from as usize] + cost_of(store, edge.trail);
                if cost < least[edge.to as usize] {
                    if cost < floor || round > edges.len() {
                        return Ok(true);
                    }
                    (least[edge.to as usize], has_changed) = (cost, true);
                }
            }
            if !has_changed {
                break;
            }
        }
    }
    Ok(false)
}
