//! A quick proof that most output is UTF-8.
//!
//! ```text
//! bytes      61 D0 B6 E2 82 AC
//! leads       .  1  .  1  .  .
//! of three    .  .  .  1  .  .
//! expected    .  .  1  .  1  1     the continuation bytes, exactly
//! ```
//!
//! The leads E0, ED and F0 to F4 restrict the byte after them, and are left to a full check.

use super::{Chunk, Simd, with_simd};

/// Whether `bytes` are UTF-8.
#[inline(never)]
pub(crate) fn is_utf8(bytes: &[u8]) -> bool {
    with_simd!(|simd| simd.call_with(
        bytes,
        (),
        (),
        #[inline(always)]
        move |bytes, (), ()| is_quickly_proven(simd, bytes),
    )) || simdutf8::basic::from_utf8(bytes).is_ok()
}

/// It gives up wherever a full check would be as quick.
#[inline(always)]
fn is_quickly_proven<S: Simd>(simd: S, bytes: &[u8]) -> bool {
    let (chunks, rest) = bytes.as_chunks();
    (S::HAS_MASKS || S::IS_REAL && bytes.len() < 64)
        && has_only_plain_characters(simd, chunks, Some(rest))
}

/// True only if the chunks, and any `rest` of under 64 bytes, are UTF-8. With no `rest`, the last
/// character may be cut short.
#[inline(always)]
pub(crate) fn has_only_plain_characters(
    simd: impl Simd,
    chunks: &[[u8; 64]],
    rest: Option<&[u8]>,
) -> bool {
    let mut owed = 0;
    for chunk in chunks {
        if !is_plain(simd, simd.load(chunk), &mut owed) {
            return false;
        }
    }
    match rest {
        // It ends in a zero, which shows a character that is cut short.
        Some(rest) => is_plain(simd, simd.load_short(rest), &mut owed),
        None => true,
    }
}

/// `owed` has a bit for each continuation byte that the chunk before has announced.
#[inline(always)]
fn is_plain<S: Simd>(simd: S, bytes: S::Chunk, owed: &mut u64) -> bool {
    let wide = simd.splat(0).greater(bytes).mask();
    if wide | *owed == 0 {
        return true;
    }
    let continuations = simd.splat(0xC0).greater(bytes).mask();
    let leads = wide & bytes.greater(simd.splat(0xC1)).mask();
    let of_three = wide & bytes.greater(simd.splat(0xDF)).mask();
    let restricted = (bytes.equal(simd.splat(0xE0)).or(bytes.equal(simd.splat(0xED))))
        .or(bytes.greater(simd.splat(0xEF)));
    let expected =
        core::mem::replace(owed, leads >> 63 | of_three >> 62) | leads << 1 | of_three << 2;
    (expected ^ continuations) | (wide ^ continuations ^ leads) | wide & restricted.mask() == 0
}
