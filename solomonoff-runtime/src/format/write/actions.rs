//! What a stage writes, as typed operations, and their encoding as steps.

use super::numbers::push_varint;
use crate::format::mark::Mark;
use alloc::{vec, vec::Vec};

/// One symbol of output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// This character, or byte.
    Symbol(u32),
    /// The input symbol that starts this many symbols back; 1 is the one just read.
    Input(u32),
}

/// Writes `pieces` in place of the last `open` symbols, of which the last `held` stay open.
#[derive(Clone, Copy, Debug)]
pub struct Action<'a> {
    /// Symbols read but not yet written or dropped.
    pub open: u32,
    /// The output.
    pub pieces: &'a [Piece],
    /// Symbols that a later action may still copy.
    pub held: u32,
}

impl Action<'_> {
    /// Whether it leaves the input as it is, so that an engine has nothing to do.
    pub fn only_copies(&self) -> bool {
        let copied = (self.held + 1..=self.open).rev().map(Piece::Input);
        self.pieces.iter().copied().eq(copied)
    }
}

/// An index into a stage's [`Actions`].
pub type ActionId = u32;

/// The actions of one stage. Equal actions are not shared here: the caller knows which they are.
#[derive(Clone, Debug, Default)]
pub struct Actions {
    pieces: Vec<Piece>,
    /// Each action's `open`, its `held`, and where its pieces start and end.
    entries: Vec<[u32; 4]>,
}

impl Actions {
    /// Adds an [`Action`].
    pub fn add(&mut self, Action { open, pieces, held }: Action<'_>) -> ActionId {
        let start = self.pieces.len() as u32;
        self.pieces.extend_from_slice(pieces);
        self.entries.push([open, held, start, self.pieces.len() as u32]);
        self.entries.len() as u32 - 1
    }

    /// The action with this id.
    pub fn get(&self, id: ActionId) -> Action<'_> {
        let [open, held, start, end] = self.entries.as_slice()[id as usize];
        Action { open, pieces: &self.pieces.as_slice()[start as usize..end as usize], held }
    }

    /// Every action, in the order of their ids.
    pub fn iter(&self) -> impl Iterator<Item = Action<'_>> {
        (0..self.entries.len() as u32).map(|id| self.get(id))
    }

    /// About how many bytes they take in a table.
    pub fn estimated_bytes(&self) -> usize {
        3 * self.entries.len() + self.pieces.len()
    }

    /// The actions section, and the offset in it of each action; 0 if it has nothing to do.
    pub(crate) fn encode(&self, over_bytes: bool) -> (Vec<u8>, Vec<u32>) {
        // Offset 0 is also an empty step, for the loop that does not check.
        let mut encoder = Encoder { pool: vec![0; 3], over_bytes, text: Vec::new() };
        let offsets = self.iter().map(|action| encoder.add(action)).collect();
        (encoder.pool, offsets)
    }
}

/// Appends a byte, a character or a mark, as an action's text has it.
pub fn push_symbol(text: &mut Vec<u8>, symbol: u32, over_bytes: bool) {
    match char::from_u32(symbol) {
        _ if symbol < 0x80 || over_bytes && symbol < 0x100 => text.push(symbol as u8),
        Some(character) => text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        None => text.extend(Mark::of_symbol(symbol).into_iter().flat_map(Mark::bytes)),
    }
}

struct Encoder {
    pool: Vec<u8>,
    over_bytes: bool,
    /// Gathered for the next step.
    text: Vec<u8>,
}

impl Encoder {
    fn add(&mut self, Action { open, pieces, held }: Action<'_>) -> u32 {
        let start = self.pool.len();
        // How far back the run of copied input ends. A step is needed only where it breaks.
        let mut run_at = open;
        let mut last_flag = None;
        for piece in pieces {
            match *piece {
                Piece::Symbol(symbol) => push_symbol(&mut self.text, symbol, self.over_bytes),
                Piece::Input(back) => {
                    if back != run_at || !self.text.is_empty() {
                        self.step(run_at, back, &mut last_flag);
                    }
                    run_at = back - 1;
                }
            }
        }
        if run_at != held || !self.text.is_empty() {
            self.step(run_at, held, &mut last_flag);
        }
        if last_flag.is_some() { start as u32 } else { 0 }
    }

    /// `last_flag` is where the previous step says whether another follows.
    fn step(&mut self, cut: u32, resume: u32, last_flag: &mut Option<usize>) {
        if let Some(flag) = *last_flag {
            self.pool[flag] |= 1;
        }
        push_varint(&mut self.pool, cut);
        push_varint(&mut self.pool, resume);
        *last_flag = Some(self.pool.len());
        push_varint(&mut self.pool, 2 * self.text.len() as u32);
        self.pool.append(&mut self.text);
    }
}
