//! The body of the engine for cheapest paths.

use super::automata::{Encoded, Encoding, Lists};
use crate::format::write::actions::ActionId;
use crate::format::write::numbers::{push_varint, records, sections};
use alloc::{vec, vec::Vec};

/// An automaton with costs, which starts in state 0. Each state can reach the end of the input.
#[derive(Clone, Debug, Default)]
pub struct Cheapest {
    /// The number of states.
    pub states: u32,
    /// Sorted by state and then by class. Those of one state do not overlap.
    pub spans: Vec<CostedSpan>,
    /// In each list, an earlier arc wins a tie.
    pub arcs: Lists<CostedArc>,
    /// Each distinct cost, as a whole number of tenths, hundredths or the like.
    pub costs: Vec<i64>,
    /// The decimal places that this leaves.
    pub decimals: u32,
}

/// The arcs that one state has for a range of classes.
#[derive(Clone, Copy, Debug)]
pub struct CostedSpan {
    /// The state.
    pub from: u32,
    /// The first class and the last.
    pub classes: [u32; 2],
    /// A list of [`Cheapest::arcs`].
    pub arcs: u32,
}

/// One way to read a symbol.
#[derive(Clone, Copy, Debug)]
pub struct CostedArc {
    /// The next state; 0 for the end of the input.
    pub to: u32,
    /// What it writes.
    pub action: ActionId,
    /// An index into [`Cheapest::costs`].
    pub cost: u32,
    /// The place of its weight among all the weights, from the lowest.
    pub rank: u32,
}

impl Cheapest {
    pub(super) fn encode(&self, encoding: &Encoding) -> Encoded {
        let (mut states, mut spans) = (vec![[0; 4]; self.states as usize], Vec::new());
        for &CostedSpan { from, classes: [low, high], arcs } in &self.spans {
            let [first, count, filter @ ..] = &mut states[from as usize];
            (*first, *count) = (spans.len() as u32 - *count, *count + 1);
            for class in low..=high.min(low + 63) {
                filter[class as usize / 32 % 2] |= 1 << (class % 32);
            }
            spans.push([low, high, self.arcs.start(arcs), self.arcs.get(arcs).len() as u32]);
        }
        let record = |arc: &CostedArc| [arc.to, encoding.offset(arc.action), arc.cost, arc.rank];
        let arcs: Vec<[u32; 4]> = self.arcs.items().iter().map(record).collect();
        let mut facts = Vec::new();
        push_varint(&mut facts, self.decimals);
        push_varint(&mut facts, self.arcs.items().iter().any(|arc| arc.rank > 0).into());
        let costs: Vec<u8> = self.costs.iter().flat_map(|cost| cost.to_le_bytes()).collect();
        let detail = sections(&[&facts, &records(&spans), &records(&arcs), &costs]);
        Encoded { start: 0, rows: records(&states), detail, ids: Vec::new() }
    }
}
