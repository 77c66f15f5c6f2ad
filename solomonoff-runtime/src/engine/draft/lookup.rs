//! The keys that the planner listed, and their perfect hash.

use super::ByteSet;
pub use crate::format::lookup::PREFIX;
use crate::format::lookup::{self, COPY, UNKNOWN};
use crate::format::write::numbers::{push_section, push_varint};
use alloc::{vec, vec::Vec};

/// Bytes of a key that a record can count.
pub const LONGEST_KEY: usize = 255;
/// Bytes of records that a slot can point into.
const MOST_RECORD_BYTES: usize = 1 << 24;

/// With this many keys to a bucket, and a fifth of the slots free, one of 256 pilots nearly always
/// fits. If none does, another seed is tried.
const KEYS_PER_BUCKET: usize = 3;
const SEEDS: u32 = 16;

/// What a key leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value<'v> {
    /// This output.
    Text(&'v [u8]),
    /// The output is the input.
    Copy,
    /// Only the automaton can tell.
    Unknown,
}

/// What the keys of a [`Lookup`] are.
#[derive(Clone, Copy, Debug)]
pub enum KeyKind {
    /// Whole inputs.
    Inputs {
        /// Whether the automaton never copies, as for [`ShortCut::WritesOnly`](super::ShortCut).
        writes_only: bool,
    },
    /// The runs of `letters` that a scanner's matches start with, cut to [`PREFIX`] bytes.
    Words {
        /// They are all ASCII.
        letters: ByteSet,
        /// The other bytes that a match may start with.
        others: ByteSet,
    },
}

/// Keys and their values, to be tried before a stage's automaton.
#[derive(Clone, Debug)]
pub struct Lookup {
    pub(super) kind: KeyKind,
    records: Vec<u8>,
    /// Where each key's record starts.
    offsets: Vec<u32>,
}

impl Lookup {
    /// One with no keys yet. Any key that it does not get leads to `otherwise`.
    pub fn new(kind: KeyKind, otherwise: Value<'_>) -> Lookup {
        let mut lookup = Lookup { kind, records: Vec::new(), offsets: Vec::new() };
        lookup.write(&[], otherwise);
        lookup
    }

    /// Adds a new key of 1 to [`LONGEST_KEY`] bytes. `None` if there is no more room.
    pub fn add(&mut self, key: &[u8], value: Value<'_>) -> Option<()> {
        self.offsets.push(self.records.len() as u32);
        self.write(key, value);
        (self.records.len() < MOST_RECORD_BYTES).then_some(())
    }

    /// How many have been added.
    pub fn keys(&self) -> usize {
        self.offsets.len()
    }

    /// What a description of the plan calls it.
    pub(super) fn name(&self) -> &'static str {
        match self.kind {
            KeyKind::Inputs { .. } => "perfect hash",
            KeyKind::Words { .. } => "perfect hash of words",
        }
    }

    fn write(&mut self, key: &[u8], value: Value<'_>) {
        let (length, text) = match value {
            Value::Text(text) if text.len() < COPY.into() => (text.len() as u16, text),
            Value::Copy => (COPY, &[][..]),
            _ => (UNKNOWN, &[][..]),
        };
        self.records.extend_from_slice(&[key.len() as u8, length as u8, (length >> 8) as u8]);
        self.records.extend_from_slice(key);
        self.records.extend_from_slice(text);
    }

    /// The bulk of the section, which is empty if no seed will do.
    pub(super) fn encode(&self) -> Vec<u8> {
        let Some((seed, (pilots, slots))) =
            (0..SEEDS).find_map(|seed| Some((seed, self.place(seed)?)))
        else {
            return Vec::new();
        };
        let mut section = Vec::new();
        push_varint(&mut section, seed);
        push_section(&mut section, &pilots);
        push_section(&mut section, slots.as_flattened());
        section.extend_from_slice(&self.records);
        // The last key and the last value are read at a fixed width too.
        section.extend_from_slice(&[0; 2 * PREFIX]);
        section
    }

    /// The pilots and the slots. Full buckets go first, while there is most room. Macros run
    /// unoptimised, so the loops index slices and use no adaptors.
    fn place(&self, seed: u32) -> Option<(Vec<u8>, Vec<[u8; 4]>)> {
        const NONE: usize = usize::MAX;
        let (offsets, records) = (&self.offsets[..], &self.records[..]);
        // Keys that differ in one byte can crowd a few buckets under every seed, so later seeds get more.
        let buckets = (offsets.len() / KEYS_PER_BUCKET + 1) << (seed / 4 * 2);
        let room = offsets.len() * 5 / 4 + 8;
        // Each bucket's size and first key, and each key's hash and the next of its bucket.
        let (mut firsts, mut keys) = (vec![(0, NONE); buckets], Vec::with_capacity(offsets.len()));
        for &offset in offsets {
            let key = &records[offset as usize + 3..][..records[offset as usize].into()];
            let mut prefix = [0; PREFIX];
            let length = key.len().min(PREFIX);
            prefix[..length].copy_from_slice(&key[..length]);
            let hash = lookup::hash(seed.into(), u128::from_le_bytes(prefix), key);
            let bucket = &mut firsts.as_mut_slice()[lookup::scale(hash, buckets)];
            keys.push((hash, bucket.1));
            *bucket = (bucket.0 + 1, keys.len() - 1);
        }
        let mut by_size = vec![Vec::new(); firsts.iter().map(|first| first.0).max()? + 1];
        firsts.iter().enumerate().for_each(|(bucket, first)| by_size[first.0].push(bucket));

        let (mut pilots, mut slots) = (vec![0; buckets], vec![[0; 4]; room]);
        // The last try that wanted each slot, so that a failure needs no undoing.
        const TAKEN: u32 = u32::MAX;
        let (mut owners, mut this_try) = (vec![0; room], 1);
        let (owners, keys) = (&mut owners[..], &keys[..]);
        for &bucket in by_size.iter().rev().flatten() {
            let (first, mut pilot) = (firsts[bucket].1, 0u8);
            let mut key = first;
            while key != NONE {
                let owner = &mut owners[lookup::slot(keys[key].0, pilot, room)];
                if *owner == TAKEN || *owner == this_try {
                    (key, pilot, this_try) = (first, pilot.checked_add(1)?, this_try + 1);
                } else {
                    (key, *owner) = (keys[key].1, this_try);
                }
            }
            (pilots[bucket], key) = (pilot, first);
            while key != NONE {
                let slot = lookup::slot(keys[key].0, pilot, room);
                owners[slot] = TAKEN;
                slots[slot] = (offsets[key] << 8 | u32::from(keys[key].0 as u8)).to_le_bytes();
                key = keys[key].1;
            }
        }
        Some((pilots, slots))
    }
}
