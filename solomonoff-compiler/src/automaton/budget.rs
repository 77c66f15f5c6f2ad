//! Stops runaway grammars, at the same point on every machine.

use crate::diagnostic::limits;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};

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

/// What is left of a budget while part of it is lent.
#[must_use]
pub(crate) struct Loan(Budget);

impl Budget {
    /// For a grammar with this `#![limit]` that writes out this many symbols.
    pub fn new(limit: u64, spelled: u64) -> Budget {
        let early = spelled.min(limit.max(limits::STATES) / limits::STATES_PER_EARLY_GRANT);
        let granted = limits::STATES_PER_EARLY_SYMBOL * early + spelled - early;
        let states = (limit + granted).min(limits::MOST_STATES);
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

    /// Narrows the budget to a `share` for a pass that has a fallback. The fallback keeps at least
    /// half of the work that is left.
    pub fn lend(&mut self, share: Budget) -> Loan {
        let steps = share.steps.min(self.steps / 2);
        let rest = Budget { states: self.states, steps: self.steps - steps };
        *self = Budget { states: share.states.min(self.states), steps };
        Loan(rest)
    }

    /// Ends a loan. What was spent of it stays spent.
    pub fn take_back(&mut self, Loan(rest): Loan) {
        *self = Budget { steps: rest.steps + self.steps, ..rest };
    }

    /// For the edges of one automaton.
    pub fn allow_edges(&self, edges: usize) -> Pass<()> {
        self.allow_states(edges.saturating_sub(limits::EXTRA_EDGES as usize))
    }

    pub fn allow_states(&self, states: usize) -> Pass<()> {
        if states as u64 > self.states { Err(Overrun::States) } else { Ok(()) }
    }
}

/// Turns a pass's overrun into an error at the expression responsible.
pub(crate) trait Blame<T> {
    fn blame(self, span: Span) -> Result<T, Fault>;
}

impl<T> Blame<T> for Pass<T> {
    fn blame(self, span: Span) -> Result<T, Fault> {
        self.map_err(|overrun| {
            let message = match overrun {
                Overrun::States => "this expression needs more states than the limit allows",
                Overrun::Steps => {
                    "this expression takes more work to compile than the limit allows"
                }
                Overrun::Weight => {
                    let message = "the weights at one place add up to more than 32 bits hold";
                    return Fault::new(ErrorCode::Limit, span, message)
                        .help("use smaller weights: only their order matters");
                }
            };
            Fault::new(ErrorCode::Limit, span, message).help(format!(
                "simplify it, or raise the limit with `#![limit(states = N)]`; the default is {}",
                limits::STATES
            ))
        })
    }
}
