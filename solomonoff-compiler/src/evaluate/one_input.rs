//! Runs an expression on one input, for examples, explanations and the details of a conflict.

use super::{Evaluator, Operand};
use crate::automaton::algebra::{filter, replace};
use crate::automaton::trace::{Path, Trace, trace};
use crate::automaton::{Automaton, Blame, Symbol};
use crate::diagnostic::Fault;
use crate::program::{Expr, NodeId};
use std::rc::Rc;

/// What the stages of a cascade made of one input, as far as each gave one output.
pub(crate) struct Passage {
    /// Each of those stages' input, and its path.
    pub passed: Vec<(Vec<Symbol>, Path)>,
    /// What the last of them wrote.
    pub text: Vec<Symbol>,
    /// The stage that rejected that text or gave it two outputs, if one did.
    pub stopped: Option<(Operand, Trace)>,
}

impl Evaluator<'_> {
    /// Runs a cascade a stage at a time, so that none is merged with another.
    pub fn pass_through(&mut self, stages: &[Operand], input: &[Symbol]) -> Result<Passage, Fault> {
        let mut passage = Passage { passed: Vec::new(), text: input.to_vec(), stopped: None };
        for &stage in stages {
            match self.paths_in(stage, &passage.text)? {
                Trace::Accepted(mut paths) if paths.len() == 1 => {
                    let path = paths.swap_remove(0);
                    let text = std::mem::replace(&mut passage.text, path.output.clone());
                    passage.passed.push((text, path));
                }
                trace => return Ok(Passage { stopped: Some((stage, trace)), ..passage }),
            }
        }
        Ok(passage)
    }

    /// The best paths for one input. Large expressions are built only as far as it needs.
    pub fn paths(&mut self, node: NodeId, input: &[Symbol]) -> Result<Trace, Fault> {
        self.paths_in(Operand::new(node), input)
    }

    /// The same inside other expressions.
    pub fn paths_in(&mut self, operand: Operand, input: &[Symbol]) -> Result<Trace, Fault> {
        if self.program.stands_alone(operand.node) {
            return self.run_native(operand.node, input);
        }
        let span = self.program.node(operand.node).span;
        let automaton = match self.for_input(operand, input)? {
            Some(part) => self.expand(part, 2).blame(span)?,
            None => self.runnable_in(operand.node, operand.mode)?,
        };
        trace(&mut self.store, &automaton, input).blame(span)
    }

    /// A smaller automaton that has the same paths for `input`, if it accepts that.
    fn for_input(
        &mut self,
        operand: Operand,
        input: &[Symbol],
    ) -> Result<Option<Rc<Automaton>>, Fault> {
        let span = self.program.node(operand.node).span;
        if let Some(Operand { node: rule, mode }) = self.as_replace(operand) {
            let (whole, rule_span) = (self.open(rule, mode)?, self.program.node(rule).span);
            let mut usable =
                Rc::new(replace::usable_on(&mut self.store, &whole, input).blame(span)?);
            self.seal(&mut usable);
            let usable = self.settle(usable, mode, false).blame(rule_span)?;
            return Ok(Some(Rc::new(self.replace(&usable, span, Some(input)).blame(span)?)));
        }
        let Expr::Compose(stages) = &self.program.node(operand.node).expr else { return Ok(None) };
        if !self.store.tracing {
            return Ok(None);
        }
        let first = self
            .for_input(Operand { node: stages[0], ..operand }, input)?
            .map_or_else(|| self.settled(stages[0], operand.mode), Ok)?;
        let first = filter::filter(&mut self.store, &first, &Automaton::literal(input), true, true)
            .blame(span)?;
        let composed = self.cascade(Rc::new(first), stages, operand.mode)?;
        Ok(Some(composed).filter(|composed| !composed.edges.is_empty()))
    }
}
