//! What the first bytes of a scanner's matches can be.

use super::spelling::{self, contains, insert, unite};
use super::{Dfa, Draft};
use crate::table::FIRST_CLASS;
use crate::table::hints::{ByteSet, Heads, head_bit};
use alloc::collections::BTreeSet;
use alloc::{vec, vec::Vec};

/// Offsets into a match that the filters look at.
const FILTER_DEPTH: usize = 4;
/// Beginnings of matches beyond which [`Heads`] would let most text through.
const MOST_HEADS: usize = 100_000;

/// The bytes that may come before a match, then those at each of its first offsets.
pub(super) fn sets(draft: &Draft, dfa: &Dfa, classes: &[(u32, Option<u32>)]) -> Vec<ByteSet> {
    let spellings = spelling::of_classes(draft);
    let mut before = [0; 32];
    for byte in 0..=u8::MAX {
        if byte >= 0x80 && !draft.header.bytes
            || classes[draft.class_of(byte.into()) as usize].1.is_some()
        {
            insert(&mut before, byte);
        }
    }
    // For each offset, the states there and the classes that start there.
    let mut states = vec![BTreeSet::new(); FILTER_DEPTH + 4];
    states[0].extend(classes.iter().filter_map(|&(_, start)| start));
    let (mut sets, mut depth) = (vec![[0; 32]; FILTER_DEPTH + 4], FILTER_DEPTH);
    for offset in 0..FILTER_DEPTH {
        let mut starting = vec![false; spellings.len()];
        for state in core::mem::take(&mut states[offset]) {
            for transition in dfa
                .row(state as usize)
                .iter()
                .filter(|transition| (transition.class as usize) < spellings.len())
            {
                starting[transition.class as usize] = true;
                for end in spellings[transition.class as usize]
                    .iter()
                    .map(|spelling| offset + spelling.len())
                {
                    depth = if transition.payload != 0 { depth.min(end) } else { depth };
                    states[end].extend((end < depth).then_some(transition.next));
                }
            }
        }
        for class in (FIRST_CLASS as usize..spellings.len()).filter(|&class| starting[class]) {
            for spelling in &spellings[class] {
                sets[offset..].iter_mut().zip(spelling).for_each(|(set, bytes)| unite(set, bytes));
            }
        }
    }
    [&[before], &sets[..depth]].concat()
}

/// [`Heads`], unless a match is too short or there are too many.
pub(super) fn heads(draft: &Draft, dfa: &Dfa, classes: &[(u32, Option<u32>)]) -> Option<Vec<u8>> {
    // The hash ignores one bit of each byte, so bytes that differ only there are listed once.
    let members = |set: &ByteSet| {
        (0..=u8::MAX)
            .filter(|&byte| byte & 0x20 != 0 && (contains(set, byte) || contains(set, byte ^ 0x20)))
            .collect::<Vec<u8>>()
    };
    let spellings: Vec<Vec<Vec<Vec<u8>>>> = spelling::of_classes(draft)
        .iter()
        .map(|class| class.iter().map(|sets| sets.iter().map(members).collect()).collect())
        .collect();
    let starts: BTreeSet<u32> = classes.iter().filter_map(|&(_, start)| start).collect();
    // A state, the bytes so far and their count, and the rest of the symbol that leads to it.
    let mut waiting: Vec<(_, _, _, &[Vec<u8>])> =
        starts.into_iter().map(|start| (start, [0; 4], 0, &[][..])).collect();
    let (mut heads, mut count): (Heads, _) = ([[0; 4]; _], 0);
    while let Some((state, mut head, length, symbol)) = waiting.pop() {
        if length == FILTER_DEPTH {
            let (word, bit) = head_bit(head);
            heads[word][bit as usize / 8] |= 1 << (bit % 8);
            count = Some(count + 1).filter(|&count| count < MOST_HEADS)?;
        } else if let [bytes, rest @ ..] = symbol {
            for &byte in bytes {
                head[length] = byte;
                waiting.push((state, head, length + 1, rest));
            }
        } else {
            for transition in dfa.row(state as usize) {
                for spelling in spellings.get(transition.class as usize)? {
                    if transition.payload != 0 && length + spelling.len() < FILTER_DEPTH {
                        return None;
                    }
                    waiting.push((transition.next, head, length, spelling));
                }
            }
        }
    }
    Some(heads.as_flattened().to_vec())
}
