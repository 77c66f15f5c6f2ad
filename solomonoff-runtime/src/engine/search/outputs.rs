//! Writes a match, given how its arrival describes the output: a [`shape`], and that shape's
//! varints.

use crate::Error;
use crate::engine::action::Writer;
use crate::engine::output::Output;
use crate::engine::recase::{Recased, Style};
use crate::engine::retrace::{Backward, Place, Replay, TRAIL};
use crate::format::records::Records;
use crate::format::utf8::wide_length;
use crate::format::{index, take_varint};

/// Each shape's number is the count of its varints.
pub(crate) mod shape {
    /// The match has a known length: one action at its end.
    pub const FIXED: u32 = 1;
    /// The output has to be read off the path: its last slot, and the action at the end.
    pub const TRACED: u32 = 2;
    /// Only the ends change: the head's length and action, and the tail's action.
    #[cfg(feature = "write")]
    pub const COPIES_MIDDLE: u32 = 3;
    /// The same, and the tail's length, since the middle is left out.
    pub const DROPS_MIDDLE: u32 = 4;
}

/// Moves past the description of an output.
#[inline]
pub(super) fn skip(description: &mut &[u8]) {
    for _ in 0..take_varint(description).min(shape::DROPS_MIDDLE) {
        take_varint(description);
    }
}

pub(super) struct Match {
    pub start: Place<u32>,
    pub end: usize,
}

impl Match {
    #[inline(always)]
    pub fn write<'t, W: Output + ?Sized>(
        &self,
        mut description: &[u8],
        forward: impl Replay<State = u32>,
        links: Records<'t>,
        may_allocate: bool,
        writer: &mut Writer<'t, W>,
    ) -> Result<(), Error> {
        let mut next = || take_varint(&mut description);
        let last_action = match next() {
            shape::FIXED => next(),
            shape::TRACED => {
                let slot = next();
                self.trace(slot, Backward { forward, links, writer }, may_allocate)?;
                next()
            }
            shape => {
                let head_end = self.after_symbols(next(), writer);
                writer.act(next(), head_end)?;
                let tail_action = next();
                if shape == shape::DROPS_MIDDLE {
                    writer.copy_run(head_end)?;
                    writer.mark = writer.back(self.end, next());
                }
                tail_action
            }
        };
        writer.act(last_action, self.end)
    }

    /// The same in the case of the match. What it copies is recased too, so no run crosses its ends.
    pub fn write_recased<'t, W: Output + ?Sized>(
        &self,
        description: &[u8],
        forward: impl Replay<State = u32>,
        links: Records<'t>,
        writer: &mut Writer<'t, W>,
    ) -> Result<(), Error> {
        let (start, over_bytes) = (self.start.1, writer.table.header.bytes);
        writer.copy_run(start)?;
        writer.mark = self.end;
        let style = Style::of(writer.window.between(start, self.end), over_bytes);
        let out = &mut Recased { out: &mut *writer.out, style, over_bytes };
        let mut recasing = Writer::new(writer.table, writer.window, start, out);
        recasing.narrow_from = writer.narrow_from;
        self.write(description, forward, links, false, &mut recasing)?;
        recasing.copy_run(self.end)
    }

    #[inline(never)]
    fn trace<W: Output + ?Sized>(
        &self,
        slot: u32,
        mut backward: Backward<'_, '_, impl Replay<State = u32>, W>,
        may_allocate: bool,
    ) -> Result<(), Error> {
        if !backward.writer.table.header.bytes {
            backward.writer.narrow_from = self.start.1;
        }
        let (mut trail, mut place, mut count) = ([0; TRAIL], self.start, 0);
        while let Some(entry) = trail.get_mut(count).filter(|_| place.1 < self.end) {
            (*entry, count) = (backward.forward.step(&mut place), count + 1);
        }
        match trail.get_mut(..count).filter(|_| place.1 >= self.end) {
            Some(steps) => {
                backward.choose(steps, slot);
                backward.write(steps, self.start.1)
            }
            None => backward.write_again(self.start, self.end, slot, may_allocate, &mut trail),
        }
    }

    /// The place `count` symbols into the match.
    #[inline(always)]
    fn after_symbols<W: Output + ?Sized>(&self, count: u32, writer: &Writer<'_, W>) -> usize {
        let mut at = self.start.1;
        for _ in 0..index(count).min(self.end - at) {
            at += match writer.window.part_from(at) {
                &[lead @ 0x80..=0xFF, ..] if !writer.table.header.bytes => wide_length(lead),
                _ => 1,
            };
        }
        at
    }
}
