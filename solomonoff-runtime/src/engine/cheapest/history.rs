//! The arcs that the paths under way have taken, as a tree whose root is the mark.

use crate::format::index;
use alloc::vec::Vec;

/// Steps that gather before the tree is first pruned. They fit in the first-level cache.
const FIRST_PRUNING: usize = 2048;

/// The path that has taken no arc since the mark.
pub(super) const ROOT: u32 = 0;

#[derive(Clone, Copy)]
struct Step {
    /// Always an earlier step.
    parent: u32,
    arc: u32,
}

pub(super) struct History {
    steps: Vec<Step>,
    next_pruning: usize,
    /// While pruning: 0 for a step on no path, else 1, and later its new number.
    numbers: Vec<u32>,
}

impl History {
    pub fn new() -> History {
        let mut steps = Vec::with_capacity(256);
        steps.push(Step { parent: ROOT, arc: 0 });
        History { steps, next_pruning: FIRST_PRUNING, numbers: Vec::new() }
    }

    /// The path that takes `arc` after `parent`.
    #[inline(always)]
    pub fn extend(&mut self, parent: u32, arc: u32) -> u32 {
        self.steps.push(Step { parent, arc });
        (self.steps.len() - 1) as u32
    }

    /// Whether it has doubled since it was last pruned, which keeps pruning linear in all.
    pub fn is_due(&self) -> bool {
        self.steps.len() >= self.next_pruning
    }

    /// Whether one more symbol could outgrow the numbers of the steps.
    pub fn is_full(&self) -> bool {
        self.steps.len() > index(u32::MAX / 2)
    }

    /// The arcs of a path, from the last to the first.
    pub fn arcs(&self, mut path: u32, arcs: &mut Vec<u32>) {
        arcs.clear();
        while let Some(step) = self.steps.get(index(path)).filter(|_| path != ROOT) {
            arcs.push(step.arc);
            path = step.parent;
        }
    }

    /// Forgets all but `paths`, moves the root to where they part, and gives the arcs up to there
    /// as [`arcs`](Self::arcs) does. Their numbers are then [`renumbered`](Self::renumbered).
    pub fn prune(&mut self, paths: impl Iterator<Item = u32>, arcs: &mut Vec<u32>) {
        self.numbers.clear();
        self.numbers.resize(self.steps.len(), 0);
        let mut open = paths.filter(|&path| mark(&mut self.numbers, path)).count();
        // Backwards, `open` counts the marked steps yet to be passed. The last is on every path.
        let mut meeting = ROOT;
        for (at, step) in self.steps.iter().enumerate().rev() {
            if self.numbers.get(at) == Some(&1) {
                if open <= 1 {
                    meeting = at as u32;
                    break;
                }
                open -= usize::from(!mark(&mut self.numbers, step.parent));
            }
        }
        self.arcs(meeting, arcs);
        let mut kept = 0;
        for at in index(meeting)..self.steps.len() {
            let (Some(1), Some(&step)) = (self.numbers.get(at), self.steps.get(at)) else {
                continue;
            };
            let parent = self.renumbered(step.parent);
            if let (Some(slot), Some(number)) = (self.steps.get_mut(kept), self.numbers.get_mut(at))
            {
                (*slot, *number) = (Step { parent, ..step }, kept as u32);
            }
            kept += 1;
        }
        self.steps.truncate(kept.max(1));
        self.next_pruning = kept.saturating_mul(2).max(FIRST_PRUNING);
    }

    /// What the last pruning made of a path that it kept.
    pub fn renumbered(&self, path: u32) -> u32 {
        self.numbers.get(index(path)).copied().unwrap_or(ROOT)
    }
}

/// Whether the step was not yet marked.
fn mark(numbers: &mut [u32], step: u32) -> bool {
    numbers.get_mut(index(step)).is_some_and(|number| core::mem::replace(number, 1) == 0)
}
