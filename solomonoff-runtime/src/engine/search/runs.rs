//! Keeps a search linear.
//!
//! On `aaaa…` the rule `a+ b` reads to the end from every place, and fails. But an automaton that
//! is in the same state at the same place as before will do as it did before. So each long run is
//! remembered by one place on it, and a later run that grows long walks beside those and stops
//! when it meets one. Runs that have not met are in different states, so there are few.

use crate::engine::retrace::{Place, Replay};

/// Bytes that a run reads before it is worth remembering, or comparing with others.
pub(in crate::engine) const LONG: usize = 64;
/// Runs that are remembered. The planner proves that no more can stay apart for long.
pub const MOST_RUNS: usize = 16;

#[derive(Clone, Copy)]
pub(in crate::engine) struct Run {
    pub place: Place<u32>,
    /// Where it stopped.
    pub until: usize,
    /// What it found; the caller's.
    pub outcome: u32,
}

/// A slot that has stopped at 0 is free.
#[derive(Clone)]
pub(in crate::engine) struct Runs<const ROOM: usize = MOST_RUNS>([Run; ROOM]);

impl<const ROOM: usize> Runs<ROOM> {
    pub fn new() -> Self {
        Runs([Run { place: (0, 0), until: 0, outcome: 0 }; ROOM])
    }

    /// Takes the place of the run that stops first, which is of the least use.
    pub fn record(&mut self, run: Run) {
        let first_to_stop = self.0.iter_mut().min_by_key(|other| other.until);
        if let Some(slot) = first_to_stop.filter(|other| other.until < run.until) {
            *slot = run;
        }
    }

    /// Moves every run on to `at`, and frees those that stop before it.
    #[inline(never)]
    pub fn catch_up(&mut self, at: usize, forward: &mut impl Replay<State = u32>) {
        for run in &mut self.0 {
            if run.until < at {
                run.until = 0;
            }
            while run.place.1 < at.min(run.until) {
                forward.step(&mut run.place);
            }
        }
    }

    /// The outcome of a run that passes through `place`. Later calls may not go back from it.
    pub fn meet(
        &mut self,
        place: Place<u32>,
        forward: &mut impl Replay<State = u32>,
    ) -> Option<u32> {
        self.catch_up(place.1, forward);
        self.0.iter().find(|run| run.until > 0 && run.place == place).map(|run| run.outcome)
    }
}
