//! Definitions with parameters. The body is resolved once, over placeholder nodes, so its errors
//! are reported once and even if it is never called. A call copies the nodes that depend on a
//! placeholder and shares the rest, and never recurses.

use super::arguments::{Call, Signature};
use super::scope::{Meaning, Scope, Template};
use super::{Resolver, all};
use crate::diagnostic::limits;
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::front::syntax::ast::{Expression, Name};
use crate::ordered::OrderedMap;
use crate::program::Lesson;
use crate::program::{Expr, Link, Network, NodeId};
use std::cell::RefCell;

impl Resolver<'_> {
    pub(super) fn template(
        &mut self,
        name: &Name,
        parameters: &[Name],
        body: &Expression,
        scope: &mut Scope,
    ) -> Option<Template> {
        let mut variable = Vec::new();
        let mut shadowed = OrderedMap::new();
        for parameter in parameters {
            let placeholder = self.add(Expr::Union(Vec::new()), parameter.span);
            variable.push(placeholder);
            let id = self.define(parameter, Meaning::Value(placeholder));
            self.use_definition(id);
            let outer = scope.names.insert(parameter.text.clone(), id);
            if shadowed.contains_key(&parameter.text) && parameter.text != "_" {
                let message = format!("two parameters are named `{}`", parameter.text);
                self.fail::<()>(Fault::new(ErrorCode::Syntax, parameter.span, message));
            }
            shadowed.entry(&parameter.text).or_insert(outer);
        }
        let first_node = self.program.nodes.len() as u32;
        self.captures.parameters = variable.first().map(|&first| [first, NodeId(first_node)]);
        let body = self.expression(body, scope);
        self.captures.parameters = None;
        for (name, outer) in shadowed {
            match outer {
                Some(id) => scope.names.insert(name.clone(), id),
                None => scope.names.remove(name),
            };
        }
        let body = body?;
        for id in (first_node..=body.0).map(NodeId) {
            let operands = self.program.node(id).expr.operands();
            if operands.iter().any(|operand| variable.binary_search(operand).is_ok()) {
                variable.push(id);
            }
        }
        let names: Vec<&str> = parameters.iter().map(|parameter| &parameter.text[..]).collect();
        let usage = format!("{}({})", name.text, names.join(", "));
        Some(Template { usage, arity: parameters.len(), variable, body, calls: RefCell::default() })
    }

    pub(super) fn call_function(
        &mut self,
        template: &Template,
        call: Call,
        scope: &mut Scope,
    ) -> Option<NodeId> {
        let Template { usage, arity, variable, body, calls } = template;
        let signature = Signature { usage, operands: *arity..=*arity, options: &[] };
        let operands = self.check(signature.accept(call))?.operands;
        let arguments = all(operands.iter().map(|operand| self.expression(operand, scope)))?;
        if let Some(&known) = calls.borrow().get(&arguments) {
            return Some(known);
        }
        // `copies[i]` stands for `variable[i]`.
        let mut copies = arguments.clone();
        let copy_of =
            |id, copies: &[NodeId]| variable.binary_search(&id).map_or(id, |at| copies[at]);
        for &id in &variable[*arity..] {
            let node = self.program.node(id);
            let mut size = 1;
            let expr = with_operands(&node.expr, |operand| {
                size += 1;
                copy_of(operand, &copies)
            });
            self.count_copies(size, call.span)?;
            copies.push(self.add_copy(id, expr)?);
        }
        let result = copy_of(*body, &copies);
        calls.borrow_mut().insert(arguments, result);
        Some(result)
    }

    /// Charges the expansion at `span` to [`limits::EXPANSION`]. Only the first excess is reported.
    pub(super) fn count_copies(&mut self, size: usize, span: Span) -> Option<()> {
        if self.copied > limits::EXPANSION {
            return None;
        }
        self.copied += size;
        if self.copied > limits::EXPANSION {
            let message =
                format!("calls and rules expand to more than {} parts", limits::EXPANSION);
            let help = "look for definitions that each apply the one before more than once";
            return self.fail(Fault::new(ErrorCode::Limit, span, message).help(help));
        }
        Some(())
    }
}

/// A copy of an expression that has a parameter or a capture in it, with its operands replaced.
pub(super) fn with_operands(expr: &Expr, mut new: impl FnMut(NodeId) -> NodeId) -> Expr {
    match *expr {
        Expr::Sequence(ref items) => Expr::Sequence(items.iter().copied().map(new).collect()),
        Expr::Union(ref items) => Expr::Union(items.iter().copied().map(new).collect()),
        Expr::Compose(ref items) => Expr::Compose(items.iter().copied().map(new).collect()),
        Expr::Repeat { body, min, max } => Expr::Repeat { body: new(body), min, max },
        Expr::Look { side, negated, language } => {
            Expr::Look { side, negated, language: new(language) }
        }
        Expr::Call(function, body) => Expr::Call(function, new(body)),
        Expr::Filter { body, language, keep } => {
            Expr::Filter { body: new(body), language: new(language), keep }
        }
        Expr::Learn(ref lesson) => {
            Expr::Learn(Lesson::new(lesson.samples.clone(), lesson.domain.map(new)))
        }
        Expr::Native(ref native) => Expr::Native(native.with_operands(new)),
        Expr::Network(Network { places, ref links }) => {
            let links = links.iter().map(|&link| Link { body: new(link.body), ..link });
            Expr::Network(Network { places, links: links.collect() })
        }
        Expr::Text(_)
        | Expr::Set { .. }
        | Expr::Cased { .. }
        | Expr::Write(_)
        | Expr::Weight(_)
        | Expr::Cost(_)
        | Expr::Refused(_)
        | Expr::Table(_) => {
            unreachable!("leaves and files have neither")
        }
    }
}
