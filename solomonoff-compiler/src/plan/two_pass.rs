//! Turns subsets into the two-pass engine's automaton.

use super::builders::{ActionPool, DfaBuilder, LinkPool};
use super::draft::{Actions, TwoPass};
use super::minimise::minimal_dfa;
use crate::automaton::algebra::subsets::{EXIT, Subsets};
use crate::automaton::{Automaton, Budget, Interner, Pass, Store};

pub(super) fn build(
    store: &mut Store,
    automaton: &Automaton,
    subsets: &Subsets,
) -> Pass<(TwoPass, Actions)> {
    let share = Budget { states: 256 + 2 * subsets.sizes.len() as u64, ..store.budget };
    let merged = store.attempt(share, |store| explore(store, automaton, subsets, true));
    merged.map_or_else(|| explore(store, automaton, subsets, false), Ok)
}

/// With `merge`, members whose paths have written the same at every step share a slot. The
/// engine then sees that the past is settled even while it has several guesses about the future.
/// A state's key is its subset and each member's slot.
fn explore(
    store: &mut Store,
    automaton: &Automaton,
    subsets: &Subsets,
    merge: bool,
) -> Pass<(TwoPass, Actions)> {
    let (mut actions, mut rows) = (ActionPool::new(), DfaBuilder::default());
    let (mut keys, mut links) = (Interner::new(), LinkPool::new());
    let (mut key, mut next_key, mut list) = (Vec::new(), Vec::new(), Vec::new());
    let mut state = keys.intern(&[0, 0]);
    while (state as usize) < keys.len() {
        key.clear();
        key.extend_from_slice(keys.get(state));
        for step in subsets.steps(key[0]) {
            next_key.clear();
            next_key.push(step.to);
            list.clear();
            for link in subsets.links(step) {
                let from = key.as_slice()[1 + link.from as usize];
                let action = actions.of_output(
                    store,
                    automaton.edges.as_slice()[link.edge as usize].output,
                    step.to == EXIT,
                );
                let (known, mut at) = (list.as_slice(), if merge { 0 } else { list.len() });
                while at < known.len() && (known[at] != from || known[at + 1] != action) {
                    at += 2;
                }
                if at == known.len() {
                    list.extend_from_slice(&[from, action]);
                }
                next_key.push(at as u32 / 2);
            }
            store
                .budget
                .spend(2 + next_key.len() * (1 + if merge { list.len() / 32 } else { 0 }))?;
            let next = if step.to == EXIT { 0 } else { keys.intern(&next_key) - 1 };
            rows.add(
                &mut store.budget,
                subsets.classes.lists.get(step.classes),
                next,
                links.add(&list),
            )?;
        }
        rows.end_state();
        store.budget.allow_states(keys.len())?;
        state += 1;
    }
    let (dfa, _) = minimal_dfa(store, rows.finish(), vec![0; keys.len() - 1]);
    Ok((TwoPass { dfa, links: links.lists }, actions.finish()))
}
