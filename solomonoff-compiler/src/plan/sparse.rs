//! The sparse engine's body: the automaton as it is, with its labels as ranges of classes.

use super::bounds::of_automaton;
use super::builders::{ActionPool, alphabet};
use super::draft::{Body, Draft, Sparse, SparseEdge};
use crate::automaton::{Automaton, Classes, END, Pass, Store};

pub(super) fn draft(store: &mut Store, automaton: &Automaton) -> Pass<Draft> {
    let classes = Classes::new(&store.labels, &mut store.budget, &[automaton], &[])?;
    let weights = automaton.weights();
    let (mut actions, mut edges) = (ActionPool::new(), Vec::new());
    for (from, edge) in automaton.sources().into_iter().zip(&automaton.edges) {
        let rank = weights.partition_point(|&weight| weight < edge.weight) as u32;
        let action = actions.of_output(store, edge.output, edge.label == END);
        let list = classes.lists.get(classes.list_of(edge.label));
        store.budget.spend(1 + list.len() / 4)?;
        for run in list.chunk_by(|class, next| class + 1 == *next) {
            edges.push(SparseEdge {
                from,
                classes: [run[0], run[run.len() - 1]],
                rank,
                action,
                to: edge.to,
            });
        }
    }
    let body = Body::Sparse(Sparse { states: automaton.states() as u32, edges });
    Ok(Draft {
        alphabet: alphabet(store, &classes),
        bounds: of_automaton(store, automaton),
        short_cut: None,
        actions: actions.finish(),
        body,
    })
}
