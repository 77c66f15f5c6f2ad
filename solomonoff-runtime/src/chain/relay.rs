//! Hands what one stage writes to the next.

use super::memory::Memory;
use super::stage::{Stage, Stages};
use crate::Error;
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::engine::{Cursor, Then};
use crate::format::utf8::{boundary, wide_length};

/// Stages that get their input in pieces of any size. An engine takes up to 40 KB of stack for a
/// long piece, and the stages' frames nest, so the later ones get [`SMALL_PIECE`]s.
const ROOMY_STAGES: usize = 8;
const SMALL_PIECE: usize = 256;

/// In a rejection: it is a later stage's, whose offsets are not the input's.
const LATER: usize = usize::MAX;

/// The input of the first of `stages`. With none left, it is the output of them all.
struct Relay<'r, 'm> {
    stages: Stages<'r>,
    memory: &'r mut Memory<'m>,
    /// The number of stages before.
    depth: usize,
    out: &'r mut dyn Output,
}

impl Relay<'_, '_> {
    /// Runs the stage before these on a window.
    #[inline(always)]
    fn feed(
        &mut self,
        stage: &Stage<'_>,
        cursor: &mut Cursor,
        window: Window<'_>,
    ) -> Result<(), Error> {
        #[cfg(all(feature = "alloc", feature = "simd"))]
        if cursor.may_allocate && window.fresh.len() >= super::pool::LONG && !self.stages.is_empty()
        {
            return super::pool::pooled(self, &mut |pool| stage.advance(cursor, window, pool));
        }
        stage.advance(cursor, window, self)
    }

    /// Passes on `piece` or, with a `then`, only that news, through every stage.
    fn pass(&mut self, mut piece: &[u8], then: Option<Then>) -> Result<(), Error> {
        let mut stages = self.stages;
        let Some(stage) = stages.next() else {
            return if piece.is_empty() { Ok(()) } else { self.out.write(piece) };
        };
        let (depth, out, is_utf8) = (self.depth + 1, &mut *self.out, !stage.header.bytes);
        let passed = self.memory.with_first(&stage, |holder, memory| {
            let next = &mut Relay { stages, memory, depth, out };
            if let Some(then) = then {
                holder.advance(&[], then, |cursor, window| stage.advance(cursor, window, next))?;
                return next.pass(&[], Some(then));
            }
            while !piece.is_empty() {
                let longest = if depth > ROOMY_STAGES { SMALL_PIECE } else { piece.len() };
                let end = if is_utf8 { boundary(piece, longest) } else { longest };
                let part;
                (part, piece) = piece.split_at_checked(end.max(1)).unwrap_or((piece, &[]));
                holder.read(part, is_utf8, |cursor, window| next.feed(&stage, cursor, window))?;
            }
            Ok(())
        });
        match passed {
            Err(Error::Rejected { .. }) if self.stages.rejects_late => {
                Err(Error::Rejected { at: LATER })
            }
            other => other,
        }
    }
}

impl Output for Relay<'_, '_> {
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        self.pass(piece, None)
    }
}

/// Runs all the stages on a window of the first, whose cursor this is. `memory` is the others'.
pub(super) fn advance(
    mut stages: Stages<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    memory: &mut Memory<'_>,
    out: &mut dyn Output,
) -> Result<(), Error> {
    let first = stages.take_first()?;
    let relay = &mut Relay { stages, memory, depth: 1, out };
    relay.feed(&first, cursor, window)?;
    match cursor.then {
        Then::More { .. } => Ok(()),
        Then::End | Then::Nothing => relay.pass(&[], Some(cursor.then)),
    }
}

/// Runs `stages` on all that `earlier` writes.
pub(super) fn behind(
    earlier: &dyn Fn(&mut dyn Output) -> Result<(), Error>,
    stages: Stages<'_>,
    memory: &mut Memory<'_>,
    out: &mut dyn Output,
) -> Result<(), Error> {
    let relay = &mut Relay { stages, memory, depth: 2, out };
    earlier(relay)?;
    relay.pass(&[], Some(Then::End))
}

/// As [`advance`], with every rejection placed in the window.
pub(super) fn resume(
    stages: Stages<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    memory: &mut Memory<'_>,
    out: &mut dyn Output,
) -> Result<(), Error> {
    if !stages.rejects_late {
        return advance(stages, cursor, window, memory, out);
    }
    // With a heap, it is cheaper to keep the state and to go back only after a rejection.
    #[cfg(feature = "alloc")]
    if let Memory::Heap(saved) = memory
        && saved.iter().map(|stage| stage.held).sum::<usize>() < window.len() - cursor.at
    {
        let (mut first, mut later) = (*cursor, saved.to_vec());
        return advance(stages, cursor, window, memory, out).map_err(|error| {
            let Error::Rejected { at } = error else { return error };
            let (memory, out) =
                (&mut Memory::Heap(&mut later), &mut crate::engine::output::Discard);
            // Read by symbols, a stage may still be holding back the text at fault when the window ends.
            let placed = by_symbols(stages, &mut first, window, memory, out).err();
            placed.unwrap_or(Error::Rejected { at: at.min(window.len()) })
        });
    }
    by_symbols(stages, cursor, window, memory, out)
}

/// Reads a symbol at a time, so that a later stage's rejection falls on the one that led to it.
pub(super) fn by_symbols(
    stages: Stages<'_>,
    cursor: &mut Cursor,
    window: Window<'_>,
    memory: &mut Memory<'_>,
    out: &mut dyn Output,
) -> Result<(), Error> {
    let (then, is_utf8) = (cursor.then, !{ stages }.take_first()?.header.bytes);
    let mut at = cursor.at.max(window.held.len());
    loop {
        let length = match window.part_from(at) {
            [] => 0,
            &[lead @ 0x80..=0xFF, ..] if is_utf8 => wide_length(lead),
            _ => 1,
        };
        cursor.then = match then {
            Then::End | Then::Nothing if length > 0 => Then::More { room: usize::MAX },
            _ => then,
        };
        // An engine's set-up grows with its window, so each gets only what it still needs.
        let base = cursor.slide();
        let step = advance(stages, cursor, window.between(base, at + length), memory, out);
        (cursor.at, cursor.mark) = (cursor.at + base, cursor.mark + base);
        step.map_err(|error| match error.after(base) {
            Error::Rejected { at: found } => Error::Rejected { at: found.min(at) },
            other => other,
        })?;
        at += length;
        if length == 0 || at >= window.len() && matches!(then, Then::More { .. }) {
            return Ok(());
        }
    }
}
