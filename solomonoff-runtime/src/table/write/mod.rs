//! Writes tables. The compiler says what an automaton does; this module alone knows the bytes.

mod actions;
mod comb;
mod fallback;
mod filter;
mod hints;
mod lanes;
mod spelling;

pub use actions::{Actions, Piece};

use super::{END_CLASS, Header, NOTE_CLASS};
use alloc::{vec, vec::Vec};

/// A transition of a [`Dfa`]. `next` is ignored for the end of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    /// The class that it reads.
    pub class: u32,
    /// The index of the next state.
    pub next: u32,
    /// See the engine.
    pub payload: u32,
}

/// A deterministic automaton over classes.
#[derive(Clone, Debug, Default)]
pub struct Dfa {
    /// Where each state's transitions end.
    pub ends: Vec<u32>,
    /// Sorted by class within a state.
    pub transitions: Vec<Transition>,
    /// Each state's note; see the engine.
    pub notes: Vec<u32>,
}

impl Dfa {
    /// The transitions of one state.
    pub fn row(&self, state: usize) -> &[Transition] {
        let ends = &self.ends[..];
        let start = if state == 0 { 0 } else { ends[state - 1] };
        &self.transitions[start as usize..ends[state] as usize]
    }

    fn find(&self, state: usize, class: u32) -> Option<Transition> {
        let row = self.row(state);
        row.binary_search_by_key(&class, |transition| transition.class).ok().map(|at| row[at])
    }
}

/// An edge of the sparse engine's automaton, whose first state is the start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SparseEdge {
    /// The state that it leaves.
    pub from: u32,
    /// First class, last class, the weight's rank among all weights, and the action.
    pub letter: [u32; 4],
    /// The next state; 0 for the end of the input.
    pub to: u32,
}

/// What an engine needs beyond the parts that all tables have.
#[derive(Debug)]
pub enum Body {
    /// Starts in state 0.
    OnePass(Dfa),
    /// For each class: its kind, and the state that starts a match after it.
    Scanner(Dfa, Vec<(u32, Option<u32>)>),
    /// Starts in state 0. The links are (previous slot, action).
    TwoPass(Dfa, Vec<[u32; 2]>),
    /// The number of states, and the edges.
    Sparse(u32, Vec<SparseEdge>),
}

/// Everything that goes into a table.
#[derive(Debug)]
pub struct Draft {
    /// Its `start` is filled in here.
    pub header: Header,
    /// The first symbol and the class of consecutive ranges that cover all symbols.
    pub class_ranges: Vec<[u32; 2]>,
    /// The actions that the body refers to.
    pub actions: Actions,
    /// The automaton.
    pub body: Body,
}

/// Rows in one of the layouts.
struct Placed {
    bytes: Vec<u8>,
    /// The number by which the table knows each state.
    ids: Vec<u32>,
}

impl Draft {
    fn class_count(&self) -> u32 {
        self.class_ranges.iter().map(|range| range[1]).max().unwrap_or(END_CLASS) + 1
    }

    /// The table in the speed layout, unless it has too many classes, states or actions for that.
    pub fn for_speed(&self, tapes: &[u8]) -> Option<Vec<u8>> {
        if self.class_count() > comb::MOST_CLASSES {
            return None;
        }
        let placed = match &self.body {
            Body::OnePass(dfa) | Body::TwoPass(dfa, _) => match fallback::share_rows(dfa) {
                Some((thinned, fallbacks)) => comb::place(&thinned, &fallbacks)?,
                None => comb::place(dfa, &[])?,
            },
            Body::Scanner(dfa, _) => comb::place(dfa, &[])?,
            Body::Sparse(..) => return Some(self.for_size(tapes)),
        };
        Some(self.assemble(&placed, &self.low_classes(), tapes, &hints::derive(self, &placed.ids)))
    }

    /// The table in the size layout.
    pub fn for_size(&self, tapes: &[u8]) -> Vec<u8> {
        let placed = match &self.body {
            Body::OnePass(dfa) | Body::Scanner(dfa, _) | Body::TwoPass(dfa, _) => place_ranges(dfa),
            Body::Sparse(states, edges) => {
                let mut starts = vec![[0]; *states as usize + 1];
                edges.iter().for_each(|edge| starts[edge.from as usize + 1][0] += 1);
                (1..starts.len()).for_each(|state| starts[state][0] += starts[state - 1][0]);
                Placed { bytes: records(&starts), ids: vec![0] }
            }
        };
        self.assemble(&placed, &[], tapes, &[])
    }

