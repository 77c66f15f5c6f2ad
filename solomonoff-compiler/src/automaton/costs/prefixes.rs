//! Makes a trie of alternatives that start alike, so that the engine follows them as one path.
//!
//! This is the part of determinising that always ends, and never makes an automaton larger: only
//! states with one way in are merged. The order of the paths is kept, so alternatives stay apart
//! where another that could tie with them stands between.

use crate::automaton::{Automaton, END, EPSILON, Edge, Pass, Store};
use crate::ordered::Sort;

/// `automaton` must have no empty edges.
pub(crate) fn share_prefixes(store: &mut Store, automaton: &Automaton) -> Pass<Automaton> {
    let mut ways_in = vec![0u32; automaton.states()];
    automaton.edges.iter().for_each(|edge| ways_in[edge.to as usize] += 1);
    ways_in[0] += 2;
    // Each new state is some old ones, with the outputs and costs that were put off on the way.
    let (mut members, mut starts) = (vec![Edge::new(EPSILON, 0)], vec![0, 1]);
    let mut numbers = vec![None; automaton.states()];
    numbers[0] = Some(0);
    let (mut shared, mut row) = (Automaton::new(), Vec::new());
    while let Some(&[first, end]) = starts.get(shared.states()..).and_then(<[_]>::first_chunk) {
        row.clear();
        for member in &members[first..end] {
            for edge in automaton.row(member.to) {
                row.extend(store.join(member, edge)?);
            }
        }
        store.budget.spend(1 + row.len())?;
        // Edges for different single symbols never compete, so their order is free.
        for singles in row.split_mut(|edge| edge.label >= END).filter(|singles| singles.len() > 1) {
            singles.order_by_key(|edge| edge.label);
        }
        let can_merge = |a: &Edge, b: &Edge| {
            (a.label, a.weight, a.guard) == (b.label, b.weight, b.guard)
                && (ways_in[a.to as usize], ways_in[b.to as usize]) == (1, 1)
                && (a.output == b.output || store.copies(a.output) + store.copies(b.output) == 0)
        };
        for alike in row.chunk_by(can_merge) {
            let (mut edge, next) = (alike[0], starts.len() as u32 - 1);
            if alike.len() == 1 {
                let old = edge.to;
                edge.to = *numbers[old as usize].get_or_insert(next);
                members.extend((edge.to == next).then_some(Edge::new(EPSILON, old)));
            } else {
                let is_certain = alike.iter().all(|other| other.output == edge.output);
                members.extend(alike.iter().map(|other| Edge {
                    output: if is_certain { 0 } else { other.output },
                    trail: other.trail,
                    ..Edge::new(EPSILON, other.to)
                }));
                edge = Edge {
                    to: next,
                    output: if is_certain { edge.output } else { 0 },
                    trail: 0,
                    ..edge
                };
            }
            starts.extend((edge.to == next).then_some(members.len()));
            shared.edges.push(edge);
        }
        shared.end_state();
    }
    Ok(shared)
}
