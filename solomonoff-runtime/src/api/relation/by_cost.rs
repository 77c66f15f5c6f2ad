//! Lists the distinct outputs of one input, cheapest first.
//!
//! This is a best-first search of the trie of output bytes. A beginning stands for all the paths
//! that write it, and the lattice knows exactly what the cheapest of them will cost in the end. So
//! the search goes straight down to the next output, however many paths and outputs there are.

use super::lattice::{Lattice, Move};
use crate::engine::cheapest::graph::{Graph, Total};
use crate::format::Table;
use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::{vec, vec::Vec};
use core::cmp::Reverse;

/// A path that is about to write a byte.
#[derive(Clone, Copy)]
struct Writing {
    arc: usize,
    /// Where the byte is in the lattice's text.
    at: usize,
    /// Up to the end of the arc.
    cost: Total,
}

/// A node of the trie.
struct Beginning {
    /// Itself for the empty text, which is the first.
    parent: usize,
    byte: u8,
    /// The paths that write `byte`, until they have been followed.
    paths: Vec<Writing>,
}

pub(super) struct Walk {
    lattice: Lattice,
    beginnings: Vec<Beginning>,
    /// Each with its best total, and whether it is a whole output. Among equal totals the latest
    /// comes first, or the search would go through all outputs of one cost side by side.
    queue: BinaryHeap<(Reverse<Total>, usize, bool)>,
}

impl Walk {
    pub fn new(table: &Table<'_>, input: &[u8]) -> Walk {
        let graph = &Graph::of(table);
        let lattice = Lattice::new(table, input, |state, class| {
            let of = |arc| Move {
                next: graph.next(arc),
                action: graph.action(arc),
                cost: graph.cost(arc),
            };
            graph.arcs(state, class).map(of)
        });
        let beginnings = vec![Beginning { parent: 0, byte: 0, paths: Vec::new() }];
        let mut walk = Walk { lattice, beginnings, queue: BinaryHeap::new() };
        walk.branch(0, BTreeMap::from([(0, 0)]), Vec::new());
        walk
    }

    pub fn next_output(&mut self) -> Option<(Vec<u8>, Total)> {
        loop {
            let (Reverse(total), beginning, is_whole) = self.queue.pop()?;
            if is_whole {
                return Some((self.spell(beginning), total));
            }
            let (mut reached, mut writing) = (BTreeMap::new(), Vec::new());
            for path in core::mem::take(&mut self.beginnings[beginning].paths) {
                let arc = &self.lattice.arcs[path.arc];
                if path.at + 1 < arc.text.end {
                    writing.push(Writing { at: path.at + 1, ..path });
                } else {
                    reach(&mut reached, arc.to, path.cost);
                }
            }
            self.branch(beginning, reached, writing);
        }
    }

    /// Queues what can come after a beginning, whose paths are at these nodes or inside arcs.
    fn branch(
        &mut self,
        parent: usize,
        mut reached: BTreeMap<usize, Total>,
        mut writing: Vec<Writing>,
    ) {
        let Lattice { nodes, arcs, text, rest } = &self.lattice;
        // Arcs lead to later nodes, so each node's cost is final when its turn comes.
        while let Some((node, so_far)) = reached.pop_first() {
            if node + 1 == nodes.len() {
                self.queue.push((Reverse(so_far), parent, true));
            }
            for index in nodes[node].clone() {
                let (arc, cost) = (&arcs[index], so_far + Total::from(arcs[index].cost));
                match rest.get(arc.to) {
                    None | Some(None) => {}
                    _ if arc.text.is_empty() => reach(&mut reached, arc.to, cost),
                    _ => writing.push(Writing { arc: index, at: arc.text.start, cost }),
                }
            }
        }
        writing.sort_unstable_by_key(|path| Reverse(text[path.at]));
        for paths in writing.chunk_by(|a, b| text[a.at] == text[b.at]) {
            let totals = paths.iter().filter_map(|path| Some(path.cost + rest[arcs[path.arc].to]?));
            self.queue
                .extend(totals.min().map(|best| (Reverse(best), self.beginnings.len(), false)));
            self.beginnings.push(Beginning {
                parent,
                byte: text[paths[0].at],
                paths: paths.to_vec(),
            });
        }
    }

    fn spell(&self, mut beginning: usize) -> Vec<u8> {
        let mut output = Vec::new();
        while beginning != 0 {
            output.push(self.beginnings[beginning].byte);
            beginning = self.beginnings[beginning].parent;
        }
        output.reverse();
        output
    }
}

fn reach(reached: &mut BTreeMap<usize, Total>, node: usize, cost: Total) {
    reached.entry(node).and_modify(|known| *known = cost.min(*known)).or_insert(cost);
}
