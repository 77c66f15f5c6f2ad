//! The accelerator that the planner chose, and its section.

use super::automata::Encoding;
use super::lookup::{KeyKind, Lookup};
use super::{Alphabet, Body, ByteMap, ByteSet, Finder, interleaved, packed};
use crate::format::accelerator::{Heads, head_bit, tag};
use crate::format::lookup::{PREFIX, filter_bits};
use crate::format::write::numbers::{push_varint, sections};
use alloc::vec::Vec;

/// A faster loop that the shape of an automaton allows.
#[derive(Clone, Debug)]
pub enum ShortCut {
    /// Jump over the bytes that keep the engine at home.
    Skip(Home),
    /// The same if there is a home, and a step of one instruction for an automaton of fewer than
    /// [`PACKED_STATES`](super::PACKED_STATES).
    Packed(Option<Home>),
    /// A state that is never left rewrites each symbol by itself.
    ByteMap(ByteMap),
    /// Find the matches of a small rule with vectors, and rewrite them without the engine.
    Finder(alloc::boxed::Box<Finder>),
    /// Hash a whole input or word, in place of reading it.
    Lookup(Lookup),
    /// No transition copies or holds back, so every action is one piece of text.
    WritesOnly,
    /// Run both passes on dense tables, over several stretches at once.
    Interleaved(Option<Home>),
    /// Try a rule only where a match could start.
    Candidates(Candidates),
}

/// A state that copies most symbols and stays put.
#[derive(Clone, Copy, Debug)]
pub struct Home {
    /// Its index.
    pub state: u32,
    /// The first bytes of the symbols that do anything else.
    pub leaving: ByteSet,
}

/// What the bytes round the start of a match can be.
#[derive(Clone, Debug)]
pub struct Candidates {
    /// The byte before it.
    pub before: ByteSet,
    /// The byte at each of its first offsets.
    pub offsets: Vec<ByteSet>,
    /// Whether the table is so large that tries should advance together.
    pub batched: bool,
    /// Its first four bytes, if that thins the tries. Bit 0x20 of each is ignored.
    pub heads: Option<Vec<[u8; 4]>>,
    /// The run of letters that it starts with, if that thins the tries.
    pub words: Option<WordList>,
}

/// Runs of letters, each with bit 0x20 set in every byte and cut to [`PREFIX`] bytes.
#[derive(Clone, Debug)]
pub struct WordList {
    /// They are all ASCII.
    pub letters: ByteSet,
    /// Zeros follow a short one.
    pub runs: Vec<[u8; PREFIX]>,
}

impl WordList {
    /// With 32 bits for each run, about one in a thousand of the others passes.
    fn encode(&self) -> Vec<u8> {
        let mut words = alloc::vec![0u64; self.runs.len() / 2 + 1];
        for &run in &self.runs {
            let prefix = u128::from_le_bytes(run);
            let length = PREFIX - prefix.leading_zeros() as usize / 8;
            let (word, bits) = filter_bits(prefix, length, words.len());
            words[word] |= bits;
        }
        let mut section = self.letters.0.to_vec();
        words.iter().for_each(|word| section.extend_from_slice(&word.to_le_bytes()));
        section
    }
}

impl ShortCut {
    /// What a description of the plan calls it.
    pub fn name(&self) -> &'static str {
        match self {
            ShortCut::Skip(_) => "skip",
            ShortCut::Packed(_) => "packed steps",
            ShortCut::ByteMap(_) => "byte map",
            ShortCut::Finder(_) => "finder",
            ShortCut::Lookup(lookup) => lookup.name(),
            ShortCut::WritesOnly => "writes only",
            ShortCut::Interleaved(_) => "interleaved",
            ShortCut::Candidates(Candidates { words: Some(_), .. }) => "filter of words",
            ShortCut::Candidates(Candidates { batched: true, .. }) => "batched candidates",
            ShortCut::Candidates(_) => "candidates",
        }
    }

    /// `ids` are the states' numbers in the table.
    pub(super) fn encode(
        &self,
        alphabet: &Alphabet,
        body: &Body,
        encoding: &Encoding,
        ids: &[u32],
    ) -> Vec<u8> {
        let (mut sets, mut more, mut state) = (Vec::new(), Vec::new(), None);
        let (tag, flag, home, bulk) = match self {
            ShortCut::Skip(home) => (tag::SKIP, false, Some(*home), Vec::new()),
            ShortCut::Packed(home) => {
                let Body::OnePass(body) = body else { return Vec::new() };
                (tag::PACKED, false, *home, packed::encode(alphabet, &body.dfa, encoding, ids))
            }
            ShortCut::ByteMap(map) => {
                sets.extend(map.leaving.map(|set| set.0));
                let [entries, triples, arithmetic, affixes] = map.encode();
                (more, state) = (sections(&[&triples, &arithmetic, &affixes]), Some(map.state));
                (tag::BYTE_MAP, map.simple, None, entries)
            }
            ShortCut::Finder(finder) => {
                let Some(bulk) = finder.encode(alphabet.over_bytes, ids) else { return Vec::new() };
                (tag::FINDER, false, None, bulk)
            }
            ShortCut::Lookup(lookup) => match lookup.kind {
                KeyKind::Inputs { writes_only } => {
                    (tag::INPUTS, writes_only, None, lookup.encode())
                }
                KeyKind::Words { letters, others } => {
                    sets.extend([letters.0, others.0]);
                    (tag::WORDS, false, None, lookup.encode())
                }
            },
            ShortCut::WritesOnly => (tag::WRITES_ONLY, false, None, Vec::new()),
            ShortCut::Interleaved(home) => {
                let Body::TwoPass(body) = body else { return Vec::new() };
                (tag::INTERLEAVED, false, *home, interleaved::encode(alphabet, body, encoding, ids))
            }
            ShortCut::Candidates(Candidates { before, offsets, batched, heads, words }) => {
                more = words.as_ref().map_or(Vec::new(), |words| sections(&[&words.encode()]));
                sets.extend([before].into_iter().chain(offsets).map(|set| set.0));
                (tag::CANDIDATES, *batched, None, heads.as_deref().map_or(Vec::new(), encode_heads))
            }
        };
        sets.extend(home.map(|home| home.leaving.0));
        let mut section = Vec::new();
        let state = home.map(|home| home.state).or(state);
        for number in [tag, flag.into(), state.map_or(0, |state| ids[state as usize])] {
            push_varint(&mut section, number);
        }
        section.extend(sections(&[sets.as_flattened(), &bulk]));
        section.extend(more);
        section
    }
}

fn encode_heads(heads: &[[u8; 4]]) -> Vec<u8> {
    let mut bits: Heads = [[0; 4]; _];
    for &head in heads {
        let (word, bit) = head_bit(head);
        bits[word][bit as usize / 8] |= 1 << (bit % 8);
    }
    bits.as_flattened().to_vec()
}
