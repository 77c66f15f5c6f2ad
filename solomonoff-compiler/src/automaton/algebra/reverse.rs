//! `reverse`: input, output and look-arounds mirrored.

use crate::automaton::construct::epsilon::{self, Graph};
use crate::automaton::{Automaton, END, EPSILON, Edge, FIRST_CHOICE, Pass, Predicate, Side, Store};
use crate::ordered::OrderedMap;
use std::rc::Rc;

/// `automaton` must be settled.
pub(crate) fn reverse(store: &mut Store, automaton: &Automaton) -> Pass<Automaton> {
    let mirrored = mirrored(store, automaton)?;
    Ok(epsilon::remove(store, &mirrored, Graph::Relation)?.0)
}

/// The same with its `EPSILON` edges, trimmed.
pub(crate) fn mirrored(store: &mut Store, automaton: &Automaton) -> Pass<Automaton> {
    Ok(Mirror::default().automaton(store, automaton)?.trim())
}

/// Every path backwards, with `EPSILON` edges. Outputs and guards keep their places unchanged.
pub(super) fn turn(store: &mut Store, automaton: &Automaton) -> Pass<Automaton> {
    store.budget.spend(2 * automaton.edges.len())?;
    let mut states = automaton.states() as u32 + 1;
    let mut links = vec![(1, Edge::new(END, 0))];
    for (source, edge) in automaton.sources().into_iter().zip(&automaton.edges) {
        let turned = Edge { to: source + 1, ..*edge };
        if edge.label == END {
            links.push((0, Edge { label: EPSILON, ..turned }));
        } else if edge.guard == 0 {
            links.push((edge.to + 1, turned));
        } else {
            links.push((edge.to + 1, Edge { to: states, guard: 0, ..turned }));
            links.push((states, Edge { guard: edge.guard, ..Edge::new(EPSILON, source + 1) }));
            states += 1;
        }
    }
    Ok(Automaton::from_links(states as usize, &links))
}

/// The mirror images made so far.
#[derive(Default)]
struct Mirror {
    outputs: OrderedMap<u32, u32>,
    choices: OrderedMap<u32, u32>,
    predicates: OrderedMap<u32, u32>,
}

impl Mirror {
    fn automaton(&mut self, store: &mut Store, automaton: &Automaton) -> Pass<Automaton> {
        let mut turned = turn(store, automaton)?;
        for edge in &mut turned.edges {
            edge.output = self.output(store, edge.output)?;
            let conditions = store.guards.get(edge.guard).to_vec().into_iter();
            let mirrored = conditions
                .map(|condition| Ok(2 * self.predicate(store, condition / 2)? + condition % 2));
            let mut conditions = mirrored.collect::<Pass<Vec<u32>>>()?;
            conditions.sort_unstable();
            edge.guard = store.guards.intern(&conditions);
        }
        Ok(turned)
    }

    fn output(&mut self, store: &mut Store, output: u32) -> Pass<u32> {
        if let Some(&known) = self.outputs.get(&output) {
            return Ok(known);
        }
        let mut tokens = store.outputs.get(output).to_vec();
        tokens.reverse();
        for token in tokens.iter_mut().filter(|token| **token >= FIRST_CHOICE) {
            if !self.choices.contains_key(token) {
                let options = store.choices[(*token - FIRST_CHOICE) as usize].clone();
                let options = self.automaton(store, &options)?;
                self.choices.insert(*token, store.choice(options));
            }
            *token = self.choices[token];
        }
        Ok(*self.outputs.entry(output).or_insert(store.outputs.intern(&tokens)))
    }

    fn predicate(&mut self, store: &mut Store, index: u32) -> Pass<u32> {
        if let Some(&known) = self.predicates.get(&index) {
            return Ok(known);
        }
        let Predicate { side, language, symbols } = store.predicates[index as usize].clone();
        let side = if side == Side::Ahead { Side::Behind } else { Side::Ahead };
        let language = Rc::new(self.automaton(store, &language)?);
        Ok(*self.predicates.entry(index).or_insert(store.predicate(Predicate {
            side,
            language,
            symbols,
        })))
    }
}
