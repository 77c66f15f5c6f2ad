//! Decides exactly whether any input has two best paths with different outputs.

use super::square;
use crate::automaton::algebra::subsets::Subsets;
use crate::automaton::minimise::minimise;
use crate::automaton::trace::trace;
use crate::automaton::{Automaton, Budget, Label, Pass, Store, Symbol};
use std::rc::Rc;

/// An automaton that gives no input two outputs, and what the proof found out on the way.
pub(crate) struct Function {
    pub automaton: Rc<Automaton>,
    /// The same function and its subsets, unless they are too many. Where it can be, that is an
    /// automaton of only the best paths: one that is bound to lose would delay output until it
    /// does, as the copy does in `('<':"&lt;" 1 | copy(.))*`.
    pub deterministic: Option<(Rc<Automaton>, Subsets)>,
}

/// A proof, or a shortest input with two outputs.
pub(crate) type Verdict<T> = Result<T, Vec<Symbol>>;

/// How much work the subsets of an automaton deserve.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    /// In proportion to the automaton, since there is an engine that needs none.
    Modest,
    /// The whole budget.
    Full,
}

fn subsets(
    store: &mut Store,
    automaton: &Automaton,
    effort: Effort,
    extra: &[Label],
) -> Pass<Option<Subsets>> {
    let build = |store: &mut Store| Subsets::telling_apart(store, automaton, false, extra);
    if effort == Effort::Full {
        return build(store).map(Some);
    }
    let (states, edges) = (automaton.states() as u64, automaton.edges.len() as u64);
    Ok(store.attempt(Budget { states: 4096 + 16 * states, steps: 1_000_000 + 400 * edges }, build))
}

/// `automaton` must be closed, and have no choices.
///
/// Most grammars pass because no two best paths ever meet. The subsets show that where they are
/// at hand, and otherwise the square does, in quadratic time. Only a tie that might lose to a
/// third path needs subsets of any size.
pub(crate) fn prove(
    store: &mut Store,
    automaton: Rc<Automaton>,
    effort: Effort,
) -> Pass<Verdict<Function>> {
    let Some(mut all) = subsets(store, &automaton, effort, &[])? else {
        let Some(input) = square::tie(store, &automaton)? else {
            return Ok(Ok(Function { automaton, deterministic: None }));
        };
        if trace(store, &automaton, &input)?.into_paths().len() > 1 {
            return Ok(Err(input));
        }
        return prove(store, automaton, Effort::Full);
    };
    // Without a tie the best paths only save delay, so they may be given up.
    let winners = match (all.losses, all.ties) {
        (false, _) => None,
        (true, true) => Some(all.settled(store, &automaton)?),
        (true, false) => store.attempt(store.budget, |store| all.settled(store, &automaton)),
    };
    let winners = winners.map(|winners| Rc::new(minimise(store, winners, false)));
    if all.ties
        && let Some(input) = square::tie(store, winners.as_ref().unwrap_or(&automaton))?
    {
        return Ok(Err(input));
    }
    let of_winners = match winners {
        Some(winners) => subsets(store, &winners, Effort::Modest, &[])?.map(|own| (winners, own)),
        None => None,
    };
    let deterministic = Some(of_winners.unwrap_or((automaton.clone(), all)));
    Ok(Ok(Function { automaton, deterministic }))
}

/// The subsets of the rule of a `replace`, over classes that respect the `extra` labels, if no
/// match has two outputs. `None` if they are too many.
///
/// The rule's look-arounds are still open, and only those at one place are compared. So the text
/// of a failure may have no two outputs after all, or never be the longest match.
pub(crate) fn prove_rule(
    store: &mut Store,
    rule: &Automaton,
    extra: &[Label],
) -> Pass<Option<Verdict<Subsets>>> {
    let Some(mut subsets) = subsets(store, rule, Effort::Modest, extra)? else { return Ok(None) };
    if subsets.ties {
        let winners = subsets.best_paths(store, rule)?;
        if let Some(text) = square::tie(store, &winners)? {
            return Ok(Some(Err(text)));
        }
    }
    Ok(Some(Ok(subsets)))
}
