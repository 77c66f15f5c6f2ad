//! Infers a transducer from samples with OSTIA (Oncina, García and Vidal, 1993).

mod domain;
mod machine;
mod merge;
mod samples;
mod tree;

pub(crate) use machine::Machine;
pub(crate) use samples::{Sample, Samples};

use crate::automaton::{Automaton, Blame, Store};
use crate::diagnostic::Fault;
use crate::program::{NodeId, Settings};
use crate::source::Span;
use domain::Domain;

use std::sync::{Arc, OnceLock};

/// One call of `learn`.
#[derive(Debug)]
pub(crate) struct Lesson {
    pub samples: Arc<Samples>,
    pub domain: Option<NodeId>,
    /// Kept, because an expression's automaton is built once for each way it is used.
    learned: OnceLock<Machine>,
}

impl Lesson {
    pub fn new(samples: Arc<Samples>, domain: Option<NodeId>) -> Lesson {
        Lesson { samples, domain, learned: OnceLock::new() }
    }

    /// A transducer that agrees with every sample and accepts nothing outside `domain`, which is
    /// the language of [`Lesson::domain`]. `span` is the call.
    pub fn learn(
        &self,
        store: &mut Store,
        domain: Option<&Automaton>,
        settings: &Settings,
        span: Span,
    ) -> Result<&Machine, Fault> {
        if let Some(machine) = self.learned.get() {
            return Ok(machine);
        }
        let domain = Domain::new(store, domain).blame(span)?;
        self.samples.check_within(&domain, settings.bytes)?;
        let mut tree = tree::Tree::new(&self.samples, &domain);
        let kept = merge::merge_states(&mut tree, settings.state_limit, span)?;
        Ok(self.learned.get_or_init(|| Machine::new(&tree, &kept)))
    }
}
