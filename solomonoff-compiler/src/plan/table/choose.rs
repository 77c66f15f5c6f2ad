//! Picks the first engine that fits an automaton.

use super::{Encoded, Engine, sparse};
use crate::automaton::algebra::subsets::Subsets;
use crate::automaton::{Automaton, Budget, COPY, END, Pass, Store, Symbol};
use crate::plan::optimize::one_pass::{self, Outcome};
use crate::plan::optimize::two_pass;
use solomonoff_runtime::private::Header;
use solomonoff_runtime::private::write::{Body, Draft};

#[derive(Clone, Copy)]
pub(crate) struct Request<'r> {
    /// Engines before this one are passed over.
    pub earliest: Engine,
    pub optimize_size: bool,
    /// Only the one-pass engine will do, so it may use the whole budget.
    pub streaming: bool,
    /// The table's tapes section.
    pub tapes: &'r [u8],
}

/// An input that shows an unbounded delay: a start, and a part that may repeat.
pub(crate) type EndlessDelay = (Vec<Symbol>, Vec<Symbol>);

/// `automaton` must be a function. `subsets` are its own, unless they were too many.
pub(crate) fn for_function(
    store: &mut Store,
    automaton: &Automaton,
    subsets: Option<&Subsets>,
    request: Request<'_>,
) -> Pass<(Encoded, Option<EndlessDelay>)> {
    let mut header = header(store, automaton);
    let encode = |draft: &Draft, reason| Encoded::new(draft, request, reason);
    let (mut reason, mut endless) = ("it was asked for", None);
    if let Some(subsets) = subsets {
        let class_ranges = subsets.classes.table_ranges(store.bytes);
        let (states, links) = (subsets.sizes.len() as u64, subsets.link_count() as u64);
        let modest = Budget {
            states: 2048 + 4 * states,
            steps: 400_000
                + 24 * links
                + 12 * states * subsets.classes.count as u64
                + store.outputs.words(),
        };
        let share = if request.streaming { store.budget } else { modest };
        for by_value in [false, true].into_iter().filter(|_| request.earliest <= Engine::OnePass) {
            match store
                .attempt(share, |store| one_pass::determinise(store, automaton, subsets, by_value))
            {
                Some(Outcome::Bounded { dfa, actions, max_delay }) => {
                    header.max_delay = Some(max_delay);
                    let draft = Draft { header, class_ranges, actions, body: Body::OnePass(dfa) };
                    return Ok((
                        encode(&draft, "output is certain after a bounded look ahead"),
                        None,
                    ));
                }
                Some(Outcome::Unbounded { lead, cycle }) => {
                    reason = "output depends on input any distance ahead";
                    endless.get_or_insert((lead, cycle));
                }
                None => {
                    reason = if endless.is_some() {
                        reason
                    } else {
                        "delaying output would take too many states"
                    };
                    if !request.streaming {
                        break;
                    }
                }
            }
        }
        let share = store.budget;
        if request.earliest <= Engine::TwoPass
            && let Some((body, actions)) =
                store.attempt(share, |store| two_pass::build(store, automaton, subsets))
        {
            return Ok((encode(&Draft { header, class_ranges, actions, body }, reason), endless));
        }
    }
    reason = if request.earliest == Engine::Sparse {
        reason
    } else {
        "determinising would take too many states"
    };
    Ok((encode(&sparse::draft(store, automaton, header)?, reason), endless))
}

pub(crate) fn for_relation(store: &mut Store, automaton: &Automaton) -> Pass<Encoded> {
    let header = header(store, automaton);
    let request =
        Request { earliest: Engine::Sparse, optimize_size: true, streaming: false, tapes: &[] };
    Ok(Encoded::new(
        &sparse::draft(store, automaton, header)?,
        request,
        "a relation keeps every path",
    ))
}

/// Bounds the output by the most that one edge writes for each byte that it reads. What the first
/// and the last edge write besides is counted once.
fn header(store: &Store, automaton: &Automaton) -> Header {
    let first_edges = if automaton.edges.iter().any(|edge| edge.to == 0 && edge.label != END) {
        0
    } else {
        automaton.row(0).len()
    };
    // The bytes of text and the copies of each output, worked out once.
    let mut sizes = vec![None; store.outputs.len()];
    let (mut growth, mut opening, mut closing) = (0, 0, 0);
    for (index, edge) in automaton.edges.iter().enumerate().filter(|(_, edge)| edge.output != 0) {
        let (text, copies) = *sizes.as_mut_slice()[edge.output as usize].get_or_insert_with(|| {
            let (mut text, mut copies) = (0, 0);
            for &token in store.outputs.get(edge.output) {
                if token == COPY { copies += 1 } else { text += store.width(token) }
            }
            (text, copies)
        });
        if edge.label == END {
            closing = text.max(closing);
        } else if index < first_edges {
            (growth, opening) = (copies.max(growth), (text + copies).max(opening));
        } else {
            growth = growth
                .max(copies + text.div_ceil(store.width(store.labels.extremes(edge.label).0)));
        }
    }
    Header {
        bytes: store.bytes,
        start: 0,
        max_delay: None,
        growth,
        surplus: opening.saturating_sub(growth) + closing,
    }
}
