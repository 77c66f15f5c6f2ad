//! Infers a transducer from samples with OSTIA (Oncina, García and Vidal, 1993).

mod domain;
mod machine;
mod merge;
mod tree;

pub(crate) use machine::Machine;

use crate::automaton::{Automaton, Blame, Store};
use crate::diagnostic::quote::{plain, quote};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::{Sample, Samples, Settings};
use domain::Domain;

/// A transducer that agrees with every sample and accepts nothing outside `domain`. `span` is the
/// call.
pub(super) fn learn(
    store: &mut Store,
    samples: &Samples,
    domain: Option<&Automaton>,
    settings: &Settings,
    span: Span,
) -> Result<Machine, Fault> {
    let domain = Domain::new(store, domain).blame(span)?;
    check_within(samples, &domain, settings.bytes)?;
    let mut tree = tree::Tree::new(samples, &domain);
    let kept = merge::merge_states(&mut tree, settings.state_limit, span)?;
    Ok(Machine::new(&tree, &kept))
}

fn check_within(samples: &Samples, domain: &Domain, as_bytes: bool) -> Result<(), Fault> {
    let is_outside = |sample: &&Sample| sample.output.is_some() && !domain.contains(&sample.input);
    let outside = samples.0.iter().filter(is_outside);
    let Some(Sample { input, span, .. }) = outside.min_by_key(|sample| sample.span) else {
        return Ok(());
    };
    let message = format!("the sample {} is outside the domain", quote(input, as_bytes));
    let fault = Fault::new(ErrorCode::Conflict, *span, message).example(plain(input), Vec::new());
    Err(fault.help("remove it, or widen the domain"))
}
