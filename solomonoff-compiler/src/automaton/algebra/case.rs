//! `upper`, `lower`, and the escape of marks: maps of each symbol of the output. Under `#![bytes]` only ASCII letters change.

use crate::automaton::{
    Automaton, COPY, END, Edge, FIRST_CHOICE, Label, Pass, Store, Symbol, is_symbols,
};
use crate::ordered::OrderedMap;
use crate::program::{Function, escaped};
use crate::unicode::LAST_CASED;

pub(crate) fn recase(
    store: &mut Store,
    automaton: &Automaton,
    function: Function,
) -> Pass<Automaton> {
    Recaser { function, bytes: store.bytes, choices: OrderedMap::new(), splits: OrderedMap::new() }
        .automaton(store, automaton)
}

struct Recaser {
    function: Function,
    bytes: bool,
    choices: OrderedMap<Symbol, Symbol>,
    /// For a label that is copied: the symbols that change, and the rest.
    splits: OrderedMap<Label, (Vec<Symbol>, Option<Label>)>,
}

impl Recaser {
    fn image(&self, symbol: Symbol) -> Vec<Symbol> {
        match char::from_u32(symbol).filter(|character| character.is_ascii() || !self.bytes) {
            _ if self.function == Function::Escape => vec![escaped(symbol)],
            Some(character) if self.function == Function::Upper => {
                character.to_uppercase().map(Symbol::from).collect()
            }
            Some(character) => character.to_lowercase().map(Symbol::from).collect(),
            None => vec![symbol],
        }
    }

    fn changes(&self, symbol: Symbol) -> bool {
        if self.function == Function::Escape {
            return escaped(symbol) != symbol;
        }
        let stays = |character: char| match self.function == Function::Upper {
            true => character.to_uppercase().next() == Some(character),
            false => character.to_lowercase().next() == Some(character),
        };
        char::from_u32(symbol).is_some_and(|character| !stays(character))
            && (symbol < 0x80 || !self.bytes)
    }

    fn automaton(&mut self, store: &mut Store, automaton: &Automaton) -> Pass<Automaton> {
        let mut recased = Automaton::new();
        for state in 0..automaton.states() as u32 {
            for edge in automaton.row(state) {
                let edge = Edge { output: self.output(store, edge.output)?, ..*edge };
                if !is_symbols(edge.label) || store.copies(edge.output) == 0 {
                    recased.edges.push(edge);
                    continue;
                }
                let (changing, rest) = self.split(store, edge.label)?;
                store.budget.spend(4 * changing.len())?;
                recased.edges.extend(rest.map(|label| Edge { label, ..edge }));
                for label in changing {
                    recased.edges.push(Edge {
                        label,
                        output: store.fill(edge.output, &self.image(label)),
                        ..edge
                    });
                }
            }
            recased.end_state();
        }
        Ok(recased)
    }

    fn split(&mut self, store: &mut Store, label: Label) -> Pass<(Vec<Symbol>, Option<Label>)> {
        if !self.splits.contains_key(&label) {
            let cased: Vec<Symbol> =
                store.labels.symbols(label).take_while(|&symbol| symbol <= LAST_CASED).collect();
            store.budget.spend(cased.len() / 2)?;
            let changing: Vec<Symbol> =
                cased.into_iter().filter(|&symbol| self.changes(symbol)).collect();
            let gone =
                store.labels.of_ranges(changing.iter().map(|&symbol| (symbol, symbol)).collect());
            let rest = store
                .labels
                .complement(gone)
                .and_then(|others| store.labels.intersect(label, others));
            self.splits.insert(label, (changing, rest));
        }
        Ok(self.splits[&label].clone())
    }

    fn output(&mut self, store: &mut Store, output: u32) -> Pass<u32> {
        let mut tokens = Vec::new();
        store.budget.spend(2 + store.outputs.get(output).len())?;
        for token in store.outputs.get(output).to_vec() {
            if token < END {
                tokens.extend(self.image(token));
                continue;
            }
            if token != COPY && !self.choices.contains_key(&token) {
                let options = store.choices[(token - FIRST_CHOICE) as usize].clone();
                let options = self.automaton(store, &options)?;
                self.choices.insert(token, store.choice(options));
            }
            tokens.push(self.choices.get(&token).copied().unwrap_or(COPY));
        }
        Ok(store.outputs.intern(&tokens))
    }
}
