//! Bytes that are written before they are read, and so need no clearing.
//!
//! A piece is stored at a fixed width, and only its length counts. The next piece covers the rest:
//!
//! ```text
//! put(b"a < b...", 2)     a_<_b...
//! put(b"&lt;....", 4)     a_&lt;....
//! bytes()                 a_&lt;
//! ```
//!
//! Clearing 16 KB would take longer than rewriting a line of text. Only this file can move `filled`,
//! and never past what it has stored.
#![allow(unsafe_code)]

use core::mem::MaybeUninit;

pub(super) const CAPACITY: usize = 16 << 10;
/// The widest store, which may start where the space is full.
pub(super) const SPILL: usize = 320;

/// Memory to write to. The checks of an array's bounds cost nothing.
pub(crate) trait Space: AsMut<[MaybeUninit<u8>]> {}
impl Space for [MaybeUninit<u8>] {}
impl<const SIZE: usize> Space for [MaybeUninit<u8>; SIZE] {}

/// It is full once less than the [`SPILL`] is free.
pub(crate) struct Staging<'s, S: ?Sized = [MaybeUninit<u8>; CAPACITY + SPILL]> {
    /// The first `filled` are initialised.
    space: &'s mut S,
    filled: usize,
}

impl<'s, S: Space + ?Sized> Staging<'s, S> {
    #[inline(always)]
    pub fn new(space: &'s mut S) -> Self {
        Staging { space, filled: 0 }
    }

    #[inline(always)]
    fn free(&mut self) -> &mut [MaybeUninit<u8>] {
        // SAFETY: `filled` counts bytes that were stored in the space, so it is not past the end.
        unsafe { self.space.as_mut().get_unchecked_mut(self.filled..) }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.filled
    }

    /// What has been put, which is then forgotten.
    #[inline(always)]
    pub fn take(&mut self) -> &[u8] {
        let filled = self.space.as_mut().get(..core::mem::take(&mut self.filled));
        let filled = filled.unwrap_or_default();
        // SAFETY: every method stores the bytes that it adds to `filled`.
        unsafe { filled.assume_init_ref() }
    }

    /// Forgets all but the first `length` bytes.
    #[inline(always)]
    pub fn truncate(&mut self, length: usize) {
        self.filled = self.filled.min(length);
    }

    /// `None` if it is full, and so may have dropped some.
    #[inline(always)]
    pub fn len_unless_full(&mut self) -> Option<usize> {
        (self.free().len() >= SPILL).then_some(self.filled)
    }

    /// What has been put and then 64 zeros, unless it is full.
    #[inline(always)]
    pub fn with_zeros(mut self) -> Option<&'s [u8]> {
        self.free().first_chunk_mut::<SPILL>()?[..64].write_copy_of_slice(&[0; 64]);
        let filled = self.space.as_mut().get(..self.filled + 64)?;
        // SAFETY: every method stores the bytes that it adds to `filled`, and the zeros follow them.
        Some(unsafe { filled.assume_init_ref() })
    }

    /// Adds the first `length` bytes of `piece`, unless it is full.
    #[inline(always)]
    pub fn put<const N: usize>(&mut self, piece: &[u8; N], length: usize) {
        self.put_two(piece, length, &[], 0);
    }

    /// The same for two pieces.
    #[inline(always)]
    pub fn put_two<const A: usize, const B: usize>(
        &mut self,
        first: &[u8; A],
        first_length: usize,
        second: &[u8; B],
        second_length: usize,
    ) {
        const { assert!(A + B <= SPILL) };
        if let Some(free) = self.free().first_chunk_mut::<SPILL>() {
            let middle = first_length.min(A);
            free[..A].write_copy_of_slice(first);
            free[middle..][..B].write_copy_of_slice(second);
            self.filled += middle + second_length.min(B);
        }
    }

    /// Adds all of `piece`, if it fits, and says whether it did.
    #[inline(always)]
    pub fn put_slice(&mut self, piece: &[u8]) -> bool {
        let free = self.free().get_mut(..piece.len());
        let fits = free.map(|free| free.write_copy_of_slice(piece)).is_some();
        self.filled += if fits { piece.len() } else { 0 };
        fits
    }

    /// Adds the entry for each of up to 32 `keys`, until one has none, and returns their count. An
    /// entry is up to seven bytes, and in the low bits of the eighth their number.
    #[inline(always)]
    pub fn put_entries(
        &mut self,
        keys: &[u8],
        mut entry_of: impl FnMut(u8) -> Option<[u8; 8]>,
    ) -> usize {
        let Some(free) = self.free().first_chunk_mut::<{ 256 + 8 }>() else { return 0 };
        // 32 entries are under 256 bytes, so a `u8` counts them, and indexes without a check.
        let (mut count, mut written) = (0, 0u8);
        for &key in keys.iter().take(32) {
            let Some(entry) = entry_of(key) else { break };
            free[usize::from(written)..][..8].write_copy_of_slice(&entry);
            (count, written) = (count + 1, written.wrapping_add(entry[7] % 8));
        }
        self.filled += usize::from(written);
        count
    }
}
