//! Builds the reachable part of an automaton whose states are described by keys.

use super::{Automaton, Budget, Edge, Interner, Pass};

/// States are visited breadth first. Keys must not be empty.
pub(crate) struct Explorer {
    keys: Interner,
    automaton: Automaton,
    visited: u32,
    /// Words of keys and edges made since the budget was last charged.
    unpaid: usize,
}

impl Explorer {
    pub fn new(start: &[u32]) -> Explorer {
        let mut explorer =
            Explorer { keys: Interner::new(), automaton: Automaton::new(), visited: 0, unpaid: 0 };
        explorer.state(start);
        explorer
    }

    pub fn state(&mut self, key: &[u32]) -> u32 {
        self.unpaid += key.len() / 4;
        self.keys.intern(key) - 1
    }

    /// Adds an edge to the state being visited.
    pub fn push(&mut self, edge: Edge) {
        self.unpaid += 2;
        self.automaton.edges.push(edge);
    }

    /// Charges for the work so far. A state that may have very many edges calls it on the way.
    pub fn pay(&mut self, budget: &mut Budget) -> Pass<()> {
        budget.allow_states(self.keys.len() - 1)?;
        budget.allow_edges(self.automaton.edges.len())?;
        budget.spend(std::mem::take(&mut self.unpaid) + 1)
    }

    /// Moves on to the next state, and puts its key in `key`; false when there is none.
    pub fn advance(&mut self, budget: &mut Budget, key: &mut Vec<u32>) -> Pass<bool> {
        if self.visited > 0 {
            self.automaton.end_state();
        }
        self.pay(budget)?;
        self.visited += 1;
        let more = (self.visited as usize) < self.keys.len();
        if more {
            key.clear();
            key.extend_from_slice(self.keys.get(self.visited));
        }
        Ok(more)
    }

    pub fn finish(self) -> Automaton {
        self.automaton
    }
}