    fn assemble(&self, placed: &Placed, low_classes: &[u8], tapes: &[u8], hints: &[u8]) -> Vec<u8> {
        let (start, detail) = match &self.body {
            Body::OnePass(_) => (placed.ids[0], Vec::new()),
            Body::TwoPass(_, links) => (placed.ids[0], records(links)),
            Body::Scanner(_, classes) => {
                let word = |&(kind, start): &(u32, Option<u32>)| {
                    (start.map_or(0, |start| placed.ids[start as usize]) << 8 | kind).to_le_bytes()
                };
                (END_CLASS, classes.iter().flat_map(word).collect())
            }
            Body::Sparse(_, edges) => (0, sparse_detail(edges)),
        };
        let Header { bytes, max_delay, growth, surplus, .. } = self.header;
        let mut table = Vec::new();
        for number in [
            bytes.into(),
            start,
            max_delay.map_or(0, |delay| delay.wrapping_add(1)),
            growth,
            surplus,
        ] {
            push_varint(&mut table, number);
        }
        let padding = if hints.is_empty() { 0 } else { super::hints::SHORT_TEXT };
        let actions = [self.actions.bytes(), &vec![0; padding]].concat();
        let covered =
            self.class_ranges.partition_point(|range| range[0] as usize <= low_classes.len() / 2);
        let class_ranges = records(&self.class_ranges[covered - 1..]);
        for section in [low_classes, &class_ranges, &placed.bytes, &actions, &detail, tapes, hints]
        {
            push_section(&mut table, section);
        }
        table
    }

    /// Classes by direct index: of ASCII, of two-byte characters as far as they differ, and of
    /// the whole basic plane when a search would be long.
    fn low_classes(&self) -> Vec<u8> {
        const LONG_SEARCH: usize = 4096;
        let reach = if self.class_ranges.len() > LONG_SEARCH { 0x1_0000 } else { 0x800 };
        let last_start =
            self.class_ranges.iter().map(|range| range[0]).rfind(|&start| start <= reach);
        let count = last_start.unwrap_or(0).max(if self.header.bytes { 0x100 } else { 0x80 });
        (0..count).flat_map(|symbol| (self.class_of(symbol) as u16).to_le_bytes()).collect()
    }

    fn class_of(&self, symbol: u32) -> u32 {
        self.class_ranges[self.class_ranges.partition_point(|range| range[0] <= symbol) - 1][1]
    }
}

/// The tapes section, which `crate::tapes` reads. Each side is the first symbol and the tape of consecutive
/// ranges.
pub fn tapes(sides: [&[[u32; 2]]; 2], order: &[u8], guide: &[u8]) -> Vec<u8> {
    let mut section = Vec::new();
    for part in [&records(sides[0]), &records(sides[1]), order, guide] {
        push_section(&mut section, part);
    }
    section
}

fn place_ranges(dfa: &Dfa) -> Placed {
    let mut rows: Vec<[u32; 4]> = Vec::new();
    let mut ids = Vec::new();
    for (state, &note) in dfa.notes.iter().enumerate() {
        rows.push([NOTE_CLASS, NOTE_CLASS, 0, note]);
        let first = rows.len();
        for &Transition { class, next, payload } in dfa.row(state) {
            let next = if class == END_CLASS { 0 } else { next };
            match rows[first..].last_mut() {
                Some([_, last, rest @ ..]) if *last + 1 == class && *rest == [next, payload] => {
                    *last = class
                }
                _ => rows.push([class, class, next, payload]),
            }
        }
        rows[first - 1][2] = (rows.len() - first) as u32;
        ids.push(first as u32);
    }
    for record in rows.iter_mut().filter(|record| record[0] != NOTE_CLASS) {
        record[2] = ids[record[2] as usize];
    }
    Placed { bytes: records(&rows), ids }
}

fn sparse_detail(edges: &[SparseEdge]) -> Vec<u8> {
    let mut edges = edges.to_vec();
    edges.sort_unstable();
    let mut letters: Vec<[u32; 4]> = edges.iter().map(|edge| edge.letter).collect();
    letters.sort_unstable();
    letters.dedup();
    let letter_index =
        |edge: &SparseEdge| letters.partition_point(|letter| *letter < edge.letter) as u32;
    let edges: Vec<[u32; 2]> = edges.iter().map(|edge| [letter_index(edge), edge.to]).collect();
    let mut detail = Vec::new();
    push_section(&mut detail, &records(&edges));
    push_section(&mut detail, &records(&letters));
    detail
}

/// See [`Records`](super::records::Records).
fn records<const FIELDS: usize>(records: &[[u32; FIELDS]]) -> Vec<u8> {
    let mut unions = [0; FIELDS];
    for record in records {
        for field in 0..FIELDS {
            unions[field] |= record[field];
        }
    }
    let widths = unions.map(|bits| 4 - bits.leading_zeros() as usize / 8);
    let mut bytes = Vec::new();
    push_varint(&mut bytes, records.len() as u32);
    bytes.push(widths.iter().sum::<usize>() as u8);
    bytes.extend(
        widths.iter().rev().fold(0, |nibbles, &width| nibbles << 4 | width as u16).to_le_bytes(),
    );
    for record in records {
        for field in 0..FIELDS {
            bytes.extend_from_slice(&record[field].to_le_bytes()[..widths[field]]);
        }
    }
    bytes
}

fn push_varint(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn push_section(bytes: &mut Vec<u8>, section: &[u8]) {
    push_varint(bytes, section.len() as u32);
    bytes.extend_from_slice(section);
}
