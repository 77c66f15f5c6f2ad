//! The classical automata of a grammar's input language.

use super::dfa;
use crate::automaton::algebra::context;
use crate::automaton::construct::terms::Terms;
use crate::automaton::construct::{Mode, gulan, thompson};
use crate::automaton::{Automaton, Blame, END, EPSILON, Store, is_symbols};
use crate::diagnostic::Fault;
use crate::evaluate::Evaluator;
use crate::program::NodeId;

/// A textbook way from an expression to an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construction {
    /// A state for each symbol, and the start.
    Glushkov,
    /// Linear in the expression, with few ε-transitions.
    Gulan,
    /// A first and a last state for each subexpression.
    Thompson,
    /// Deterministic, from Glushkov's follow sets.
    BerrySethi,
    /// The minimal deterministic automaton.
    Minimal,
}

/// The size of a construction's automaton.
#[derive(Clone, Copy, Debug)]
pub struct Census {
    /// Those on a path that accepts, and the start.
    pub states: usize,
    /// Each reads a set of symbols, or nothing.
    pub transitions: usize,
    /// The transitions that read nothing.
    pub epsilon_transitions: usize,
    /// The transitions that read, were each split into single symbols.
    pub symbol_transitions: u64,
}

impl Census {
    pub(super) fn of(store: &Store, automaton: &Automaton) -> Census {
        let labels = || automaton.edges.iter().map(|edge| edge.label);
        let ranges = labels().filter(|&l| is_symbols(l)).flat_map(|l| store.labels.ranges(l));
        Census {
            states: automaton.states(),
            transitions: labels().filter(|&label| label != END).count(),
            epsilon_transitions: labels().filter(|&label| label == EPSILON).count(),
            symbol_transitions: ranges.map(|(first, last)| u64::from(last - first + 1)).sum(),
        }
    }
}

impl Construction {
    /// Closed and trimmed, with no outputs or weights. Gulan's and Thompson's have `EPSILON`
    /// edges. Those two know no look-arounds, so an expression that has one gets Glushkov's.
    pub(super) fn build(
        self,
        evaluator: &mut Evaluator<'_>,
        root: NodeId,
    ) -> Result<Automaton, Fault> {
        let (program, span) = (evaluator.program, evaluator.program.node(root).span);
        match self {
            Construction::Glushkov => {
                let mode = Mode { language: true, ..Mode::default() };
                let open = evaluator.glushkov(root, mode, false)?.language();
                if evaluator.store.predicates_of(&open).is_empty() {
                    return Ok(open);
                }
                context::close(&mut evaluator.store, &open)
            }
            Construction::Gulan | Construction::Thompson => {
                evaluator.check_size(root)?;
                let is_gulan = self == Construction::Gulan;
                let Some(terms) = Terms::new(program, evaluator, root, false, is_gulan)? else {
                    return Construction::Glushkov.build(evaluator, root);
                };
                let build = if is_gulan { gulan::build } else { thompson::build };
                build(&mut evaluator.store.budget, &terms)
            }
            Construction::BerrySethi => {
                let positions = Construction::Glushkov.build(evaluator, root)?;
                dfa::determinise(&mut evaluator.store, &positions)
            }
            Construction::Minimal => {
                let language = evaluator.closed_language(root)?;
                dfa::minimal(&mut evaluator.store, &language)
            }
        }
        .blame(span)
    }
}
