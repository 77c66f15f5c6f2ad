//! Tests 64 bytes at a time for membership in a set. All of the crate's `unsafe` is here.
//!
//! A byte's low nibble picks, by a shuffle, the bits of the high nibbles that make a member, and
//! its high nibble picks one bit. That costs the same for any set.
#![allow(unsafe_code)]

use crate::format::accelerator::ByteSet;

/// Clears each bit of `masks` whose byte of `text` is not in `set`. Bits past the text are kept.
#[inline]
pub(super) fn narrow(set: &ByteSet, text: &[u8], masks: &mut [u64]) {
    #[cfg(target_arch = "x86_64")]
    if x86::has_avx2() {
        // SAFETY: the processor has AVX2.
        return unsafe { x86::narrow_avx2(set, text, masks) };
    }
    #[cfg(target_arch = "x86_64")]
    if x86::has_ssse3() {
        // SAFETY: the processor has SSSE3.
        return unsafe { x86::narrow_ssse3(set, text, masks) };
    }
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    // SAFETY: the target has NEON.
    return unsafe { neon::narrow(set, text, masks) };
    #[allow(unreachable_code)]
    narrow_portable(set, text, masks)
}

/// Whether [`narrow`] is quicker than an engine's own loop.
#[inline]
pub(super) fn is_vectorised() -> bool {
    #[cfg(target_arch = "x86_64")]
    return x86::has_ssse3();
    #[allow(unreachable_code)]
    {
        cfg!(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))
    }
}

/// Runs `work`, which should be `#[inline(always)]`, compiled for the widest vectors at hand.
#[inline(always)]
pub(super) fn widest<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if x86::has_avx2() {
        // SAFETY: the processor has every feature that the function enables.
        return unsafe { x86::with_avx2(work) };
    }
    work()
}

#[inline(always)]
fn each_chunk(text: &[u8], masks: &mut [u64], members: impl Fn(&[u8; 64]) -> u64) {
    let (chunks, tail) = text.as_chunks::<64>();
    for (mask, chunk) in masks.iter_mut().zip(chunks) {
        *mask &= members(chunk);
    }
    if let Some(mask) = masks.get_mut(chunks.len()).filter(|_| !tail.is_empty()) {
        *mask &= u64::MAX << tail.len()
            | match text.last_chunk() {
                Some(last) => members(last) >> (64 - tail.len()),
                None => {
                    let mut padded = [0; 64];
                    padded.iter_mut().zip(tail).for_each(|(slot, byte)| *slot = *byte);
                    members(&padded)
                }
            };
    }
}

