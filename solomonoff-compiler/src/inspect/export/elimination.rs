//! From an automaton to a regular expression, by eliminating its states one by one.

use super::notation::bundle;
use crate::automaton::{Automaton, END, EPSILON, Label, Pass, Store};
use crate::ordered::{OrderedMap, OrderedSet};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

pub(super) type PatternId = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Pattern {
    Empty,
    Set(Label),
    Sequence(PatternId, PatternId),
    Union(PatternId, PatternId),
    Repeat { body: PatternId, min: u32, max: Option<u32> },
}

/// Equal patterns have equal ids. Written out, one may be exponentially longer than this DAG.
#[derive(Default)]
pub(super) struct Patterns {
    /// Each with the number of leaves that it has when written out, saturating.
    nodes: Vec<(Pattern, u64)>,
    ids: HashMap<Pattern, PatternId>,
}

impl Patterns {
    pub fn get(&self, id: PatternId) -> Pattern {
        self.nodes[id].0
    }

    pub fn size(&self, id: PatternId) -> u64 {
        self.nodes[id].1
    }

    fn add(&mut self, pattern: Pattern) -> PatternId {
        let size = match pattern {
            Pattern::Empty | Pattern::Set(_) => 1,
            Pattern::Sequence(a, b) | Pattern::Union(a, b) => {
                self.size(a).saturating_add(self.size(b))
            }
            Pattern::Repeat { body, .. } => self.size(body),
        };
        *self.ids.entry(pattern).or_insert_with(|| {
            self.nodes.push((pattern, size));
            self.nodes.len() - 1
        })
    }

    /// Any pattern as a repetition, if only of one round.
    fn rounds(&self, id: PatternId) -> (PatternId, u32, Option<u32>) {
        match self.get(id) {
            Pattern::Repeat { body, min, max } => (body, min, max),
            _ => (id, 1, Some(1)),
        }
    }

    /// `x` and `x*` as `x+`, and the like. A doubled letter stays as it is.
    fn joint_rounds(&mut self, a: PatternId, b: PatternId) -> Option<PatternId> {
        let ((body, min_a, max_a), (other, min_b, max_b)) = (self.rounds(a), self.rounds(b));
        if body != other || (body, other) == (a, b) {
            return None;
        }
        let max = match max_a.zip(max_b) {
            Some((a, b)) => Some(a.checked_add(b)?),
            None => None,
        };
        Some(self.add(Pattern::Repeat { body, min: min_a.checked_add(min_b)?, max }))
    }

    fn sequence(&mut self, a: PatternId, b: PatternId) -> PatternId {
        let pair = match (self.get(a), self.get(b)) {
            (Pattern::Empty, _) => return b,
            (_, Pattern::Empty) => return a,
            _ if let Some(rounds) = self.joint_rounds(a, b) => return rounds,
            (Pattern::Sequence(start, last), _) if let Some(end) = self.joint_rounds(last, b) => {
                (start, end)
            }
            (_, Pattern::Sequence(first, end)) if let Some(start) = self.joint_rounds(a, first) => {
                (start, end)
            }
            _ => (a, b),
        };
        self.add(Pattern::Sequence(pair.0, pair.1))
    }

    fn union(&mut self, a: PatternId, b: PatternId) -> PatternId {
        match (self.get(a), self.get(b)) {
            _ if a == b => a,
            (Pattern::Empty, _) => self.at_most(b, Some(1)),
            (_, Pattern::Empty) => self.at_most(a, Some(1)),
            _ => self.add(Pattern::Union(a, b)),
        }
    }

    /// `?` for a `limit` of one, and `*` for none.
    fn at_most(&mut self, id: PatternId, limit: Option<u32>) -> PatternId {
        match self.rounds(id) {
            _ if self.get(id) == Pattern::Empty => id,
            (body, 0 | 1, max) => self.add(Pattern::Repeat { body, min: 0, max: limit.and(max) }),
            _ => self.add(Pattern::Repeat { body: id, min: 0, max: limit }),
        }
    }
}

#[derive(Clone, Default)]
struct State {
    sources: OrderedSet<usize>,
    targets: OrderedMap<usize, PatternId>,
    looping: Option<PatternId>,
    /// The sizes of the patterns that come in, and of those that go out.
    sizes: (u64, u64),
}

