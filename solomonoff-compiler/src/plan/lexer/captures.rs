//! Where a token's captures start and end. Most such *tags* are a fixed number of bytes from an end
//! of the token, and cost nothing. A second automaton follows the rest.

use super::determinise::Purpose;
use crate::automaton::algebra::subsets::{EXIT, Step, Subsets};
use crate::automaton::{Automaton, END, Edge, Interner, Pass, Store};
use crate::evaluate::tokens::Tokens;
use crate::plan::draft::{Lists, TagMove};

/// Where a tag is in a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// So many bytes after its start.
    AfterStart(u32),
    /// So many bytes before its end.
    BeforeEnd(u32),
    /// The index among the tags that are followed.
    Followed(usize),
}

/// A number of bytes that all paths agree on.
#[derive(Clone, Copy, PartialEq)]
enum Distance {
    NoPath,
    Fixed(u32),
    Varies,
}

impl Distance {
    fn or(self, other: Distance) -> Distance {
        match (self, other) {
            (Distance::NoPath, only) | (only, Distance::NoPath) => only,
            _ if self == other => self,
            _ => Distance::Varies,
        }
    }

    fn and(self, store: &Store, edge: &Edge) -> Distance {
        let (Distance::Fixed(bytes), false) = (self, edge.label == END) else { return self };
        let (lowest, highest) = store.labels.extremes(edge.label);
        match store.width(lowest) == store.width(highest) {
            true => Distance::Fixed(bytes + store.width(lowest)),
            false => Distance::Varies,
        }
    }
}

/// The edges of an automaton, with one more state for the exit.
struct Graph<'g> {
    automaton: &'g Automaton,
    sources: Vec<u32>,
    incoming: (Vec<u32>, Vec<u32>),
}

impl Graph<'_> {
    fn target(&self, edge: &Edge) -> usize {
        if edge.label == END { self.automaton.states() } else { edge.to as usize }
    }

    /// Each state's distance from the start or, `backwards`, to the exit, by the `open` edges.
    fn distances(
        &self,
        store: &Store,
        backwards: bool,
        open: impl Fn(&Edge) -> bool,
    ) -> Vec<Distance> {
        let mut distances = vec![Distance::NoPath; self.automaton.states() + 1];
        let mut changed = vec![if backwards { self.automaton.states() } else { 0 }];
        distances[changed[0]] = Distance::Fixed(0);
        // A state changes twice at most.
        while let Some(state) = changed.pop() {
            let (starts, order) = &self.incoming;
            let indices: Vec<usize> = if backwards {
                let edges = &order[starts[state] as usize..starts[state + 1] as usize];
                edges.iter().map(|&index| index as usize).collect()
            } else if state < self.automaton.states() {
                self.automaton.edge_range(state as u32).collect()
            } else {
                continue;
            };
            for index in indices.into_iter().filter(|&index| open(&self.automaton.edges[index])) {
                let edge = &self.automaton.edges[index];
                let next = if backwards { self.sources[index] as usize } else { self.target(edge) };
                let distance = distances[next].or(distances[state].and(store, edge));
                if std::mem::replace(&mut distances[next], distance) != distance {
                    changed.push(next);
                }
            }
        }
        distances
    }
}

pub(super) struct Tracker<'t> {
    tokens: &'t Tokens,
    subsets: &'t Subsets,
    /// For each arm, the start and the end of each of its captures.
    pub places: Vec<Vec<[Place; 2]>>,
    /// The tags that are followed.
    pub tags: Vec<u32>,
    /// Whether each state leads to an arm that has such a tag.
    matters: Vec<bool>,
    /// For each subset that has been reached: for each member, the earlier ones that matter.
    slots_of: Vec<Vec<u32>>,
    /// The most members that matter in any subset.
    pub slots: usize,
    pub moves: Lists<TagMove>,
    move_keys: Interner,
}

