//! What the bodies of several engines are made of.

use crate::format::write::Layout;
use crate::format::write::actions::ActionId;
use crate::format::write::cells::{Cell, Cells};
use alloc::{vec, vec::Vec};

/// A transition of a [`Dfa`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    /// The class that it reads.
    pub class: u32,
    /// The index of the next state; 0 for the end of the input.
    pub next: u32,
    /// An index into a list of the body, which says which.
    pub effect: u32,
}

/// A deterministic automaton over classes.
#[derive(Clone, Debug, Default)]
pub struct Dfa {
    /// Where each state's transitions end.
    pub ends: Vec<u32>,
    /// Sorted by class within a state.
    pub transitions: Vec<Transition>,
}

impl Dfa {
    /// The number of states.
    pub fn states(&self) -> usize {
        self.ends.len()
    }

    /// The transitions of one state.
    pub fn row(&self, state: usize) -> &[Transition] {
        let ends = &self.ends[..];
        let start = if state == 0 { 0 } else { ends[state - 1] };
        &self.transitions[start as usize..ends[state] as usize]
    }

    /// The transition of one state on one class.
    pub fn find(&self, state: usize, class: u32) -> Option<Transition> {
        let row = self.row(state);
        row.binary_search_by_key(&class, |transition| transition.class).ok().map(|at| row[at])
    }

    /// With the number that the engine reads for each transition, and for each state.
    pub(super) fn cells(
        &self,
        notes: Vec<u32>,
        mut payload: impl FnMut(&Transition) -> u32,
    ) -> Cells {
        let mut cells = Vec::with_capacity(self.transitions.len());
        for transition in &self.transitions {
            let Transition { class, next, .. } = *transition;
            cells.push(Cell { class, next, payload: payload(transition) });
        }
        Cells { ends: self.ends.clone(), cells, notes }
    }
}

/// Numbered lists in one vector. List 0 is empty.
#[derive(Clone, Debug)]
pub struct Lists<T> {
    items: Vec<T>,
    starts: Vec<u32>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Lists { items: Vec::new(), starts: vec![0, 0] }
    }
}

impl<T: Copy> Lists<T> {
    /// Adds a list, and returns its number.
    pub fn add(&mut self, list: &[T]) -> u32 {
        self.items.extend_from_slice(list);
        self.starts.push(self.items.len() as u32);
        self.starts.len() as u32 - 2
    }

    /// The list with this number.
    pub fn get(&self, list: u32) -> &[T] {
        &self.items.as_slice()[self.start(list) as usize..self.start(list + 1) as usize]
    }

    /// The items of all the lists.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub(super) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// Where a list starts among the [`items`](Self::items).
    pub(super) fn start(&self, list: u32) -> u32 {
        self.starts.as_slice()[list as usize]
    }
}

/// The way into one of the paths that a state stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    /// The path of the state before that it extends.
    pub from: u32,
    /// What it writes for the symbol.
    pub action: ActionId,
}

/// What a body is encoded with.
pub(super) struct Encoding {
    pub layout: Layout,
    /// The actions section so far, and the offset in it of each action.
    pub pool: Vec<u8>,
    pub offsets: Vec<u32>,
}

impl Encoding {
    pub fn offset(&self, action: ActionId) -> u32 {
        self.offsets.as_slice()[action as usize]
    }

    /// Records of (slot, action).
    pub fn links(&self, links: &Lists<Link>) -> Vec<[u32; 2]> {
        links.items().iter().map(|link| [link.from, self.offset(link.action)]).collect()
    }
}

/// The sections of a table that are a body's own.
#[derive(Default)]
pub(super) struct Encoded {
    pub start: u32,
    pub rows: Vec<u8>,
    pub detail: Vec<u8>,
    /// The number by which the table knows each state.
    pub ids: Vec<u32>,
}
