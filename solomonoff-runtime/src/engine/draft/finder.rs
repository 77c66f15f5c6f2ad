//! The finder as the planner describes it, and its section.

use super::route::{Places, Route};
use super::{ByteSet, push_symbol};
use crate::format::END_CLASS;
pub use crate::format::finder::LONGEST_WINDOW;
use crate::format::finder::{
    CONTINUATION, HEAD, LOOKS_BEHIND, NO_STATE, ONE_TRY, cell, pass, step,
};
use crate::format::write::numbers::sections;
use alloc::{vec, vec::Vec};

/// Finds and rewrites the matches of a small `replace`, whichever engine its stage has.
#[derive(Clone, Debug)]
pub struct Finder {
    /// Where to try the rule.
    pub filter: Filter,
    /// The rule.
    pub rule: DenseRule,
    /// The rule's class for each byte that starts a symbol, unless that takes the later bytes too.
    pub byte_classes: Vec<Option<u32>>,
    /// The rule's classes that have a symbol which its first byte does not tell.
    pub decoded_classes: Vec<u32>,
    /// The rule's class for each of the stage's.
    pub stage_classes: Vec<u32>,
    /// For each state that many symbols keep, the first bytes of the others.
    pub loops: Vec<Option<ByteSet>>,
    /// For each of the rule's classes, a state of the stage's automaton that follows it and has
    /// nothing open. A class after which no try starts may have none. Empty for the engines that try
    /// a rule themselves.
    pub neutral: Vec<Option<u32>>,
    /// Empty, or the rule's classes of the characters of three bytes: 16 rows that pick a row by a
    /// character's first two bytes, and then those rows.
    pub triples: Vec<[u8; 64]>,
    /// The way that most tries take.
    pub route: Route,
}

/// A rule with a move for every state and class. State 0 is dead.
#[derive(Clone, Debug)]
pub struct DenseRule {
    /// The number of classes.
    pub width: usize,
    /// Row by row.
    pub moves: Vec<Move>,
    /// For each class, the state that starts a try after it.
    pub starts: Vec<u32>,
    /// What the matches write.
    pub edits: Vec<Edit>,
    /// Whether a match can have a symbol of several bytes.
    pub reads_wide: bool,
}

/// What a try does on a symbol, or at the end of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Move {
    /// The next state.
    pub next: u32,
    /// The edit of a match that ends before the symbol.
    pub edit: Option<u32>,
}

/// What becomes of a match.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edit {
    /// At least one.
    Splices(Vec<Splice>),
    /// Only the stage's own engine can tell.
    Traced,
}

/// Copies the input up to `cut`, writes `text`, and goes on copying from `resume`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Splice {
    /// See [`Splice`].
    pub cut: Place,
    /// Symbols.
    pub text: Vec<u32>,
    /// See [`Splice`].
    pub resume: Place,
}

/// A place in a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// So many symbols after its start, below 128.
    Start(u8),
    /// So many before its end, below 128.
    End(u8),
}

/// Tests of the bytes round an *anchor*, a place that every match has.
#[derive(Clone, Debug)]
pub struct Filter {
    /// At least one, the most telling first. Their offsets are from the anchor.
    pub passes: Vec<Pass>,
    /// How many run before any try has failed.
    pub eager: usize,
    /// Bytes of input that follow any anchor.
    pub reach: usize,
    /// The fewest bytes from a match's start to its anchor.
    pub nearest: usize,
    /// The most, if there is a bound.
    pub farthest: Option<usize>,
    /// The bytes that are never among those.
    pub outside_prefix: ByteSet,
    /// Whether a try that fails answers for the later starts that it has passed.
    pub one_try: bool,
}

/// One test of a [`Filter`].
#[derive(Clone, Debug)]
pub enum Pass {
    /// Two bytes are in their ranges.
    Pair([(i32, ByteRange); 2]),
    /// One byte is in a set.
    Set(i32, ByteSet),
    /// Three bytes share a bucket. Each has the buckets, a bit for each, of its low nibble and of its
    /// high nibble.
    Buckets([(i32, [[u8; 16]; 2]); 3]),
}

/// The bytes that are from `first` to `last` once the bits of `fold` are set. It lacks some byte.
#[derive(Clone, Copy, Debug)]
pub struct ByteRange {
    /// 0x20 makes the cases of an ASCII letter alike.
    pub fold: u8,
    /// See [`ByteRange`].
    pub first: u8,
    /// See [`ByteRange`].
    pub last: u8,
}

