//! The cheapest path to each state that the input so far can reach.

use super::graph::{Graph, Total};
use super::history::{History, ROOT};
use crate::format::index;
use alloc::{vec, vec::Vec};

/// The state of a path that has lost to a later one.
const BEATEN: u32 = u32::MAX;

/// Slots of the index to start with. An automaton has many states but few alive at once, and
/// clearing a slot for each would take longer than reading a sentence.
const FEW_SLOTS: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Path {
    pub cost: Total,
    /// Breaks ties: its last weight, and below that the rank of the weights before.
    merit: u64,
    state: u32,
    /// Its last step in the history.
    pub step: u32,
}

/// The paths stay in the order that `first` prefers, so of two that tie the earlier one is kept.
pub(super) struct Paths {
    current: Vec<Path>,
    next: Vec<Path>,
    /// Finds a state in `next` by open addressing. An entry is `base` plus the state's place, so
    /// raising `base` empties them all.
    slots: Vec<u64>,
    base: u64,
    merits: Vec<u64>,
    pub history: History,
}

impl Paths {
    pub fn new(state: u32) -> Paths {
        let mut current = Vec::with_capacity(FEW_SLOTS / 2);
        current.push(Path { cost: 0, merit: 0, state, step: ROOT });
        Paths {
            current,
            next: Vec::with_capacity(FEW_SLOTS / 2),
            slots: vec![0; FEW_SLOTS],
            base: 1,
            merits: Vec::new(),
            history: History::new(),
        }
    }

    /// The preferred path, if any is left.
    pub fn first(&self) -> Option<&Path> {
        self.current.iter().find(|path| path.state != BEATEN)
    }

    /// Reads `class`, and says whether any path could. A path that cannot go on to read
    /// `following` is dropped at once, which spares most of the work.
    #[inline]
    pub fn step(&mut self, graph: &Graph<'_>, class: u32, following: Option<u32>) -> bool {
        let (current, mut was_read) = (core::mem::take(&mut self.current), false);
        for path in current.iter().filter(|path| path.state != BEATEN) {
            for arc in graph.arcs(path.state, class) {
                was_read = true;
                let state = graph.next(arc);
                if following.is_none_or(|class| graph.may_read(state, class)) {
                    let weight = if graph.has_weights { graph.weight(arc) } else { 0 };
                    let cost = path.cost.wrapping_add(graph.cost(arc).into());
                    let merit = u64::from(weight) << 32 | path.merit;
                    self.offer(Path { cost, merit, state, step: path.step }, arc);
                }
            }
        }
        self.base += self.next.len() as u64;
        self.current = core::mem::replace(&mut self.next, current);
        self.next.clear();
        if graph.has_weights {
            self.rank();
        }
        was_read
    }

    /// Keeps `path`, which has yet to note its last `arc`, unless its state has one as good.
    #[inline(always)]
    fn offer(&mut self, path: Path, arc: u32) {
        let slot = self.slot_of(path.state);
        let Some(entry) = self.slots.get_mut(slot) else { return };
        if let Some(rival) =
            entry.checked_sub(self.base).and_then(|at| self.next.get_mut(at as usize))
        {
            if (rival.cost, path.merit) <= (path.cost, rival.merit) {
                return;
            }
            // The winner cannot take the rival's place, which is that of an earlier alternative.
            rival.state = BEATEN;
        }
        *entry = self.base + self.next.len() as u64;
        self.next.push(Path { step: self.history.extend(path.step, arc), ..path });
        if 2 * self.next.len() > self.slots.len() {
            self.grow();
        }
    }

    /// The slot that has `state`, or else a free one. At least half of them are free.
    #[inline(always)]
    fn slot_of(&self, state: u32) -> usize {
        let mask = self.slots.len().wrapping_sub(1);
        let mut slot =
            index((u64::from(state).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32) & mask;
        while let Some(at) = self.slots.get(slot).and_then(|entry| entry.checked_sub(self.base))
            && self.next.get(at as usize).is_some_and(|path| path.state != state)
        {
            slot = (slot + 1) & mask;
        }
        slot
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![0; 4 * self.slots.len()];
        for (path, entry) in self.next.iter().zip(self.base..) {
            if path.state != BEATEN {
                let slot = self.slot_of(path.state);
                self.slots.get_mut(slot).into_iter().for_each(|slot| *slot = entry);
            }
        }
    }

    /// Turns each merit into its rank among them, which leaves room for the next weight.
    fn rank(&mut self) {
        self.merits.clear();
        self.merits.extend(self.current.iter().map(|path| path.merit));
        self.merits.sort_unstable();
        for path in &mut self.current {
            path.merit = self.merits.partition_point(|&merit| merit < path.merit) as u64;
        }
    }

    /// Gives the arcs that all the paths start with, from the last to the first, and forgets them.
    pub fn take_common(&mut self, arcs: &mut Vec<u32>) {
        self.current.retain(|path| path.state != BEATEN);
        self.history.prune(self.current.iter().map(|path| path.step), arcs);
        for path in &mut self.current {
            path.step = self.history.renumbered(path.step);
        }
    }
}
