//! From expressions to automata.

pub(crate) mod dictionary;
pub(crate) mod epsilon;
pub(crate) mod fold;
pub(crate) mod glushkov;
pub(crate) mod gulan;
pub(crate) mod terms;
pub(crate) mod thompson;

use crate::automaton::{Automaton, Side, Store};
use crate::diagnostic::Fault;
use crate::program::NodeId;
use std::rc::Rc;

/// What the surrounding expressions ask of an expression's automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Mode {
    /// Inside `ignore_case`.
    pub fold: bool,
    /// Inside `first`: the order of each state's edges matters.
    pub ordered: bool,
    /// Only what it reads matters.
    pub language: bool,
    /// The outermost `match_case` leaves its output as written, for the engine to recase.
    pub recased_later: bool,
}

/// Supplies the parts of an expression that are not plain regular operators.
pub(crate) trait Operands {
    fn store(&mut self) -> &mut Store;
    fn automaton(&mut self, node: NodeId, mode: Mode) -> Result<Rc<Automaton>, Fault>;
    /// The index in the store of a look-around's predicate.
    fn predicate(&mut self, side: Side, language: NodeId, fold: bool) -> Result<u32, Fault>;
    /// What stands for a node inside `cheapest`, if that is where it is.
    fn with_costs(&self, _node: NodeId) -> Option<NodeId> {
        None
    }
}
