//! All the paths over one input, and which of them reach its end.

use crate::engine::action::Writer;
use crate::engine::cheapest::graph::Total;
use crate::engine::window::Window;
use crate::format::{END_CLASS, Table};
use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// One way for a state to read a symbol.
pub(super) struct Move {
    pub next: u32,
    pub action: u32,
    pub cost: i64,
}

pub(super) struct Arc {
    pub to: usize,
    pub cost: i64,
    /// The output, in `Lattice::text`.
    pub text: Range<usize>,
}

/// Nodes are numbered along the input; the last is where every complete path ends.
#[derive(Default)]
pub(super) struct Lattice {
    /// Each node's arcs, in `arcs`.
    pub nodes: Vec<Range<usize>>,
    pub arcs: Vec<Arc>,
    pub text: Vec<u8>,
    /// The least cost from each node to the last, if there is a way.
    pub rest: Vec<Option<Total>>,
}

impl Lattice {
    /// `input` must be accepted. `moves` gives those of a state for a class.
    pub fn new<M: Iterator<Item = Move>>(
        table: &Table<'_>,
        mut input: &[u8],
        moves: impl Fn(u32, u32) -> M,
    ) -> Lattice {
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
                for edge in moves(state, class) {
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
                    lattice.arcs.push(Arc { to, cost: edge.cost, text: start..lattice.text.len() });
                }
                lattice.nodes.push(first_arc..lattice.arcs.len());
            }
            input = rest;
        }
        lattice.nodes.push(0..0);
        lattice.rest = vec![Some(0); lattice.nodes.len()];
        for node in (0..lattice.nodes.len() - 1).rev() {
            let arcs = &lattice.arcs[lattice.nodes[node].clone()];
            let through =
                |arc: &Arc| Some(lattice.rest.get(arc.to).copied()?? + Total::from(arc.cost));
            lattice.rest[node] = arcs.iter().filter_map(through).min();
        }
        lattice
    }
}
