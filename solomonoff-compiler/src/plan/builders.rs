//! What the determinisers write their results into.

use super::draft::{Action, ActionId, Actions, Alphabet, Dfa, Link, Lists, Piece, Transition};
use crate::automaton::{Budget, COPY, Classes, Interner, Pass, Store};

/// In an action's tokens, this plus `k` is the input symbol that starts `k` symbols back.
pub(super) const BACK: u32 = 1 << 30;

pub(super) fn alphabet(store: &Store, classes: &Classes) -> Alphabet {
    Alphabet { over_bytes: store.bytes, ranges: classes.table_ranges(store.bytes) }
}

/// Keeps each distinct action once.
pub(super) struct ActionPool {
    actions: Actions,
    /// An action's id is one less than its key's.
    keys: Interner,
    /// The action of each of the store's outputs, on a symbol and at the end.
    of_outputs: Vec<[Option<ActionId>; 2]>,
    key: Vec<u32>,
    pieces: Vec<Piece>,
}

impl ActionPool {
    pub fn new() -> ActionPool {
        ActionPool {
            actions: Actions::default(),
            keys: Interner::new(),
            of_outputs: vec![],
            key: vec![],
            pieces: vec![],
        }
    }

    /// Writes `tokens` for the last `open` symbols, of which the last `held` stay open.
    pub fn add(&mut self, open: u32, tokens: &[u32], held: u32) -> ActionId {
        self.key.clear();
        self.key.extend_from_slice(&[open, held]);
        self.key.extend_from_slice(tokens);
        let (id, new) = self.keys.insert(&self.key);
        if new {
            self.pieces.clear();
            for &token in tokens {
                self.pieces.push(if token > BACK {
                    Piece::Input(token - BACK)
                } else {
                    Piece::Symbol(token)
                });
            }
            self.actions.add(Action { open, pieces: &self.pieces, held });
        }
        id - 1
    }

    /// The action of one edge by itself. At the end there is no symbol to copy.
    pub fn of_output(&mut self, store: &Store, output: u32, at_end: bool) -> ActionId {
        if self.of_outputs.len() <= output as usize {
            self.of_outputs.resize(store.outputs.len(), [None; 2]);
        }
        if let Some(known) = self.of_outputs.as_slice()[output as usize][at_end as usize] {
            return known;
        }
        let spell =
            |&token: &u32| if token == COPY { (!at_end).then_some(BACK + 1) } else { Some(token) };
        let tokens: Vec<u32> = store.outputs.get(output).iter().filter_map(spell).collect();
        let action = self.add(u32::from(!at_end), &tokens, 0);
        *self.of_outputs[output as usize][at_end as usize].insert(action)
    }

    pub fn finish(self) -> Actions {
        self.actions
    }
}

/// Keeps each distinct list of links once.
pub(super) struct LinkPool {
    pub lists: Lists<Link>,
    keys: Interner,
}

impl LinkPool {
    pub fn new() -> LinkPool {
        LinkPool { lists: Lists::default(), keys: Interner::new() }
    }

    /// `pairs` has each link's slot, and then its action.
    pub fn add(&mut self, pairs: &[u32]) -> u32 {
        let (id, new) = self.keys.insert(pairs);
        if new {
            let link = |&[from, action]: &[u32; 2]| Link { from, action };
            self.lists.add(&pairs.as_chunks().0.iter().map(link).collect::<Vec<_>>());
        }
        id
    }
}

/// Gathers each state's transitions in any order.
#[derive(Default)]
pub(super) struct DfaBuilder {
    dfa: Dfa,
    row_start: usize,
    last_class: u32,
    unsorted: bool,
}

impl DfaBuilder {
    pub fn add(
        &mut self,
        budget: &mut Budget,
        classes: &[u32],
        next: u32,
        effect: u32,
    ) -> Pass<()> {
        self.unsorted |= classes[0] < self.last_class;
        let mut at = 0;
        while at < classes.len() {
            self.dfa.transitions.push(Transition { class: classes[at], next, effect });
            at += 1;
        }
        self.last_class = classes[at - 1];
        budget.allow_edges(self.dfa.transitions.len())?;
        budget.spend(classes.len())
    }

    /// Returns the state's number.
    pub fn end_state(&mut self) -> u32 {
        if self.unsorted {
            self.dfa.transitions[self.row_start..].sort_by_key(|transition| transition.class);
        }
        (self.row_start, self.last_class, self.unsorted) = (self.dfa.transitions.len(), 0, false);
        self.dfa.ends.push(self.row_start as u32);
        self.dfa.ends.len() as u32 - 1
    }

    pub fn finish(self) -> Dfa {
        self.dfa
    }
}
