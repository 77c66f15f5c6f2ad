//! Lays out a lexer's states so that Rust, which has no `goto`, can jump between them.
//!
//! A state that one branch leads to is written inside that branch. Each other state follows a
//! labelled block that holds all the states before it, so a jump forwards is a `break`. States that
//! share a cycle form a *unit* with a `loop` round it, so a jump backwards is a `continue`.

use super::branches::Branches;
use crate::automaton::{Automaton, Edge};
use crate::ordered::Sort;

/// Blocks that may be open at once. rustc recurses on them.
const DEEPEST: usize = 200;

pub(super) struct Order {
    /// The states that have labels, by unit. The first unit has the start.
    pub units: Vec<Unit>,
    /// For each state with a label: its unit, and its place in that.
    pub labels: Vec<Option<(usize, usize)>>,
}

#[derive(Default)]
pub(super) struct Unit {
    pub states: Vec<u32>,
    /// The places that are reached from outside or from a later one. If there are several, a
    /// variable says which is meant.
    pub heads: Vec<usize>,
    pub loops: bool,
}

/// `None` if the code would nest too deeply.
pub(super) fn lay_out(states: &[Branches]) -> Option<Order> {
    let (mut graph, mut ways_in) = (Automaton::new(), vec![0; states.len()]);
    ways_in[0] = 2;
    for state in states {
        for target in state.targets() {
            graph.edges.push(Edge::new(0, target));
            ways_in[target as usize] += 1;
        }
        graph.end_state();
    }
    let (components, mut sorted) = (graph.components(), graph.post_order());
    sorted.reverse();
    let mut ranks = vec![0; states.len()];
    sorted.iter().enumerate().for_each(|(rank, &state)| ranks[state as usize] = rank);
    // A component is named after its first state, and those come in the order of the jumps.
    sorted.order_by_key(|&state| ranks[components[state as usize] as usize]);

    let mut order = Order { units: Vec::new(), labels: vec![None; states.len()] };
    for &state in sorted.iter().filter(|&&state| ways_in[state as usize] > 1) {
        if components[state as usize] == state {
            order.units.push(Unit { heads: vec![0], ..Unit::default() });
        }
        let index = order.units.len() - 1;
        order.labels[state as usize] = Some((index, order.units[index].states.len()));
        order.units[index].states.push(state);
    }
    // For each state: the label that its code is under, and how far inside that it is.
    let mut homes = vec![((0, 0), 0); states.len()];
    for &state in &sorted {
        if let Some(label) = order.labels[state as usize] {
            homes[state as usize] = (label, 0);
        }
        let (home, depth) = homes[state as usize];
        if depth + order.units.len() + order.units[home.0].states.len() > DEEPEST {
            return None;
        }
        for target in states[state as usize].targets() {
            let Some((index, place)) = order.labels[target as usize] else {
                homes[target as usize] = (home, depth + 2);
                continue;
            };
            let (unit, is_back) = (&mut order.units[index], index == home.0 && place <= home.1);
            unit.loops |= is_back;
            if (is_back || index != home.0) && !unit.heads.contains(&place) {
                unit.heads.push(place);
            }
        }
    }
    Some(order)
}
