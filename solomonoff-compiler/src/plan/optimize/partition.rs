//! Minimises an engine's automaton.

use crate::automaton::minimise::partition::{Arcs, NOWHERE, coarsest};
use crate::automaton::{Budget, Interner, Pass, Store};
use solomonoff_runtime::private::END_CLASS;
use solomonoff_runtime::private::write::{Dfa, Transition};

/// The minimal form of an engine's automaton, or itself if that takes too long to find.
pub(crate) fn minimal_dfa(store: &mut Store, dfa: Dfa) -> Dfa {
    store.attempt(store.budget, |store| merge_dfa(&mut store.budget, &dfa)).unwrap_or(dfa)
}

fn merge_dfa(budget: &mut Budget, dfa: &Dfa) -> Pass<Dfa> {
    let (mut starts, mut letters, mut targets, mut names) =
        (vec![0], Vec::new(), Vec::new(), Interner::new());
    for (state, &note) in dfa.notes.iter().enumerate() {
        // The note is the first letter; it is even and the others odd.
        letters.push(2 * note);
        targets.push(NOWHERE);
        for transition in dfa.row(state) {
            letters.push(2 * names.intern(&[transition.class, transition.payload]) + 1);
            targets.push(if transition.class == END_CLASS { NOWHERE } else { transition.next });
        }
        starts.push(letters.len() as u32);
    }
    let (blocks, _) = coarsest(
        budget,
        &Arcs { starts: &starts, letters: &letters, targets: &targets, ordered: true },
    )?;
    let mut minimal = Dfa::default();
    for (state, &block) in blocks.iter().enumerate() {
        if block as usize == minimal.notes.len() {
            let renamed = |old: &Transition| Transition { next: blocks[old.next as usize], ..*old };
            minimal.transitions.extend(dfa.row(state).iter().map(renamed));
            minimal.ends.push(minimal.transitions.len() as u32);
            minimal.notes.push(dfa.notes[state]);
        }
    }
    Ok(minimal)
}
