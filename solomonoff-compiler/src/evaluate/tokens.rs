//! The automaton of a lexer's tokens, with nothing in its outputs but where the captures are and
//! which arm has matched.

use super::Evaluator;
use crate::automaton::construct::Mode;
use crate::automaton::{Automaton, COPY, END, Edge, Store, Symbol};
use crate::diagnostic::{ErrorCode, Fault};
use crate::program::{Block, Mark, NodeId};

/// Each output is sorted *tags*, which belong to the place before the symbol. An edge labelled
/// [`END`] has the index of its arm after them. No path is empty, and none returns to the start.
pub(crate) struct Tokens {
    pub automaton: Automaton,
    /// The last stands for whatever is skipped without being an arm of its own.
    pub arms: Vec<Block>,
}

impl Tokens {
    /// The tags of the start and the end of a capture.
    pub fn tags_of(capture: u32) -> [u32; 2] {
        [2 * capture, 2 * capture + 1]
    }

    pub fn tags<'s>(store: &'s Store, edge: &Edge) -> &'s [u32] {
        let output = store.outputs.get(edge.output);
        &output[..output.len() - usize::from(edge.label == END)]
    }

    /// The arm that an edge labelled [`END`] accepts.
    pub fn arm(store: &Store, end: &Edge) -> usize {
        store.outputs.get(end.output).last().map_or(0, |&arm| arm as usize)
    }

    pub fn has_value(&self, store: &Store, end: &Edge) -> bool {
        self.arms[Tokens::arm(store, end)].code.is_some()
    }

    pub fn written_arms(&self) -> usize {
        self.arms.len() - 1
    }
}

impl Evaluator<'_> {
    /// This must be the first thing that is evaluated, since it changes how outputs are placed.
    pub fn tokens(&mut self, root: NodeId) -> Result<Tokens, Fault> {
        self.store.pins_outputs = true;
        let marked = self.open(root, Mode::default())?;
        let mut arms = self.program.blocks.clone();
        arms.push(Block { rule: self.program.node(root).span, code: None, captures: Vec::new() });
        let mut automaton = Automaton::new();
        // The start comes twice: once to begin a token, which it cannot end, and once for cycles.
        for state in std::iter::once(0).chain(0..marked.states() as u32) {
            for edge in marked.row(state) {
                if edge.label != END || automaton.states() > 0 {
                    let output = tags(&mut self.store, edge, &arms)?;
                    let to = if edge.label == END { 0 } else { edge.to + 1 };
                    automaton.edges.push(Edge { output, to, ..*edge });
                }
            }
            automaton.end_state();
        }
        check_slices(&self.store, &marked, &arms)?;
        Ok(Tokens { automaton: automaton.trim(), arms })
    }
}

/// The arms that an output names, each in two marks.
fn called(output: &[Symbol]) -> Vec<usize> {
    let byte = |&symbol: &Symbol| match Mark::of_symbol(symbol) {
        Some(Mark::Call(byte)) => Some(byte),
        _ => None,
    };
    let bytes: Vec<u8> = output.iter().filter_map(byte).collect();
    bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair).into()).collect()
}

/// An edge's output as [`Tokens`] has it.
fn tags(store: &mut Store, edge: &Edge, arms: &[Block]) -> Result<u32, Fault> {
    if edge.output == 0 && edge.label != END {
        return Ok(0);
    }
    let output = store.outputs.get(edge.output);
    let tag = |&symbol: &Symbol| match Mark::of_symbol(symbol)? {
        Mark::Begin(capture) => Some(Tokens::tags_of(capture.into())[0]),
        Mark::End(capture) => Some(Tokens::tags_of(capture.into())[1]),
        _ => None,
    };
    let mut tags: Vec<u32> = output.iter().filter_map(tag).collect();
    tags.sort_unstable();
    tags.dedup();
    match (&called(output)[..], edge.label) {
        ([], END) => tags.push(arms.len() as u32 - 1),
        (&[arm], END) => tags.push(arm as u32),
        ([], _) => {}
        (&[arm, ..], _) => {
            let message = "a token has one value, so nothing of it may come after this block";
            let help = "put the block after the whole pattern, and capture the parts that it needs";
            return Err(Fault::new(ErrorCode::Unsupported, arms[arm].rule, message).help(help));
        }
    }
    Ok(store.outputs.intern(&tags))
}

/// Refuses a capture in which some path writes anything but what it reads.
fn check_slices(store: &Store, marked: &Automaton, arms: &[Block]) -> Result<(), Fault> {
    // Each state, with the captures that are open there. Marks nest, so every path agrees on them.
    let (mut waiting, mut seen) = (vec![(0, Vec::new())], vec![false; marked.states()]);
    while let Some((state, before)) = waiting.pop() {
        for edge in marked.row(state) {
            let (mut open, output) = (before.clone(), store.outputs.get(edge.output));
            let mut rewritten = None;
            for (index, &symbol) in output.iter().enumerate() {
                match Mark::of_symbol(symbol) {
                    Some(Mark::Begin(capture)) => open.push(capture),
                    Some(Mark::End(capture)) => open.retain(|&other| other != capture),
                    _ if symbol == COPY && index + 1 == output.len() => {}
                    _ => rewritten = rewritten.or(open.last().copied()),
                }
            }
            let dropped = open.last().copied().filter(|_| output.last() != Some(&COPY));
            if let Some(capture) = rewritten.or(dropped) {
                return Err(no_slice(&arms[arm_after(store, marked, edge)], capture));
            }
            if edge.label != END && !std::mem::replace(&mut seen[edge.to as usize], true) {
                waiting.push((edge.to, open));
            }
        }
    }
    Ok(())
}

/// An arm that a path through this edge ends in.
fn arm_after(store: &Store, marked: &Automaton, edge: &Edge) -> usize {
    let (mut waiting, mut seen) = (vec![edge], vec![false; marked.states()]);
    while let Some(edge) = waiting.pop() {
        if let [arm, ..] = called(store.outputs.get(edge.output))[..] {
            return arm;
        }
        if edge.label != END && !std::mem::replace(&mut seen[edge.to as usize], true) {
            waiting.extend(marked.row(edge.to));
        }
    }
    0
}

fn no_slice(arm: &Block, capture: u8) -> Fault {
    let name = arm.captures.iter().find(|(_, number)| *number == u32::from(capture));
    let name = name.map_or("a capture".to_owned(), |(name, _)| format!("`{name}`"));
    let message = format!("{name} binds what its pattern writes, which is no slice of the input");
    Fault::new(ErrorCode::Unsupported, arm.rule, message)
        .help("capture `copy(…)` of the pattern, and convert that text in the block")
}
