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

/// True only if `bytes` are UTF-8. It gives up wherever a full check would be as quick.
#[inline(always)]
pub(crate) fn is_plainly_utf8(bytes: &[u8]) -> bool {
    with_simd!(|simd| simd.call_with(
        bytes,
        (),
        (),
        #[inline(always)]
        move |bytes, (), ()| is_worthwhile(simd, bytes) && has_only_plain_characters(simd, bytes),
    ))
}

#[inline(always)]
fn is_worthwhile<S: Simd>(_: S, bytes: &[u8]) -> bool {
    S::HAS_MASKS || S::IS_REAL && bytes.len() < 64
}

#[inline(always)]
pub(super) fn has_only_plain_characters(simd: impl Simd, bytes: &[u8]) -> bool {
    let (chunks, rest) = bytes.as_chunks::<64>();
    let mut owed = 0;
    for chunk in chunks {
        if !is_plain(simd, simd.load(chunk), &mut owed) {
            return false;
        }
    }
    // The rest ends in a zero, which shows a character that is cut short.
    is_plain(simd, simd.load_short(rest), &mut owed)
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
