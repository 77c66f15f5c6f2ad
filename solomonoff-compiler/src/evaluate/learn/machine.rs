//! A learned transducer, and its two forms: an automaton, and the text of a grammar.

use super::tree::{Ending, Tree};
use crate::automaton::{Automaton, END, Edge, Role, Store, Symbol};
use crate::diagnostic::quote::plain;
use crate::diagnostic::source::Span;
use std::fmt::Write;

/// Deterministic, and starts in state 0.
#[derive(Debug)]
pub(crate) struct Machine {
    /// The ways out of each state.
    states: Vec<Vec<Step>>,
}

#[derive(Debug)]
struct Step {
    /// The symbol read and the state reached, or `None` at the end of the input.
    next: Option<(Symbol, u32)>,
    output: Vec<Symbol>,
}

impl Machine {
    /// Edges that only rejected inputs took are left out.
    pub(super) fn new(tree: &Tree, kept: &[usize]) -> Machine {
        let mut numbers = vec![0; tree.states.len()];
        for (number, &state) in kept.iter().enumerate() {
            numbers[state] = number as u32;
        }
        let steps = |&state: &usize| {
            let state = &tree.states[state];
            let edges = state
                .edges
                .iter()
                .map(|edge| (Some((edge.symbol, numbers[edge.target])), edge.output));
            let ending = match state.ending {
                Ending::Writes(text) => Some(text),
                Ending::Unknown | Ending::Rejects => None,
            };
            let ways = edges.chain([(None, ending)]);
            ways.filter_map(|(next, output)| {
                Some(Step { next, output: tree.text(output?).to_vec() })
            })
            .collect()
        };
        Machine { states: kept.iter().map(steps).collect() }
    }

    pub fn automaton(&self, store: &mut Store, span: Span) -> Automaton {
        let trail = store.trail(span, Role::Read);
        let mut automaton = Automaton::new();
        for steps in &self.states {
            for Step { next, output } in steps {
                let (label, to) = next.unwrap_or((END, 0));
                automaton.edges.push(Edge {
                    output: store.outputs.intern(output),
                    trail,
                    ..Edge::new(label, to)
                });
            }
            automaton.end_state();
        }
        automaton.trim()
    }

    /// A `.solo` grammar with a rule for each state.
    pub fn to_grammar(&self, as_bytes: bool) -> String {
        let mut grammar = String::from(if as_bytes { "#![bytes]\n" } else { "" });
        let reached = self.reached();
        for (state, steps) in self.states.iter().enumerate().filter(|&(state, _)| reached[state]) {
            let _ = write!(grammar, "rule s{state} ={}", if steps.is_empty() { " []" } else { "" });
            for Step { next, output } in steps {
                grammar += if steps.len() > 1 { "\n    | " } else { " " };
                grammar += &literal(next.map(|(symbol, _)| symbol).as_slice(), as_bytes);
                if !output.is_empty() {
                    let _ = write!(grammar, ":{}", literal(output, as_bytes));
                }
                if let Some((_, target)) = next {
                    let _ = write!(grammar, " s{target}");
                }
            }
            grammar += ";\n";
        }
        grammar + "s0\n"
    }

    fn reached(&self) -> Vec<bool> {
        let (mut reached, mut waiting) = (vec![false; self.states.len()], vec![0]);
        while let Some(state) = waiting.pop() {
            if !std::mem::replace(&mut reached[state], true) {
                waiting.extend(
                    self.states[state].iter().filter_map(|step| Some(step.next?.1 as usize)),
                );
            }
        }
        reached
    }
}

/// The symbols as a string literal, however long.
fn literal(symbols: &[Symbol], as_bytes: bool) -> String {
    if as_bytes {
        let bytes: Vec<u8> = symbols.iter().map(|&symbol| symbol as u8).collect();
        return format!("b\"{}\"", bytes.escape_ascii());
    }
    format!("{:?}", plain(symbols))
}
