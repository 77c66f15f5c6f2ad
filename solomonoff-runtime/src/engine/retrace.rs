//! Follows a path backwards through a stretch that a deterministic pass has read, and writes it.
//!
//! A state stands for several paths, its *slots*. Each step has *links*: for each slot of the next
//! state, a record of the slot that it came from and the action on the way.

use super::action::Writer;
use super::output::Output;
use crate::Error;
use crate::format::records::Records;

/// Steps whose links are kept on the stack.
pub(super) const TRAIL: usize = 64;
/// Pieces that a longer stretch is cut into when there is no heap.
const PIECES: usize = 16;

/// The state of a forward pass, and where in the window it is.
pub(super) type Place<S> = (S, usize);

/// Reads again what a forward pass has read.
pub(super) trait Replay {
    type State: Copy;

    /// Moves past one symbol. Returns where the step's links start, doubled.
    fn step(&mut self, place: &mut Place<Self::State>) -> u32;
}

pub(super) struct Backward<'w, 't, F, W: ?Sized> {
    pub forward: F,
    pub links: Records<'t>,
    pub writer: &'w mut Writer<'t, W>,
}

impl<F: Replay, W: Output + ?Sized> Backward<'_, '_, F, W> {
    /// Turns the steps of a stretch that ends in `slot` into actions; returns its first slot.
    #[inline(always)]
    pub fn choose(&self, trail: &mut [u32], mut slot: u32) -> u32 {
        for entry in trail.iter_mut().rev() {
            [slot, *entry] = self.links.get((*entry >> 1).wrapping_add(slot));
        }
        slot
    }

    #[inline(always)]
    pub fn write(&mut self, actions: &[u32], mut at: usize) -> Result<(), Error> {
        for &action in actions {
            at = self.writer.act_on_symbol(action, at)?;
        }
        Ok(())
    }

    /// Reads `count` symbols again from `start`, to find the first slot of the path that ends in
    /// `slot`, and its output if `write`. A stretch longer than `trail` is cut into pieces, so the
    /// recursion is log16(count / 64) deep, and a symbol is read about half the square of that
    /// many times.
    fn retrace(
        &mut self,
        start: Place<F::State>,
        count: usize,
        mut slot: u32,
        write: bool,
        trail: &mut [u32],
    ) -> Result<u32, Error> {
        let mut place = start;
        if let Some(trail) = trail.get_mut(..count) {
            trail.fill_with(|| self.forward.step(&mut place));
            slot = self.choose(trail, slot);
            return if write { self.write(trail, start.1).map(|()| slot) } else { Ok(slot) };
        }
        let mut pieces = [(start, 0, 0); PIECES];
        let mut left = count;
        for (piece_start, piece_count, _) in &mut pieces {
            (*piece_start, *piece_count) = (place, left.min(count / PIECES + 1));
            left -= *piece_count;
            for _ in 0..*piece_count {
                self.forward.step(&mut place);
            }
        }
        for (start, count, last_slot) in pieces.iter_mut().rev() {
            *last_slot = slot;
            slot = self.retrace(*start, *count, slot, false, trail)?;
        }
        for &(start, count, last_slot) in pieces.iter().filter(|_| write) {
            self.retrace(start, count, last_slot, true, trail)?;
        }
        Ok(slot)
    }

    /// Writes the stretch from `start` to `end`, whose steps were not kept.
    #[cold]
    pub fn write_again(
        &mut self,
        start: Place<F::State>,
        end: usize,
        slot: u32,
        may_allocate: bool,
        trail: &mut [u32],
    ) -> Result<(), Error> {
        let (mut place, mut count) = (start, 0);
        while place.1 < end {
            self.forward.step(&mut place);
            count += 1;
        }
        #[cfg(feature = "alloc")]
        if may_allocate && count > trail.len() {
            return self.retrace(start, count, slot, true, &mut alloc::vec![0; count]).map(drop);
        }
        let _ = may_allocate;
        self.retrace(start, count, slot, true, trail).map(drop)
    }
}
