//! Merges the states of the prefix tree, in order, wherever the samples allow.
//!
//! Kept states form the transducer so far. Every other state is in a tree that hangs from one of
//! them, so it has a single way in, and output may be pushed back onto it from that edge.

use super::tree::{Edge, Ending, Text, Tree};
use crate::automaton::Symbol;
use crate::diagnostic::limits;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::ordered::OrderedMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Leaves the result in `tree`, and gives its states in the order they were kept.
pub(super) fn merge_states(
    tree: &mut Tree,
    state_limit: u64,
    span: Span,
) -> Result<Vec<usize>, Fault> {
    let is_kept = vec![false; tree.states.len()];
    let mut merger = Merger { tree, is_kept, changes: Vec::new(), folds: Vec::new(), steps: 0 };
    let mut kept = Vec::new();
    // Only states that the domain does not tell apart may merge.
    let mut kept_by_domain: OrderedMap<u32, Vec<usize>> = OrderedMap::new();
    // The roots of the hanging trees, each with the kept state and symbol that lead to it.
    let mut frontier = BinaryHeap::from([Reverse((0, 0, 0))]);

    while let Some(Reverse((state, parent, symbol))) = frontier.pop() {
        let candidates = kept_by_domain.entry(merger.tree.states[state].domain_state).or_default();
        let mut is_merged = false;
        for &candidate in candidates.iter() {
            is_merged = merger.try_merge(parent, symbol, candidate, state);
            if merger.steps > state_limit * limits::LEARNING_STEPS_PER_STATE {
                let help = format!(
                    "use fewer samples or a narrower domain, or raise `#![limit(states = {state_limit})]`"
                );
                return Err(
                    Fault::new(ErrorCode::Limit, span, "learning takes too much work").help(help)
                );
            }
            if is_merged {
                break;
            }
        }
        if is_merged {
            for change in merger.changes.drain(..) {
                if let Change::Added { state, edge, .. } = change
                    && merger.is_kept[state]
                {
                    frontier.push(Reverse((edge.target, state, edge.symbol)));
                }
            }
        } else {
            candidates.push(state);
            kept.push(state);
            merger.is_kept[state] = true;
            let edges = merger.tree.states[state].edges.iter();
            frontier.extend(edges.map(|edge| Reverse((edge.target, state, edge.symbol))));
        }
    }
    Ok(kept)
}

struct Merger<'a> {
    tree: &'a mut Tree,
    is_kept: Vec<bool>,
    /// What the current attempt has overwritten. Most attempts fail, so nothing is copied ahead.
    changes: Vec<Change>,
    /// The folds in progress, innermost last.
    folds: Vec<Fold>,
    steps: u64,
}

enum Change {
    Ending { state: usize, was: Ending },
    Edge { state: usize, index: usize, was: Edge },
    Added { state: usize, index: usize, edge: Edge },
}

/// The tree at `from` being laid over `into`.
#[derive(Clone, Copy)]
struct Fold {
    into: usize,
    from: usize,
    /// Output still owed before everything that `from` writes.
    owed: Text,
    next_edge: usize,
}

