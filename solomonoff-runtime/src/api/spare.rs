//! Lets a [kernel](crate::accelerate::kernel) write straight into a `String` or a `Vec<u8>`.
#![allow(unsafe_code)]

use super::pieces::push_bytes;
use super::text::{Text, room_for};
use crate::accelerate::room::{MARGIN, Room};
use crate::trace::Taken;
use alloc::{string::String, vec::Vec};
use core::marker::PhantomData;

/// The vector inside a sink. If it is a `String`'s, `T` is `str`.
#[derive(Debug)]
pub struct Spare<'s, T: ?Sized>(&'s mut Vec<u8>, PhantomData<fn(&T)>);

impl<'s> Spare<'s, str> {
    #[inline(always)]
    pub(super) fn of_string(string: &'s mut String) -> Self {
        // SAFETY: `append` adds only a whole input, or what a room has made of one. Both are UTF-8.
        Spare(unsafe { string.as_mut_vec() }, PhantomData)
    }
}

impl<'s, T: Text + ?Sized> Spare<'s, T> {
    #[inline(always)]
    pub(super) fn of_vec(vec: &'s mut Vec<u8>) -> Self {
        Spare(vec, PhantomData)
    }

    /// Assumes that the output at most doubles, even if `growth` allows more.
    #[inline(always)]
    pub(super) fn is_ample_for(&self, input: &T, growth: u32) -> bool {
        let likely = input.raw().len() << u32::from(growth > 1);
        (self.0.capacity() - self.0.len()).saturating_sub(likely) >= MARGIN
    }

    /// Makes room for an output that is about to be appended. A buffer that has been used before,
    /// and has to grow anyway, grows by enough for the next one to be written in place.
    #[inline(always)]
    pub(super) fn prepare_for(self, output: &T) {
        let (capacity, length) = (self.0.capacity(), output.raw().len());
        if capacity > 0 && capacity - self.0.len() < length {
            self.0.reserve(length.saturating_mul(2).saturating_add(MARGIN));
        }
    }

    /// Appends what `kernel` makes of `input`, unless that declines.
    #[inline(always)]
    pub(super) fn append(
        self,
        input: &T,
        kernel: impl FnOnce(&mut Room<'_>) -> Option<()>,
    ) -> Option<()> {
        let (before, room) = (self.0.len(), &mut room_for(input, self.0.spare_capacity_mut()));
        kernel(room)?;
        Taken::InPlace.note();
        match room.stored().map(<[u8]>::len) {
            // SAFETY: the room has stored that many bytes at the start of the spare capacity.
            Some(length) => unsafe { self.0.set_len(before + length) },
            None => push_input(self.0, input.raw()),
        }
        Some(())
    }
}

#[inline(never)]
fn push_input(vec: &mut Vec<u8>, input: &[u8]) {
    push_bytes(vec, input);
}
