//! Joins a stage that writes marks to its assembler, when the input is all at hand.
//!
//! A stream has to copy an open region aside. Here a long stretch of the input can stay where it
//! is, with a reference in its place, so a capture of any length takes a few bytes.

use super::stage::Stage;
use crate::Error;
use crate::engine::assemble::marked::{Marked, REFERENCE_BYTES, find_lead, reference};
use crate::engine::output::Output;
use crate::engine::window::Window;
use crate::engine::{Cursor, Then};
use crate::format::mark::{MARK_BYTES, Mark};
use crate::format::utf8::boundary;
use core::ops::Range;

/// Stack for marked text.
const ROOM: usize = if cfg!(feature = "simd") { 2048 } else { 256 };

/// Outside any region, a piece this long is not gathered.
const LONG_PIECE: usize = 256;

/// Runs `first` and then `assembler` on the whole of `input`.
#[inline(never)]
pub(super) fn run(
    [first, assembler]: [Stage<'_>; 2],
    may_allocate: bool,
    input: &[u8],
    out: &mut dyn Output,
) -> Result<(), Error> {
    let mut gatherer = Gatherer {
        assembler,
        cursor: Cursor { at: input.len(), mark: input.len(), may_allocate, ..assembler.start() },
        input,
        copied: 0..0,
        stack: [0; ROOM],
        #[cfg(feature = "alloc")]
        heap: alloc::vec::Vec::new(),
        filled: 0,
        out,
    };
    let cursor = &mut Cursor { may_allocate, ..first.start() };
    first.advance(cursor, Window::whole(input), &mut gatherer)?;
    gatherer.put_copied()?;
    gatherer.assemble(Then::End)
}

/// The assembler's window is the input, which only references reach, and then the marked text.
struct Gatherer<'g> {
    assembler: Stage<'g>,
    cursor: Cursor,
    input: &'g [u8],
    /// The range of the input that was written last, and may yet grow. It comes after the text.
    copied: Range<usize>,
    stack: [u8; ROOM],
    /// Takes over from the stack once a region has outgrown that.
    #[cfg(feature = "alloc")]
    heap: alloc::vec::Vec<u8>,
    filled: usize,
    out: &'g mut dyn Output,
}

impl Output for Gatherer<'_> {
    fn write(&mut self, piece: &[u8]) -> Result<(), Error> {
        let start = piece.as_ptr().addr().wrapping_sub(self.input.as_ptr().addr());
        // Over bytes the input could be the table itself, marks and all.
        let is_marked =
            start >= self.input.len() || self.assembler.header.bytes && find_lead(piece).is_some();
        if cfg!(feature = "simd") && piece.len() >= LONG_PIECE {
            self.put_copied()?;
            self.make_room(0)?;
            if self.filled == 0 {
                return if is_marked {
                    self.assemble_in_place(piece)
                } else {
                    self.out.write(piece)
                };
            }
        }
        if is_marked {
            self.put_copied()?;
            return self.put(piece);
        }
        if start != self.copied.end {
            self.put_copied()?;
            self.copied.start = start;
        }
        self.copied.end = start + piece.len();
        Ok(())
    }
}

