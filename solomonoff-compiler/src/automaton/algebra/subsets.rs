//! The subset construction with back-pointers, from which weights are settled, conflicts found
//! and both deterministic engines built.
//!
//! Weights compare from the last to the first, so of two paths into a state the better has the
//! greater last weight or, failing that, came from the better prefix. A subset therefore ranks
//! its members, and each step keeps only the best edges into each of them.

use super::context::Cases;
use crate::automaton::{
    Automaton, Classes, END, Edge, Grouper, Interner, Label, Pass, Store, sort, sort_wide,
};

/// The `to` of a step that reads the end of the input. That has one slot.
pub(crate) const EXIT: u32 = u32::MAX;

/// A transition between subsets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    /// In the classes' lists.
    pub classes: u32,
    pub guard: u32,
    pub to: u32,
    first_link: u32,
    end_link: u32,
}

/// A best edge into a member of the next subset. Members are known by their index, or *slot*.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub slot: u32,
    pub from: u32,
    pub edge: u32,
}

pub(crate) struct Subsets {
    pub classes: Classes,
    /// The number of members of each subset.
    pub sizes: Vec<u32>,
    starts: Vec<u32>,
    steps: Vec<Step>,
    /// A step's first links are one for each slot, in order. Those tied with them follow.
    links: Vec<Link>,
    /// Whether two best paths ever meet.
    pub ties: bool,
    /// Whether a path ever loses.
    pub losses: bool,
}

impl Subsets {
    /// With `ordered`, ties go to the path that took the earlier edge where the two parted.
    pub fn new(store: &mut Store, automaton: &Automaton, ordered: bool) -> Pass<Subsets> {
        Subsets::telling_apart(store, automaton, ordered, &[])
    }

    /// The same, over classes that also respect the `extra` labels.
    pub fn telling_apart(
        store: &mut Store,
        automaton: &Automaton,
        ordered: bool,
        extra: &[Label],
    ) -> Pass<Subsets> {
        let mut grouper = Grouper::new(store, &[automaton], extra)?;
        let mut cases = Cases::new(store, &[automaton])?;
        let mut builder = Builder {
            edges: &automaton.edges,
            ordered,
            keys: Interner::new(),
            best: vec![Best::default(); automaton.states()],
            stamp: 0,
            steps: Vec::new(),
            links: Vec::new(),
            targets: Vec::new(),
            merits: Vec::new(),
            key: Vec::new(),
            ties: false,
            losses: false,
        };
        builder.keys.intern(&[0, 0]);
        let (mut sizes, mut starts) = (Vec::new(), vec![0]);
        let (mut moves, mut labels, mut enabled) = (Vec::new(), Vec::new(), Vec::new());
        while sizes.len() + 1 < builder.keys.len() {
            store.budget.allow_states(builder.keys.len())?;
            let key = builder.keys.get(sizes.len() as u32 + 1);
            sizes.push(key.len() as u32 / 2);
            moves.clear();
            labels.clear();
            let (mut from, mut guarded) = (0, false);
            while 2 * from < key.len() {
                let mut edges = automaton.edge_range(key[2 * from]);
                while edges.start < edges.end {
                    moves.push(Move {
                        from: from as u32,
                        rank: key[2 * from + 1],
                        edge: edges.start as u32,
                    });
                    labels.push(builder.edges[edges.start].label);
                    guarded |= builder.edges[edges.start].guard != 0;
                    edges.start += 1;
                }
                from += 1;
            }
            grouper.group(store, &labels)?;
            let first_link = builder.links.len();
            for &group in &grouper.groups {
                let taken = grouper.moves(group);
                let guard_of =
                    |index: &u32| automaton.edges[moves[*index as usize].edge as usize].guard;
                if !guarded {
                    builder.step(group.classes, 0, &moves, taken);
                    continue;
                }
                // One move has no rival, so its own guard is the only case in which it is taken.
                if let [only] = taken {
                    builder.step(group.classes, guard_of(only), &moves, taken);
                    continue;
                }
                for (guard, truths) in cases.of(store, taken.iter().map(guard_of))? {
                    store.budget.spend(taken.len())?;
                    enabled.clear();
                    enabled
                        .extend(taken.iter().filter(|index| store.holds(guard_of(index), truths)));
                    if !enabled.is_empty() {
                        builder.step(group.classes, *guard, &moves, &enabled);
                    }
                }
            }
            store.budget.spend(2 * (builder.links.len() - first_link))?;
            starts.push(builder.steps.len() as u32);
        }
        let Builder { steps, links, ties, losses, .. } = builder;
        Ok(Subsets { classes: grouper.classes, sizes, starts, steps, links, ties, losses })
    }

    pub fn steps(&self, subset: u32) -> &[Step] {
        let starts = self.starts.as_slice();
        &self.steps.as_slice()
            [starts[subset as usize] as usize..starts[subset as usize + 1] as usize]
    }

    /// One best edge into each slot of the next subset.
    pub fn links(&self, step: &Step) -> &[Link] {
        let count = if step.to == EXIT { 1 } else { self.sizes.as_slice()[step.to as usize] };
        &self.links.as_slice()[step.first_link as usize..(step.first_link + count) as usize]
    }

    pub fn link_count(&self) -> usize {
        self.links.len()
    }

