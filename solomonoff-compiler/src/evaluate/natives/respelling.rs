//! `title` and the normal forms where they have to be part of an automaton.

use crate::automaton::algebra::respell::respell;
use crate::automaton::construct::Mode;
use crate::automaton::{Automaton, Budget, COPY, Symbol, is_symbols};
use crate::diagnostic::{ErrorCode, Fault};
use crate::evaluate::Evaluator;
use crate::program::{Expr, Native, NodeId};
use crate::unicode;
use std::rc::Rc;

/// The work that it may take: this much, and more for each edge of the operand.
const STEPS: u64 = 1_500_000;
const STEPS_PER_EDGE: u64 = 100;
/// Stands for any combining mark.
const ACUTE: Symbol = 0x301;

impl Evaluator<'_> {
    /// The function of a node that is one of those.
    pub(in crate::evaluate) fn unicode_function(&self, node: NodeId) -> Option<unicode::Native> {
        match self.program.node(node).expr {
            Expr::Native(Native::Unicode(function)) => Some(function),
            _ => None,
        }
    }

    /// `body`, with its output put through `function`, which is written at `node`.
    pub(in crate::evaluate) fn respelled(
        &mut self,
        body: &Automaton,
        (function, node): (unicode::Native, NodeId),
        mode: Mode,
    ) -> Result<Rc<Automaton>, Fault> {
        let steps = STEPS + STEPS_PER_EDGE * body.edges.len() as u64;
        let share = Budget { steps, ..self.store.budget };
        // Sorting any number of marks takes endlessly many states. The usual case is seen at once.
        let result = match function != unicode::Native::Title && self.copies_marks_in_a_loop(body) {
            true => None,
            false => {
                self.store.attempt(share, |store| respell(store, body, &mut *function.speller()))
            }
        };
        if let Some(automaton) = result.flatten() {
            return Ok(self.tidy(automaton, mode));
        }
        let message = format!(
            "here {} has to be part of one automaton, which would be too large",
            function.name()
        );
        let help = "as the whole grammar or a link of the outermost `>>` it takes any text, and a later \
            link can add to that, as in `… >> (all @ .* => \"/{all}\")`; only `maps` can then be \
            decided through it, and it cannot be exported as an automaton";
        Err(Fault::new(ErrorCode::Unsupported, self.program.node(node).span, message).help(help))
    }

    fn copies_marks_in_a_loop(&self, body: &Automaton) -> bool {
        body.sources().into_iter().zip(&body.edges).any(|(from, edge)| {
            edge.to == from
                && is_symbols(edge.label)
                && self.store.outputs.get(edge.output) == [COPY]
                && self.store.labels.contains(edge.label, ACUTE)
        })
    }
}
