//! A cascade as a flat list of what it applies in turn.

use super::Evaluator;
use crate::automaton::algebra::compose::compose;
use crate::automaton::construct::Mode;
use crate::automaton::{Automaton, Pass};
use crate::program::{Expr, Function, NodeId};
use std::rc::Rc;

/// A cascade with more links than this is not taken apart further. Definitions that each apply
/// the one before twice would otherwise make a list of any length.
const MOST_OPERANDS: usize = 4096;

/// The spelled symbols from which `upper(e)` and its like count as cascades. Below that, changing
/// the outputs of `e` is cheaper than a product.
const LARGE_GRAMMAR: u64 = 2000;

/// An expression that reads all that the one before it writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operand {
    pub node: NodeId,
    pub mode: Mode,
}

impl Operand {
    /// An expression with nothing round it.
    pub fn new(node: NodeId) -> Operand {
        Operand { node, mode: Mode::default() }
    }
}

impl Evaluator<'_> {
    /// What `whole` applies in turn: itself, unless it is a cascade.
    pub fn operands(&self, whole: Operand) -> Vec<Operand> {
        let (mut operands, mut waiting) = (Vec::new(), vec![whole]);
        while let Some(operand) = waiting.pop() {
            let Operand { node, mode } = self.unwrapped(operand);
            let stages = match &self.program.node(node).expr {
                Expr::Compose(stages) => Some(&stages[..]),
                _ if self.spelled_symbols < LARGE_GRAMMAR => None,
                _ => self.program.as_cascade.get(&node).map(|links| &links[..]),
            };
            match stages.filter(|_| operands.len() + waiting.len() < MOST_OPERANDS) {
                Some(stages) => {
                    waiting.extend(stages.iter().rev().map(|&node| Operand { node, mode }))
                }
                None => operands.push(operand),
            }
        }
        operands
    }

    /// The rule of an operand that is one `replace`.
    pub fn as_replace(&self, operand: Operand) -> Option<Operand> {
        let Operand { node, mode } = self.unwrapped(operand);
        let Expr::Call(Function::Replace, rule) = self.program.node(node).expr else { return None };
        Some(Operand { node: rule, mode })
    }

    /// Whether it plainly accepts every input, as a cascade of `replace`s does.
    pub fn is_plainly_total(&self, whole: Operand) -> bool {
        self.operands(whole).into_iter().all(|operand| {
            match &self.program.node(operand.node).expr {
                Expr::Native(native) => native.is_total(),
                _ => self.as_replace(operand).is_some(),
            }
        })
    }

    /// Two settled automata as one.
    pub fn merge(&mut self, first: &Automaton, second: &Automaton) -> Pass<Rc<Automaton>> {
        let composed = compose(&mut self.store, first, second)?;
        Ok(self.tidy(composed, Mode::default()))
    }

    /// Keeps the merged automaton of a cascade, for the assertions about it.
    pub fn remember(&mut self, cascade: NodeId, merged: Rc<Automaton>) {
        self.automata.entry((cascade, Mode::default(), super::Stage::Open)).or_insert(merged);
    }

    /// With each `ignore_case` round it moved into its mode.
    fn unwrapped(&self, mut operand: Operand) -> Operand {
        while let Expr::Call(Function::IgnoreCase, body) = self.program.node(operand.node).expr {
            operand = Operand { node: body, mode: Mode { fold: true, ..operand.mode } };
        }
        operand
    }
}
