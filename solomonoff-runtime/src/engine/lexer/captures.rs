//! Finds the captures of a token by reading it again, where they are not a fixed distance from its
//! ends.
//!
//! A state stands for several paths, its *slots*, and each slot has a place for each *tag*: the
//! start or the end of a capture. A step's payload is where its moves start, or 0 if it has none.

use super::reader::Reader;
use super::{Detail, Scanner};
use crate::format::index;
use crate::format::records::Records;
use crate::format::rows::{Overlay, Ranges, Rows};

/// A move is a record of one of these, a slot and an operand. Anything else ends the list.
pub(crate) mod opcode {
    /// The slot takes the places that the operand had before the step.
    pub const CARRY: u32 = 1;
    /// The slot's tag that the operand names is here.
    pub const SET: u32 = 2;
}

impl<'i, const RUNS: usize, const FAR: usize> Scanner<'i, RUNS, FAR> {
    /// The place of each tag in the token that was found last; 0 for one that it does not pass.
    #[inline(always)]
    pub fn tags<const SLOTS: usize, const TAGS: usize>(
        &mut self,
        start: usize,
        end: usize,
    ) -> [usize; TAGS] {
        match self.table.header.size_layout {
            true => self.follow::<Ranges, SLOTS, TAGS>(start, end),
            false => self.follow::<Overlay, SLOTS, TAGS>(start, end),
        }
    }

    #[inline(never)]
    fn follow<R: Rows<'i>, const SLOTS: usize, const TAGS: usize>(
        &mut self,
        start: usize,
        end: usize,
    ) -> [usize; TAGS] {
        let detail = Detail::of(self.table);
        let moves = Records::new(detail.moves);
        let mut reader = Reader::<R, FAR>::new(self.table, self.input, &mut self.far);
        let (mut place, mut slots) = ((detail.captures_start, start), [[0; TAGS]; SLOTS]);
        while place.1 <= end {
            let at = place.1;
            let (last, step) = reader.advance(&mut place);
            let list = if at == end { last } else { step };
            if list != 0 {
                apply(&moves, list, at, &mut slots);
            }
        }
        slots.first().copied().unwrap_or([0; TAGS])
    }
}

#[inline]
fn apply<const SLOTS: usize, const TAGS: usize>(
    moves: &Records<'_>,
    list: u32,
    at: usize,
    slots: &mut [[usize; TAGS]; SLOTS],
) {
    let before = *slots;
    for record in list.. {
        let [code, slot, operand] = moves.get(record);
        let Some(tags) = slots.get_mut(index(slot)) else { return };
        match code {
            opcode::CARRY => *tags = before.get(index(operand)).copied().unwrap_or(*tags),
            opcode::SET => tags.get_mut(index(operand)).into_iter().for_each(|tag| *tag = at),
            _ => return,
        }
    }
}
