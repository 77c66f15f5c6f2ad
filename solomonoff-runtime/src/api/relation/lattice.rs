//! Lists the distinct outputs of one input.
//!
//! The paths over the input form a lattice. Dead ends are struck out of it once, and the rest is
//! walked as a trie of output bytes, so paths that write the same text are followed together and
//! the wait for the next output never depends on how many paths there are.

use crate::engine::action::Writer;
use crate::engine::frontier::Graph;
use crate::engine::window::Window;
use crate::format::{END_CLASS, Table};
use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};
use core::ops::Range;

struct Arc {
    to: usize,
    /// The output, in `Lattice::text`.
    text: Range<usize>,
}

/// Nodes are numbered along the input; the last is where every complete path ends.
#[derive(Default)]
struct Lattice {
    /// Each node's arcs, in `arcs`.
    nodes: Vec<Range<usize>>,
    arcs: Vec<Arc>,
    text: Vec<u8>,
    /// Whether each node reaches the last.
    alive: Vec<bool>,
}

impl Lattice {
    /// `input` must be accepted.
    fn new(table: &Table<'_>, mut input: &[u8]) -> Lattice {
        let graph = Graph::of(table);
        let mut lattice = Lattice::default();
        let mut states = vec![table.header.start];
        let mut class = 0;
        while class != END_CLASS {
            let length;
            (class, length) = table.first_symbol(input).unwrap_or((END_CLASS, 0));
            let (symbol, rest) = input.split_at_checked(length).unwrap_or_default();
            let first_node = lattice.nodes.len() + states.len();
            let mut node_of = BTreeMap::new();
            for state in core::mem::take(&mut states) {
                let first_arc = lattice.arcs.len();
                for edge in graph.edges(state, class) {
                    let to = *node_of.entry(edge.next).or_insert_with(|| {
                        states.push(edge.next);
                        first_node + states.len() - 1
                    });
                    let start = lattice.text.len();
                    let mut writer =
                        Writer::new(table, Window::whole(symbol), 0, &mut lattice.text);
                    writer.passed(length, length);
                    // Writing to a vector cannot fail.
                    let _ = writer.act(edge.action, length).and_then(|()| writer.copy_run(length));
                    lattice.arcs.push(Arc { to, text: start..lattice.text.len() });
                }
                lattice.nodes.push(first_arc..lattice.arcs.len());
            }
            input = rest;
        }
        lattice.nodes.push(0..0);
        lattice.alive = vec![true; lattice.nodes.len()];
        for node in (0..lattice.nodes.len() - 1).rev() {
            let arcs = &lattice.arcs[lattice.nodes[node].clone()];
            lattice.alive[node] = arcs.iter().any(|arc| lattice.alive[arc.to]);
        }
        lattice
    }
}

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
        let lattice = Lattice::new(table, input);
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
            let Arc { to, text } = &self.lattice.arcs[arc];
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
                    Arc { to, .. } if !self.lattice.alive[*to] => {}
                    Arc { to, text } if text.is_empty() => self.reached.push(*to),
                    Arc { text, .. } => next.push((self.lattice.text[text.start], text.start, arc)),
                }
            }
        }
        self.seen.last() == Some(&self.round)
    }
}
