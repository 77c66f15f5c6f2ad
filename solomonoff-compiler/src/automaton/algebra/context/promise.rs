//! A look-ahead for one UTF-8 character of a class, as in `(?u)\b` under `#![bytes]`.
//!
//! Other look-aheads are determinised backwards. Backwards, `\w` has thousands of states, since
//! only its first byte says what the others meant. So here each place promises an answer, and the
//! path dies if the bytes ahead break the promise. No match can start inside another, so one
//! promise is open at a time, and the states are about three times those of the class.

use super::{Context, Reach};
use crate::automaton::{
    Automaton, END, Edge, Explorer, Grouper, Interner, Pass, Store, is_symbols, sort,
};

/// A class with fewer states is as well done backwards.
const FEWEST_STATES: usize = 8;

/// Whether each match of `language` is a leading byte and some continuation bytes.
pub(super) fn suits(store: &Store, language: &Automaton) -> bool {
    if !store.bytes || language.states() < FEWEST_STATES {
        return false;
    }
    let (mut reach, mut edges) = (Reach::new(language), Vec::new());
    reach.edges_from(&[0], |_| true, &mut edges);
    let continues = |edge: &Edge| store.labels.symbols(edge.label).map(|byte| byte >> 6 == 0b10);
    let leads = |edge: &Edge| is_symbols(edge.label) && !continues(edge).any(|it| it);
    if !edges.iter().all(leads) || language.edges.iter().any(|edge| edge.guard != 0) {
        return false;
    }
    for _ in 0..4 {
        let states: Vec<u32> = edges.drain(..).map(|edge| edge.to).collect();
        reach.edges_from(&states, |_| true, &mut edges);
        edges.retain(|edge| edge.label != END);
        if !edges.iter().all(|edge| continues(edge).all(|it| it)) {
            return false;
        }
    }
    edges.is_empty()
}

/// Adds the predicate that a match of `language`, which [`suits`], starts here. A key is a state of
/// `context`, the answer here, the answer that the open promise gave, and the states of its match.
pub(super) fn add(
    context: &Context,
    store: &mut Store,
    predicate: u32,
    language: &Automaton,
) -> Pass<Context> {
    let mut grouper = Grouper::new(store, &[&context.graph, language], &[])?;
    let mut explorer = Explorer::new(&[context.initial[0], 0, 0]);
    let starts = context.initial.iter().flat_map(|&state| [[state, 0, 0], [state, 1, 0]]);
    let initial = starts.map(|key| explorer.state(&key)).collect();
    let (mut truth_of, mut truths) = (Vec::new(), Interner::new());
    let (mut reach, mut firsts) = (Reach::new(language), Vec::new());
    reach.edges_from(&[0], |_| true, &mut firsts);
    let (mut key, mut moves, mut onward) = (Vec::new(), Vec::new(), Vec::new());
    while explorer.advance(&mut store.budget, &mut key)? {
        let (answer, promised) = (key[1] == 1, key[2] == 1);
        let here = context.truths(key[0]).iter().copied().chain(answer.then_some(predicate));
        truth_of.push(truths.intern(&here.collect::<Vec<_>>()));
        moves.clear();
        moves.extend_from_slice(context.graph.row(key[0]));
        let own = moves.len();
        // A promised match must go on, so no other starts here.
        moves.extend(firsts.iter().filter(|_| !promised));
        if !answer {
            reach.edges_from(&key[3..], |_| true, &mut moves);
        }
        grouper.group(store, &moves.iter().map(|edge| edge.label).collect::<Vec<_>>())?;
        for group in grouper.groups.clone() {
            let label = grouper.label(store, group)?;
            let taken = grouper.moves(group);
            let (own_moves, matches) =
                taken.split_at(taken.partition_point(|&at| (at as usize) < own));
            let mut states: Vec<u32> = matches.iter().map(|&at| moves[at as usize].to).collect();
            sort(&mut states);
            states.dedup();
            onward.clear();
            reach.edges_from(&states, |_| true, &mut onward);
            let has_matched = onward.iter().any(|edge| edge.label == END);
            let must_match = answer || promised;
            if must_match && states.is_empty() || !must_match && has_matched {
                continue;
            }
            let is_open = must_match && !has_matched;
            let states = if has_matched { &[][..] } else { &states };
            for &at in own_moves {
                if label == END {
                    explorer.push(Edge::new(END, 0));
                    continue;
                }
                for next in 0..=u32::from(!is_open) {
                    let head = [moves[at as usize].to, next, u32::from(is_open)];
                    let to = explorer.state(&[&head, states].concat());
                    explorer.push(Edge::new(label, to));
                }
            }
        }
    }
    Ok(Context { graph: explorer.finish(), initial, truth_of, truths })
}
