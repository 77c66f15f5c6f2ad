//! Spells out the choices in outputs as parallel edges. An operand may keep them, since a later
//! stage can tell the options apart or drop them, but no table can.

use crate::automaton::{Automaton, END, Edge, FIRST_CHOICE, Interner, Pass, Store, is_symbols};
use crate::ordered::OrderedMap;

/// Keeps the first `most` outputs of each edge. Two are enough to show a conflict.
pub(crate) fn expand(store: &mut Store, automaton: &Automaton, most: usize) -> Pass<Automaton> {
    let mut expander = Expander { most, options: OrderedMap::new() };
    let mut expanded = Automaton::new();
    for state in 0..automaton.states() as u32 {
        for edge in automaton.row(state) {
            let outputs = expander.outputs(store, edge.output)?;
            expanded.edges.extend(outputs.into_iter().map(|output| Edge { output, ..*edge }));
        }
        expanded.end_state();
    }
    Ok(expanded)
}

/// For each choice in the store, whether it has infinitely many options.
pub(crate) fn endless(store: &mut Store) -> Pass<Vec<bool>> {
    let mut endless: Vec<bool> = Vec::new();
    for options in &store.choices {
        store.budget.spend(options.edges.len())?;
        let component = options.components();
        let unbounded = |(source, edge): (u32, &Edge)| {
            let on_cycle =
                edge.label != END && component[source as usize] == component[edge.to as usize];
            on_cycle && edge.output != 0 || has_any(store.outputs.get(edge.output), &endless)
        };
        endless.push(options.sources().into_iter().zip(&options.edges).any(unbounded));
    }
    Ok(endless)
}

/// Whether an output has one of the marked choices.
pub(crate) fn has_any(output: &[u32], marked: &[bool]) -> bool {
    output.iter().any(|&token| token >= FIRST_CHOICE && marked[(token - FIRST_CHOICE) as usize])
}

struct Expander {
    most: usize,
    options: OrderedMap<u32, Vec<u32>>,
}

impl Expander {
    fn outputs(&mut self, store: &mut Store, output: u32) -> Pass<Vec<u32>> {
        if store.outputs.get(output).iter().all(|&token| token < FIRST_CHOICE) {
            return Ok(vec![output]);
        }
        let mut outputs = vec![0];
        for token in store.outputs.get(output).to_vec() {
            let endings = if token < FIRST_CHOICE {
                vec![store.outputs.intern(&[token])]
            } else {
                self.options(store, token)?
            };
            let pairs =
                outputs.iter().flat_map(|&start| endings.iter().map(move |&end| (start, end)));
            outputs = pairs
                .take(self.most)
                .map(|(start, end)| store.concat_outputs(start, end))
                .collect::<Pass<_>>()?;
        }
        Ok(outputs)
    }

    /// Depth first, so that the first option is the one written first.
    fn options(&mut self, store: &mut Store, token: u32) -> Pass<Vec<u32>> {
        if let Some(known) = self.options.get(&token) {
            return Ok(known.clone());
        }
        let graph = store.choices[(token - FIRST_CHOICE) as usize].clone();
        let exit = graph.states();
        let (mut seen, mut arrivals, mut options) =
            (Interner::new(), vec![0; exit + 1], Vec::new());
        let mut stack = vec![(0, 0)];
        while let Some((state, written)) = stack.pop() {
            if arrivals[state] == self.most || !seen.insert(&[state as u32, written]).1 {
                continue;
            }
            arrivals[state] += 1;
            if state == exit {
                options.push(written);
                continue;
            }
            let first_child = stack.len();
            for edge in graph.row(state as u32) {
                let to = if edge.label == END { exit } else { edge.to as usize };
                for output in self.edge_outputs(store, edge)? {
                    store.budget.spend(8)?;
                    stack.push((to, store.concat_outputs(written, output)?));
                }
            }
            stack[first_child..].reverse();
        }
        Ok(self.options.entry(token).or_insert(options).clone())
    }

    /// What an edge inside a choice may write, its copied symbol being any of its label's.
    fn edge_outputs(&mut self, store: &mut Store, edge: &Edge) -> Pass<Vec<u32>> {
        let outputs = self.outputs(store, edge.output)?;
        if !is_symbols(edge.label) {
            return Ok(outputs.into_iter().map(|output| store.fill(output, &[])).collect());
        }
        let symbols = if self.most <= 2 {
            store.labels.samples(edge.label)
        } else {
            store.labels.symbols(edge.label).collect()
        };
        store.budget.spend(32 * symbols.len() * outputs.len())?;
        let pairs =
            outputs.iter().flat_map(|&output| symbols.iter().map(move |&symbol| (output, symbol)));
        Ok(pairs.map(|(output, symbol)| store.fill(output, &[symbol])).collect())
    }
}
