//! What can be known of a stage that is not an automaton: its result for one input.

mod respelling;

use super::Evaluator;
use crate::automaton::Symbol;
use crate::automaton::trace::{Path, Trace};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::{Native, NodeId};
use solomonoff_runtime::Error;
use solomonoff_runtime::private::{Machine, draft};
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

/// Gives the tables of a native's stages. The planner does, and it comes after this pass.
pub(crate) type Planner = fn(&mut Evaluator<'_>, NodeId) -> Result<Vec<Vec<u8>>, Fault>;

/// The natives' tables, planned when first run, and shared with tracers.
#[derive(Clone)]
pub(super) struct Natives {
    planner: Planner,
    tables: Rc<RefCell<HashMap<NodeId, Rc<[Vec<u8>]>>>>,
}

impl Natives {
    pub fn new(planner: Planner) -> Natives {
        Natives { planner, tables: Rc::default() }
    }
}

impl Evaluator<'_> {
    /// Runs a native on the runtime's own engine. Its path has no edges.
    pub(super) fn run_native(&mut self, node: NodeId, input: &[Symbol]) -> Result<Trace, Fault> {
        let known = self.natives.tables.borrow().get(&node).cloned();
        let tables = match known {
            Some(tables) => tables,
            None => (self.natives.planner)(self, node)?.into(),
        };
        self.natives.tables.borrow_mut().insert(node, tables.clone());
        let (bytes, mut text) = (self.store.bytes, Vec::new());
        input.iter().for_each(|&symbol| draft::push_symbol(&mut text, symbol, bytes));
        for (index, table) in tables.iter().enumerate() {
            let machine = Machine::interpreted(table).expect("the planner writes whole tables");
            let mut output = Vec::new();
            if let Err(error) = machine.apply_to(&text[..], &mut output) {
                let at = match error {
                    Error::Rejected { at } if index == 0 => symbols(&text[..at], bytes).len(),
                    _ => input.len(),
                };
                return Ok(Trace::Rejected { at, expected: Vec::new() });
            }
            text = output;
        }
        Ok(Trace::Accepted(vec![Path { edges: Vec::new(), output: symbols(&text, bytes) }]))
    }
}

fn symbols(text: &[u8], over_bytes: bool) -> Vec<Symbol> {
    match over_bytes {
        true => text.iter().copied().map(Symbol::from).collect(),
        false => String::from_utf8_lossy(text).chars().map(Symbol::from).collect(),
    }
}

/// The error for a native that has to be part of an automaton.
pub(crate) fn nested(native: &Native, span: Span) -> Fault {
    let message = format!(
        "{} runs as a stage of its own, and here it would have to be part of one automaton",
        native.name()
    );
    Fault::new(ErrorCode::Unsupported, span, message).help(
        "make it the whole grammar or a link of the outermost `>>`; only `maps` can be decided \
         through it, and it cannot be exported as an automaton",
    )
}
