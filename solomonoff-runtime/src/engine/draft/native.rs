//! The bodies of the native stages. Their engines describe the bytes.

use super::ByteSet;
use super::automata::Encoded;
use crate::engine::kinds::tag;
use crate::engine::native::forms::{BLOCK, CODE_BITS, MOST_PROBES, RESTLESS, flag, slot_of};
use crate::engine::native::title::{case, role};
use crate::format::write::numbers::sections;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::{vec, vec::Vec};
use core::ops::RangeInclusive;

/// Bytes after the last text, so that each can be copied at a fixed width.
const PADDING: usize = 64;

/// One of the four normal forms.
#[derive(Clone, Debug)]
pub struct NormalForm {
    /// Whether it is NFC or NFKC.
    pub composes: bool,
    /// In ascending order. The rest are starters that nothing affects.
    pub characters: Vec<(RangeInclusive<char>, Behaviour)>,
    /// The first, the second and the composite of each pair that composes, but for Hangul.
    pub pairs: Vec<[char; 3]>,
}

/// What a normal form does with a character.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Behaviour {
    /// Its canonical combining class.
    pub class: u8,
    /// Its full decomposition, or nothing.
    pub decomposition: String,
    /// Whether it is normal when it stands alone.
    pub is_normal: bool,
    /// Whether its decomposition is its normal form.
    pub expands: bool,
    /// Whether it is a Hangul syllable that is to be taken apart.
    pub is_syllable: bool,
    /// Whether nothing before it affects it.
    pub opens: bool,
    /// Whether nothing after it affects it.
    pub closes: bool,
    /// Whether it may compose with what is before it.
    pub joins: bool,
}

impl Behaviour {
    /// Appends its record, and returns its value.
    fn encode(&self, records: &mut Vec<u8>) -> u16 {
        let flags = u8::from(self.opens) * flag::OPENS
            + u8::from(self.closes) * flag::CLOSES
            + u8::from(self.joins) * flag::JOINS
            + u8::from(self.expands) * flag::EXPANDS
            + u8::from(self.is_syllable) * flag::SYLLABLE;
        let offset = u16::try_from(records.len()).expect("the largest form needs half of this");
        records.extend_from_slice(&[self.class, flags, self.decomposition.len() as u8]);
        records.extend_from_slice(self.decomposition.as_bytes());
        records.resize(records.len().next_multiple_of(2), 0);
        offset + u16::from(!self.is_normal || !self.opens) * RESTLESS
    }
}

impl NormalForm {
    pub(super) fn encode(&self) -> (u8, Encoded) {
        let (mut records, mut known) = (Vec::new(), BTreeMap::new());
        let inert = Behaviour { is_normal: true, opens: true, closes: true, ..Default::default() };
        known.insert(&inert, inert.encode(&mut records));
        let end = self.characters.last().map_or(0, |(range, _)| *range.end() as usize + 1);
        let (mut values, mut leads) =
            (vec![0; 2 * end.next_multiple_of(BLOCK)], ByteSet::default());
        for (range, behaviour) in &self.characters {
            let value = *known.entry(behaviour).or_insert_with(|| behaviour.encode(&mut records));
            let slots =
                &mut values.as_chunks_mut().0[*range.start() as usize..=*range.end() as usize];
            slots.fill(value.to_le_bytes());
            if value & RESTLESS != 0 {
                let lead = |character: &char| character.encode_utf8(&mut [0; 4]).as_bytes()[0];
                (lead(range.start())..=lead(range.end())).for_each(|byte| leads.insert(byte));
            }
        }
        records.extend_from_slice(&[0; PADDING]);

        let (mut rows, mut blocks, mut numbers) = (Vec::new(), Vec::new(), BTreeMap::new());
        for block in values.chunks(2 * BLOCK) {
            let number = *numbers.entry(block).or_insert_with(|| {
                rows.extend_from_slice(block);
                (rows.len() / block.len() - 1) as u16
            });
            blocks.extend_from_slice(&number.to_le_bytes());
        }
        let detail = sections(&[leads.as_bytes(), &blocks, &records, &self.hashed_pairs()]);
        let tag = if self.composes { tag::COMPOSE } else { tag::DECOMPOSE };
        (tag, Encoded { start: 0, rows, detail, ids: Vec::new() })
    }

    /// Starts at half full, and grows until every pair is near its slot.
    fn hashed_pairs(&self) -> Vec<u8> {
        let fill = |count: usize| {
            let mut slots = vec![0u64; count];
            for &[first, second, composite] in &self.pairs {
                let (key, start) = slot_of(first.into(), second.into(), count);
                *slots[start..].iter_mut().take(MOST_PROBES).find(|slot| **slot == 0)? =
                    key << CODE_BITS | u64::from(composite);
            }
            Some(slots.into_iter().flat_map(u64::to_le_bytes).collect())
        };
        (2 * self.pairs.len()..).find_map(fill).unwrap_or_default()
    }
}

/// A machine that picks the case of each character. It starts in state 0, and has at most 64.
#[derive(Clone, Debug)]
pub struct Casing {
    /// For each class of the alphabet: its kind, its small form and its title form.
    pub classes: Vec<(usize, [CaseForm; 2])>,
    /// The kinds of character.
    pub kinds: Vec<CaseKind>,
}

/// A character in some case.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CaseForm {
    /// The character whose number is greater by this much.
    Shifted(i32),
    /// Several characters.
    Text(String),
}

/// Characters that a [`Casing`] treats alike.
#[derive(Clone, Debug)]
pub struct CaseKind {
    /// Whether they are cased, or `None` if they are case-ignorable.
    pub is_cased: Option<bool>,
    /// For each state: what is written, and the next state.
    pub steps: Vec<(Case, u8)>,
}

/// What a [`Casing`] writes for a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Case {
    /// The character itself.
    Keep = case::KEEP,
    /// Its small form.
    Lower = case::LOWER,
    /// Its title form.
    Title = case::TITLE,
    /// A final sigma, or its small form if the next character that is not ignorable is cased.
    Sigma = case::SIGMA,
}

impl Casing {
    pub(super) fn encode(&self) -> (u8, Encoded) {
        let (mut rows, mut texts) = (Vec::new(), Vec::new());
        for (kind, forms) in &self.classes {
            rows.extend_from_slice(&(*kind as u32).to_le_bytes());
            for form in forms {
                let number = match form {
                    CaseForm::Shifted(distance) => (distance * 2) as u32,
                    CaseForm::Text(text) => {
                        let offset = texts.len() as u32;
                        texts.push(text.len() as u8);
                        texts.extend_from_slice(text.as_bytes());
                        offset * 2 + 1
                    }
                };
                rows.extend_from_slice(&number.to_le_bytes());
            }
        }
        let role_of = |kind: &CaseKind| match kind.is_cased {
            None => role::IGNORABLE,
            Some(true) => role::CASED,
            Some(false) => role::UNCASED,
        };
        let roles: Vec<u8> = self.kinds.iter().map(role_of).collect();
        let states = self.kinds.first().map_or(0, |kind| kind.steps.len());
        let steps: Vec<u8> = (0..states)
            .flat_map(|state| self.kinds.iter().map(move |kind| kind.steps[state]))
            .map(|(written, next)| next << case::BITS | written as u8)
            .collect();
        let detail = sections(&[&roles, &steps, &texts]);
        (tag::TITLE, Encoded { start: 0, rows, detail, ids: Vec::new() })
    }
}
