//! Checks and copies short pieces of output.
//!
//! `memcpy` and `from_utf8` branch on the length, which the processor cannot foresee, and that is
//! most of their cost on a short piece. Four loads that overlap cover any length from one load's
//! width to four, so three cases reach 64 bytes. This takes about 10 ns off a call.
#![allow(unsafe_code)]

use crate::accelerate::is_utf8;
#[cfg(feature = "alloc")]
use core::mem::MaybeUninit;

const LONGEST: usize = 64;

/// Four parts of `piece`, with their offsets, that cover it if it has `N` to `4 * N` bytes.
#[inline(always)]
fn cover<const N: usize>(piece: &[u8]) -> [(usize, [u8; N]); 4] {
    let last = piece.len() - N;
    let part = |at: usize| (at, piece[at..].first_chunk().copied().unwrap_or([0; N]));
    [part(0), part(last.min(N)), part(last.min(2 * N)), part(last)]
}

/// Evaluates `$work` on the [`cover`] of a piece of 1 to [`LONGEST`] bytes.
macro_rules! by_cover {
    ($piece:expr, |$parts:ident| $work:expr, $otherwise:expr) => {
        by_cover!($piece, |$parts| $work, $otherwise; 16..=LONGEST => 16, 4..16 => 4, 1..4 => 1)
    };
    ($piece:expr, |$parts:ident| $work:expr, $otherwise:expr; $($lengths:pat => $width:literal),+) => {
        match $piece.len() {
            $($lengths => {
                let $parts = cover::<$width>($piece);
                $work
            })+
            _ => $otherwise,
        }
    };
}

/// Writes every byte of `piece` to the start of `target`, which must be long enough.
#[cfg(feature = "alloc")]
#[inline(always)]
fn copy(piece: &[u8], target: &mut [MaybeUninit<u8>]) {
    let target = &mut target[..piece.len()];
    by_cover!(
        piece,
        |parts| for (at, part) in parts {
            target[at..][..part.len()].write_copy_of_slice(&part);
        },
        _ = target.write_copy_of_slice(piece)
    )
}

#[inline(always)]
fn all_ascii<const N: usize>(parts: [(usize, [u8; N]); 4]) -> bool {
    let number = |part: usize| {
        let mut bytes = [0; 16];
        bytes[..N].copy_from_slice(&parts[part].1);
        u128::from_le_bytes(bytes)
    };
    (number(0) | number(1) | number(2) | number(3)) & u128::from_le_bytes([0x80; 16]) == 0
}

/// `piece`, if it is UTF-8.
#[inline(always)]
pub(crate) fn as_text(piece: &[u8]) -> Option<&str> {
    // SAFETY: the parts cover the piece, so all of it is ASCII; or else it has been checked.
    (by_cover!(piece, |parts| all_ascii(parts), false) || is_utf8(piece))
        .then(|| unsafe { str::from_utf8_unchecked(piece) })
}

/// `Vec::extend_from_slice`.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn push_bytes(vec: &mut alloc::vec::Vec<u8>, piece: &[u8]) {
    vec.reserve(piece.len());
    let length = vec.len();
    copy(piece, vec.spare_capacity_mut());
    // SAFETY: `copy` has written that many bytes of the spare capacity.
    unsafe { vec.set_len(length + piece.len()) }
}

/// `String::push_str`.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn push_text(string: &mut alloc::string::String, piece: &str) {
    // SAFETY: the vector grows by all of a `str` or, if there is no memory, not at all.
    push_bytes(unsafe { string.as_mut_vec() }, piece.as_bytes());
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn every_byte_of_a_piece_is_copied_and_checked() {
        for length in 0..2 * LONGEST {
            let piece: Vec<u8> = (1..=length as u8).collect();
            let mut vec = Vec::from(*b"kept");
            push_bytes(&mut vec, &piece);
            assert_eq!(vec, [b"kept", &piece[..]].concat());
            for (at, odd) in (0..length).flat_map(|at| [(at, &b"\x80"[..]), (at, "€".as_bytes())])
            {
                let mut piece = piece.clone();
                piece[at..].iter_mut().zip(odd).for_each(|(slot, byte)| *slot = *byte);
                assert_eq!(as_text(&piece), str::from_utf8(&piece).ok(), "{at} of {length}");
            }
        }
    }
}
