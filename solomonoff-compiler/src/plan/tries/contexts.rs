//! The two deterministic automata with which the search decides long look-arounds.
//!
//! A [`Context`] has one path for each text, and its states know what holds. The text before a place
//! narrows down the state there to a set: those sets are the first automaton. The second follows
//! every member of a set through the text ahead, tagged with its verdict, until one tag is left.

use crate::automaton::algebra::context::{ANY_INITIAL, Context};
use crate::automaton::minimise::partition::{Arcs, NOWHERE, coarsest};
use crate::automaton::{Automaton, Budget, Classes, END, Edge, Interner, Pass, Store, sort_wide};
use crate::plan::builders::alphabet;
use crate::plan::draft::{Contexts, END_CLASS, FIRST_CLASS};

/// The states of a context that each state leads to, by column.
struct Moves {
    width: usize,
    targets: Vec<Vec<u32>>,
}

impl Moves {
    /// The members after a column, each with its tag, as pairs of (state, tag) in order.
    fn step(&self, members: &[u32], column: usize) -> Vec<u32> {
        let mut next = Vec::new();
        for &[state, tag] in members.as_chunks().0 {
            let targets = &self.targets[state as usize * self.width + column];
            next.extend(targets.iter().map(|&to| (to as u64) << 32 | tag as u64));
        }
        sort_wide(&mut next);
        next.dedup();
        next.iter().flat_map(|&member| [(member >> 32) as u32, member as u32]).collect()
    }
}

/// `verdicts` gets the sets of the `far` predicates that can hold together. `classes` are the rule's.
pub(super) fn build(
    store: &mut Store,
    context: &Context,
    far: &[u32],
    classes: &Classes,
    verdicts: &mut Interner,
) -> Pass<Contexts> {
    let graph = &context.graph;
    let own = Classes::new(&store.labels, &mut store.budget, &[graph], &[])?;
    let width = own.count - END_CLASS as usize;
    store.budget.spend(graph.states() * width)?;
    let mut moves = Moves { width, targets: vec![Vec::new(); graph.states() * width] };
    for (source, edge) in graph.sources().into_iter().zip(&graph.edges) {
        for &class in own.lists.get(own.list_of(edge.label)) {
            moves.targets[source as usize * width + (class - END_CLASS) as usize].push(edge.to);
        }
    }
    let verdict_of = |state: u32| {
        let holding = context.truths(state).iter().copied().filter(|id| far.contains(id));
        verdicts.intern(&holding.collect::<Vec<_>>())
    };
    let verdict_of: Vec<u32> = (0..graph.states() as u32).map(verdict_of).collect();
    let count = verdicts.len() as u32;

    let mut pasts = Interner::new();
    let mut initial = context.states(&ANY_INITIAL).to_vec();
    initial.sort_unstable();
    pasts.intern(&initial.iter().flat_map(|&state| [state, 0]).collect::<Vec<_>>());
    // A column of symbols that no text has leads nowhere, and any state will do for it.
    let behind =
        rows(&mut store.budget, &moves, &mut pasts, |keys, next| keys.intern(next).max(1) - 1)?;

    let mut futures = Interner::new();
    let number = |keys: &mut Interner, members: &[u32]| match members {
        [_, tag, rest @ ..] if rest.as_chunks().0.iter().all(|[_, other]| other == tag) => *tag,
        [] => 0,
        _ => keys.intern(members) - 1 + count,
    };
    let start = |past: u32| {
        let members = pasts.get(past).as_chunks().0.iter();
        let tagged = members.flat_map(|&[state, _]| [state, verdict_of[state as usize]]);
        number(&mut futures, &tagged.collect::<Vec<_>>())
    };
    let starts: Vec<u32> = (1..pasts.len() as u32).map(start).collect();
    let ahead = rows(&mut store.budget, &moves, &mut futures, number)?;

    // The verdicts are given rows for the moment, and marks that keep them apart and in place.
    let marks: Vec<u32> = (1..=count).chain((1..futures.len()).map(|_| 0)).collect();
    let ahead = [vec![0; count as usize * width], ahead].concat();
    let (ahead, blocks) = minimal(&mut store.budget, &ahead, width, &marks)?;
    let marks: Vec<u32> = starts.iter().map(|&start| blocks[start as usize]).collect();
    let (behind, blocks) = minimal(&mut store.budget, &behind, width, &marks)?;
    let mut starts = vec![0; behind.len() / width];
    blocks.iter().zip(marks).for_each(|(&block, start)| starts[block as usize] = start);

    let own = alphabet(store, &own);
    let column = |class| match class {
        ..FIRST_CLASS => 0,
        _ => own.class_of(classes.extremes(class).0) - END_CLASS,
    };
    Ok(Contexts {
        columns: (0..classes.count as u32).map(column).collect(),
        width: width as u32,
        behind,
        starts,
        verdicts: count,
        ahead: ahead[count as usize * width..].to_vec(),
    })
}

/// A row for each of `keys`, which grow as `number` meets new ones.
fn rows(
    budget: &mut Budget,
    moves: &Moves,
    keys: &mut Interner,
    number: impl Fn(&mut Interner, &[u32]) -> u32,
) -> Pass<Vec<u32>> {
    let (mut cells, mut key) = (Vec::new(), 1);
    while key < keys.len() {
        budget.allow_states(keys.len())?;
        budget.spend(moves.width * (4 + keys.get(key as u32).len()))?;
        for column in 0..moves.width {
            let next = moves.step(keys.get(key as u32), column);
            cells.push(number(keys, &next));
        }
        key += 1;
    }
    Ok(cells)
}

/// Merges the states that no text tells apart by their `marks`. Returns the rows and each state's
/// new number.
fn minimal(
    budget: &mut Budget,
    cells: &[u32],
    width: usize,
    marks: &[u32],
) -> Pass<(Vec<u32>, Vec<u32>)> {
    let (mut starts, mut letters, mut targets) = (vec![0], Vec::new(), Vec::new());
    for (row, &mark) in cells.chunks(width).zip(marks) {
        letters.extend(std::iter::once(mark).chain(0..width as u32));
        targets.extend(std::iter::once(NOWHERE).chain(row.iter().copied()));
        starts.push(letters.len() as u32);
    }
    let arcs = Arcs { starts: &starts, letters: &letters, targets: &targets, ordered: true };
    let (blocks, _) = coarsest(budget, &arcs)?;
    let mut merged = Vec::new();
    for (row, &block) in cells.chunks(width).zip(&blocks) {
        if block as usize * width == merged.len() {
            merged.extend(row.iter().map(|&next| blocks[next as usize]));
        }
    }
    Ok((merged, blocks))
}

/// The most symbols that the second automaton reads; `None` if there is no bound.
pub(super) fn longest_look(contexts: &Contexts) -> Option<u32> {
    // State 0 leads to every start, and the verdicts lead nowhere.
    let mut graph = Automaton::new();
    let edge = |&state: &u32| Edge::new(0, state + 1);
    graph.edges.extend(contexts.starts.iter().map(edge));
    (0..=contexts.verdicts).for_each(|_| graph.end_state());
    for row in contexts.ahead.chunks(contexts.width as usize) {
        graph.edges.extend(row.iter().map(edge).chain([Edge::new(END, 0)]));
        graph.end_state();
    }
    Some(graph.longest_path()? - 1)
}
