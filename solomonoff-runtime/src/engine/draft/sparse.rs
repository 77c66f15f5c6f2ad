//! The body of the sparse engine.

use super::automata::{Encoded, Encoding};
use crate::format::write::actions::ActionId;
use crate::format::write::numbers::{records, sections};
use alloc::{vec, vec::Vec};

/// A nondeterministic automaton, which starts in state 0.
#[derive(Clone, Debug)]
pub struct Sparse {
    /// The number of states.
    pub states: u32,
    /// In any order.
    pub edges: Vec<SparseEdge>,
}

/// An edge that reads a range of classes.
#[derive(Clone, Copy, Debug)]
pub struct SparseEdge {
    /// The state that it leaves.
    pub from: u32,
    /// The first class and the last.
    pub classes: [u32; 2],
    /// The place of its weight among all the weights, from the lowest.
    pub rank: u32,
    /// What it writes.
    pub action: ActionId,
    /// The next state; 0 for the end of the input.
    pub to: u32,
}

impl Sparse {
    pub(super) fn encode(&self, encoding: &Encoding) -> Encoded {
        let lettered = |edge: &SparseEdge| {
            let [first, last] = edge.classes;
            (edge.from, [first, last, edge.rank, encoding.offset(edge.action)], edge.to)
        };
        let mut edges: Vec<_> = self.edges.iter().map(lettered).collect();
        edges.sort_unstable();
        let mut starts = vec![[0]; self.states as usize + 1];
        edges.iter().for_each(|&(from, ..)| starts[from as usize + 1][0] += 1);
        (1..starts.len()).for_each(|state| starts[state][0] += starts[state - 1][0]);
        let mut letters: Vec<[u32; 4]> = edges.iter().map(|&(_, letter, _)| letter).collect();
        letters.sort_unstable();
        letters.dedup();
        let number = |letter: &[u32; 4]| letters.partition_point(|other| other < letter) as u32;
        let edges: Vec<[u32; 2]> =
            edges.iter().map(|(_, letter, to)| [number(letter), *to]).collect();
        let detail = sections(&[&records(&edges), &records(&letters)]);
        Encoded { start: 0, rows: records(&starts), detail, ids: Vec::new() }
    }
}
