//! The automaton that every pass reads and writes, and the tools that they share.
//!
//! Cargo runs a macro unoptimised, so everything here is flat vectors of small integers: sets,
//! outputs and the like are interned in a [`Store`], and compared by id.

pub(crate) mod algebra;
pub(crate) mod construct;
pub(crate) mod costs;
pub(crate) mod minimise;

mod budget;
mod classes;
mod explorer;
mod grouper;
mod interner;
mod labels;
mod sorting;
mod store;
pub(crate) mod trace;
mod walk;

pub(crate) use budget::{Blame, Budget, Overrun, Pass};
pub(crate) use classes::Classes;
pub(crate) use explorer::Explorer;
pub(crate) use grouper::{Group, Grouper};
pub(crate) use interner::Interner;
pub(crate) use labels::{END, EPSILON, Label, Labels, ROUND_END, ROUND_START, is_symbols};
pub(crate) use sorting::{sort, sort_wide};
pub(crate) use store::{Predicate, Role, Site, Store};

pub(crate) use crate::program::{COPY, Side, Symbol};

/// In an output, this plus `i`: any one output of [`Store::choices`]`[i]`.
pub(crate) const FIRST_CHOICE: Symbol = COPY + 1;

/// A transition. One labelled [`END`] accepts the input, and its `to` is 0.
///
/// The weight, the guard and the output up to any [`COPY`] belong to the place before the symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    pub label: Label,
    pub to: u32,
    /// In [`Store::outputs`].
    pub output: u32,
    pub weight: i32,
    /// The look-arounds that must hold, in [`Store::guards`].
    pub guard: u32,
    /// The places in the grammar that it passes, in [`Store::trails`]; empty unless tracing.
    /// Inside `cheapest` it holds the edge's [`costs`] instead.
    pub trail: u32,
}

impl Edge {
    /// An edge that only reads.
    pub const fn new(label: Label, to: u32) -> Edge {
        Edge { label, to, output: 0, weight: 0, guard: 0, trail: 0 }
    }

    /// How good a path is that ends in this edge; the greater wins. Weights compare from the last
    /// to the first, so this edge's decides, and then the `rank` of the path before it.
    pub const fn merit(&self, rank: u32) -> u64 {
        ((self.weight as i64 + (1 << 31)) as u64) << 32 | rank as u64
    }
}

/// State 0 is the start. A state's edges are in the order that `first` prefers.
///
/// Unless a function says otherwise, it takes and returns automata with no [`EPSILON`] edges.
/// One is *closed* when it has no guards, and *settled* when it has no weights.
#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    /// Where each state's edges start, and where the last state's end.
    pub starts: Vec<u32>,
    pub edges: Vec<Edge>,
}

impl Automaton {
    /// No states yet: push a state's edges, then call [`end_state`](Self::end_state).
    pub fn new() -> Automaton {
        Automaton { starts: vec![0], edges: Vec::new() }
    }

    pub fn end_state(&mut self) {
        self.starts.push(self.edges.len() as u32);
    }

    /// From edges in any order, each with the state that it leaves. Their order is kept.
    pub fn from_links(states: usize, links: &[(u32, Edge)]) -> Automaton {
        let sources: Vec<u32> = links.iter().map(|link| link.0).collect();
        let (starts, order) = group_by(states, &sources);
        Automaton { starts, edges: order.iter().map(|&link| links[link as usize].1).collect() }
    }

    /// Reads exactly this text.
    pub fn literal(text: &[Symbol]) -> Automaton {
        let mut edges: Vec<Edge> =
            text.iter().zip(1..).map(|(&symbol, to)| Edge::new(symbol, to)).collect();
        edges.push(Edge::new(END, 0));
        Automaton { starts: (0..=edges.len() as u32).collect(), edges }
    }

    /// Reads any text, and writes `output` for each symbol.
    pub fn any_text(labels: &mut Labels, output: u32) -> Automaton {
        let edges = vec![Edge { output, ..Edge::new(labels.any(), 0) }, Edge::new(END, 0)];
        Automaton { starts: vec![0, 2], edges }
    }

    pub fn states(&self) -> usize {
        self.starts.len() - 1
    }

    /// The indices of a state's edges.
    pub fn edge_range(&self, state: u32) -> std::ops::Range<usize> {
        let starts = self.starts.as_slice();
        starts[state as usize] as usize..starts[state as usize + 1] as usize
    }

    pub fn row(&self, state: u32) -> &[Edge] {
        &self.edges.as_slice()[self.edge_range(state)]
    }

    /// The state that each edge leaves.
    pub fn sources(&self) -> Vec<u32> {
        let mut sources = Vec::with_capacity(self.edges.len());
        for state in 0..self.states() {
            sources.resize(self.starts[state + 1] as usize, state as u32);
        }
        sources
    }

    /// The indices of the edges into each state, as [`group_by`] gives them. The edges labelled
    /// [`END`] are under one more state, after the last.
    pub fn incoming(&self) -> (Vec<u32>, Vec<u32>) {
        let exit = self.states() as u32;
        let mut targets = Vec::with_capacity(self.edges.len());
        for edge in &self.edges {
            targets.push(if edge.label == END { exit } else { edge.to });
        }
        group_by(self.states() + 1, &targets)
    }

    pub fn is_weighted(&self) -> bool {
        self.edges.iter().any(|edge| edge.weight != 0)
    }

    /// The distinct weights, from the lowest.
    pub fn weights(&self) -> Vec<i32> {
        let mut weights: Vec<i32> = self.edges.iter().map(|edge| edge.weight).collect();
        // Most edges have the same one, and need not be sorted.
        weights.dedup();
        weights.sort_unstable();
        weights.dedup();
        weights
    }

    /// The same language, with no outputs, weights or trails.
    pub fn language(&self) -> Automaton {
        let bare = |edge: &Edge| Edge { guard: edge.guard, ..Edge::new(edge.label, edge.to) };
        Automaton { starts: self.starts.clone(), edges: self.edges.iter().map(bare).collect() }
    }
}

/// A stable counting sort: the indices with key `k` are `order[starts[k]..starts[k + 1]]`.
/// Returns `(starts, order)`.
pub(crate) fn group_by(key_count: usize, keys: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let (mut starts, mut order) = (vec![0u32; key_count + 1], vec![0u32; keys.len()]);
    let (ends, slots) = (starts.as_mut_slice(), order.as_mut_slice());
    let mut at = 0;
    while at < keys.len() {
        ends[keys[at] as usize] += 1;
        at += 1;
    }
    let mut key = 0;
    while key < key_count {
        ends[key + 1] += ends[key];
        key += 1;
    }
    while at > 0 {
        at -= 1;
        ends[keys[at] as usize] -= 1;
        slots[ends[keys[at] as usize] as usize] = at as u32;
    }
    (starts, order)
}
