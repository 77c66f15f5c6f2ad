//! `only` and `except`: a product with the subsets of a language's states.

use super::context::{Cases, Reach};
use crate::automaton::{Automaton, Budget, END, Edge, Explorer, Grouper, Pass, Store, sort};
use crate::ordered::Sort;

/// Keeps the paths of `body` whose input is in `language`, or those whose input is not. Weights
/// and the order of edges are kept. `language` may have `EPSILON` edges, without guards.
pub(crate) fn filter(
    store: &mut Store,
    body: &Automaton,
    language: &Automaton,
    keep: bool,
    ordered: bool,
) -> Pass<Automaton> {
    if keep && !ordered {
        // Single states will do here. They multiply paths but cannot explode, so they are the fallback.
        let size = (body.edges.len() + language.edges.len()) as u64;
        let share = Budget { states: 4096 + 8 * size, steps: 400_000 + 200 * size };
        let subsets = store.attempt(share, |store| product(store, body, language, true, true));
        return subsets.map_or_else(|| product(store, body, language, true, false), Ok);
    }
    product(store, body, language, keep, true)
}

/// A state's key is the body's state, then the language's.
fn product(
    store: &mut Store,
    body: &Automaton,
    language: &Automaton,
    keep: bool,
    subsets: bool,
) -> Pass<Automaton> {
    let mut grouper = Grouper::new(store, &[body, language], &[])?;
    let mut cases = Cases::new(store, &[language])?;
    let mut reach = Reach::new(language);
    let (mut explorer, mut key) = (Explorer::new(&[0, 0]), Vec::new());
    let (mut moves, mut labels, mut next, mut found) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    while explorer.advance(&mut store.budget, &mut key)? {
        moves.clear();
        moves.extend_from_slice(body.row(key[0]));
        let own = moves.len();
        reach.edges_from(&key[1..], |_| true, &mut moves);
        labels.clear();
        labels.extend(moves.iter().map(|edge| edge.label));
        grouper.group(store, &labels)?;
        for group in grouper.groups.clone() {
            let own_count = grouper.moves(group).partition_point(|&index| (index as usize) < own);
            if own_count == 0 {
                continue;
            }
            let label = grouper.label(store, group)?;
            let (own_moves, others) = grouper.moves(group).split_at(own_count);
            let others = || others.iter().map(|&index| &moves[index as usize]);
            for (guard, truths) in cases.of(store, others().map(|edge| edge.guard))? {
                next.clear();
                next.extend(
                    others().filter(|edge| store.holds(edge.guard, truths)).map(|edge| edge.to),
                );
                sort(&mut next);
                next.dedup();
                if next.is_empty() && keep || label == END && !next.is_empty() && !keep {
                    continue;
                }
                let targets: Vec<&[u32]> =
                    if subsets { vec![&next] } else { next.chunks(1).collect() };
                for &index in own_moves {
                    let edge = moves[index as usize];
                    let Some(guard) = store.both(edge.guard, *guard) else { continue };
                    store.budget.spend(targets.len())?;
                    for &states in &targets {
                        let to = if label == END {
                            0
                        } else {
                            explorer.state(&[&[edge.to], states].concat())
                        };
                        found.push((index, Edge { label, to, guard, ..edge }));
                    }
                }
            }
        }
        found.order_by_key(|&(index, _)| index);
        found.drain(..).for_each(|(_, edge)| explorer.push(edge));
    }
    Ok(explorer.finish().trim())
}
