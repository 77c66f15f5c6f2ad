//! The table of a `lexer!`.

use super::{Alphabet, Contexts, Dfa, Layout, Lists, MOST_CLASSES};
use crate::engine::kinds::tag;
use crate::engine::lexer::{kind, opcode};
use crate::format::Bounds;
use crate::format::write::cells::Cells;
use crate::format::write::numbers::{push_varint, records, sections};
use crate::format::write::{Sections, Sharing, place};
use alloc::{vec, vec::Vec};

/// What a state of a lexer looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gaze {
    /// It accepts this, or 0, and reads the next symbol.
    Read(u32),
    /// It reads the next symbol, and accepts the effect under that symbol's class plus the number
    /// of classes.
    Peek,
    /// It moves on by the class of the symbol behind, or by the number of classes at the start.
    Behind,
    /// It moves on by the verdict of the contexts, counted from the first class.
    Verdict,
}

/// A deterministic automaton that starts in state 0.
#[derive(Clone, Debug, Default)]
pub struct Gazer {
    /// Its transitions.
    pub dfa: Dfa,
    /// For each state.
    pub gazes: Vec<Gaze>,
}

/// What a step does to the places that each of its paths, or slots, keeps for the captures.
#[derive(Clone, Copy, Debug)]
pub enum TagMove {
    /// The first slot takes the places that the second had before the step.
    Carry(u32, u32),
    /// In this slot, this tag is here.
    Set(u32, u32),
}

/// Everything that goes into the table of a lexer.
#[derive(Clone, Debug)]
pub struct Lexer {
    /// The classes that it reads.
    pub alphabet: Alphabet,
    /// One more than the last class.
    pub classes: u32,
    /// Accepts arms. Its steps have no effects.
    pub tokens: Gazer,
    /// Its effects, and what it accepts, are lists of `moves`. It may have no states.
    pub captures: Gazer,
    /// See `captures`.
    pub moves: Lists<TagMove>,
    /// For the look-arounds that one symbol does not decide.
    pub contexts: Option<Contexts>,
}

impl Lexer {
    /// The table, with a layout for its alphabet and one for its rows.
    pub fn encode(&self, alphabet: Layout, rows: Layout) -> Vec<u8> {
        let verdicts = self.contexts.as_ref().map_or(0, |contexts| contexts.verdicts);
        let fits = 2 * self.classes + verdicts <= MOST_CLASSES;
        let [alphabet, rows] = [alphabet, rows].map(|it| if fits { it } else { Layout::Size });
        let (moves, offsets) = self.encode_moves();
        let mut cells = Cells::default();
        self.tokens.append_to(&mut cells, |arm| arm);
        self.captures.append_to(&mut cells, |list| offsets[list as usize]);
        let Some(placed) = place(&cells, rows, Sharing::Allowed) else {
            return self.encode(alphabet, Layout::Size);
        };
        let mut detail = Vec::new();
        push_varint(&mut detail, self.classes);
        push_varint(&mut detail, placed.ids.get(self.tokens.gazes.len()).map_or(0, |&id| id));
        let contexts = self.contexts.as_ref().map_or(Vec::new(), Contexts::encode);
        detail.extend(sections(&[&moves, &contexts]));
        let (low_classes, class_ranges) = self.alphabet.encode(alphabet);
        let (start, rest) = (placed.ids[0], Sections::default());
        let table =
            Sections { start, low_classes, class_ranges, rows: placed.bytes, detail, ..rest };
        table.finish(tag::LEXER, self.alphabet.over_bytes, rows, Bounds::default())
    }

    /// The records, and where each list starts.
    fn encode_moves(&self) -> (Vec<u8>, Vec<u32>) {
        let (mut moves, mut offsets) = (Vec::new(), vec![]);
        for list in 0..self.moves.count() as u32 {
            offsets.push(moves.len() as u32);
            moves.extend(self.moves.get(list).iter().map(|&step| match step {
                TagMove::Carry(slot, from) => [opcode::CARRY, slot, from],
                TagMove::Set(slot, tag) => [opcode::SET, slot, tag],
            }));
            moves.push([0; 3]);
        }
        (records(&moves), offsets)
    }
}

impl Gazer {
    fn append_to(&self, all: &mut Cells, payload: impl Fn(u32) -> u32) {
        let note = |gaze: &Gaze| match *gaze {
            Gaze::Read(accepted) => payload(accepted) << kind::BITS | kind::READ,
            Gaze::Peek => kind::PEEK,
            Gaze::Behind => kind::BEHIND,
            Gaze::Verdict => kind::VERDICT,
        };
        let mut own =
            self.dfa.cells(self.gazes.iter().map(note).collect(), |it| payload(it.effect));
        own.cells.iter_mut().for_each(|cell| cell.next += all.notes.len() as u32);
        all.ends.extend(own.ends.iter().map(|end| end + all.cells.len() as u32));
        all.cells.append(&mut own.cells);
        all.notes.append(&mut own.notes);
    }
}
