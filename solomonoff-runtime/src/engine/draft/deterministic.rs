//! The bodies of the one-pass and the two-pass engine. Both start in state 0.

use super::automata::{Dfa, Encoded, Encoding, Link, Lists};
use crate::format::write::cells::{Cells, Placed};
use crate::format::write::numbers::records;
use crate::format::write::{Sharing, place};
use alloc::{vec, vec::Vec};

/// Output is written as soon as it is certain.
#[derive(Clone, Debug)]
pub struct OnePass {
    /// A transition's effect is its action.
    pub dfa: Dfa,
    /// For each state, the symbols that a later action may still copy.
    pub held: Vec<u32>,
}

/// A state stands for several paths, and a backward pass picks one.
#[derive(Clone, Debug)]
pub struct TwoPass {
    /// A transition's effect is its list of `links`.
    pub dfa: Dfa,
    /// A list has a link for each path of the next state.
    pub links: Lists<Link>,
}

impl OnePass {
    pub(super) fn encode(&self, encoding: &Encoding) -> Option<Encoded> {
        let cells = self.dfa.cells(self.held.clone(), |step| encoding.offset(step.effect));
        encode(&cells, encoding, Vec::new())
    }
}

impl TwoPass {
    /// Twice where a list of links starts, plus one if it settles the path.
    pub(super) fn payload(&self, list: u32) -> u32 {
        2 * self.links.start(list) + u32::from(self.links.get(list).len() == 1)
    }

    pub(super) fn encode(&self, encoding: &Encoding) -> Option<Encoded> {
        let cells = self.dfa.cells(vec![0; self.dfa.states()], |step| self.payload(step.effect));
        encode(&cells, encoding, records(&encoding.links(&self.links)))
    }
}

fn encode(cells: &Cells, encoding: &Encoding, detail: Vec<u8>) -> Option<Encoded> {
    let Placed { bytes, ids } = place(cells, encoding.layout, Sharing::Allowed)?;
    Some(Encoded { start: ids[0], rows: bytes, detail, ids })
}
