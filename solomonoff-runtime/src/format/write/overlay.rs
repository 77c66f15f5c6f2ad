//! Overlays rows in the speed layout, [`Overlay`](crate::format::rows::Overlay).

use super::cells::{Cells, Placed};
use crate::format::{END_CLASS, NOTE_CLASS};
use alloc::{vec, vec::Vec};

/// An empty slot is all ones, so no class is.
pub const MOST_CLASSES: u32 = 0xFFFF;
const FIELD_LIMIT: u32 = 1 << 24;
/// In a transition that only hides one of the fallback row.
pub(super) const NO_STATE: u32 = u32::MAX;
/// States nearest the start are placed together, since every input passes through them.
const HOT_STATES: usize = 2048;
/// Blocks of 64 places tried for a row before it goes to the end.
const TRIES: usize = 12;
/// Rows of one slot that a block turns away before it counts as full.
const PATIENCE: usize = 16;

#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    fn word(&self, at: usize) -> u64 {
        let (words, word, shift) = (&self.0[..], at / 64, at % 64);
        let low = if word < words.len() { words[word] >> shift } else { 0 };
        if shift > 0 && word + 1 < words.len() {
            low | words[word + 1] << (64 - shift)
        } else {
            low
        }
    }

    fn set(&mut self, at: usize) {
        while self.0.len() <= at / 64 {
            self.0.push(0);
        }
        self.0[at / 64] |= 1 << (at % 64);
    }
}

/// First fit, 64 places at a time. Two rows never start at one place, so a slot's class tells
/// whose it is.
#[derive(Default)]
struct Packer {
    starts: Bits,
    slots: Bits,
    /// Places before this are given up on.
    low: usize,
    refusals: usize,
    top: usize,
}

impl Packer {
    fn place(&mut self, classes: &[u32]) -> usize {
        let span = classes.last().map_or(0, |&class| class as usize);
        let (mut block, mut tries) = (self.low, 0);
        let start = loop {
            let mut taken = self.starts.word(block);
            let mut at = 0;
            while at < classes.len() && taken != u64::MAX {
                taken |= self.slots.word(block + classes[at] as usize);
                at += 1;
            }
            if taken != u64::MAX {
                break block + taken.trailing_ones() as usize;
            }
            if tries == 0 && classes.len() <= 1 {
                self.refusals += 1;
            }
            tries += 1;
            block = if tries == TRIES {
                self.top.saturating_sub(span).max(block + 64)
            } else {
                block + 64
            };
        };
        if self.refusals >= PATIENCE {
            (self.low, self.refusals) = (self.low + 64, 0);
        }
        self.starts.set(start);
        classes.iter().for_each(|&class| self.slots.set(start + class as usize));
        self.top = self.top.max(start + span + 1);
        start
    }
}

/// Breadth first near the start, then depth first, so that a chain shares cache lines.
fn placing_order(dfa: &Cells) -> Vec<u32> {
    let states = dfa.notes.len();
    let (mut order, mut seen) = (Vec::with_capacity(states), vec![false; states]);
    let mut waiting = alloc::collections::VecDeque::new();
    for root in 0..states {
        if !core::mem::replace(&mut seen[root], true) {
            waiting.push_back(root as u32);
        }
        while let Some(state) =
            if order.len() < HOT_STATES { waiting.pop_front() } else { waiting.pop_back() }
        {
            order.push(state);
            for transition in dfa.row(state as usize) {
                let next = transition.next;
                if transition.class != END_CLASS && next != NO_STATE && !seen[next as usize] {
                    seen[next as usize] = true;
                    waiting.push_back(next);
                }
            }
        }
    }
    order
}

/// `fallbacks` is empty, or has each state's fallback row.
pub(super) fn place(dfa: &Cells, fallbacks: &[Option<u32>]) -> Option<Placed> {
    let fallback = |state: usize| if fallbacks.is_empty() { None } else { fallbacks[state] };
    let has_note = |state: usize| dfa.notes[state] != 0 || fallback(state).is_some();
    let mut packer = Packer::default();
    packer.starts.set(0);
    let (mut ids, mut classes) = (vec![0; dfa.notes.len()], Vec::new());
    for state in placing_order(dfa) {
        classes.clear();
        if has_note(state as usize) {
            classes.push(NOTE_CLASS);
        }
        for transition in dfa.row(state as usize) {
            classes.push(transition.class);
        }
        ids[state as usize] = packer.place(&classes) as u32;
    }
    let mut bytes = vec![0xFF; packer.top * 8];
    let (slots, ids_of) = (bytes.as_chunks_mut::<8>().0, &ids[..]);
    let mut widest = packer.top as u32;
    for (state, &id) in ids_of.iter().enumerate() {
        let mut fill = |class: u32, next: u32, payload: u32| {
            widest |= payload;
            slots[(id + class) as usize] =
                (next as u64 | (class as u64) << 24 | (payload as u64) << 40).to_le_bytes();
        };
        if has_note(state) {
            fill(
                NOTE_CLASS,
                fallback(state).map_or(0, |row| ids_of[row as usize]),
                dfa.notes[state],
            );
        }
        for transition in dfa.row(state) {
            let next = match (transition.next, transition.class) {
                (NO_STATE, _) => 0,
                (_, END_CLASS) => ids_of[0],
                (next, _) => ids_of[next as usize],
            };
            fill(transition.class, next, transition.payload);
        }
    }
    (widest < FIELD_LIMIT).then_some(Placed { bytes, ids })
}
