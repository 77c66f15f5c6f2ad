//! What can be known of a stage that is not an automaton: its result for one input.

mod respelling;

use super::Evaluator;
use crate::automaton::Symbol;
use crate::automaton::trace::{Path, Trace};
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::{Expr, Function, Native, NodeId, Output, Program, decode, encode};
use solomonoff_runtime::Error;
use solomonoff_runtime::private::Machine;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::slice;

/// Gives the tables of a native's stages. The planner does, and it comes after this pass.
pub(crate) type Planner = fn(&mut Evaluator<'_>, NodeId) -> Result<Vec<Vec<u8>>, Fault>;

/// The table of each of a native's stages.
type Tables = Rc<[Vec<u8>]>;

/// The natives' tables, planned when first run, and shared with tracers.
#[derive(Clone)]
pub(super) struct Natives {
    planner: Planner,
    tables: Rc<RefCell<HashMap<NodeId, Tables>>>,
}

impl Natives {
    pub fn new(planner: Planner) -> Natives {
        Natives { planner, tables: Rc::default() }
    }
}

impl Evaluator<'_> {
    /// Runs a native on the runtime's own engine. Its path has no edges.
    pub(super) fn run_native(&mut self, node: NodeId, input: &[Symbol]) -> Result<Trace, Fault> {
        if let Some(block) = self.program.calls(input).next() {
            let message = "the value of this Rust block is not known until run time";
            return Err(Fault::new(
                ErrorCode::Unsupported,
                block.code.unwrap_or(block.rule),
                message,
            ));
        }
        let known = self.natives.tables.borrow().get(&node).cloned();
        let tables = match known {
            Some(tables) => tables,
            None => (self.natives.planner)(self, node)?.into(),
        };
        self.natives.tables.borrow_mut().insert(node, tables.clone());
        let (bytes, mut text) = (self.store.bytes, encode(input, self.store.bytes));
        for (index, table) in tables.iter().enumerate() {
            let machine = Machine::interpreted(table).expect("the planner writes whole tables");
            let mut output = Vec::new();
            if let Err(error) = machine.apply_to(&text[..], &mut output) {
                let at = match error {
                    Error::Rejected { at } if index == 0 => decode(&text[..at], bytes).len(),
                    _ => input.len(),
                };
                return Ok(Trace::Rejected { at, expected: Vec::new() });
            }
            text = output;
        }
        Ok(Trace::Accepted(vec![Path { edges: Vec::new(), output: decode(&text, bytes) }]))
    }
}

/// The error for a native that has to be part of an automaton.
pub(super) fn nested(program: &Program, mut node: NodeId, native: &Native) -> Fault {
    let (span, mut outer) = (program.node(node).span, None);
    // A node's parents come after it.
    for (id, parent) in (0..).map(NodeId).zip(&program.nodes).skip(node.0 as usize) {
        if outer.is_none() && parent.expr.operands().contains(&node) {
            (node, outer) = (id, parent.expr.spine().is_empty().then(|| parent.expr.name()));
        }
    }
    let (place, help) = match outer {
        Some(outer) => (
            format!("inside {outer}"),
            "make it the whole grammar, or a link of the outermost `>>`",
        ),
        None => (
            "part of one automaton".to_owned(),
            "it takes one automaton to export a grammar as one, to have tapes, to list several \
             outputs, or to prove what a later link reads",
        ),
    };
    let message = format!("{} runs as a stage of its own, so it cannot be {place}", native.name());
    Fault::new(ErrorCode::Unsupported, span, message).help(help)
}

/// Refuses an operation on the output of a template, which is not there until the assembler has run.
pub(super) fn check_templates(program: &Program, id: NodeId) -> Result<(), Fault> {
    let node = program.node(id);
    let is_assembler =
        |&link: &NodeId| matches!(program.node(link).expr, Expr::Native(Native::Assemble(_)));
    let (operands, refused, help) = match &node.expr {
        Expr::Call(Function::Inverse | Function::Reverse, body) => (
            slice::from_ref(body),
            Output::InPlace,
            "write the other direction as a template of its own",
        ),
        Expr::Call(Function::MatchCase, body) => {
            (slice::from_ref(body), Output::Templates, "put `match_case` inside the captures")
        }
        Expr::Call(Function::Upper | Function::Lower, body) => (
            slice::from_ref(body),
            Output::Computed,
            "change the case inside it, or in a later stage",
        ),
        // The outermost cascade has its assemblers, which give the better message.
        Expr::Compose(links) if links.iter().any(is_assembler) => return Ok(()),
        Expr::Compose(links) => (
            &links[..links.len().saturating_sub(1)],
            Output::Templates,
            "a template can be the last link of an inner `>>`, or any link of the outermost",
        ),
        _ => return Ok(()),
    };
    let operand = operands.iter().map(|&id| program.node(id)).find(|it| it.output >= refused);
    let Some(operand) = operand else { return Ok(()) };
    let what =
        if operand.output == Output::Computed { "text made at run time" } else { "a template" };
    let last = node.expr.spine().last().filter(|&&last| program.stands_alone(last));
    let message =
        format!("{} cannot be applied to {what}", program.node(*last.unwrap_or(&id)).expr.name());
    let fault = Fault::new(ErrorCode::Unsupported, node.span, message);
    Err(fault.related(operand.span, "it is in here").help(help))
}
