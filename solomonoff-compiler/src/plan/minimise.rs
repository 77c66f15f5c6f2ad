//! Minimises an engine's automaton.

use super::draft::{Dfa, END_CLASS, Transition};
use crate::automaton::minimise::partition::{Arcs, NOWHERE, coarsest};
use crate::automaton::{Budget, Interner, Pass, Store};

/// The minimal form and the `marks` of its states, or the same if that takes too long to find.
/// States with different marks stay apart.
pub(super) fn minimal_dfa(store: &mut Store, dfa: Dfa, marks: Vec<u32>) -> (Dfa, Vec<u32>) {
    store
        .attempt(store.budget, |store| merge(&mut store.budget, &dfa, &marks))
        .unwrap_or((dfa, marks))
}

fn merge(budget: &mut Budget, dfa: &Dfa, marks: &[u32]) -> Pass<(Dfa, Vec<u32>)> {
    let (mut starts, mut letters, mut targets, mut names) =
        (vec![0], Vec::new(), Vec::new(), Interner::new());
    for (state, &mark) in marks.iter().enumerate() {
        // The mark is the first letter; it is even and the others odd.
        letters.push(2 * mark);
        targets.push(NOWHERE);
        for transition in dfa.row(state) {
            letters.push(2 * names.intern(&[transition.class, transition.effect]) + 1);
            targets.push(if transition.class == END_CLASS { NOWHERE } else { transition.next });
        }
        starts.push(letters.len() as u32);
    }
    let arcs = Arcs { starts: &starts, letters: &letters, targets: &targets, ordered: true };
    let (blocks, _) = coarsest(budget, &arcs)?;
    let (mut minimal, mut kept) = (Dfa::default(), Vec::new());
    for (state, &block) in blocks.iter().enumerate() {
        if block as usize == kept.len() {
            let renamed = |old: &Transition| Transition { next: blocks[old.next as usize], ..*old };
            minimal.transitions.extend(dfa.row(state).iter().map(renamed));
            minimal.ends.push(minimal.transitions.len() as u32);
            kept.push(marks[state]);
        }
    }
    Ok((minimal, kept))
}