impl Merger<'_> {
    /// Redirects the edge into `state` to `candidate`, and changes nothing if a sample forbids it.
    fn try_merge(&mut self, parent: usize, symbol: Symbol, candidate: usize, state: usize) -> bool {
        let symbols = self.tree.symbols.len();
        if let Ok(index) = self.find_edge(parent, symbol) {
            let edge = self.tree.states[parent].edges[index];
            self.set_edge(parent, index, Edge { target: candidate, ..edge });
        }
        if self.fold(candidate, state) {
            return true;
        }
        self.folds.clear();
        self.tree.symbols.truncate(symbols);
        let states = &mut self.tree.states[..];
        while let Some(change) = self.changes.pop() {
            match change {
                Change::Ending { state, was } => states[state].ending = was,
                Change::Edge { state, index, was } => states[state].edges[index] = was,
                Change::Added { state, index, .. } => drop(states[state].edges.remove(index)),
            }
        }
        false
    }

    /// Depth first, so that no output is pushed back onto a state while a fold into it waits.
    fn fold(&mut self, into: usize, from: usize) -> bool {
        let mut agrees = self.begin_fold(into, from, Text::default());
        while agrees && let Some(fold) = self.folds.last_mut() {
            let Fold { into, from, owed, next_edge } = *fold;
            fold.next_edge += 1;
            match self.tree.states[from].edges.get(next_edge) {
                Some(&edge) => agrees = self.fold_edge(into, edge, owed),
                None => drop(self.folds.pop()),
            }
        }
        agrees
    }

    fn begin_fold(&mut self, into: usize, from: usize, owed: Text) -> bool {
        self.steps += 1;
        self.folds.push(Fold { into, from, owed, next_edge: 0 });
        let incoming = match self.tree.states[from].ending {
            Ending::Unknown => return true,
            Ending::Rejects => Ending::Rejects,
            Ending::Writes(text) => Ending::Writes(self.join(owed, text)),
        };
        match (self.tree.states[into].ending, incoming) {
            (Ending::Unknown, _) => {
                self.set_ending(into, incoming);
                true
            }
            (Ending::Writes(a), Ending::Writes(b)) => self.tree.text(a) == self.tree.text(b),
            (known, _) => matches!((known, incoming), (Ending::Rejects, Ending::Rejects)),
        }
    }

    fn fold_edge(&mut self, into: usize, mut edge: Edge, owed: Text) -> bool {
        self.steps += 1;
        if let Some(output) = edge.output {
            edge.output = Some(self.join(owed, output));
        }
        let index = match self.find_edge(into, edge.symbol) {
            Ok(index) => index,
            Err(index) => {
                self.tree.states[into].edges.insert(index, edge);
                self.changes.push(Change::Added { state: into, index, edge });
                return true;
            }
        };
        let present = self.tree.states[into].edges[index];
        let mut owed = Text::default();
        match (present.output, edge.output) {
            (_, None) => {}
            (None, output) => self.set_edge(into, index, Edge { output, ..present }),
            (Some(written), Some(wanted)) => {
                let shared = self.tree.shared(written, wanted);
                let split = written.start + shared;
                if split < written.end {
                    if self.is_kept[present.target] {
                        return false;
                    }
                    self.set_edge(
                        into,
                        index,
                        Edge { output: Some(Text { end: split, ..written }), ..present },
                    );
                    self.push_back(Text { start: split, ..written }, present.target);
                }
                owed = Text { start: wanted.start + shared, ..wanted };
            }
        }
        self.begin_fold(present.target, edge.target, owed)
    }

    /// Makes `state` write `delayed` before whatever else it writes.
    fn push_back(&mut self, delayed: Text, state: usize) {
        if let Ending::Writes(text) = self.tree.states[state].ending {
            let text = self.join(delayed, text);
            self.set_ending(state, Ending::Writes(text));
        }
        for index in 0..self.tree.states[state].edges.len() {
            let edge = self.tree.states[state].edges[index];
            let output = edge.output.map(|text| self.join(delayed, text));
            self.set_edge(state, index, Edge { output, ..edge });
            self.steps += 1;
        }
    }

    fn join(&mut self, first: Text, second: Text) -> Text {
        if first.start == first.end {
            return second;
        }
        if first.end == second.start {
            return Text { start: first.start, end: second.end };
        }
        if second.start == second.end {
            return first;
        }
        let symbols = &mut self.tree.symbols;
        let start = symbols.len();
        symbols.extend_from_within(first.start..first.end);
        symbols.extend_from_within(second.start..second.end);
        self.steps += (symbols.len() - start) as u64;
        Text { start, end: symbols.len() }
    }

    /// A binary search, written out because the library's is slow unoptimised.
    fn find_edge(&self, state: usize, symbol: Symbol) -> Result<usize, usize> {
        let edges = &self.tree.states[state].edges[..];
        let (mut low, mut high) = (0, edges.len());
        while low < high {
            let middle = (low + high) / 2;
            match edges[middle].symbol {
                found if found == symbol => return Ok(middle),
                found if found < symbol => low = middle + 1,
                _ => high = middle,
            }
        }
        Err(low)
    }

    fn set_edge(&mut self, state: usize, index: usize, edge: Edge) {
        let was = std::mem::replace(&mut self.tree.states[state].edges[index], edge);
        self.changes.push(Change::Edge { state, index, was });
    }

    fn set_ending(&mut self, state: usize, ending: Ending) {
        let was = std::mem::replace(&mut self.tree.states[state].ending, ending);
        self.changes.push(Change::Ending { state, was });
    }
}