impl DenseRule {
    /// The number of states.
    pub fn states(&self) -> usize {
        self.moves.len() / self.width
    }

    /// The moves of one state, by class.
    pub fn row(&self, state: u32) -> &[Move] {
        &self.moves[state as usize * self.width..][..self.width]
    }
}

impl Pass {
    fn encode(&self, bytes: &mut Vec<u8>) {
        // The range is moved to the top of the signed numbers, where one comparison tests it.
        let test = |ByteRange { fold, first, last }| {
            vec![fold, 0x7Fu8.wrapping_sub(last), 0x7Eu8.wrapping_sub(last - first)]
        };
        let is_one = |(_, range): &(i32, ByteRange)| range.fold == 0 && range.first == range.last;
        let (kind, mut probes): (u8, Vec<(i32, Vec<u8>)>) = match *self {
            Pass::Pair(pair) if pair.iter().all(is_one) => {
                (pass::EQUAL, pair.map(|(at, range)| (at, vec![range.first])).into())
            }
            Pass::Pair(pair) => (pass::PAIR, pair.map(|(at, range)| (at, test(range))).into()),
            Pass::Set(at, set) => (pass::SET, vec![(at, set.0.into())]),
            Pass::Buckets(three) => {
                (pass::BUCKETS, three.map(|(at, both)| (at, both.concat())).into())
            }
        };
        probes.sort();
        let [first, middle, last] = [0, probes.len() / 2, probes.len() - 1].map(|at| probes[at].0);
        debug_assert!(((last - first) as usize) < LONGEST_WINDOW);
        bytes.extend([kind, first as u8, (middle - first) as u8, (last - first) as u8]);
        bytes.extend(probes.into_iter().flat_map(|probe| probe.1));
    }
}

impl Finder {
    /// `ids` are the numbers of the stage's states. `None` if a cell cannot number something.
    pub(super) fn encode(&self, over_bytes: bool, ids: &[u32]) -> Option<Vec<u8>> {
        let Finder { filter, rule, .. } = self;
        let mut passes = Vec::new();
        filter.passes.iter().for_each(|pass| pass.encode(&mut passes));
        let (edits, edit_offsets) = encode_edits(rule, over_bytes);
        let (cells, starts) = self.cells(&edit_offsets);
        if cells.len() > 0xFFFF || edits.len() > 0x7FFF {
            return None;
        }
        let looks_behind = starts[END_CLASS as usize..].windows(2).any(|pair| pair[0] != pair[1]);
        let flags = u8::from(looks_behind) * LOOKS_BEHIND + u8::from(filter.one_try) * ONE_TRY;
        let [[a, b], [c, d]] = [filter.nearest, filter.farthest.unwrap_or(usize::MAX)]
            .map(|bytes| (bytes.min(0xFFFF) as u16).to_le_bytes());
        let head: [u8; HEAD] = [filter.reach as u8, filter.eager as u8, flags, a, b, c, d];
        let column = |(byte, class): (usize, &Option<u32>)| match byte {
            0x80..0xC0 if !over_bytes => CONTINUATION,
            _ => class.unwrap_or(rule.width as u32) as u8,
        };
        let mut section = [&head[..], &filter.outside_prefix.0].concat();
        let columns = Vec::from_iter(self.byte_classes.iter().enumerate().map(column));
        section.extend(&columns);
        let (cells, columns, edits_at) = (&cells[..], &columns[..], &edit_offsets[..]);
        let places = Places { cells, columns, edits_at, stride: rule.width + 1, over_bytes };
        let start = starts.iter().copied().find(|&row| row != 0).unwrap_or(0);
        let mut loops = Vec::from_iter(self.loops.iter().flatten().copied());
        let [route, fork] = self.route.encode(&places, start, &self.loops, &mut loops);
        let neutral = self
            .neutral
            .iter()
            .flat_map(|state| state.map_or(NO_STATE, |state| ids[state as usize].to_le_bytes()));
        section.extend(sections(&[
            &Vec::from_iter(self.stage_classes.iter().map(|&class| class as u8)),
            &Vec::from_iter(starts.iter().flat_map(|&row| (row as u16).to_le_bytes())),
            &Vec::from_iter(neutral),
            &Vec::from_iter(cells.iter().flat_map(|cell| cell.to_le_bytes())),
            &Vec::from_iter(loops.iter().flat_map(|set| set.0)),
            &edits,
            &passes,
            self.triples.as_flattened(),
            &route,
            &fork,
        ]));
        Some(section)
    }

