//! The sparse engine's table: the automaton as it is, with its labels as ranges of classes.

use crate::automaton::{Automaton, Classes, END, Pass, Store};
use crate::plan::optimize::builders::ActionPool;
use solomonoff_runtime::private::Header;
use solomonoff_runtime::private::write::{Body, Draft, SparseEdge};

pub(super) fn draft(store: &mut Store, automaton: &Automaton, header: Header) -> Pass<Draft> {
    let classes = Classes::new(&store.labels, &mut store.budget, &[automaton], &[])?;
    let mut weights: Vec<i32> = automaton.edges.iter().map(|edge| edge.weight).collect();
    weights.dedup();
    weights.sort_unstable();
    weights.dedup();
    let (mut actions, mut edges) = (ActionPool::new(store.bytes), Vec::new());
    for (from, edge) in automaton.sources().into_iter().zip(&automaton.edges) {
        let weight = weights.partition_point(|&weight| weight < edge.weight) as u32;
        let action = actions.of_output(store, edge.output, edge.label == END);
        let list = classes.lists.get(classes.list_of(edge.label));
        store.budget.spend(1 + list.len() / 4)?;
        for run in list.chunk_by(|class, next| class + 1 == *next) {
            edges.push(SparseEdge {
                from,
                letter: [run[0], run[run.len() - 1], weight, action],
                to: edge.to,
            });
        }
    }
    let body = Body::Sparse(automaton.states() as u32, edges);
    Ok(Draft {
        header,
        class_ranges: classes.table_ranges(store.bytes),
        actions: actions.finish(),
        body,
    })
}
