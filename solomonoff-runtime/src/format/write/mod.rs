//! Writes the parts that all tables share.

pub(crate) mod actions;
pub(crate) mod cells;
mod fallback;
pub(crate) mod numbers;
mod overlay;
mod ranges;

pub use overlay::MOST_CLASSES;

use super::header::{Bounds, MAGIC, OVER_BYTES, SIZE_LAYOUT, TAG_SHIFT, VERSION};
use super::table::SECTIONS;
use alloc::vec::Vec;
use cells::{Cells, Placed};
use numbers::{push_section, push_varint};

/// How an automaton's rows are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// Overlaid in one array, so that a step is one load.
    Speed,
    /// As sorted ranges in narrow fields.
    Size,
}

/// Whether an engine follows a row's fallback, so that rows may leave out what they share.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sharing {
    Allowed,
    Forbidden,
}

/// `None` if the speed layout cannot number the states or the payloads.
pub(crate) fn place(cells: &Cells, layout: Layout, sharing: Sharing) -> Option<Placed> {
    if layout == Layout::Size {
        return Some(ranges::place(cells));
    }
    match (sharing == Sharing::Allowed).then(|| fallback::share_rows(cells)).flatten() {
        Some((thinned, fallbacks)) => overlay::place(&thinned, &fallbacks),
        None => overlay::place(cells, &[]),
    }
}

/// The contents of a [`Table`](super::Table), under the same names.
#[derive(Default)]
pub(crate) struct Sections {
    pub start: u32,
    pub low_classes: Vec<u8>,
    pub class_ranges: Vec<u8>,
    pub rows: Vec<u8>,
    pub actions: Vec<u8>,
    pub detail: Vec<u8>,
    pub tapes: Vec<u8>,
    pub accelerator: Vec<u8>,
}

impl Sections {
    /// The whole table, for the engine with this `tag`.
    pub fn finish(&self, tag: u8, over_bytes: bool, layout: Layout, bounds: Bounds) -> Vec<u8> {
        let sections: [&[u8]; SECTIONS] = [
            &self.low_classes,
            &self.class_ranges,
            &self.rows,
            &self.actions,
            &self.detail,
            &self.tapes,
            &self.accelerator,
        ];
        let present = sections.iter().rev().fold(0, |bits, s| bits << 1 | u32::from(!s.is_empty()));
        let flags =
            u8::from(over_bytes) * OVER_BYTES + u8::from(layout == Layout::Size) * SIZE_LAYOUT;
        let mut table = Vec::from([MAGIC[0], MAGIC[1], VERSION, tag << TAG_SHIFT | flags]);
        let delay = bounds.max_delay.map_or(0, |delay| delay.wrapping_add(1));
        for number in [self.start, delay, bounds.growth, bounds.surplus, present] {
            push_varint(&mut table, number);
        }
        for section in sections.into_iter().filter(|section| !section.is_empty()) {
            push_section(&mut table, section);
        }
        table
    }
}
