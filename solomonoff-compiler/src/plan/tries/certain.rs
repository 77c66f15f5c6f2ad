//! Finds where a match of any length may be written before it ends, so that a stream need not hold
//! it back.

use super::looks::{Looks, Truths};
use crate::automaton::algebra::subsets::{EXIT, Subsets};
use crate::automaton::{Automaton, Edge, Pass, Store};
use crate::plan::draft::{END_CLASS, FIRST_CLASS};

/// For each subset, whether to commit on reaching it: it lies on a cycle, and whatever follows, a
/// match ends there or later. `None` unless every cycle has one.
pub(super) fn commit_points(
    store: &mut Store,
    subsets: &Subsets,
    looks: &Looks,
) -> Pass<Option<Vec<bool>>> {
    let count = subsets.sizes.len();
    // An edge for each step; those that are labelled 1 may be taken where no match ends.
    let (mut graph, mut certain) = (Automaton::new(), vec![false; count]);
    let mut classes_of_kind = vec![0; looks.kinds.len()];
    for truths in &looks.of_class[FIRST_CLASS as usize..] {
        classes_of_kind[truths[1] as usize] += 1;
    }
    for subset in 0..count as u32 {
        let holds = |guard, ahead| looks.holds(store, guard, Truths { ahead, ..Truths::default() });
        let steps = subsets.steps(subset);
        let ends = |kind| steps.iter().any(|step| step.to == EXIT && holds(step.guard, kind));
        let ends: Vec<bool> = (0..looks.kinds.len() as u32).map(ends).collect();
        let (mut unread, mut work) = (classes_of_kind.clone(), steps.len());
        for step in steps.iter().filter(|step| step.to != EXIT) {
            let mut is_needed = false;
            for &class in subsets.classes.lists.get(step.classes) {
                let kind = looks.of_class[class as usize][1];
                if !ends[kind as usize] && holds(step.guard, kind) {
                    (unread[kind as usize], is_needed) = (unread[kind as usize] - 1, true);
                }
                work += 1;
            }
            graph.edges.push(Edge::new(is_needed.into(), step.to));
        }
        graph.end_state();
        let asks = looks.asks[subset as usize];
        certain[subset as usize] = !asks.behind
            && !asks.verdict
            && ends[looks.of_class[END_CLASS as usize][1] as usize]
            && ends.iter().zip(&unread).all(|(&ends, &unread)| ends || unread == 0);
        store.budget.spend(work)?;
    }
    // A subset that relies on an uncertain one is uncertain too.
    let ((starts, incoming), sources) = (graph.incoming(), graph.sources());
    let mut doubted: Vec<usize> = (0..count).filter(|&subset| !certain[subset]).collect();
    while let Some(subset) = doubted.pop() {
        for &edge in &incoming[starts[subset] as usize..starts[subset + 1] as usize] {
            let source = sources[edge as usize] as usize;
            if graph.edges[edge as usize].label == 1 && std::mem::take(&mut certain[source]) {
                doubted.push(source);
            }
        }
    }
    let (cyclic, mut commits) = (graph.cyclic_edges(), vec![false; count]);
    let mut others = Vec::new();
    for ((&source, edge), _) in
        sources.iter().zip(&graph.edges).zip(cyclic).filter(|(_, cyclic)| *cyclic)
    {
        match certain[edge.to as usize] {
            true => commits[edge.to as usize] = true,
            false => others.push((source + 1, Edge::new(0, edge.to + 1))),
        }
    }
    // State 0 leads to all the others, so that every cycle is reached.
    others.extend((1..=count as u32).map(|subset| (0, Edge::new(0, subset))));
    Ok(Automaton::from_links(count + 1, &others).longest_path().map(|_| commits))
}