/// Builds each word of the mask without a branch.
fn narrow_portable(set: &ByteSet, text: &[u8], masks: &mut [u64]) {
    let member =
        |byte: u8| u64::from(set[usize::from(byte >> 7 << 4 | byte & 15)] >> (byte >> 4 & 7) & 1);
    each_chunk(text, masks, |chunk| {
        chunk.iter().rev().fold(0, |bits, &byte| bits << 1 | member(byte))
    });
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use super::{ByteSet, each_chunk};
    use core::arch::x86_64::*;

    const HIGH_NIBBLE_BITS: i64 = i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]);

    macro_rules! has {
        ($($feature:tt),*) => {{
            #[cfg(feature = "std")]
            let found = $(std::is_x86_feature_detected!($feature))&&*;
            #[cfg(not(feature = "std"))]
            let found = cfg!(all($(target_feature = $feature),*));
            found
        }};
    }

    #[inline]
    pub fn has_avx2() -> bool {
        has!("avx2", "bmi1", "bmi2", "popcnt")
    }

    #[inline]
    pub fn has_ssse3() -> bool {
        has!("ssse3")
    }

    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
    pub fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn load<const BYTES: usize, Vector>(bytes: &[u8; BYTES]) -> Vector {
        const { assert!(size_of::<Vector>() == BYTES) };
        // SAFETY: the array is as large as the vector, the read needs no alignment, and this
        // module uses it only for vectors of integers, for which any bits are valid.
        unsafe { bytes.as_ptr().cast::<Vector>().read_unaligned() }
    }

    #[target_feature(enable = "avx2")]
    pub fn narrow_avx2(set: &ByteSet, text: &[u8], masks: &mut [u64]) {
        let set: __m256i = load(set);
        let (low, high) =
            (_mm256_permute4x64_epi64(set, 0x44), _mm256_permute4x64_epi64(set, 0xEE));
        let members = |bytes: &[u8; 32]| {
            let bytes = load(bytes);
            // A shuffle gives zero where the top bit is set, so each table answers for its half.
            let flipped = _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN));
            let rows = _mm256_or_si256(
                _mm256_shuffle_epi8(low, bytes),
                _mm256_shuffle_epi8(high, flipped),
            );
            let nibbles = _mm256_and_si256(_mm256_srli_epi16(bytes, 4), _mm256_set1_epi8(15));
            let bits = _mm256_shuffle_epi8(_mm256_set1_epi64x(HIGH_NIBBLE_BITS), nibbles);
            u64::from(
                _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_and_si256(rows, bits), bits)) as u32
            )
        };
        each_chunk(text, masks, |chunk| {
            chunk.as_chunks().0.iter().rev().fold(0, |bits, part| bits << 32 | members(part))
        });
    }

    #[target_feature(enable = "ssse3")]
    pub fn narrow_ssse3(set: &ByteSet, text: &[u8], masks: &mut [u64]) {
        let [low, high]: [__m128i; 2] = load(set);
        let members = |bytes: &[u8; 16]| {
            let bytes = load(bytes);
            let flipped = _mm_xor_si128(bytes, _mm_set1_epi8(i8::MIN));
            let rows = _mm_or_si128(_mm_shuffle_epi8(low, bytes), _mm_shuffle_epi8(high, flipped));
            let nibbles = _mm_and_si128(_mm_srli_epi16(bytes, 4), _mm_set1_epi8(15));
            let bits = _mm_shuffle_epi8(_mm_set1_epi64x(HIGH_NIBBLE_BITS), nibbles);
            u64::from(_mm_movemask_epi8(_mm_cmpeq_epi8(_mm_and_si128(rows, bits), bits)) as u16)
        };
        each_chunk(text, masks, |chunk| {
            chunk.as_chunks().0.iter().rev().fold(0, |bits, part| bits << 16 | members(part))
        });
    }
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon {
    use super::{ByteSet, each_chunk};
    use core::arch::aarch64::*;

    #[target_feature(enable = "neon")]
    pub fn narrow(set: &ByteSet, text: &[u8], masks: &mut [u64]) {
        // SAFETY: the set is the 32 bytes that this reads.
        let set = unsafe { vld1q_u8_x2(set.as_ptr()) };
        let bits =
            vreinterpretq_u8_u64(vdupq_n_u64(u64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128])));
        // Each member becomes its own bit of eight, so that adding neighbours packs them.
        let members = |bytes: uint8x16_t| {
            let row =
                vorrq_u8(vandq_u8(bytes, vdupq_n_u8(15)), vshlq_n_u8(vshrq_n_u8(bytes, 7), 4));
            vandq_u8(vtstq_u8(vqtbl2q_u8(set, row), vqtbl1q_u8(bits, vshrq_n_u8(bytes, 4))), bits)
        };
        each_chunk(text, masks, |chunk| {
            // SAFETY: the chunk is the 64 bytes that this reads.
            let uint8x16x4_t(a, b, c, d) = unsafe { vld1q_u8_x4(chunk.as_ptr()) };
            let quads =
                vpaddq_u8(vpaddq_u8(members(a), members(b)), vpaddq_u8(members(c), members(d)));
            vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(quads, quads)), 0)
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(narrow: impl Fn(&ByteSet, &[u8], &mut [u64])) {
        let mut seed = 1u32;
        let mut random = || {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 24) as u8
        };
        for (start, length) in (0..33).flat_map(|start| (0..200).map(move |length| (start, length)))
        {
            let members: [bool; 256] = core::array::from_fn(|_| random() < 100);
            let mut set = [0; 32];
            for byte in (0..256).filter(|&byte| members[byte]) {
                set[byte / 128 * 16 + byte % 16] |= 1 << (byte / 16 % 8);
            }
            let buffer: [u8; 233] = core::array::from_fn(|_| random());
            let text = &buffer[start..start + length];
            let mut masks = [u64::MAX; 4];
            narrow(&set, text, &mut masks);
            for at in 0..256 {
                let expected = text.get(at).is_none_or(|&byte| members[usize::from(byte)]);
                assert_eq!(
                    masks[at / 64] >> (at % 64) & 1 == 1,
                    expected,
                    "bit {at} of {length} bytes"
                );
            }
        }
    }

    #[test]
    fn every_classifier_finds_exactly_the_members() {
        check(narrow);
        check(narrow_portable);
        #[cfg(target_arch = "x86_64")]
        if x86::has_ssse3() {
            // SAFETY: the processor has SSSE3.
            check(|set, text, masks| unsafe { x86::narrow_ssse3(set, text, masks) });
        }
    }
}