impl Gatherer<'_> {
    #[inline(always)]
    fn space(&mut self) -> &mut [u8] {
        #[cfg(feature = "alloc")]
        if !self.heap.is_empty() {
            return &mut self.heap;
        }
        &mut self.stack
    }

    #[inline(always)]
    fn put_copied(&mut self) -> Result<(), Error> {
        let copied = core::mem::take(&mut self.copied);
        match copied.len() {
            0 => Ok(()),
            1..=REFERENCE_BYTES => self.put(self.input.get(copied).unwrap_or_default()),
            _ => self.put(&reference(copied)),
        }
    }

    fn put(&mut self, mut piece: &[u8]) -> Result<(), Error> {
        loop {
            let filled = self.filled;
            if let Some(free) = self.space().get_mut(filled..filled + piece.len()) {
                free.iter_mut().zip(piece).for_each(|(slot, byte)| *slot = *byte);
                self.filled += piece.len();
                return Ok(());
            }
            // Only a long piece is cut, so a reference never is.
            if piece.len() > ROOM / 4 {
                let end =
                    if self.assembler.header.bytes { ROOM / 4 } else { boundary(piece, ROOM / 4) };
                let part;
                (part, piece) = piece.split_at_checked(end.max(1)).unwrap_or_default();
                self.put(part)?;
            } else {
                self.make_room(piece.len())?;
            }
        }
    }

    #[inline(never)]
    fn make_room(&mut self, wanted: usize) -> Result<(), Error> {
        self.assemble(Then::More { room: 0 })?;
        let done = self.cursor.mark.saturating_sub(self.input.len());
        self.remove(0..done);
        (self.cursor.mark, self.cursor.at) =
            (self.input.len(), self.cursor.at.saturating_sub(done));
        let (needed, room) = (self.filled + wanted, self.space().len());
        // Doubling keeps a long region linear.
        #[cfg(feature = "alloc")]
        if self.cursor.may_allocate && 2 * needed > room {
            if self.heap.is_empty() {
                self.heap.extend_from_slice(&self.stack);
            }
            self.heap.resize(2 * room, 0);
            return Ok(());
        }
        if needed > room {
            self.forget_earlier_rounds();
        }
        if self.filled + wanted > room { Err(Error::BufferFull) } else { Ok(()) }
    }

    fn assemble(&mut self, then: Then) -> Result<(), Error> {
        let text = &self.stack[..];
        #[cfg(feature = "alloc")]
        let text = if self.heap.is_empty() { text } else { &self.heap };
        let window =
            Window { held: self.input, fresh: text.get(..self.filled).unwrap_or_default() };
        self.cursor.then = then;
        self.assembler.advance(&mut self.cursor, window, self.out)
    }

    /// Nothing may have been gathered. What is left of `piece` is, and is read again.
    fn assemble_in_place(&mut self, piece: &[u8]) -> Result<(), Error> {
        let (start, window) = (self.cursor, Window { held: self.input, fresh: piece });
        self.assembler.advance(&mut self.cursor, window, self.out)?;
        let done = core::mem::replace(&mut self.cursor, start).mark.saturating_sub(start.mark);
        self.put(piece.get(done..).unwrap_or_default())
    }

    fn remove(&mut self, gone: Range<usize>) {
        let filled = self.filled.saturating_sub(gone.len());
        let space = self.space();
        // `copy_within` would link a panic.
        for to in if gone.is_empty() { filled } else { gone.start }..filled {
            let byte = space.get(to + gone.len()).copied().unwrap_or(0);
            space.get_mut(to).into_iter().for_each(|slot| *slot = byte);
        }
        self.filled = filled;
    }

    /// Under a repetition only the last round that sets a capture counts. This drops each outermost
    /// capture whose captures have all been set again, so any number of rounds fits the stack.
    #[cold]
    fn forget_earlier_rounds(&mut self) {
        let (mut from, mut start, mut depth, mut is_needed) = (0, 0, 0usize, false);
        loop {
            let window = Window::whole(self.stack.get(..self.filled).unwrap_or_default());
            let text = Marked { window, over_bytes: self.assembler.header.bytes, blocks: &[] };
            let (at, Some(mark)) = text.next_mark(from..self.filled) else { break };
            from = at + MARK_BYTES;
            match mark {
                Mark::Begin(_) if depth == 0 => (start, depth, is_needed) = (at, 1, false),
                Mark::Begin(_) => depth += 1,
                // What follows is in a template that has ended, or in another that is no round of it.
                Mark::Open if depth == 0 && at > 0 => break,
                Mark::End(_) => {
                    let later = window.part_from(from);
                    is_needed |= !later.array_windows().any(|&bytes| bytes == mark.bytes());
                    depth = depth.saturating_sub(1);
                    if depth == 0 && !is_needed {
                        self.remove(start..from);
                        from = start;
                    }
                }
                _ => {}
            }
        }
        (self.cursor.state, self.cursor.at) = (0, self.cursor.mark);
    }
}
