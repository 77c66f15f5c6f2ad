//! Asks the processor what it has. A chunk is two registers of AVX2, or four of SSSE3.

use super::avx512::Avx512;
use super::{Chunk, Simd};
use core::arch::x86_64::*;
use core::mem::transmute;
use core::sync::atomic::{AtomicU8, Ordering};

#[derive(Clone, Copy)]
pub(crate) struct Avx2(());
#[derive(Clone, Copy)]
pub(crate) struct Ssse3(());

#[derive(Clone, Copy)]
pub(crate) struct Avx2Chunk([__m256i; 2]);
#[derive(Clone, Copy)]
pub(crate) struct Ssse3Chunk([__m128i; 4]);

/// Each instruction set has its own copy of the short cuts. A debug build has only AVX2's, so that a
/// user's first build has less to compile.
pub(crate) const HAS_ALL_SETS: bool = !cfg!(debug_assertions) || cfg!(feature = "trace");

pub(crate) enum Best {
    Avx512(Avx512),
    Avx2(Avx2),
    Ssse3(Ssse3),
    Neither,
}

macro_rules! has {
    ($($feature:tt),*) => {{
        #[cfg(feature = "std")]
        let found = $(std::is_x86_feature_detected!($feature))&&*;
        #[cfg(not(feature = "std"))]
        let found = cfg!(all($(target_feature = $feature),*));
        found
    }};
}

/// What [`detect`] found, plus one, which makes asking one load.
static KNOWN: AtomicU8 = AtomicU8::new(0);

#[inline(always)]
fn level() -> u8 {
    let known = if cfg!(feature = "std") { KNOWN.load(Ordering::Relaxed) } else { 0 };
    if known == 0 { detect() } else { known - 1 }
}

#[inline(always)]
pub(crate) fn best() -> Best {
    of_level(level())
}

/// [`Best::Neither`] until the processor has been asked.
#[inline(always)]
pub(crate) fn best_known() -> Best {
    match cfg!(feature = "std") {
        true => of_level(KNOWN.load(Ordering::Relaxed).wrapping_sub(1)),
        false => best(),
    }
}

/// Gives nothing, but [`best_known`] knows from now on.
#[cold]
#[inline(never)]
pub(crate) fn ask() -> Option<()> {
    level();
    None
}

/// The level must be one that [`detect`] has found, or none at all.
#[inline(always)]
fn of_level(level: u8) -> Best {
    match level {
        // SAFETY: `detect` has found those features.
        3 => Best::Avx512(unsafe { Avx512::new() }),
        2 => Best::Avx2(Avx2(())),
        1 => Best::Ssse3(Ssse3(())),
        _ => Best::Neither,
    }
}

#[inline(always)]
pub(super) fn avx2() -> Option<Avx2> {
    (level() >= 2).then_some(Avx2(()))
}

#[cfg_attr(feature = "std", cold)]
#[cfg_attr(not(feature = "std"), inline(always))]
fn detect() -> u8 {
    let has_avx2 = has!("avx2", "bmi1", "bmi2", "lzcnt", "popcnt");
    // VBMI2 is not used. The processors that lack it slow their clocks for wide registers.
    let level = match has_avx2 {
        _ if !HAS_ALL_SETS => 2 * u8::from(has_avx2),
        true => 2 + u8::from(has!("avx512f", "avx512bw", "avx512vl", "avx512vbmi2")),
        false => u8::from(has!("ssse3")),
    };
    if cfg!(feature = "std") {
        KNOWN.store(level + 1, Ordering::Relaxed);
    }
    level
}

#[cfg(test)]
pub(super) fn ssse3() -> Option<Ssse3> {
    has!("ssse3").then_some(Ssse3(()))
}

impl Simd for Avx2 {
    type Chunk = Avx2Chunk;

    #[inline(always)]
    fn load(self, bytes: &[u8; 64]) -> Avx2Chunk {
        // SAFETY: the array is as large as the registers, for which any bits are valid.
        Avx2Chunk(unsafe { bytes.as_ptr().cast::<[__m256i; 2]>().read_unaligned() })
    }

    /// Masked loads take the whole words of four bytes, with no branch on the length.
    #[inline(always)]
    fn load_short(self, bytes: &[u8]) -> Avx2Chunk {
        let (Some(last), ..64) = (bytes.last_chunk(), bytes.len()) else {
            return self.load(&super::padded(bytes));
        };
        let rest = u64::from(u32::from_le_bytes(*last)) >> (32 - 8 * (bytes.len() % 4));
        let start = bytes.as_ptr().cast::<i32>();
        // SAFETY: the processor has AVX2. A masked load needs no alignment, and touches only the
        // words that its mask picks: those numbered below `count`, which lie in the slice.
        Avx2Chunk(unsafe {
            let (count, rest) =
                (_mm256_set1_epi32(bytes.len() as i32 / 4), _mm256_set1_epi32(rest as i32));
            let low = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
            let high = _mm256_setr_epi32(8, 9, 10, 11, 12, 13, 14, 15);
            [
                _mm256_or_si256(
                    _mm256_maskload_epi32(start, _mm256_cmpgt_epi32(count, low)),
                    _mm256_and_si256(rest, _mm256_cmpeq_epi32(count, low)),
                ),
                _mm256_or_si256(
                    _mm256_maskload_epi32(start.wrapping_add(8), _mm256_cmpgt_epi32(count, high)),
                    _mm256_and_si256(rest, _mm256_cmpeq_epi32(count, high)),
                ),
            ]
        })
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Avx2Chunk {
        // SAFETY: `self` proves that the processor has AVX2.
        Avx2Chunk([unsafe { _mm256_set1_epi8(byte as i8) }; 2])
    }

    #[inline(always)]
    fn table(self, entries: &[u8; 16]) -> Avx2Chunk {
        // SAFETY: the processor has AVX2, and the array is the 16 bytes that this reads.
        let both = unsafe { _mm256_broadcastsi128_si256(_mm_loadu_si128(entries.as_ptr().cast())) };
        Avx2Chunk([both; 2])
    }

    #[inline(always)]
    fn call_with<A, B, C, T>(self, a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        #[inline(never)]
        fn with_avx2<A, B, C, T>(a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> T) -> T {
            work(a, b, c)
        }
        // SAFETY: `self` proves that the processor has every feature that the function enables.
        unsafe { with_avx2(a, b, c, work) }
    }
}

impl Chunk for Avx2Chunk {
    by_register! { [0 1]
        and = _mm256_and_si256;
        or = _mm256_or_si256;
        xor = _mm256_xor_si256;
        wrapping_add = _mm256_add_epi8;
        saturating_add = _mm256_adds_epu8;
        equal = _mm256_cmpeq_epi8;
        greater = _mm256_cmpgt_epi8;
        look_up = _mm256_shuffle_epi8;
    }

