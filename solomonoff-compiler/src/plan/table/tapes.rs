//! The part of a table that says how its tapes interleave.

use super::sparse;
use crate::automaton::construct::Mode;
use crate::automaton::{Automaton, Blame, Store};
use crate::diagnostic::Fault;
use crate::evaluate::Evaluator;
use crate::program::NodeId;
use crate::verify::tapes::Order;
use solomonoff_runtime::private::{Header, MOST_TAPES, write};

/// Checks the grammar against its `#![tapes]`, and encodes them. Empty if it has none.
pub(crate) fn section(evaluator: &mut Evaluator<'_>, root: NodeId) -> Result<Vec<u8>, Fault> {
    let settings = &evaluator.program.settings;
    if settings.input_tapes.is_none() && settings.output_tapes.is_none() {
        return Ok(Vec::new());
    }
    let mut tracer = evaluator.tracer();
    let (mut sides, mut forced) = ([Vec::new(), Vec::new()], Some(Vec::new()));
    for (side, declared) in [&settings.input_tapes, &settings.output_tapes].into_iter().enumerate()
    {
        let Some(declared) = declared else { continue };
        let order = Order::new(&mut tracer, declared)?;
        order.check(&mut tracer, root, side == 1)?;
        sides[side] = ranges(&tracer.store, &order);
        if side == 0 {
            let next = |allowed: &u32| {
                Some(allowed & ((1 << order.labels.len()) - 1))
                    .filter(|tapes| tapes.count_ones() <= 1)
            };
            forced = order
                .follow
                .iter()
                .map(|allowed| {
                    next(allowed).map(|tapes| tapes.trailing_zeros().min(MOST_TAPES as u32) as u8)
                })
                .collect();
        }
    }
    let mut guide = Vec::new();
    if forced.is_none() {
        let language: Automaton = evaluator.closed(root, Mode::default())?.language();
        let header = Header { bytes: settings.bytes, ..Header::default() };
        guide = sparse::draft(&mut evaluator.store, &language, header)
            .blame(evaluator.program.node(root).span)?
            .for_size(&[]);
    }
    Ok(write::tapes([&sides[0], &sides[1]], &forced.unwrap_or_default(), &guide))
}

/// The first symbol and the tape of consecutive ranges. Symbols of no tape go with the one
/// before, since the grammar neither reads nor writes them.
fn ranges(store: &Store, order: &Order<'_>) -> Vec<[u32; 2]> {
    let own = |(&label, tape)| {
        store.labels.ranges(label).into_iter().map(move |(first, _)| [first, tape])
    };
    let mut ranges: Vec<[u32; 2]> = order.labels.iter().zip(0..).flat_map(own).collect();
    ranges.sort_unstable();
    ranges.dedup_by_key(|range| range[1]);
    ranges
}
