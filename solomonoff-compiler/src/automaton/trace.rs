//! Runs an automaton on one input, and keeps the paths.

use super::{Automaton, COPY, END, Edge, Interner, Label, Pass, Store, Symbol};
use crate::ordered::OrderedMap;

pub(crate) struct Path {
    /// One for each symbol, and one for the end.
    pub edges: Vec<Edge>,
    pub output: Vec<Symbol>,
}

pub(crate) enum Trace {
    /// No path reads the symbol at this index, or the end; these labels would have been read.
    Rejected { at: usize, expected: Vec<Label> },
    /// A best path, and another if one writes something else.
    Accepted(Vec<Path>),
}

impl Trace {
    pub fn into_paths(self) -> Vec<Path> {
        match self {
            Trace::Accepted(paths) => paths,
            Trace::Rejected { .. } => Vec::new(),
        }
    }
}

/// A path's last step, and its output so far. Outputs are nodes of a trie, so equal ones are equal ids.
type Thread = (Option<usize>, u32);

/// `automaton` must be closed, and have no choices.
pub(crate) fn trace(store: &mut Store, automaton: &Automaton, input: &[Symbol]) -> Pass<Trace> {
    let (mut texts, mut steps) = (Interner::new(), Vec::new());
    // For each state: its best paths' merit, and two of them at most.
    let mut frontier: OrderedMap<u32, (u64, Vec<Thread>)> =
        OrderedMap::from_iter([(0, (0, vec![(None, 0)]))]);
    for (at, &symbol) in input.iter().chain(&[END]).enumerate() {
        let mut merits: Vec<u64> = frontier.values().map(|(merit, _)| *merit).collect();
        merits.sort_unstable();
        let mut next: OrderedMap<u32, (_, Vec<Thread>)> = OrderedMap::new();
        for &(state, (ref merit, ref threads)) in frontier.iter() {
            let rank = merits.partition_point(|other| other < merit);
            store.budget.spend(8 + automaton.row(state).len() / 4)?;
            for edge in
                automaton.row(state).iter().filter(|edge| store.labels.contains(edge.label, symbol))
            {
                let merit = edge.merit(rank as u32);
                let (best, rivals) = next.entry(edge.to).or_insert((merit, Vec::new()));
                if merit > *best {
                    (*best, *rivals) = (merit, Vec::new());
                }
                for &(last_step, text) in threads.iter().filter(|_| merit == *best) {
                    let tokens = store
                        .outputs
                        .get(edge.output)
                        .iter()
                        .map(|&token| if token == COPY { symbol } else { token });
                    let text = tokens.fold(text, |text, symbol| texts.intern(&[text, symbol]));
                    if rivals.len() < 2 && rivals.iter().all(|rival| rival.1 != text) {
                        rivals.push((Some(steps.len()), text));
                        steps.push((last_step, *edge));
                    }
                }
            }
        }
        if next.is_empty() {
            let expected = frontier
                .keys()
                .flat_map(|&state| automaton.row(state))
                .map(|edge| edge.label)
                .collect();
            return Ok(Trace::Rejected { at, expected });
        }
        frontier = next;
    }
    let path = |&(last_step, text): &Thread| {
        let indices = std::iter::successors(last_step, |&step| steps[step].0);
        let nodes = std::iter::successors(Some(text), |&node| texts.get(node).first().copied());
        let mut path = Path {
            edges: indices.map(|step| steps[step].1).collect(),
            output: nodes.filter_map(|node| texts.get(node).get(1).copied()).collect(),
        };
        path.edges.reverse();
        path.output.reverse();
        path
    };
    Ok(Trace::Accepted(frontier.values().flat_map(|(_, threads)| threads).map(path).collect()))
}
