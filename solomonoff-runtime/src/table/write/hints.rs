//! Works out the [hints](crate::table::hints).

use super::spelling::{self, contains, encode, unite};
use super::{Body, Dfa, Draft, Transition, filter, lanes, push_section, push_varint};
use crate::table::hints::{ByteSet, LARGE, LONGEST_ENTRY, SIMPLE_MAP, SLOW, WRITES_ONLY};
use crate::table::{END_CLASS, take_varint};
use alloc::{vec, vec::Vec};

/// States beyond which the scanner's tries are batched.
const LARGE_STATES: usize = 2000;
/// States, from the start, among which a home is sought.
const HOME_CANDIDATES: usize = 256;
/// One-byte symbols that a home state must let pass.
const HOME_QUORUM: usize = 48;

#[derive(Default)]
struct Found {
    flags: u32,
    home: u32,
    sets: Vec<ByteSet>,
    heads: Vec<u8>,
    byte_map: Vec<u8>,
    lanes: Vec<u8>,
}

/// `ids` are the states' numbers in the table.
pub(super) fn derive(draft: &Draft, ids: &[u32]) -> Vec<u8> {
    let mut found = Found::default();
    match &draft.body {
        Body::OnePass(dfa) => {
            find_home(draft, dfa, ids, |transition| transition.payload == 0, &mut found);
            if dfa.notes.len() == 1 {
                byte_map(draft, dfa, &mut found);
            } else if writes_only(draft, dfa) {
                found.flags |= WRITES_ONLY;
            }
        }
        Body::TwoPass(dfa, links) => {
            let copies = |transition: &Transition| {
                transition.payload & 1 == 1 && links[transition.payload as usize / 2] == [0, 0]
            };
            find_home(draft, dfa, ids, copies, &mut found);
            found.lanes = lanes::encode(draft, dfa, links, ids).unwrap_or_default();
        }
        Body::Scanner(dfa, classes) => {
            found.sets = filter::sets(draft, dfa, classes);
            if dfa.notes.len() > LARGE_STATES {
                found.flags |= LARGE;
                found.heads = filter::heads(draft, dfa, classes).unwrap_or_default();
            }
        }
        Body::Sparse(..) => {}
    }
    let mut section = Vec::new();
    push_varint(&mut section, found.flags);
    push_varint(&mut section, found.home);
    for part in [found.sets.as_flattened(), &found.heads, &found.byte_map, &found.lanes] {
        push_section(&mut section, part);
    }
    section
}

/// Picks the state that copies the most one-byte symbols and stays put.
fn find_home(
    draft: &Draft,
    dfa: &Dfa,
    ids: &[u32],
    copies: impl Fn(&Transition) -> bool,
    found: &mut Found,
) {
    let passes = |state: usize, transition: &Transition| {
        transition.next as usize == state && copies(transition)
    };
    let mut narrow_symbols = vec![0; draft.class_count() as usize];
    (0..0x80).for_each(|symbol| narrow_symbols[draft.class_of(symbol) as usize] += 1);
    let score = |state: usize| -> usize {
        let passing = dfa.row(state).iter().filter(|transition| passes(state, transition));
        passing.map(|transition| narrow_symbols[transition.class as usize]).sum()
    };
    let candidates =
        (0..dfa.notes.len().min(HOME_CANDIDATES)).filter(|&state| dfa.notes[state] == 0);
    let Some(home) = candidates
        .rev()
        .max_by_key(|&state| score(state))
        .filter(|&state| score(state) >= HOME_QUORUM)
    else {
        return;
    };
    let mut leaving = [0; 32];
    for (class, spellings) in spelling::of_classes(draft).iter().enumerate() {
        if !dfa.find(home, class as u32).is_some_and(|transition| passes(home, &transition)) {
            spellings.iter().for_each(|sets| unite(&mut leaving, &sets[0]));
        }
    }
    (found.home, found.sets) = (ids[home], vec![leaving]);
}

/// Whether every action drops what was read and writes one text.
fn writes_only(draft: &Draft, dfa: &Dfa) -> bool {
    let actions = draft.actions.bytes();
    dfa.notes.iter().all(|&held| held == 0)
        && dfa.transitions.iter().all(|transition| {
            let step = transition.payload as usize;
            actions[step] == u8::from(transition.class != END_CLASS)
                && actions[step + 1] == 0
                && actions[step + 2] & 1 == 0
        })
}

/// What a one-state automaton writes for a symbol.
fn output_of(draft: &Draft, dfa: &Dfa, symbol: u32) -> Option<Vec<u8>> {
    let action = dfa.find(0, draft.class_of(symbol))?.payload as usize;
    let spelled = encode(symbol, draft.header.bytes);
    let (mut steps, mut output) = (&draft.actions.bytes()[action..], Vec::new());
    // Whether the symbol is in the run that is yet to be copied.
    let (mut in_run, mut more) = (true, action != 0);
    while more {
        let [cut, resume, text] = [(); 3].map(|()| take_varint(&mut steps) as usize);
        output.extend(spelled.iter().filter(|_| in_run && cut == 0));
        output.extend_from_slice(steps.split_off(..text / 2)?);
        (in_run, more) = (resume == 1, text % 2 == 1);
    }
    output.extend(spelled.iter().filter(|_| in_run));
    Some(output)
}

fn byte_map(draft: &Draft, dfa: &Dfa, found: &mut Found) {
    let entry = |output: Option<Vec<u8>>| {
        let mut entry = [0, 0, 0, 0, 0, 0, 0, SLOW];
        if let Some(output) = output.filter(|output| output.len() <= LONGEST_ENTRY) {
            entry[..output.len()].copy_from_slice(&output);
            entry[7] = output.len() as u8;
        }
        entry
    };
    let mut changing = [0; 32];
    for (class, spellings) in spelling::of_classes(draft).iter().enumerate() {
        if dfa.find(0, class as u32).is_none_or(|transition| transition.payload != 0) {
            spellings.iter().for_each(|sets| unite(&mut changing, &sets[0]));
        }
    }
    let (mut rows, mut entries, mut later_rows) = ([0u16; 256], Vec::new(), Vec::new());
    let mut simple = true;
    for byte in 0..=u8::MAX {
        let changes = contains(&changing, byte);
        let whole = byte < 0x80 || draft.header.bytes;
        entries.push(match byte {
            _ if whole => entry(output_of(draft, dfa, byte.into())),
            _ if !changes => entry(Some(vec![byte])),
            0xE0.. => entry(None),
            _ => {
                let row: Vec<_> = (0..64)
                    .map(|low| entry(output_of(draft, dfa, u32::from(byte & 0x1F) << 6 | low)))
                    .collect();
                let useful = row.iter().any(|entry| entry[7] != SLOW);
                if useful {
                    // The row is indexed by the second byte, which starts at 0x80.
                    rows[usize::from(byte)] = (256 + later_rows.len() - 0x80) as u16;
                    later_rows.extend(row);
                }
                entry(useful.then(Vec::new))
            }
        });
        simple &= !changes || whole && entries[usize::from(byte)][7] != SLOW;
    }
    found.flags |= if simple && found.home != 0 { SIMPLE_MAP } else { 0 };
    found.byte_map.extend(rows.iter().flat_map(|row| row.to_le_bytes()));
    found.byte_map.extend(entries.iter().chain(&later_rows).flatten());
}
