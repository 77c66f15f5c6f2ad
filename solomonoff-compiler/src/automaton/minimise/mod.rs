//! Pseudo-minimisation: merges states with the same incoming edges, and then those with the same
//! outgoing edges. Both keep every path's weights and outputs, so neither hides a conflict.

pub(crate) mod partition;
mod push;

use crate::automaton::{Automaton, Budget, END, Edge, Interner, Pass, Store, group_by};
use partition::{Arcs, NOWHERE, coarsest};
use push::push_outputs;

/// With `ordered`, the order of edges is kept, at the price of fewer merges.
pub(crate) fn minimise(store: &mut Store, mut automaton: Automaton, ordered: bool) -> Automaton {
    let share = Budget { steps: 200_000 + 128 * automaton.edges.len() as u64, ..store.budget };
    if !ordered && has_rivals(&automaton) {
        automaton =
            store.attempt(share, |store| merge_incoming(store, &automaton)).unwrap_or(automaton);
    }
    if !store.tracing && !store.pins_outputs {
        push_outputs(store, &mut automaton);
    }
    store.attempt(share, |store| merge_outgoing(store, &automaton, ordered)).unwrap_or(automaton)
}

/// Whether some state may have two edges with one label. If not, no two states have the same
/// incoming edges.
fn has_rivals(automaton: &Automaton) -> bool {
    let (starts, edges) = (&automaton.starts[..], &automaton.edges[..]);
    (0..automaton.states()).any(|state| {
        let mut at = starts[state] as usize + 1;
        while at < starts[state + 1] as usize {
            if edges[at - 1].label != END && edges[at - 1].label >= edges[at].label {
                return true;
            }
            at += 1;
        }
        false
    })
}

/// A number for all that each edge does, apart from where it leads. None is 0.
fn letters(automaton: &Automaton) -> Vec<u32> {
    let (mut names, mut letters) = (Interner::new(), Vec::with_capacity(automaton.edges.len()));
    for edge in &automaton.edges {
        letters.push(if edge.output | edge.weight as u32 | edge.guard | edge.trail == 0 {
            2 * edge.label + 1
        } else {
            2 * names.intern(&[edge.label, edge.output, edge.weight as u32, edge.guard, edge.trail])
        });
    }
    letters
}

fn merge_outgoing(store: &mut Store, automaton: &Automaton, ordered: bool) -> Pass<Automaton> {
    let letters = letters(automaton);
    let targets: Vec<u32> = automaton
        .edges
        .iter()
        .map(|edge| if edge.label == END { NOWHERE } else { edge.to })
        .collect();
    let arcs = Arcs { starts: &automaton.starts, letters: &letters, targets: &targets, ordered };
    let (blocks, count) = coarsest(&mut store.budget, &arcs)?;
    Ok(quotient(automaton, &letters, &blocks, count, false))
}

fn merge_incoming(store: &mut Store, automaton: &Automaton) -> Pass<Automaton> {
    let (letters, sources) = (letters(automaton), automaton.sources());
    let (mut starts, order) = automaton.incoming();
    // The start has one more arc, for being entered from outside.
    let (mut arc_letters, mut targets) = (vec![0], vec![NOWHERE]);
    starts.pop();
    for &edge in &order[..starts[automaton.states()] as usize] {
        arc_letters.push(letters.as_slice()[edge as usize]);
        targets.push(sources.as_slice()[edge as usize]);
    }
    starts[1..].iter_mut().for_each(|start| *start += 1);
    let arcs = Arcs { starts: &starts, letters: &arc_letters, targets: &targets, ordered: false };
    let (blocks, count) = coarsest(&mut store.budget, &arcs)?;
    Ok(quotient(automaton, &letters, &blocks, count, true))
}

/// One state for each block, with the edges of all its members or only of the first.
fn quotient(
    automaton: &Automaton,
    letters: &[u32],
    blocks: &[u32],
    count: usize,
    all_members: bool,
) -> Automaton {
    /// Edges of a state up to which repeats are found by comparing each with each.
    const FEW: usize = 12;
    let (starts, members) = group_by(count, blocks);
    let (starts, members, edges) = (&starts[..], &members[..], &automaton.edges[..]);
    let mut merged = Automaton::new();
    for block in 0..count {
        let (mut few, mut kept, mut many) = ([(0, 0); FEW], 0, None);
        let mut member = starts[block] as usize;
        while member < if all_members { starts[block + 1] } else { starts[block] + 1 } as usize {
            let mut range = automaton.edge_range(members[member]);
            while range.start < range.end {
                let (edge, letter) = (&edges[range.start], letters[range.start]);
                let (to, mut at) = (blocks[edge.to as usize], 0);
                while at < kept && (few[at].0 != letter || few[at].1 != to) {
                    at += 1;
                }
                if at == kept
                    && (kept < FEW
                        || many.get_or_insert_with(Interner::new).insert(&[letter, to]).1)
                {
                    if kept < FEW {
                        (few[kept], kept) = ((letter, to), kept + 1);
                    }
                    merged.edges.push(Edge { to, ..*edge });
                }
                range.start += 1;
            }
            member += 1;
        }
        merged.end_state();
    }
    merged
}
