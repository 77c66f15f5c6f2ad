//! Skips the bytes on which a lexer stays in one state.

use super::direct::byte;

/// Eight sets of bytes, a bit for each.
pub type Sets = [u8; 256];

/// Whether a byte is in one of the sets.
#[inline(always)]
pub fn has(byte: u8, sets: &Sets, bit: u8) -> bool {
    sets[usize::from(byte)] & bit != 0
}

/// The first place from `at` whose byte lacks `bit` in `sets`.
#[inline(always)]
pub fn skip(input: &[u8], mut at: usize, sets: &Sets, bit: u8) -> usize {
    while byte(input, at).is_some_and(|byte| has(byte, sets, bit)) {
        at += 1;
    }
    at
}

/// The same, where the bytes that have the bit are those in `ranges`, which may wrap round.
///
/// Much of a lexer's time goes on mispredicted branches, and the end of a run is one. A vector
/// finds it with no branch, which makes JSON about 1.3 times as fast.
#[inline(always)]
pub fn skip_ranges<const RANGES: usize>(
    input: &[u8],
    at: usize,
    sets: &Sets,
    bit: u8,
    ranges: [(u8, u8); RANGES],
) -> usize {
    // Many runs are empty, as after a single space. Unoptimised, a vector is slower than bytes.
    if cfg!(debug_assertions) || !byte(input, at).is_some_and(|byte| has(byte, sets, bit)) {
        return skip(input, at, sets, bit);
    }
    match skip_chunks(input, at, ranges) {
        Ok(end) => end,
        Err(rest) => skip(input, rest, sets, bit),
    }
}

/// The end of the run, or else the place from which too few bytes are left for a vector.
#[cfg(all(feature = "simd", target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
#[allow(unsafe_code)]
pub fn skip_chunks<const RANGES: usize>(
    input: &[u8],
    mut at: usize,
    ranges: [(u8, u8); RANGES],
) -> Result<usize, usize> {
    use core::arch::x86_64::*;
    while let Some(chunk) = input.get(at..).and_then(<[u8]>::first_chunk::<16>) {
        // SAFETY: the target has SSE2, and the load is of the sixteen bytes of `chunk`.
        let inside = unsafe {
            let (bytes, mut inside) = (_mm_loadu_si128(chunk.as_ptr().cast()), _mm_setzero_si128());
            let splat = |byte: u8| _mm_set1_epi8(byte.cast_signed());
            for (first, last) in ranges {
                // Only signed bytes compare, so the range is moved to start at the lowest.
                let moved = _mm_add_epi8(bytes, splat(0x80u8.wrapping_sub(first)));
                let found = match last.wrapping_sub(first) {
                    0 => _mm_cmpeq_epi8(bytes, splat(first)),
                    0xFF => splat(0xFF),
                    span => _mm_cmplt_epi8(moved, splat(span.wrapping_add(0x81))),
                };
                inside = _mm_or_si128(inside, found);
            }
            _mm_movemask_epi8(inside)
        };
        if inside != 0xFFFF {
            return Ok(at + inside.trailing_ones() as usize);
        }
        at += 16;
    }
    Err(at)
}

/// With no vectors, every byte is left.
#[cfg(not(all(feature = "simd", target_arch = "x86_64", target_feature = "sse2")))]
#[inline(always)]
pub fn skip_chunks<const RANGES: usize>(
    _: &[u8],
    at: usize,
    _: [(u8, u8); RANGES],
) -> Result<usize, usize> {
    Err(at)
}
