//! Lists the distinct outputs of one input in the order of their bytes.
//!
//! The lattice is walked as a trie of output bytes, so paths that write the same text are followed
//! together and the wait for the next output never depends on how many paths there are.

use super::lattice::{Arc, Lattice, Move};
use crate::engine::frontier::Graph;
use crate::format::Table;
use alloc::{vec, vec::Vec};

/// A byte that can be written next: its value, its index in the lattice's text, and its arc.
type Choice = (u8, usize, usize);

pub(super) struct Walk {
    lattice: Lattice,
    output: Vec<u8>,
    /// Untried choices, each with the length of the output before it. The last is tried first.
    choices: Vec<(usize, Choice)>,
    /// Nodes reached by the last byte.
    reached: Vec<usize>,
    /// For each node, the round in which it was last reached.
    seen: Vec<usize>,
    round: usize,
}

impl Walk {
    pub fn new(table: &Table<'_>, input: &[u8]) -> Walk {
        let graph = Graph::of(table);
        let lattice = Lattice::new(table, input, |state, class| {
            graph.edges(state, class).map(|edge| Move {
                next: edge.next,
                action: edge.action,
                cost: 0,
            })
        });
        let seen = vec![0; lattice.nodes.len()];
        Walk { lattice, output: Vec::new(), choices: Vec::new(), reached: vec![0], seen, round: 0 }
    }

    pub fn next_output(&mut self) -> Option<&[u8]> {
        loop {
            let mut next = Vec::new();
            if self.reached.is_empty() {
                self.take_byte(&mut next)?;
            }
            let complete = self.follow_silent_arcs(&mut next);
            next.sort_unstable_by(|a, b| b.cmp(a));
            self.choices.extend(next.into_iter().map(|choice| (self.output.len(), choice)));
            if complete {
                return Some(&self.output);
            }
        }
    }

    /// Writes the next untried byte on every path that offers it.
    fn take_byte(&mut self, next: &mut Vec<Choice>) -> Option<()> {
        let &(length, (byte, ..)) = self.choices.last()?;
        self.output.truncate(length);
        self.output.push(byte);
        while let Some((_, (_, at, arc))) =
            self.choices.pop_if(|(before, choice)| (*before, choice.0) == (length, byte))
        {
            let Arc { to, text, .. } = &self.lattice.arcs[arc];
            if at + 1 < text.end {
                next.push((self.lattice.text[at + 1], at + 1, arc));
            } else {
                self.reached.push(*to);
            }
        }
        Some(())
    }

    /// Gathers the bytes on offer from the nodes reached; says whether a path ends here.
    fn follow_silent_arcs(&mut self, next: &mut Vec<Choice>) -> bool {
        self.round += 1;
        while let Some(node) = self.reached.pop() {
            if core::mem::replace(&mut self.seen[node], self.round) == self.round {
                continue;
            }
            for arc in self.lattice.nodes[node].clone() {
                match &self.lattice.arcs[arc] {
                    Arc { to, .. } if self.lattice.rest[*to].is_none() => {}
                    Arc { to, text, .. } if text.is_empty() => self.reached.push(*to),
                    Arc { text, .. } => next.push((self.lattice.text[text.start], text.start, arc)),
                }
            }
        }
        self.seen.last() == Some(&self.round)
    }
}
