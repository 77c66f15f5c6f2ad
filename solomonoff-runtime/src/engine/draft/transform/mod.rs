//! An ICU transform as the planner describes it. `engine::transform` says how it runs.

mod memo;
mod probe;
mod words;

pub use crate::engine::transform::STATE_BITS;
pub use crate::engine::transform::machine::{ALWAYS, DEEPEST};
pub use crate::engine::transform::memo::LONGEST_TEXT;
pub use memo::{Entry, Memo, Node};
pub use probe::{Outcome, Probe};

use super::Alphabet;
use super::automata::{Encoded, Encoding};
use crate::format::write::numbers::sections;
use alloc::{boxed::Box, vec::Vec};

/// A value for each class of the stage's alphabet.
pub type ClassMap = Vec<u16>;

/// A value for each class, of which most share one.
#[derive(Clone, Debug, Default)]
pub struct Row<T> {
    /// The value of the classes that have no cell.
    pub usual: T,
    /// In the order of their classes.
    pub cells: Vec<(u32, T)>,
}

/// Some bits of the state.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slot {
    /// The lowest.
    pub shift: u32,
    /// How many, which may be none.
    pub width: u32,
}

/// The body of a stage.
#[derive(Clone, Debug)]
pub struct Transform {
    /// A step refers only to earlier ones, and the last is the whole.
    pub steps: Vec<Step>,
    /// Marks the characters after which no chunk may end.
    pub sticky: Option<ClassMap>,
    /// Results never depend on it.
    pub memo: Memo,
}

/// Rewrites a run of the text.
#[derive(Clone, Debug)]
pub enum Step {
    /// Each of these steps in turn.
    Sequence(Vec<usize>),
    /// Runs a step on each run of its members.
    Filter {
        /// Not 0 for its members.
        members: ClassMap,
        /// The step.
        inner: usize,
        /// One for each pass inside that has contexts before.
        trackers: Vec<Tracker>,
    },
    /// See [`Pass`].
    Pass(Pass),
    /// Decomposes Hangul, and puts marks in canonical order.
    Reorder {
        /// The combining classes.
        orders: ClassMap,
        /// Whether a mark comes next.
        question: u32,
    },
    /// Canonical composition.
    Compose {
        /// The combining classes.
        orders: ClassMap,
        /// Whether a mark, or something else that composes, comes next.
        question: u32,
        /// For a starter's class, in order: the composite that each class makes with it, or 0.
        starters: Vec<(u32, Row<u32>)>,
    },
}

/// Follows a filter's output for the contexts before of one pass.
#[derive(Clone, Debug)]
pub struct Tracker {
    /// The pass's step.
    pub pass: usize,
    /// Its own state.
    pub slot: Slot,
    /// The slots that start each run from that state.
    pub inner_slots: Vec<Slot>,
}

/// Ordered rules, and the automata that pick one.
#[derive(Clone, Debug)]
pub struct Pass {
    /// The classes that its rows and patterns read.
    pub classes: ClassMap,
    /// Where the state of its contexts before is kept.
    pub slot: Slot,
    /// For each such state, where to start looking ahead and the next states. The first is the start.
    pub contexts: Vec<(Code, Row<u32>)>,
    /// The states that look ahead.
    pub states: Vec<State>,
    /// The rules.
    pub rules: Vec<Rule>,
    /// What their patterns read.
    pub sets: Vec<ClassSet>,
}

/// Some classes of a pass.
#[derive(Clone, Debug)]
pub struct ClassSet {
    /// In order.
    pub classes: Vec<u32>,
    /// Whether it also matches, without reading, at the edge of the text or of a key's run.
    pub takes_edge: bool,
}

/// Where a look ahead has come to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Code {
    /// This state.
    State(u32),
    /// This rule applies, or none does.
    Rule(Option<u32>),
}

/// A state that looks ahead.
#[derive(Clone, Debug)]
pub struct State {
    /// Whether the next character, or the end, may lead to anything but the row's usual code.
    pub question: u32,
    /// Where the run ends and the text does not.
    pub at_limit: Code,
    /// Where both end.
    pub at_end: Code,
    /// For a character.
    pub row: Row<Code>,
}

/// What to do once a rule is picked.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The characters of its key, unless that varies.
    pub key_length: Option<u32>,
    /// The context before (from right to left), the key and the context after, as far as they are
    /// needed to find the key's length, the segments and the cursor's place.
    pub patterns: [Option<Pattern>; 3],
    /// The output before the cursor, and after it.
    pub output: [Vec<Piece>; 2],
    /// Characters by which the cursor moves out of the output.
    pub shift: i32,
}

/// A part of a rule's output.
#[derive(Clone, Debug)]
pub enum Piece {
    /// This character.
    Character(char),
    /// The text of this segment.
    Segment(u32),
    /// What this step makes of the pieces.
    Call(usize, Vec<Piece>),
    /// Turns the pieces into digits or back.
    Convert {
        /// Which way.
        conversion: Conversion,
        /// 10 or 16.
        radix: u32,
        /// Zeros are put in front up to this.
        least_digits: u32,
        /// A character, or digits.
        argument: Vec<Piece>,
    },
}

/// See [`Piece::Convert`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    /// A character's number.
    Number,
    /// The first of its two UTF-16 units.
    HighUnit,
    /// The second.
    LowUnit,
    /// The character with this number, or with these two units.
    Character,
}

/// Matches in one way or not at all.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// One character of this set of its pass.
    One(u32),
    /// Each in turn.
    All(Vec<Pattern>),
    /// The first that matches.
    First(Vec<Pattern>),
    /// As often as it matches: the least and the most rounds.
    Repeat(Box<Pattern>, u32, u32),
    /// A segment and its number, from 1.
    Segment(Box<Pattern>, u32),
}

impl Transform {
    /// The states and transitions of all its automata.
    pub fn size(&self) -> (usize, usize) {
        let (mut states, mut transitions) = (0, 0);
        for step in &self.steps {
            let Step::Pass(pass) = step else { continue };
            states += pass.contexts.len() + pass.states.len();
            transitions += pass.contexts.iter().map(|(_, row)| row.cells.len()).sum::<usize>();
            transitions += pass.states.iter().map(|state| state.row.cells.len()).sum::<usize>();
        }
        (states, transitions)
    }

    pub(super) fn encode(&self, alphabet: &Alphabet, encoding: &mut Encoding) -> Encoded {
        let program = words::Writer::write(self, alphabet);
        let [states, children, nodes, entries] = self.memo.encode(&mut encoding.pool);
        let detail = sections(&[&bytes(&program.words), &states, &children, &nodes, &entries]);
        Encoded { start: 0, rows: program.maps, detail, ids: Vec::new() }
    }
}

fn bytes(words: &[u32]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(4 * words.len());
    words.iter().for_each(|word| bytes.extend_from_slice(&word.to_le_bytes()));
    bytes
}
