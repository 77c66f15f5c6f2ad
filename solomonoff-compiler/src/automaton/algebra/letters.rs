//! An automaton spelled out so that its output can be read like an input, a symbol at a time.

use crate::automaton::{
    Automaton, COPY, END, EPSILON, Edge, FIRST_CHOICE, Label, Pass, Store, group_by, is_symbols,
};

/// A step that reads or writes at most one symbol.
#[derive(Clone, Copy)]
pub(crate) struct Letter {
    /// A label, [`END`] or [`EPSILON`].
    pub reads: Label,
    /// A label or [`EPSILON`]. If both sides are labels they are equal, and the symbol is copied.
    pub writes: Label,
    pub to: u32,
    pub trail: u32,
}

pub(crate) struct Letters {
    starts: Vec<u32>,
    letters: Vec<Letter>,
}

impl Letters {
    /// `automaton` must be closed and settled.
    pub fn new(store: &mut Store, automaton: &Automaton) -> Pass<Letters> {
        let mut speller = Speller { sources: Vec::new(), letters: Vec::new(), states: 0 };
        speller.automaton(store, automaton, None)?;
        let (starts, order) = group_by(speller.states as usize, &speller.sources);
        Ok(Letters {
            starts,
            letters: order.iter().map(|&index| speller.letters[index as usize]).collect(),
        })
    }

    pub fn states(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    pub fn row(&self, state: u32) -> &[Letter] {
        let starts = self.starts.as_slice();
        &self.letters.as_slice()
            [starts[state as usize] as usize..starts[state as usize + 1] as usize]
    }
}

struct Speller {
    sources: Vec<u32>,
    letters: Vec<Letter>,
    states: u32,
}

impl Speller {
    fn link(&mut self, from: u32, reads: Label, writes: Label, to: u32, trail: u32) {
        self.sources.push(from);
        self.letters.push(Letter { reads, writes, to, trail });
    }

    /// With an `exit`, the automaton is a choice: it reads nothing, and ends there.
    fn automaton(
        &mut self,
        store: &mut Store,
        automaton: &Automaton,
        exit: Option<u32>,
    ) -> Pass<u32> {
        let first = self.states;
        self.states += automaton.states() as u32;
        for (source, edge) in automaton.sources().into_iter().zip(&automaton.edges) {
            let to = if edge.label == END { exit.unwrap_or(0) } else { first + edge.to };
            let edge = Edge { to, ..*edge };
            if !is_symbols(edge.label) {
                let output = store.fill(edge.output, &[]);
                self.edge(store, first + source, Edge { output, ..edge }, exit.is_some())?;
            } else if store.copies(edge.output) <= 1 {
                self.edge(store, first + source, edge, exit.is_some())?;
            } else {
                for label in store.labels.symbols(edge.label) {
                    let output = store.fill(edge.output, &[label]);
                    self.edge(
                        store,
                        first + source,
                        Edge { label, output, ..edge },
                        exit.is_some(),
                    )?;
                }
            }
        }
        Ok(first)
    }

    /// Spells an edge that copies at most once. One that does not copy writes before it reads.
    fn edge(&mut self, store: &mut Store, mut from: u32, edge: Edge, silent: bool) -> Pass<()> {
        let tokens = store.outputs.get(edge.output).to_vec();
        store.budget.spend(2 + 2 * tokens.len())?;
        store.budget.allow_states(self.states as usize / 4)?;
        let reads = if silent { EPSILON } else { edge.label };
        let (copies, mut trail) = (tokens.contains(&COPY), edge.trail);
        for (index, &token) in tokens.iter().enumerate() {
            let last = copies && index + 1 == tokens.len();
            let to = if last { edge.to } else { self.states };
            self.states += u32::from(!last);
            if token >= FIRST_CHOICE {
                let options = store.choices[(token - FIRST_CHOICE) as usize].clone();
                let entry = self.automaton(store, &options, Some(to))?;
                self.link(from, EPSILON, EPSILON, entry, trail);
            } else if token == COPY {
                self.link(from, reads, edge.label, to, trail);
            } else {
                self.link(from, EPSILON, token, to, trail);
            }
            (from, trail) = (to, 0);
        }
        if !copies {
            self.link(from, reads, EPSILON, edge.to, trail);
        }
        Ok(())
    }
}
