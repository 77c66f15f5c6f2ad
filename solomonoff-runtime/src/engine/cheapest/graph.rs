//! An automaton with costs, as its table stores it.
//!
//! The table's rows are the states, as (first span, spans, low and high half of a filter). The
//! filter has bit `class % 64` set for each class that the state reads. The detail has four
//! subsections:
//!
//! | Subsection | Contents |
//! | --- | --- |
//! | Facts | Two varints: the decimal places of the costs, and whether any arc has a weight |
//! | Spans | Records of (first class, last class, first arc, arcs), sorted within each state |
//! | Arcs | Records of (next state, action, index of the cost, weight), the preferred one first |
//! | Costs | Signed numbers of eight bytes |

use crate::format::records::Records;
use crate::format::{Table, index, take_section, take_varint};
use core::ops::Range;

/// A sum of costs, in the table's unit. No input is long enough to overflow it.
pub(crate) type Total = i128;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Graph<'t> {
    states: Records<'t>,
    spans: Records<'t>,
    arcs: Records<'t>,
    costs: &'t [[u8; 8]],
    /// No sound table has more spans or arcs than this.
    most_records: u32,
    decimals: u32,
    pub has_weights: bool,
}

impl<'t> Graph<'t> {
    pub fn of(table: &Table<'t>) -> Self {
        let rest = &mut { table.detail };
        let facts = &mut take_section(rest);
        Graph {
            states: table.row_records,
            decimals: take_varint(facts),
            has_weights: take_varint(facts) != 0,
            spans: Records::new(take_section(rest)),
            arcs: Records::new(take_section(rest)),
            costs: take_section(rest).as_chunks().0,
            most_records: u32::try_from(table.detail.len()).unwrap_or(u32::MAX),
        }
    }

    /// The arcs of `state` that read `class`.
    #[inline(always)]
    pub fn arcs(&self, state: u32, class: u32) -> Range<u32> {
        let [first, count] = self.states.get(state);
        let spans = self.bounded(first, count);
        let span = self.spans.last_at_most(spans.start, spans.end - spans.start, class);
        let [low, high, first, count] = self.spans.get(span);
        if spans.is_empty() || class < low || class > high {
            return 0..0;
        }
        self.bounded(first, count)
    }

    #[inline(always)]
    fn bounded(&self, first: u32, count: u32) -> Range<u32> {
        first.min(self.most_records)..first.saturating_add(count).min(self.most_records)
    }

    /// False only if `state` cannot read `class`.
    #[inline(always)]
    pub fn may_read(&self, state: u32, class: u32) -> bool {
        self.states.field(state, 2 + index(class / 32 % 2)) >> (class % 32) & 1 == 1
    }

    #[inline(always)]
    pub fn next(&self, arc: u32) -> u32 {
        self.arcs.field(arc, 0)
    }

    #[inline(always)]
    pub fn action(&self, arc: u32) -> u32 {
        self.arcs.field(arc, 1)
    }

    #[inline(always)]
    pub fn cost(&self, arc: u32) -> i64 {
        self.costs.get(index(self.arcs.field(arc, 2))).map_or(0, |cost| i64::from_le_bytes(*cost))
    }

    /// Its place among all the weights, from the lowest.
    #[inline(always)]
    pub fn weight(&self, arc: u32) -> u32 {
        self.arcs.field(arc, 3)
    }

    /// A total as the grammar would write it.
    pub fn in_units(&self, total: Total) -> f64 {
        total as f64 / 10u64.saturating_pow(self.decimals) as f64
    }
}
