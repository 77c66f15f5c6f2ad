//! From automata to the bytes that an engine runs.

mod choose;
mod sparse;
pub(crate) mod tapes;

pub(crate) use choose::{Request, for_function, for_relation};

use solomonoff_runtime::private::write::{Body, Draft};
use solomonoff_runtime::private::{self as runtime, Header, Machine};

/// The engines, in the order that they are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Engine {
    /// The one-pass engine's form for a top-level `replace` of bounded matches.
    Scanner,
    /// Deterministic, with output delayed until it is certain.
    OnePass,
    /// A forward and a backward pass.
    TwoPass,
    /// The nondeterministic automaton itself.
    Sparse,
}

/// A finished table.
#[derive(Clone)]
pub(crate) struct Encoded {
    pub bytes: Vec<u8>,
    pub header: Header,
    pub engine: Engine,
    /// Why no earlier engine was used.
    pub reason: &'static str,
    pub size_layout: bool,
    pub states: usize,
    pub transitions: usize,
}

impl Encoded {
    /// A table too large for the speed layout gets the size layout too.
    pub fn new(draft: &Draft, request: Request<'_>, reason: &'static str) -> Encoded {
        let (engine, states, transitions) = match &draft.body {
            Body::Scanner(dfa, _) => (Engine::Scanner, dfa.notes.len(), dfa.transitions.len()),
            Body::OnePass(dfa) => (Engine::OnePass, dfa.notes.len(), dfa.transitions.len()),
            Body::TwoPass(dfa, _) => (Engine::TwoPass, dfa.notes.len(), dfa.transitions.len()),
            Body::Sparse(states, edges) => (Engine::Sparse, *states as usize, edges.len()),
        };
        let fast = if request.optimize_size { None } else { draft.for_speed(request.tapes) };
        let size_layout = fast.is_none();
        let bytes = fast.unwrap_or_else(|| draft.for_size(request.tapes));
        Encoded { bytes, header: draft.header, engine, reason, size_layout, states, transitions }
    }

    /// The runtime's function for this table, and its name in generated code.
    pub fn entry(&self) -> (runtime::Engine, String) {
        let (function, name): (runtime::Engine, _) = match (self.engine, self.size_layout) {
            (Engine::Scanner, false) => (runtime::scanner_speed, "scanner_speed"),
            (Engine::Scanner, true) => (runtime::scanner_size, "scanner_size"),
            (Engine::OnePass, false) => (runtime::one_pass_speed, "one_pass_speed"),
            (Engine::OnePass, true) => (runtime::one_pass_size, "one_pass_size"),
            (Engine::TwoPass, false) => (runtime::two_pass_speed, "two_pass_speed"),
            (Engine::TwoPass, true) => (runtime::two_pass_size, "two_pass_size"),
            (Engine::Sparse, _) => {
                return (runtime::sparse::<64>, format!("sparse({})", self.states));
            }
        };
        (function, name.to_owned())
    }
}

/// A table and its engine, ready to run.
#[derive(Clone)]
pub(crate) struct Runnable {
    pub table: Encoded,
    function: runtime::Engine,
}

impl Runnable {
    pub fn new(table: Encoded) -> Runnable {
        Runnable { function: table.entry().0, table }
    }

    pub fn machine(&self) -> Machine<'_> {
        Machine::new(&self.table.bytes, self.function)
    }
}
