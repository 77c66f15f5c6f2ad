//! Infers a transducer from samples with OSTIA (Oncina, García and Vidal, 1993).

mod machine;
mod merge;
mod tree;

pub(crate) use machine::Machine;

use crate::automaton::Symbol;
use crate::diagnostic::Fault;
use crate::program::{Settings, Table};
use crate::source::Span;

/// What is known of the function to learn.
#[derive(Debug, Default)]
pub(crate) struct Samples {
    pub pairs: Table,
    /// Inputs that must not be accepted.
    pub rejected: Vec<(Vec<Symbol>, Span)>,
}

/// The minimal deterministic automaton of the inputs that the result may accept. It starts in
/// state 0.
#[derive(Debug)]
pub(crate) struct Domain {
    pub states: Vec<DomainState>,
}

#[derive(Debug)]
pub(crate) struct DomainState {
    pub accepts: bool,
    /// First symbol, last symbol and target, in ascending order.
    pub ranges: Vec<(Symbol, Symbol, u32)>,
}

impl Domain {
    fn everything() -> Domain {
        Domain { states: vec![DomainState { accepts: true, ranges: vec![(0, Symbol::MAX, 0)] }] }
    }

    fn step(&self, state: u32, symbol: Symbol) -> Option<u32> {
        let ranges = &self.states.get(state as usize)?.ranges;
        let &(first, _, target) =
            ranges.get(ranges.partition_point(|&(_, last, _)| last < symbol))?;
        (first <= symbol).then_some(target)
    }

    fn accepts(&self, state: u32) -> bool {
        self.states.get(state as usize).is_some_and(|state| state.accepts)
    }
}

/// A deterministic transducer that agrees with every sample and accepts nothing outside `domain`.
/// `span` is the call.
pub(crate) fn ostia(
    samples: &Samples,
    domain: Option<Domain>,
    settings: &Settings,
    span: Span,
) -> Result<Machine, Vec<Fault>> {
    let domain = domain.unwrap_or_else(Domain::everything);
    let mut tree = tree::Tree::new(samples, &domain, settings.bytes)?;
    let kept =
        merge::merge_states(&mut tree, settings.state_limit, span).map_err(|fault| vec![fault])?;
    Ok(Machine::new(&tree, &kept))
}
