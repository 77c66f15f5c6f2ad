//! OpenFst's binary `vector` format, with standard arcs and Pynini's labels: the bytes of UTF-8.
//!
//! The label 0 is the empty one, so the paths that read NUL are left out.

use super::Format;
use crate::automaton::costs::cost_of;
use crate::automaton::{Automaton, Blame, COPY, END, EPSILON, Edge, Pass, Store, Symbol};
use crate::diagnostic::source::Span;
use crate::diagnostic::{ErrorCode, Fault};
use crate::evaluate::{Evaluator, Pricer};
use crate::front::formats::openfst::MAGIC;
use crate::ordered::Sort;
use crate::plan::draft::push_symbol;
use crate::program::{COST_DECIMALS, Expr, Native, NodeId};
use regex_syntax::utf8::Utf8Sequences;
use std::collections::HashMap;

/// OpenFst's bits for "expanded", "mutable" and "sorted by input label".
const PROPERTIES: u64 = 0x1000_0003;

/// `root` must be a function. Of `cheapest(e)`, every path of `e` is written, with its costs.
pub(crate) fn write(evaluator: &mut Evaluator<'_>, root: NodeId) -> Result<Vec<u8>, Fault> {
    let node = evaluator.program.node(root);
    if let Expr::Native(Native::Cheapest(body)) = node.expr {
        let mut pricer = Pricer::new(evaluator, false);
        let automaton = pricer.every_path(body)?;
        return file(&mut pricer.evaluator.store, &automaton, node.span);
    }
    let automaton = Format::Att.automaton(evaluator, root)?;
    file(&mut evaluator.store, &automaton, node.span)
}

fn file(store: &mut Store, automaton: &Automaton, span: Span) -> Result<Vec<u8>, Fault> {
    if automaton
        .edges
        .iter()
        .any(|edge| edge.label != 0 && store.outputs.get(edge.output).contains(&0))
    {
        let message = "this grammar cannot be written for OpenFst: it writes NUL, which there is the empty label";
        return Err(Fault::new(ErrorCode::Unsupported, span, message));
    }
    // One more state ends the paths that write something at the end of the input.
    let mut states = vec![State::PLAIN; automaton.states() + 1];
    states[automaton.states()].cost = 0.0;
    let mut writer =
        Writer { store, states, exit: automaton.states() as u32, shared: HashMap::new() };
    for (from, edge) in automaton.sources().into_iter().zip(&automaton.edges) {
        writer.edge(from, edge).blame(span)?;
    }
    Ok(bytes(writer.states))
}

fn bytes(states: Vec<State>) -> Vec<u8> {
    let mut bytes = MAGIC.to_le_bytes().to_vec();
    for name in ["vector", "standard"] {
        bytes.extend((name.len() as u32).to_le_bytes().into_iter().chain(name.bytes()));
    }
    let (version, flags, start) = (2u32, 0, 0);
    let arcs = states.iter().map(|state| state.arcs.len() as u64).sum();
    bytes.extend([version, flags].map(u32::to_le_bytes).as_flattened());
    bytes.extend(
        [PROPERTIES, start, states.len() as u64, arcs].map(u64::to_le_bytes).as_flattened(),
    );
    for State { cost, mut arcs } in states {
        arcs.order_by_key(|(step, ..)| step.input);
        bytes.extend(cost.to_le_bytes().into_iter().chain((arcs.len() as u64).to_le_bytes()));
        for (step, cost, to) in arcs {
            let words = [step.input.into(), step.output.into(), cost.to_bits(), to];
            bytes.extend(words.map(u32::to_le_bytes).as_flattened());
        }
    }
    bytes
}

#[derive(Clone)]
struct State {
    /// Infinite unless it is final.
    cost: f32,
    arcs: Vec<(Labels, f32, u32)>,
}

impl State {
    const PLAIN: State = State { cost: f32::INFINITY, arcs: Vec::new() };
}

#[derive(Clone, Copy)]
struct Labels {
    input: u8,
    output: u8,
}

/// The parallel arcs between two states.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
    /// Any byte from the first to the last.
    Read {
        first: u8,
        last: u8,
        copies: bool,
    },
    Write(u8),
}

