//! Deterministic automata of a language.

use crate::automaton::algebra::context::Reach;
use crate::automaton::minimise::partition::{Arcs, NOWHERE, coarsest};
use crate::automaton::{Automaton, END, Edge, Explorer, Grouper, Pass, Store};

/// The subset construction, with a state for each set of edges that may be taken next. On
/// Glushkov's automaton those are the follow sets, and this is Berry and Sethi's construction.
///
/// `language` may have `EPSILON` edges. Each edge of the result reads one class: symbols that no
/// label tells apart.
pub(super) fn determinise(store: &mut Store, language: &Automaton) -> Pass<Automaton> {
    let mut grouper = Grouper::new(store, &[language], &[])?;
    let (mut reach, mut edges) = (Reach::new(language), Vec::new());
    // A key is the label and the target of each edge.
    let mut key_of = |states: &[u32]| {
        edges.clear();
        reach.edges_from(states, |_| true, &mut edges);
        let mut pairs: Vec<[u32; 2]> = edges.iter().map(|edge| [edge.label, edge.to]).collect();
        pairs.sort_unstable();
        pairs.dedup();
        (pairs.concat(), edges.len())
    };
    let (start, _) = key_of(&[0]);
    if start.is_empty() {
        return Ok(Automaton { starts: vec![0, 0], edges: Vec::new() });
    }
    let (mut explorer, mut key) = (Explorer::new(&start), Vec::new());
    while explorer.advance(&mut store.budget, &mut key)? {
        let labels: Vec<u32> = key.iter().copied().step_by(2).collect();
        grouper.group(store, &labels)?;
        for group in grouper.groups.clone() {
            if grouper.label(store, group)? == END {
                explorer.push(Edge::new(END, 0));
                continue;
            }
            let targets = grouper.moves(group).iter().map(|&index| key[2 * index as usize + 1]);
            let (next, work) = key_of(&targets.collect::<Vec<_>>());
            store.budget.spend(work)?;
            let to = explorer.state(&next);
            let classes = &mut grouper.classes;
            for class in classes.lists.get(group.classes).to_vec() {
                let list = classes.lists.intern(&[class]);
                let label = classes.label_of(&mut store.labels, &mut store.budget, list)?;
                explorer.push(Edge::new(label, to));
            }
        }
    }
    Ok(explorer.finish())
}

/// The minimal deterministic automaton, without a dead state. `language` must be trimmed.
pub(super) fn minimal(store: &mut Store, language: &Automaton) -> Pass<Automaton> {
    let dfa = determinise(store, language)?;
    let target = |edge: &Edge| if edge.label == END { NOWHERE } else { edge.to };
    let (letters, targets): (Vec<u32>, Vec<u32>) =
        dfa.edges.iter().map(|edge| (edge.label + 1, target(edge))).unzip();
    let arcs = Arcs { starts: &dfa.starts, letters: &letters, targets: &targets, ordered: false };
    let (blocks, _) = coarsest(&mut store.budget, &arcs)?;
    let mut minimal = Automaton::new();
    for (state, &block) in (0..).zip(&blocks) {
        if block as usize == minimal.states() {
            let edges = dfa.row(state).iter();
            minimal.edges.extend(edges.map(|edge| Edge::new(edge.label, blocks[edge.to as usize])));
            minimal.end_state();
        }
    }
    Ok(minimal)
}
