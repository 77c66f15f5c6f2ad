//! Encodes output as [actions](crate::engine::action).

use super::push_varint;
use crate::engine::scanner::ANY_KIND;
use alloc::{vec, vec::Vec};

/// One symbol of output.
#[derive(Clone, Copy, Debug)]
pub enum Piece {
    /// This character, or byte.
    Symbol(u32),
    /// The symbol that starts this many symbols back; 1 is the one just read.
    Input(u32),
}

/// The actions of one table. Equal actions are not shared here: the caller knows which they are.
#[derive(Debug)]
pub struct Actions {
    pool: Vec<u8>,
    bytes: bool,
    text: Vec<u8>,
}

impl Actions {
    /// An empty pool for a grammar over bytes, or over characters.
    pub fn new(bytes: bool) -> Actions {
        // Offset 0 means no action; it is also an empty step, for the loop that does not check.
        Actions { pool: vec![0; 3], bytes, text: Vec::new() }
    }

    /// The pool as it goes into the table.
    pub fn bytes(&self) -> &[u8] {
        &self.pool
    }

    /// The action that writes `pieces` in place of the last `open` symbols, of which the last
    /// `held` stay open.
    pub fn add(&mut self, open: u32, pieces: &[Piece], held: u32) -> u32 {
        let start = self.pool.len();
        let mut run_at = open;
        let mut last_flag = None;
        for piece in pieces {
            match *piece {
                Piece::Symbol(symbol) if self.bytes || symbol < 0x80 => {
                    self.text.push(symbol as u8)
                }
                Piece::Symbol(symbol) => {
                    let character = char::from_u32(symbol).unwrap_or_default();
                    self.text.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
                }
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

    /// A [scanner](crate::engine::scanner) payload: for each match, the kinds that may follow it
    /// (`None` for any) and its action.
    pub fn add_matches(&mut self, matches: &[(Option<u32>, u32)], longest: bool) -> u32 {
        let start = self.pool.len() as u32;
        push_varint(&mut self.pool, 2 * matches.len() as u32 + u32::from(longest));
        for &(kinds, action) in matches {
            push_varint(&mut self.pool, kinds.unwrap_or(ANY_KIND));
            push_varint(&mut self.pool, action);
        }
        start
    }
}