    #[inline(always)]
    fn bytes(self) -> [u8; 64] {
        // SAFETY: any bits are valid bytes.
        unsafe { transmute(self.0) }
    }

    #[inline(always)]
    fn mask(self) -> u64 {
        let [low, high] = self.0;
        // SAFETY: a chunk exists only where the processor has its instructions.
        let (low, high) = unsafe { (_mm256_movemask_epi8(low), _mm256_movemask_epi8(high)) };
        u64::from(low as u32) | u64::from(high as u32) << 32
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        let [low, high] = self.0;
        // SAFETY: a chunk exists only where the processor has its instructions.
        let shifted = unsafe { [_mm256_srli_epi16(low, 4), _mm256_srli_epi16(high, 4)] };
        Self(shifted).and(Avx2(()).splat(15))
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> [Self; 2] {
        #[inline(always)]
        fn zip(a: __m256i, b: __m256i) -> Avx2Chunk {
            // SAFETY: the caller has a chunk, so the processor has AVX2.
            Avx2Chunk(unsafe {
                // Unpacking works within each half of a register.
                let (low, high) = (_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b));
                [
                    _mm256_permute2x128_si256(low, high, 0x20),
                    _mm256_permute2x128_si256(low, high, 0x31),
                ]
            })
        }
        [zip(self.0[0], other.0[0]), zip(self.0[1], other.0[1])]
    }
}

impl Simd for Ssse3 {
    type Chunk = Ssse3Chunk;

    #[inline(always)]
    fn load(self, bytes: &[u8; 64]) -> Ssse3Chunk {
        // SAFETY: the array is as large as the registers, for which any bits are valid.
        Ssse3Chunk(unsafe { bytes.as_ptr().cast::<[__m128i; 4]>().read_unaligned() })
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Ssse3Chunk {
        // SAFETY: every x86-64 processor has SSE2.
        Ssse3Chunk([unsafe { _mm_set1_epi8(byte as i8) }; 4])
    }

    #[inline(always)]
    fn table(self, entries: &[u8; 16]) -> Ssse3Chunk {
        // SAFETY: the array is the 16 bytes that this reads.
        Ssse3Chunk([unsafe { _mm_loadu_si128(entries.as_ptr().cast()) }; 4])
    }

    #[inline(always)]
    fn call_with<A, B, C, T>(self, a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> T) -> T {
        #[target_feature(enable = "ssse3")]
        #[inline(never)]
        fn with_ssse3<A, B, C, T>(a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> T) -> T {
            work(a, b, c)
        }
        // SAFETY: `self` proves that the processor has SSSE3.
        unsafe { with_ssse3(a, b, c, work) }
    }
}

impl Chunk for Ssse3Chunk {
    by_register! { [0 1 2 3]
        and = _mm_and_si128;
        or = _mm_or_si128;
        xor = _mm_xor_si128;
        wrapping_add = _mm_add_epi8;
        saturating_add = _mm_adds_epu8;
        equal = _mm_cmpeq_epi8;
        greater = _mm_cmpgt_epi8;
        look_up = _mm_shuffle_epi8;
    }

    #[inline(always)]
    fn bytes(self) -> [u8; 64] {
        // SAFETY: any bits are valid bytes.
        unsafe { transmute(self.0) }
    }

    #[inline(always)]
    fn mask(self) -> u64 {
        // SAFETY: every x86-64 processor has SSE2.
        let bits = |at: usize| u64::from(unsafe { _mm_movemask_epi8(self.0[at]) } as u16);
        bits(0) | bits(1) << 16 | bits(2) << 32 | bits(3) << 48
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        // SAFETY: every x86-64 processor has SSE2.
        let shifted = |at: usize| unsafe { _mm_srli_epi16(self.0[at], 4) };
        Self([shifted(0), shifted(1), shifted(2), shifted(3)]).and(Ssse3(()).splat(15))
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> [Self; 2] {
        let zip = |at: usize| {
            let (a, b) = (self.0[at], other.0[at]);
            // SAFETY: every x86-64 processor has SSE2.
            unsafe { (_mm_unpacklo_epi8(a, b), _mm_unpackhi_epi8(a, b)) }
        };
        let [a, b, c, d] = [zip(0), zip(1), zip(2), zip(3)];
        [Self([a.0, a.1, b.0, b.1]), Self([c.0, c.1, d.0, d.1])]
    }
}
