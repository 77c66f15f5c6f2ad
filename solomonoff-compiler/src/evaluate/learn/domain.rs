//! The inputs that a learned transducer may accept.

use crate::automaton::algebra::filter::filter;
use crate::automaton::minimise::partition::{Arcs, NOWHERE, coarsest};
use crate::automaton::{Automaton, Classes, END, Pass, Store, Symbol};

/// The minimal deterministic automaton, so two inputs share a state exactly when the same
/// continuations are allowed after them. It starts in state 0.
pub(super) struct Domain {
    /// For each state: first symbol, last symbol and target, in ascending order.
    ranges: Vec<Vec<(Symbol, Symbol, u32)>>,
    is_final: Vec<bool>,
}

impl Domain {
    /// With no `language`, every input is allowed.
    pub fn new(store: &mut Store, language: Option<&Automaton>) -> Pass<Domain> {
        let mut automaton = Automaton::any_text(&mut store.labels, 0);
        if let Some(language) = language {
            // An ordered filter always takes subsets, so the result is deterministic.
            automaton = filter(store, &automaton, language, true, true)?;
        }
        let blocks = equivalent_states(store, &automaton)?;
        let mut domain = Domain { ranges: Vec::new(), is_final: Vec::new() };
        for (state, &block) in (0..).zip(&blocks) {
            if (block as usize) < domain.ranges.len() {
                continue;
            }
            let row = automaton.row(state);
            let mut ranges = Vec::new();
            for edge in row.iter().filter(|edge| edge.label != END) {
                let read = store.labels.ranges(edge.label);
                store.budget.spend(read.len())?;
                ranges.extend(
                    read.into_iter().map(|(first, last)| (first, last, blocks[edge.to as usize])),
                );
            }
            ranges.sort_unstable();
            domain.ranges.push(ranges);
            domain.is_final.push(row.iter().any(|edge| edge.label == END));
        }
        Ok(domain)
    }

    pub fn step(&self, state: u32, symbol: Symbol) -> Option<u32> {
        let ranges = &self.ranges[state as usize];
        let &(first, _, target) =
            ranges.get(ranges.partition_point(|&(_, last, _)| last < symbol))?;
        (first <= symbol).then_some(target)
    }

    pub fn contains(&self, input: &[Symbol]) -> bool {
        let end = input.iter().try_fold(0, |state, &symbol| self.step(state, symbol));
        end.is_some_and(|state| self.is_final[state as usize])
    }
}

/// A number for each state, in order of first appearance. Labels are cut into classes first, since
/// equivalent states may group the same symbols differently.
fn equivalent_states(store: &mut Store, automaton: &Automaton) -> Pass<Vec<u32>> {
    let classes = Classes::new(&store.labels, &mut store.budget, &[automaton], &[])?;
    let (mut starts, mut letters, mut targets) = (vec![0], Vec::new(), Vec::new());
    for state in 0..automaton.states() as u32 {
        for edge in automaton.row(state) {
            let read = classes.lists.get(classes.list_of(edge.label));
            store.budget.spend(read.len())?;
            letters.extend_from_slice(read);
            targets.resize(letters.len(), if edge.label == END { NOWHERE } else { edge.to });
        }
        starts.push(letters.len() as u32);
    }
    let arcs = Arcs { starts: &starts, letters: &letters, targets: &targets, ordered: false };
    Ok(coarsest(&mut store.budget, &arcs)?.0)
}
