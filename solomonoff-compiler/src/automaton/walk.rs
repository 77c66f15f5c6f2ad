//! Questions that a search through an automaton answers. None of them recurses, and all accept
//! `EPSILON` edges.

use super::{Automaton, END, EPSILON, Edge, Labels, Symbol, is_symbols};
use crate::ordered::OrderedSet;
use std::collections::VecDeque;

impl Automaton {
    /// Whether each state can reach the end.
    pub fn alive(&self) -> Vec<bool> {
        let ((starts, edges), sources) = (self.incoming(), self.sources());
        let (starts, edges, sources) = (&starts[..], &edges[..], &sources[..]);
        let mut result = vec![false; self.states()];
        let (alive, mut stack) = (result.as_mut_slice(), vec![self.states()]);
        while let Some(state) = stack.pop() {
            let mut at = starts[state] as usize;
            while at < starts[state + 1] as usize {
                let source = sources[edges[at] as usize] as usize;
                if !alive[source] {
                    alive[source] = true;
                    stack.push(source);
                }
                at += 1;
            }
        }
        result
    }

    /// If it accepts the empty input, one of the outputs on the way, which is 0 only if all are.
    pub fn empty_match(&self) -> Option<u32> {
        let (mut found, mut seen, mut stack) = (None, OrderedSet::new(), vec![(0, 0)]);
        while let Some((state, written)) = stack.pop() {
            for edge in self.row(state) {
                let written = edge.output.max(written);
                if edge.label == END {
                    found = found.max(Some(written));
                } else if edge.label == EPSILON && seen.insert((edge.to, written != 0)) {
                    stack.push((edge.to, written));
                }
            }
        }
        found
    }

    /// Keeps the start and the states on complete paths, numbered breadth first.
    pub fn trim(&self) -> Automaton {
        let alive = self.alive();
        let (mut trimmed, mut order) = (Automaton::new(), vec![0]);
        let mut numbers = vec![u32::MAX; self.states()];
        let (alive, numbers) = (&alive[..], numbers.as_mut_slice());
        numbers[0] = 0;
        let mut visited = 0;
        while visited < order.len() {
            for edge in self.row(order.as_slice()[visited]) {
                if edge.label == END || alive[edge.to as usize] {
                    if numbers[edge.to as usize] == u32::MAX {
                        numbers[edge.to as usize] = order.len() as u32;
                        order.push(edge.to);
                    }
                    trimmed.edges.push(Edge { to: numbers[edge.to as usize], ..*edge });
                }
            }
            trimmed.end_state();
            visited += 1;
        }
        trimmed
    }

    /// The reachable states, each after those that it leads to, as far as cycles allow.
    pub fn post_order(&self) -> Vec<u32> {
        let (starts, edges) = (&self.starts[..], &self.edges[..]);
        let (mut order, mut stack) = (Vec::with_capacity(self.states()), Vec::new());
        let mut seen = vec![false; self.states()];
        let seen = seen.as_mut_slice();
        seen[0] = true;
        let (mut state, mut next) = (0, starts[0]);
        loop {
            if next == starts[state + 1] {
                order.push(state as u32);
                let Some(parent) = stack.pop() else { return order };
                (state, next) = parent;
                continue;
            }
            let to = edges[next as usize].to as usize;
            next += 1;
            if !seen[to] {
                seen[to] = true;
                stack.push((state, next));
                (state, next) = (to, starts[to]);
            }
        }
    }

    /// Each state's strongly connected component, by Kosaraju's method.
    pub fn components(&self) -> Vec<u32> {
        let ((starts, incoming), sources) = (self.incoming(), self.sources());
        let mut component = vec![u32::MAX; self.states()];
        for root in self.post_order().into_iter().rev() {
            let mut stack = vec![root as usize];
            while let Some(state) = stack.pop() {
                if component[state] == u32::MAX {
                    component[state] = root;
                    let edges = &incoming[starts[state] as usize..starts[state + 1] as usize];
                    stack.extend(edges.iter().map(|&edge| sources[edge as usize] as usize));
                }
            }
        }
        component
    }

    /// Whether each edge lies on a cycle.
    pub fn cyclic_edges(&self) -> Vec<bool> {
        let component = self.components();
        let is_cyclic = |(source, edge): (u32, &Edge)| {
            edge.label != END && component[source as usize] == component[edge.to as usize]
        };
        self.sources().into_iter().zip(&self.edges).map(is_cyclic).collect()
    }

    /// The most edges on a path, not counting the last; `None` if there is a cycle.
    pub fn longest_path(&self) -> Option<u32> {
        let mut lengths: Vec<Option<u32>> = vec![None; self.states()];
        let lengths = lengths.as_mut_slice();
        for state in self.post_order() {
            let mut longest = 0;
            for edge in self.row(state) {
                if edge.label != END {
                    longest = longest.max(lengths[edge.to as usize]? + 1);
                }
            }
            lengths[state as usize] = Some(longest);
        }
        lengths[0]
    }

    /// A shortest input that is accepted by a path with an edge that is `wanted`. Guards are
    /// ignored, so the automaton should be closed.
    pub fn shortest_input(
        &self,
        labels: &Labels,
        wanted: impl Fn(&Edge) -> bool,
    ) -> Option<Vec<Symbol>> {
        // A node is twice a state, plus one once a wanted edge is passed.
        let mut parents = vec![None; 2 * self.states()];
        let mut queue = VecDeque::from([(0, (0, END))]);
        while let Some((mut node, parent)) = queue.pop_front() {
            if parents[node].is_some() {
                continue;
            }
            parents[node] = Some(parent);
            for edge in self.row(node as u32 / 2) {
                let passed = node % 2 == 1 || wanted(edge);
                let next = (2 * edge.to as usize + usize::from(passed), (node, edge.label));
                if is_symbols(edge.label) {
                    queue.push_back(next);
                } else if edge.label != END {
                    queue.push_front(next);
                } else if passed {
                    let mut input = Vec::new();
                    while let Some((parent, label)) = parents[node].filter(|_| node != 0) {
                        input.extend(is_symbols(label).then(|| labels.samples(label)[0]));
                        node = parent;
                    }
                    input.reverse();
                    return Some(input);
                }
            }
        }
        None
    }
}