impl<'t> Tracker<'t> {
    pub fn new(store: &mut Store, tokens: &'t Tokens, subsets: &'t Subsets) -> Pass<Self> {
        let automaton = &tokens.automaton;
        let mut tracker = Tracker {
            tokens,
            subsets,
            places: vec![Vec::new(); tokens.arms.len()],
            tags: Vec::new(),
            matters: vec![false; automaton.states()],
            slots_of: vec![Vec::new(); subsets.sizes.len()],
            slots: 1,
            moves: Lists::default(),
            move_keys: Interner::new(),
        };
        tracker.slots_of[0].push(0);
        if tokens.arms.iter().any(|arm| !arm.captures.is_empty()) {
            let graph =
                Graph { automaton, sources: automaton.sources(), incoming: automaton.incoming() };
            let from_start = graph.distances(store, false, |_| true);
            for arm in (0..tokens.arms.len()).filter(|&arm| !tokens.arms[arm].captures.is_empty()) {
                store.budget.spend(tokens.arms[arm].captures.len() * automaton.edges.len() / 16)?;
                tracker.place_tags(store, &graph, &from_start, arm);
            }
        }
        Ok(tracker)
    }

    fn place_tags(&mut self, store: &Store, graph: &Graph, from_start: &[Distance], arm: usize) {
        let is_own = |edge: &Edge| edge.label != END || Tokens::arm(store, edge) == arm;
        let to_end = graph.distances(store, true, is_own);
        let mut is_followed = false;
        let mut place = |tag: u32| {
            let has_tag =
                |edge: &Edge| edge.output != 0 && Tokens::tags(store, edge).contains(&tag);
            let (mut before, mut after) = (Distance::NoPath, Distance::NoPath);
            for (edge, &source) in graph.automaton.edges.iter().zip(&graph.sources) {
                if has_tag(edge) && is_own(edge) && to_end[graph.target(edge)] != Distance::NoPath {
                    before = before.or(from_start[source as usize]);
                    after = after.or(to_end[graph.target(edge)].and(store, edge));
                }
            }
            let without = graph.distances(store, true, |edge| is_own(edge) && !has_tag(edge));
            match (without[0], before, after) {
                (_, Distance::NoPath, _) => Place::AfterStart(0),
                (Distance::NoPath, Distance::Fixed(bytes), _) => Place::AfterStart(bytes),
                (Distance::NoPath, _, Distance::Fixed(bytes)) => Place::BeforeEnd(bytes),
                _ => {
                    is_followed = true;
                    if !self.tags.contains(&tag) {
                        self.tags.push(tag);
                    }
                    Place::Followed(self.tags.iter().take_while(|&&other| other != tag).count())
                }
            }
        };
        let captures = self.tokens.arms[arm].captures.iter();
        self.places[arm] = captures.map(|&(_, id)| Tokens::tags_of(id).map(&mut place)).collect();
        if is_followed {
            for (matters, distance) in self.matters.iter_mut().zip(to_end) {
                *matters |= distance != Distance::NoPath;
            }
        }
    }
}

impl Purpose for Tracker<'_> {
    fn effect(&mut self, store: &Store, subset: u32, step: &Step) -> Option<u32> {
        let (mut moves, mut key, mut slots, mut count) = (Vec::new(), Vec::new(), Vec::new(), 0);
        for link in self.subsets.links(step) {
            let edge = &self.tokens.automaton.edges[link.edge as usize];
            slots.push(count);
            let matters = match step.to {
                EXIT => (self.places[Tokens::arm(store, edge)].as_flattened().iter())
                    .any(|place| matches!(place, Place::Followed(_))),
                _ => self.matters[edge.to as usize],
            };
            if !matters {
                continue;
            }
            // A path that matters now has mattered all along, so it has a slot.
            let from = self.slots_of[subset as usize][link.from as usize];
            if from != count {
                moves.push(TagMove::Carry(count, from));
                key.extend([2 * count, from]);
            }
            let tags = (0..).zip(&self.tags);
            for (index, _) in tags.filter(|(_, tag)| Tokens::tags(store, edge).contains(tag)) {
                moves.push(TagMove::Set(count, index));
                key.extend([2 * count + 1, index]);
            }
            count += 1;
        }
        if count == 0 {
            return None;
        }
        self.slots = self.slots.max(count as usize);
        if step.to != EXIT {
            self.slots_of[step.to as usize] = slots;
        }
        let (list, is_new) = self.move_keys.insert(&key);
        if is_new {
            self.moves.add(&moves);
        }
        Some(list)
    }
}