    /// The cells, and the row that starts a try after each class. A row has one column more than the
    /// rule, for the characters that must be decoded.
    fn cells(&self, edits: &[u32]) -> (Vec<u32>, Vec<usize>) {
        let (rule, stride) = (&self.rule, self.rule.width + 1);
        let (mut loop_numbers, mut count) = (Vec::new(), 0);
        for set in &self.loops {
            loop_numbers.push(set.map(|_| count));
            count += u32::from(set.is_some());
        }
        let always_ends: Vec<bool> = (0..rule.states() as u32)
            .map(|state| rule.row(state)[END_CLASS as usize..].iter().all(|to| to.edit.is_some()))
            .collect();
        // The edit of a state in which every try stops alike.
        let last_edit = |state: u32| match &rule.row(state)[END_CLASS as usize..] {
            [first @ Move { next: 0, edit }, rest @ ..] if rest.iter().all(|to| to == first) => {
                *edit
            }
            _ => None,
        };
        let last_edits = Vec::from_iter((0..rule.states() as u32).map(last_edit));
        let encode = |&Move { next, edit }: &Move| {
            if let Some(edit) = last_edits[next as usize] {
                return cell::ENDS_AFTER | edits[edit as usize] << cell::EDIT_SHIFT;
            }
            // A match need not be remembered where a longer one is certain.
            let flags = match (edit, loop_numbers[next as usize]) {
                (Some(edit), _) if !always_ends[next as usize] => {
                    edits[edit as usize] << cell::EDIT_SHIFT
                }
                (_, Some(number)) => cell::LOOPS | number << cell::EDIT_SHIFT,
                (_, None) => 0,
            };
            flags | (next * stride as u32)
        };
        let mut cells = Vec::new();
        for state in 0..rule.states() as u32 {
            let row = cells.len();
            cells.extend(rule.row(state).iter().map(encode));
            cells[row + usize::from(CONTINUATION)] = row as u32;
            // A character that ends the try whatever it is need not be decoded.
            let mut wide = self.decoded_classes.iter().map(|&class| cells[row + class as usize]);
            let first = wide.next().unwrap_or(0);
            let is_alike = wide.all(|cell| cell == first);
            cells.push(if is_alike { first } else { cell::DECODE });
        }
        // A try starts in a copy of its row, which fails inside a character.
        let mut copies = vec![0; rule.states()];
        for &start in rule.starts.iter().filter(|&&start| start != 0) {
            if copies[start as usize] == 0 {
                copies[start as usize] = cells.len();
                cells.push(0);
                cells
                    .extend_from_within(start as usize * stride + 1..(start as usize + 1) * stride);
            }
        }
        (cells, rule.starts.iter().map(|&start| copies[start as usize]).collect())
    }
}

/// The edits, and the offset of each.
fn encode_edits(rule: &DenseRule, over_bytes: bool) -> (Vec<u8>, Vec<u32>) {
    let (mut bytes, mut offsets) = (vec![0], Vec::new());
    let place = |place| match place {
        Place::Start(symbols) => symbols,
        Place::End(symbols) => !symbols,
    };
    for edit in &rule.edits {
        offsets.push(bytes.len() as u32);
        let Edit::Splices(splices) = edit else {
            bytes.extend([0, 0, 0, step::TRACED]);
            continue;
        };
        let mut last_flags = 0;
        for splice in splices {
            let (mut cut, resume, mut text) = (place(splice.cut), place(splice.resume), Vec::new());
            // A long text takes several steps, each of whole symbols.
            let mut symbols = splice.text.iter().peekable();
            loop {
                text.clear();
                while let Some(&symbol) = symbols.next_if(|_| text.len() < 250) {
                    push_symbol(&mut text, symbol, over_bytes);
                }
                let counts = rule.reads_wide && [cut, resume].iter().any(|&at| at != 0 && at != !0);
                let is_unusual = counts || text.len() > step::SHORT_TEXT;
                let flags = step::MORE + u8::from(is_unusual) * step::UNUSUAL;
                bytes.extend([cut, resume, text.len() as u8, flags]);
                (last_flags, cut) = (bytes.len() - 1, resume);
                bytes.extend(&text);
                if symbols.peek().is_none() {
                    break;
                }
            }
        }
        bytes[last_flags] &= !step::MORE;
    }
    bytes.extend([0; step::SHORT_TEXT]);
    (bytes, offsets)
}