struct Graph {
    patterns: Patterns,
    states: Vec<State>,
}

/// The pattern of a language, which may have `EPSILON` edges; `None` if the language is empty.
pub(super) fn eliminate(
    store: &mut Store,
    language: &Automaton,
) -> Pass<(Patterns, Option<PatternId>)> {
    let language = bundle(store, language)?;
    let (entry, exit) = (language.states(), language.states() + 1);
    let mut graph =
        Graph { patterns: Patterns::default(), states: vec![State::default(); exit + 1] };
    let empty = graph.patterns.add(Pattern::Empty);
    graph.link(entry, empty, 0);
    for (from, edge) in language.sources().into_iter().zip(&language.edges) {
        let (pattern, to) = match edge.label {
            END => (empty, exit),
            EPSILON => (empty, edge.to as usize),
            label => (graph.patterns.add(Pattern::Set(label)), edge.to as usize),
        };
        graph.link(from as usize, pattern, to);
    }
    // The cheapest state goes first, and of equals the last, which nests no deeper than it must.
    let mut queue: BinaryHeap<_> =
        (0..entry).map(|state| (Reverse(graph.cost(state)), state)).collect();
    let mut gone = vec![false; entry];
    while let Some((Reverse(cost), state)) = queue.pop() {
        if gone[state] || cost != graph.cost(state) {
            continue;
        }
        gone[state] = true;
        let State { sources, targets, .. } = &graph.states[state];
        let neighbours: Vec<usize> = sources.iter().chain(targets.keys()).copied().collect();
        store.budget.spend(4 * sources.len() * targets.len() + 1)?;
        graph.remove(state);
        let inner = neighbours.into_iter().filter(|&state| state < entry);
        queue.extend(inner.map(|state| (Reverse(graph.cost(state)), state)));
    }
    Ok((graph.patterns, graph.states[entry].targets.get(&exit).copied()))
}

impl Graph {
    /// How much longer the patterns get, all told, if this state is removed.
    fn cost(&self, state: usize) -> u64 {
        let State { sources, targets, looping, sizes } = &self.states[state];
        let (ins, outs) = (sources.len() as u64, targets.len() as u64);
        let copies = |size: u64, count: u64| size.saturating_mul(count.saturating_sub(1));
        let looping = looping.map_or(0, |pattern| self.patterns.size(pattern));
        copies(sizes.0, outs)
            .saturating_add(copies(sizes.1, ins))
            .saturating_add(copies(looping, ins * outs))
    }

    fn link(&mut self, from: usize, pattern: PatternId, to: usize) {
        let known = if from == to { self.states[from].looping } else { self.unlink(from, to) };
        let pattern = known.map_or(pattern, |known| self.patterns.union(known, pattern));
        if from == to {
            self.states[from].looping = Some(pattern);
            return;
        }
        let size = self.patterns.size(pattern);
        self.states[from].targets.insert(to, pattern);
        self.states[from].sizes.1 = self.states[from].sizes.1.saturating_add(size);
        self.states[to].sources.insert(from);
        self.states[to].sizes.0 = self.states[to].sizes.0.saturating_add(size);
    }

    fn unlink(&mut self, from: usize, to: usize) -> Option<PatternId> {
        let pattern = self.states[from].targets.remove(&to)?;
        let size = self.patterns.size(pattern);
        self.states[from].sizes.1 = self.states[from].sizes.1.saturating_sub(size);
        self.states[to].sources.remove(&from);
        self.states[to].sizes.0 = self.states[to].sizes.0.saturating_sub(size);
        Some(pattern)
    }

    fn remove(&mut self, state: usize) {
        let State { sources, targets, looping, .. } = self.states[state].clone();
        let looping = looping.map(|pattern| self.patterns.at_most(pattern, None));
        for &to in targets.keys() {
            self.unlink(state, to);
        }
        for from in sources {
            let Some(before) = self.unlink(from, state) else { continue };
            let before = looping.map_or(before, |looping| self.patterns.sequence(before, looping));
            for &(to, after) in targets.iter() {
                let through = self.patterns.sequence(before, after);
                self.link(from, through, to);
            }
        }
    }
}
