//! Stops runaway grammars, at the same point on every machine.

use crate::limits;

/// Why a pass gave up. The caller knows which expression to blame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Overrun {
    States,
    Steps,
    /// The weights at one place add up to more than an `i32` holds.
    Weight,
}

pub(crate) type Pass<T> = Result<T, Overrun>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// The most states of any one automaton.
    pub states: u64,
    /// Work left for all passes together. A step is about one edge made or one word stored.
    pub steps: u64,
}

impl Budget {
    pub fn new(states: u64) -> Budget {
        let states = states.min(limits::MOST_STATES);
        Budget { states, steps: states * limits::STEPS_PER_STATE }
    }

    pub fn spend(&mut self, steps: usize) -> Pass<()> {
        if steps as u64 > self.steps {
            self.steps = 0;
            return Err(Overrun::Steps);
        }
        self.steps -= steps as u64;
        Ok(())
    }

    pub fn allow_states(&self, states: usize) -> Pass<()> {
        if states as u64 > self.states { Err(Overrun::States) } else { Ok(()) }
    }
}
