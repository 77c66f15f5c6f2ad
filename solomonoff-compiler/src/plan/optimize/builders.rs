//! What the determinisers write their results into.

use crate::automaton::{Budget, COPY, Interner, Pass, Store};
use solomonoff_runtime::private::write::{Actions, Dfa, Piece, Transition};

/// In an action's tokens, this plus `k` is the input symbol that starts `k` symbols back.
pub(crate) const BACK: u32 = 1 << 30;

/// Encodes each distinct action once.
pub(crate) struct ActionPool {
    actions: Actions,
    keys: Interner,
    offsets: Vec<u32>,
    /// The action of each of the store's outputs, on a symbol and at the end.
    of_outputs: Vec<[Option<u32>; 2]>,
    key: Vec<u32>,
    pieces: Vec<Piece>,
}

impl ActionPool {
    pub fn new(bytes: bool) -> ActionPool {
        ActionPool {
            actions: Actions::new(bytes),
            keys: Interner::new(),
            offsets: vec![0],
            of_outputs: vec![],
            key: vec![],
            pieces: vec![],
        }
    }

    /// Writes `tokens` for the last `open` symbols, of which the last `held` stay open.
    pub fn add(&mut self, open: u32, tokens: &[u32], held: u32) -> u32 {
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
            self.offsets.push(self.actions.add(open, &self.pieces, held));
        }
        self.offsets.as_slice()[id as usize]
    }

    /// The action of one edge by itself.
    pub fn of_output(&mut self, store: &Store, output: u32, at_end: bool) -> u32 {
        if self.of_outputs.len() <= output as usize {
            self.of_outputs.resize(store.outputs.len(), [None; 2]);
        }
        if let Some(known) = self.of_outputs.as_slice()[output as usize][at_end as usize] {
            return known;
        }
        let tokens: Vec<u32> = store
            .outputs
            .get(output)
            .iter()
            .map(|&token| if token == COPY { BACK + 1 } else { token })
            .collect();
        let action = self.add(u32::from(!at_end), &tokens, 0);
        *self.of_outputs[output as usize][at_end as usize].insert(action)
    }

    /// See [`Actions::add_matches`].
    pub fn matches(&mut self, matches: &[(Option<u32>, u32)], longest: bool) -> u32 {
        self.key.clear();
        self.key.extend_from_slice(&[u32::MAX, longest as u32]);
        matches
            .iter()
            .for_each(|&(kinds, action)| self.key.extend_from_slice(&[kinds.unwrap_or(0), action]));
        let (id, new) = self.keys.insert(&self.key);
        if new {
            self.offsets.push(self.actions.add_matches(matches, longest));
        }
        self.offsets.as_slice()[id as usize]
    }

    pub fn finish(self) -> Actions {
        self.actions
    }
}

/// Gathers each state's transitions in any order.
#[derive(Default)]
pub(crate) struct DfaBuilder {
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
        payload: u32,
    ) -> Pass<()> {
        self.unsorted |= classes[0] < self.last_class;
        let mut at = 0;
        while at < classes.len() {
            self.dfa.transitions.push(Transition { class: classes[at], next, payload });
            at += 1;
        }
        self.last_class = classes[at - 1];
        budget.spend(classes.len())
    }

    pub fn transitions(&self) -> usize {
        self.dfa.transitions.len()
    }

    /// Returns the state's number.
    pub fn end_state(&mut self, note: u32) -> u32 {
        if self.unsorted {
            self.dfa.transitions[self.row_start..].sort_by_key(|transition| transition.class);
        }
        (self.row_start, self.last_class, self.unsorted) = (self.dfa.transitions.len(), 0, false);
        self.dfa.ends.push(self.row_start as u32);
        self.dfa.notes.push(note);
        self.dfa.notes.len() as u32 - 1
    }

    pub fn finish(self) -> Dfa {
        self.dfa
    }
}