    /// An automaton without weights whose paths are the best paths of the original.
    pub fn settled(&mut self, store: &mut Store, automaton: &Automaton) -> Pass<Automaton> {
        if !self.losses {
            let edges = automaton.edges.iter().map(|edge| Edge { weight: 0, ..*edge }).collect();
            return Ok(Automaton { starts: automaton.starts.clone(), edges });
        }
        self.best_paths(store, automaton)
    }

    /// The same with a state for each member of each subset, whose edges have the steps' guards.
    pub fn best_paths(&mut self, store: &mut Store, automaton: &Automaton) -> Pass<Automaton> {
        store.budget.spend(2 * self.links.len())?;
        let mut bases = vec![0];
        self.sizes.iter().for_each(|size| bases.push(bases[bases.len() - 1] + size));
        let mut links = Vec::with_capacity(self.links.len());
        for (subset, &base) in bases[..self.sizes.len()].iter().enumerate() {
            let mut found = Vec::new();
            for step in &self.steps[self.starts[subset] as usize..self.starts[subset + 1] as usize]
            {
                let label =
                    self.classes.label_of(&mut store.labels, &mut store.budget, step.classes)?;
                for link in &self.links[step.first_link as usize..step.end_link as usize] {
                    let to = if step.to == EXIT { 0 } else { bases[step.to as usize] + link.slot };
                    let edge = Edge {
                        label,
                        to,
                        weight: 0,
                        guard: step.guard,
                        ..automaton.edges[link.edge as usize]
                    };
                    found.push((link.edge, (base + link.from, edge)));
                }
            }
            found.sort_by_key(|&(original, _)| original);
            links.extend(found.into_iter().map(|(_, link)| link));
        }
        Ok(Automaton::from_links(bases[self.sizes.len()] as usize, &links).trim())
    }
}

#[derive(Clone, Copy)]
struct Move {
    from: u32,
    rank: u32,
    edge: u32,
}

/// The best way into a state in the step being made.
#[derive(Clone, Copy, Default)]
struct Best {
    stamp: u32,
    merit: u64,
    /// The first move with that merit.
    winner: u32,
    slot: u32,
}

struct Builder<'b> {
    edges: &'b [Edge],
    ordered: bool,
    /// Each member's state and rank.
    keys: Interner,
    best: Vec<Best>,
    stamp: u32,
    steps: Vec<Step>,
    links: Vec<Link>,
    targets: Vec<u32>,
    merits: Vec<u64>,
    key: Vec<u32>,
    ties: bool,
    losses: bool,
}

impl Builder<'_> {
    fn step(&mut self, classes: u32, guard: u32, moves: &[Move], taken: &[u32]) {
        let first_link = self.links.len() as u32;
        let Move { from, edge, .. } = moves[taken[0] as usize];
        let Edge { label, to, .. } = self.edges[edge as usize];
        let alone = [to, 0];
        let key = if taken.len() == 1 {
            self.links.push(Link { slot: 0, from, edge });
            &alone
        } else {
            self.compete(moves, taken);
            self.key.as_slice()
        };
        let to = if label == END { EXIT } else { self.keys.intern(key) - 1 };
        self.steps.push(Step { classes, guard, to, first_link, end_link: self.links.len() as u32 });
    }

    /// Links the best moves into each state, and makes the key of the subset that they reach.
    fn compete(&mut self, moves: &[Move], taken: &[u32]) {
        let (edges, best) = (self.edges, self.best.as_mut_slice());
        let judge = |index: u32| {
            let edge = &edges[moves[index as usize].edge as usize];
            (edge.to as usize, edge.merit(moves[index as usize].rank))
        };
        self.stamp += 1;
        self.targets.clear();
        for &index in taken {
            let (to, merit) = judge(index);
            if best[to].stamp != self.stamp {
                self.targets.push(to as u32);
            } else if merit <= best[to].merit {
                continue;
            }
            best[to] = Best { stamp: self.stamp, merit, winner: index, slot: 0 };
        }
        if self.ordered {
            self.targets.sort_by_key(|&to| best[to as usize].winner);
        } else {
            sort(&mut self.targets);
        }
        self.merits.clear();
        let mut level = true;
        for &to in &self.targets {
            level &= best[to as usize].merit == best[self.targets.as_slice()[0] as usize].merit;
            self.merits.push(best[to as usize].merit);
        }
        if !level {
            sort_wide(&mut self.merits);
            self.merits.dedup();
        }
        self.key.clear();
        for &to in &self.targets {
            let best = &mut best[to as usize];
            let Move { from, edge, .. } = moves[best.winner as usize];
            best.slot = self.key.len() as u32 / 2;
            self.links.push(Link { slot: best.slot, from, edge });
            self.key.push(to);
            self.key.push(if level {
                0
            } else {
                self.merits.partition_point(|&merit| merit < best.merit) as u32
            });
        }
        if taken.len() == self.targets.len() {
            return;
        }
        for &index in taken {
            let (to, merit) = judge(index);
            if index != best[to].winner && (merit < best[to].merit || self.ordered) {
                self.losses = true;
            } else if index != best[to].winner {
                self.ties = true;
                self.links.push(Link {
                    slot: best[to].slot,
                    from: moves[index as usize].from,
                    edge: moves[index as usize].edge,
                });
            }
        }
    }
}
