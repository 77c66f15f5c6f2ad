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
use moves::Run;
use std::ops::RangeInclusive;

/// The [size](Row::size) of all rows. More would outweigh an engine and its table.
const MOST_BYTES: usize = 1400;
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

/// The next state, and then each byte of output. It is empty if it rejects.
pub(crate) type Move = Vec<Sum>;

/// A whole automaton.
pub(crate) struct Code {
    pub rows: Vec<Row>,
    /// The state that most bytes do not leave, and for each of them the one byte that it writes, or
    /// else 0. A stream looks there first, which saves it a call.
    pub home: (u32, [u8; 256]),
}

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

impl Row {
    pub fn moves(&self) -> impl Iterator<Item = &Move> {
        [&self.otherwise, &self.end].into_iter().chain(self.arms.iter().map(|arm| &arm.action))
    }

    /// Whether it copies a byte that an earlier step has read.
    pub fn remembers(&self) -> bool {
        self.end.iter().any(|sum| sum[BYTE] != 0)
            || self.moves().flatten().any(|sum| sum[STATE + 1..] != [0; 3])
    }

    /// About its bytes of Thumb code.
    fn size(&self) -> usize {
        let ranges: usize = self.arms.iter().map(|arm| arm.bytes.len()).sum();
        6 * (ranges + 1) + 4 * self.moves().map(Vec::len).sum::<usize>()
    }
}

/// The code for a function's plan, if it is small enough to have any.
pub(crate) fn of(evaluator: &mut Evaluator<'_>, root: NodeId, plan: &Plan) -> Option<Code> {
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
            code(&whole.ok()???.draft)
        }
        _ => code(draft),
    }
}

fn code(draft: &Draft) -> Option<Code> {
    let Body::OnePass(body) = &draft.body else { return None };
    if body.dfa.states() > MOST_STATES {
        return None;
    }
    let (mut rows, mut home, mut most_staying) = (Vec::new(), (0, [0; 256]), 0);
    let mut states = moves::States::new(draft, body);
    while let Some((state, holds)) = states.upcoming() {
        let (runs, end) = states.next_row()?;
        // A stream does not remember the bytes that it finds at home, so none may be held there.
        let stays =
            |run: &&Run| !holds && matches!(run.1[..], [next, _] if next[CONSTANT] == state);
        let staying: usize = runs.iter().filter(stays).map(|run| run.0.len()).sum();
        if staying > most_staying {
            (home, most_staying) = ((state, outputs(runs.iter().filter(stays))), staying);
        }
        lines::add(&mut rows, &runs, end);
        if rows.iter().map(Row::size).sum::<usize>() > MOST_BYTES {
            return None;
        }
    }
    Some(Code { rows, home })
}

/// For each byte of `runs`, the first byte that it writes.
fn outputs<'r>(runs: impl Iterator<Item = &'r Run>) -> [u8; 256] {
    let mut outputs = [0; 256];
    for (bytes, action) in runs {
        let [constant, factor, ..] = action[1].map(|factor| factor as u8);
        bytes.clone().for_each(|byte| outputs[usize::from(byte)] = constant + factor * byte);
    }
    outputs
}