struct Writer<'s> {
    store: &'s mut Store,
    states: Vec<State>,
    exit: u32,
    /// The state whose only way on is this step to that state.
    shared: HashMap<(Step, u32), u32>,
}

impl Writer<'_> {
    fn edge(&mut self, from: u32, edge: &Edge) -> Pass<()> {
        let cost =
            (cost_of(self.store, edge.trail) as f64 / 10f64.powi(COST_DECIMALS as i32)) as f32;
        let output = self.store.outputs.get(edge.output).to_vec();
        if edge.label == END && output.is_empty() {
            let least = &mut self.states[from as usize].cost;
            *least = least.min(cost);
            return Ok(());
        }
        if edge.label == END || edge.label == EPSILON {
            let to = if edge.label == END { self.exit } else { edge.to };
            return self.path(from, &self.writes(&output, COPY), cost, to);
        }
        // A range can be copied once, byte by byte. For more copies the symbol has to be known.
        let ranges: Vec<(Symbol, Symbol)> = match self.store.copies(edge.output) {
            0 | 1 => self.store.labels.ranges(edge.label),
            _ => self.store.labels.symbols(edge.label).map(|symbol| (symbol, symbol)).collect(),
        };
        let pivot = output.iter().position(|&token| token == COPY);
        let (before, after) =
            pivot.map_or((&[][..], &output[..]), |at| (&output[..at], &output[at + 1..]));
        for (first, last) in ranges.into_iter().filter(|&(_, last)| last > 0) {
            for reads in self.reads(first.max(1), last, pivot.is_some()) {
                let steps = [self.writes(before, first), reads, self.writes(after, first)].concat();
                self.path(from, &steps, cost, edge.to)?;
            }
        }
        Ok(())
    }

    /// The steps for each spelling of the symbols in a range.
    fn reads(&self, first: Symbol, last: Symbol, copies: bool) -> Vec<Vec<Step>> {
        let read = |first, last| Step::Read { first, last, copies };
        if self.store.bytes {
            return vec![vec![read(first as u8, last as u8)]];
        }
        let [first, last] = [first, last].map(super::notation::character);
        let sequences = Utf8Sequences::new(first, last);
        sequences
            .map(|bytes| {
                bytes.as_slice().iter().map(|range| read(range.start, range.end)).collect()
            })
            .collect()
    }

    /// The steps for an output, in which `copied` is the symbol read, if there is one.
    fn writes(&self, output: &[Symbol], copied: Symbol) -> Vec<Step> {
        let mut text = Vec::new();
        let symbols = output.iter().map(|&token| if token == COPY { copied } else { token });
        symbols
            .filter(|&symbol| symbol != COPY)
            .for_each(|symbol| push_symbol(&mut text, symbol, self.store.bytes));
        text.into_iter().map(Step::Write).collect()
    }

    /// Paths that end alike share their states, so "any character" takes only a few.
    fn path(&mut self, from: u32, steps: &[Step], cost: f32, mut to: u32) -> Pass<()> {
        let (&first, rest) = steps.split_first().unwrap_or((&Step::Write(0), &[]));
        for &step in rest.iter().rev() {
            let fresh = self.states.len() as u32;
            let state = *self.shared.entry((step, to)).or_insert(fresh);
            if state == fresh {
                self.states.push(State::PLAIN);
                self.arcs(state, step, 0.0, to)?;
            }
            to = state;
        }
        self.arcs(from, first, cost, to)
    }

    fn arcs(&mut self, from: u32, step: Step, cost: f32, to: u32) -> Pass<()> {
        let arcs = &mut self.states[from as usize].arcs;
        let before = arcs.len();
        match step {
            Step::Write(output) => arcs.push((Labels { input: 0, output }, cost, to)),
            Step::Read { first, last, copies } => {
                arcs.extend(
                    (first..=last).map(|input| {
                        (Labels { input, output: input * u8::from(copies) }, cost, to)
                    }),
                );
            }
        }
        self.store.budget.spend(arcs.len() - before)
    }
}
