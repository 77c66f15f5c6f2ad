//! Decides exactly whether any input has two best paths with different outputs.

use super::square;
use crate::automaton::algebra::subsets::Subsets;
use crate::automaton::minimise::minimise;
use crate::automaton::trace::trace;
use crate::automaton::{Automaton, Budget, Pass, Store, Symbol};

/// The subsets of an automaton, unless they are out of proportion to it.
pub(crate) fn modest_subsets(store: &mut Store, automaton: &Automaton) -> Option<Subsets> {
    let (states, edges) = (automaton.states() as u64, automaton.edges.len() as u64);
    let share = Budget { states: 4096 + 16 * states, steps: 1_000_000 + 400 * edges };
    store.attempt(share, |store| Subsets::new(store, automaton, false))
}

/// A shortest input with two outputs. `automaton` must be closed, and have no choices.
///
/// Most grammars pass because no two best paths ever meet. The subsets show that where they are
/// at hand, and otherwise the square does, in quadratic time. Only a tie that might lose to a
/// third path needs subsets of any size.
pub(crate) fn find_conflict(
    store: &mut Store,
    automaton: &Automaton,
    subsets: Option<&mut Subsets>,
) -> Pass<Option<Vec<Symbol>>> {
    let Some(subsets) = subsets else {
        let Some(input) = square::tie(store, automaton)? else { return Ok(None) };
        if trace(store, automaton, &input)?.into_paths().len() > 1 {
            return Ok(Some(input));
        }
        let mut subsets = Subsets::new(store, automaton, false)?;
        return find_conflict(store, automaton, Some(&mut subsets));
    };
    if !subsets.ties {
        return Ok(None);
    }
    if !subsets.losses {
        return square::tie(store, automaton);
    }
    let settled = subsets.settled(store, automaton)?;
    let settled = minimise(store, settled, false);
    square::tie(store, &settled)
}
