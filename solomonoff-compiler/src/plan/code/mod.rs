//! Plans a small grammar over bytes as code: a `match` on the state and the byte.
//!
//! On a microcontroller that is a tenth of the flash and the time of an engine and its table. The
//! table is still written, since the short cuts of the `simd` feature are faster.

mod lines;
mod moves;

use super::draft::{Body, Draft};
use super::{Engine, Plan, candidates};
use crate::automaton::Budget;
use crate::evaluate::{Evaluator, Operand};
use crate::program::NodeId;
use std::ops::RangeInclusive;

/// Ranges of bytes in all the arms. At about 12 bytes each, more would outweigh an engine.
const MOST_RANGES: usize = 96;
/// States of an automaton that is tried. A counter of a byte's values fits, and takes few arms.
const MOST_STATES: usize = 520;
/// States of a rule whose whole automaton is built for this.
const MOST_RULE_STATES: usize = 48;
const WHOLE_SHARE: Budget = Budget { states: 2_000, steps: 1_000_000 };

/// The factors of 1, the byte, the state, and the three bytes before. Arithmetic wraps.
pub(crate) type Sum = [u32; 6];
const CONSTANT: usize = 0;
const BYTE: usize = 1;
const STATE: usize = 2;

/// The next state and the output, as the runtime's `code::Move` has them.
pub(crate) type Move = [Sum; 2];

/// What some consecutive states do.
#[derive(Clone)]
pub(crate) struct Row {
    pub states: RangeInclusive<u32>,
    pub arms: Vec<Arm>,
    /// For the bytes of no arm.
    pub otherwise: Move,
    pub end: Move,
}

#[derive(Clone)]
pub(crate) struct Arm {
    pub bytes: Vec<RangeInclusive<u8>>,
    pub action: Move,
}

/// The code for a function's plan, if it is small enough to have any.
pub(crate) fn of(evaluator: &mut Evaluator<'_>, root: NodeId, plan: &Plan) -> Option<Vec<Row>> {
    let ([stage], None) = (&plan.stages[..], &plan.tapes) else { return None };
    let draft = &stage.draft;
    if !draft.alphabet.over_bytes || draft.bounds.max_delay.is_none() {
        return None;
    }
    match draft.body {
        Body::Scanner(_) | Body::Search(_) if draft.body.size().0 <= MOST_RULE_STATES => {
            // The plan stands, so a failure here only means that there is no code.
            let positions = evaluator.positions;
            let whole = evaluator.attempt(WHOLE_SHARE, |evaluator| {
                Ok(candidates::of_operand(evaluator, Operand::new(root), Engine::OnePass).ok())
            });
            evaluator.positions = positions;
            rows(&whole.ok()???.draft)
        }
        _ => rows(draft),
    }
}

fn rows(draft: &Draft) -> Option<Vec<Row>> {
    let Body::OnePass(body) = &draft.body else { return None };
    if body.dfa.states() > MOST_STATES {
        return None;
    }
    let mut rows = Vec::new();
    let mut states = moves::States::new(draft, body);
    while let Some((runs, end)) = states.next_row()? {
        lines::add(&mut rows, &runs, end);
        let ranges = |row: &Row| 1 + row.arms.iter().map(|arm| arm.bytes.len()).sum::<usize>();
        if rows.iter().map(ranges).sum::<usize>() > MOST_RANGES {
            return None;
        }
    }
    Some(rows)
}
