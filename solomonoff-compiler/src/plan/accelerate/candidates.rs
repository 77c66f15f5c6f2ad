//! What the first bytes of a rule's matches can be.

use super::spelling::{self, Spelling};
use super::word_list;
use crate::ordered::OrderedSet;
use crate::plan::draft::{Alphabet, ByteSet, Candidates, Transition, Tries};

/// Offsets into a match that the filters look at.
const DEPTH: usize = 4;
/// States beyond which a table outgrows the first-level cache.
const LARGE_STATES: usize = 2000;
/// States and first bytes beyond which a search repays a table of its matches' beginnings.
const VARIED_STATES: usize = 200;
const FEW_FIRST_BYTES: usize = 4;
/// Classes beyond which the rule is in a script so large that sets of bytes let all of it through.
const MANY_CLASSES: usize = 256;
/// Beginnings of matches beyond which their hashes would let most text through.
const MOST_HEADS: usize = 100_000;

pub(super) fn is_large(tries: &Tries) -> bool {
    tries.dfa.states() > LARGE_STATES
}

/// The scanner `can_batch` its tries, and the search cannot.
pub(super) fn find(alphabet: &Alphabet, tries: &Tries, can_batch: bool) -> Candidates {
    let spellings = spelling::of_classes(alphabet);
    let mut before = ByteSet::default();
    for byte in 0..=u8::MAX {
        let is_symbol = byte < 0x80 || alphabet.over_bytes;
        if !is_symbol || tries.classes[alphabet.class_of(byte.into()) as usize].start.is_some() {
            before.insert(byte);
        }
    }
    let batched = can_batch && (is_large(tries) || tries.classes.len() > MANY_CLASSES);
    let words = is_large(tries).then(|| word_list::of(alphabet, tries, &spellings, starts(tries)));
    let (words, offsets) = (words.flatten(), offsets(tries, &spellings));
    // Sets of bytes let much of a text through once the matches start in many ways.
    let firsts = |set: &ByteSet| (0..=u8::MAX).filter(|&byte| set.contains(byte)).count();
    let is_loose = !can_batch
        && words.is_none()
        && tries.dfa.states() > VARIED_STATES
        && offsets.first().is_some_and(|set| firsts(set) > FEW_FIRST_BYTES);
    let heads = (batched || is_loose).then(|| heads(tries, &spellings)).flatten();
    Candidates { before, offsets, batched, heads, words }
}

/// The transitions on the contexts' verdicts. A state that probes has no others.
fn verdicts(tries: &Tries, state: u32) -> &[Transition] {
    match tries.dfa.row(state as usize) {
        row @ [first, ..] if first.class as usize >= tries.classes.len() => row,
        _ => &[],
    }
}

/// The states that `state` becomes by probing, or else itself.
fn probed(tries: &Tries, state: u32) -> Vec<u32> {
    let after: Vec<u32> = verdicts(tries, state).iter().map(|step| step.next).collect();
    if after.is_empty() { vec![state] } else { after }
}

fn starts(tries: &Tries) -> OrderedSet<u32> {
    tries.classes.iter().filter_map(|facts| facts.start).collect()
}

/// The bytes at each offset that every match reaches.
fn offsets(tries: &Tries, spellings: &[Vec<Spelling>]) -> Vec<ByteSet> {
    // For each offset, the states there. A symbol may reach three bytes past the last.
    let mut states = vec![Vec::new(); DEPTH + 4];
    states[0].extend(starts(tries));
    let (mut sets, mut depth) = (vec![ByteSet::default(); DEPTH + 4], DEPTH);
    for offset in 0..DEPTH {
        let (mut starting, mut here) =
            (vec![false; spellings.len()], std::mem::take(&mut states[offset]));
        crate::automaton::sort(&mut here);
        here.dedup();
        for state in here.into_iter().flat_map(|state| probed(tries, state)) {
            if tries.endings[state as usize] != 0 {
                depth = depth.min(offset);
            }
            for step in tries
                .dfa
                .row(state as usize)
                .iter()
                .filter(|step| (step.class as usize) < spellings.len())
            {
                starting[step.class as usize] = true;
                for spelling in &spellings[step.class as usize] {
                    states[offset + spelling.len()].push(step.next);
                }
            }
        }
        for class in (0..spellings.len()).filter(|&class| starting[class]) {
            for spelling in &spellings[class] {
                sets[offset..].iter_mut().zip(spelling).for_each(|(set, bytes)| set.unite(bytes));
            }
        }
    }
    sets.truncate(depth);
    sets
}

/// The first four bytes from the start of each match, unless one has under three or there are too many.
fn heads(tries: &Tries, spellings: &[Vec<Spelling>]) -> Option<Vec<[u8; 4]>> {
    // The hash ignores one bit of each byte, so bytes that differ only there are listed once.
    let members = |set: &ByteSet| -> Vec<u8> {
        (0..=u8::MAX)
            .filter(|&byte| byte & 0x20 != 0 && (set.contains(byte) || set.contains(byte ^ 0x20)))
            .collect()
    };
    let listed = |class: &Vec<Spelling>| {
        class.iter().map(|sets| sets.iter().map(members).collect()).collect()
    };
    let spellings: Vec<Vec<Vec<Vec<u8>>>> = spellings.iter().map(listed).collect();
    // A state, the bytes so far and their count, and the rest of the symbol that leads to it.
    let mut waiting: Vec<(_, _, _, &[Vec<u8>])> =
        starts(tries).into_iter().map(|start| (start, [0; 4], 0, &[][..])).collect();
    let mut heads = Vec::new();
    while let Some((state, mut head, length, symbol)) = waiting.pop() {
        if length == DEPTH {
            heads.push(head);
        } else if let [bytes, rest @ ..] = symbol {
            for &byte in bytes {
                head[length] = byte;
                waiting.push((state, head, length + 1, rest));
            }
        } else if let steps @ [_, ..] = verdicts(tries, state) {
            waiting.extend(steps.iter().map(|step| (step.next, head, length, symbol)));
        } else if tries.endings[state as usize] == 0 {
            for step in tries.dfa.row(state as usize) {
                for spelling in spellings.get(step.class as usize)? {
                    waiting.push((step.next, head, length, spelling));
                }
            }
        } else if length == DEPTH - 1 {
            let [a, b, c, _] = head;
            heads.extend((0..=u8::MAX).filter(|byte| byte & 0x20 != 0).map(|byte| [a, b, c, byte]));
        } else {
            return None;
        }
        if heads.len() >= MOST_HEADS {
            return None;
        }
    }
    Some(heads)
}
