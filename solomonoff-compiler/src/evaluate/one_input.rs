//! Runs an expression on one input, for examples, explanations and the details of a conflict.

use super::Evaluator;
use crate::automaton::algebra::{filter, replace};
use crate::automaton::construct::Mode;
use crate::automaton::trace::{Trace, trace};
use crate::automaton::{Automaton, Blame, Symbol};
use crate::diagnostic::Fault;
use crate::program::{Expr, Function, NodeId};
use std::rc::Rc;

impl Evaluator<'_> {
    /// The rule of an expression that is one `replace`, and its mode.
    pub fn as_replace(&self, mut node: NodeId) -> Option<(NodeId, Mode)> {
        let mut mode = Mode::default();
        loop {
            match self.program.node(node).expr {
                Expr::Call(Function::IgnoreCase, body) => (node, mode.fold) = (body, true),
                Expr::Call(Function::Replace, rule) => return Some((rule, mode)),
                _ => return None,
            }
        }
    }

    /// The best paths for one input. Large expressions are built only as far as it needs.
    pub fn paths(&mut self, node: NodeId, input: &[Symbol]) -> Result<Trace, Fault> {
        let span = self.program.node(node).span;
        let automaton = match self.for_input(node, input)? {
            Some(part) => self.expand(part, 2).blame(span)?,
            None => self.runnable(node)?,
        };
        trace(&mut self.store, &automaton, input).blame(span)
    }

    /// A smaller automaton that has the same paths for `input`, if it accepts that.
    fn for_input(
        &mut self,
        node: NodeId,
        input: &[Symbol],
    ) -> Result<Option<Rc<Automaton>>, Fault> {
        let span = self.program.node(node).span;
        if let Some((rule, mode)) = self.as_replace(node) {
            let (whole, rule_span) = (self.open(rule, mode)?, self.program.node(rule).span);
            let mut usable =
                Rc::new(replace::usable_on(&mut self.store, &whole, input).blame(span)?);
            self.seal(&mut usable);
            let usable = self.settle(usable, mode, false).blame(rule_span)?;
            return Ok(Some(Rc::new(self.replace(&usable, span, Some(input)).blame(span)?)));
        }
        let Expr::Compose(stages) = &self.program.node(node).expr else { return Ok(None) };
        if !self.store.tracing {
            return Ok(None);
        }
        let first = self
            .for_input(stages[0], input)?
            .map_or_else(|| self.settled(stages[0], Mode::default()), Ok)?;
        let first = filter::filter(&mut self.store, &first, &Automaton::literal(input), true, true)
            .blame(span)?;
        let composed = self.cascade(Rc::new(first), &stages[1..], Mode::default())?;
        Ok(Some(composed).filter(|composed| !composed.edges.is_empty()))
    }
}
