//! A chunk is one register of AVX-512.

use super::{Chunk, Simd};
use core::arch::x86_64::*;
use core::mem::transmute;

#[derive(Clone, Copy)]
pub(crate) struct Avx512(());

#[derive(Clone, Copy)]
pub(crate) struct Avx512Chunk([__m512i; 1]);

impl Avx512 {
    /// # Safety
    /// The processor must have every feature that [`with_avx512`] enables.
    #[inline(always)]
    pub(super) unsafe fn new() -> Self {
        Avx512(())
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx2,bmi1,bmi2,lzcnt,popcnt")]
#[inline(never)]
fn with_avx512<A, B, C, T>(a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> T) -> T {
    work(a, b, c)
}

impl Simd for Avx512 {
    type Chunk = Avx512Chunk;
    const HAS_MASKS: bool = true;

    #[inline(always)]
    fn load(self, bytes: &[u8; 64]) -> Avx512Chunk {
        // SAFETY: the array is as large as the register, for which any bits are valid.
        Avx512Chunk(unsafe { bytes.as_ptr().cast::<[__m512i; 1]>().read_unaligned() })
    }

    #[inline(always)]
    fn load_short(self, bytes: &[u8]) -> Avx512Chunk {
        // SAFETY: the processor has AVX-512 and BMI2. A masked load touches only the bytes that its
        // mask picks: the first of the slice.
        Avx512Chunk([unsafe {
            let mask = _bzhi_u64(u64::MAX, bytes.len().min(64) as u32);
            _mm512_maskz_loadu_epi8(mask, bytes.as_ptr().cast())
        }])
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> Avx512Chunk {
        // SAFETY: `self` proves that the processor has AVX-512.
        Avx512Chunk([unsafe { _mm512_set1_epi8(byte as i8) }])
    }

    #[inline(always)]
    fn table(self, entries: &[u8; 16]) -> Avx512Chunk {
        // SAFETY: the processor has AVX-512, and the array is the 16 bytes that this reads.
        Avx512Chunk([unsafe { _mm512_broadcast_i32x4(_mm_loadu_si128(entries.as_ptr().cast())) }])
    }

    #[inline(always)]
    fn call_with<A, B, C, T>(self, a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> T) -> T {
        // SAFETY: `self` proves that the processor has every feature that the function enables.
        unsafe { with_avx512(a, b, c, work) }
    }
}

impl Chunk for Avx512Chunk {
    by_register! { [0]
        and = _mm512_and_si512;
        or = _mm512_or_si512;
        xor = _mm512_xor_si512;
        wrapping_add = _mm512_add_epi8;
        saturating_add = _mm512_adds_epu8;
        look_up = _mm512_shuffle_epi8;
    }

    /// The optimiser drops the trip from a mask to lanes and back, here and in `greater`.
    #[inline(always)]
    fn equal(self, other: Self) -> Self {
        // SAFETY: a chunk exists only where the processor has its instructions.
        Self([unsafe { _mm512_movm_epi8(_mm512_cmpeq_epi8_mask(self.0[0], other.0[0])) }])
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        // SAFETY: a chunk exists only where the processor has its instructions.
        Self([unsafe { _mm512_movm_epi8(_mm512_cmpgt_epi8_mask(self.0[0], other.0[0])) }])
    }

    #[inline(always)]
    fn bytes(self) -> [u8; 64] {
        // SAFETY: any bits are valid bytes.
        unsafe { transmute(self.0) }
    }

    #[inline(always)]
    fn mask(self) -> u64 {
        // SAFETY: a chunk exists only where the processor has its instructions.
        unsafe { _mm512_movepi8_mask(self.0[0]) }
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        // SAFETY: a chunk exists only where the processor has its instructions.
        Self([unsafe { _mm512_srli_epi16(self.0[0], 4) }]).and(Avx512(()).splat(15))
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> [Self; 2] {
        let ([a], [b]) = (self.0, other.0);
        // SAFETY: a chunk exists only where the processor has its instructions.
        unsafe {
            // Unpacking works within each quarter of a register.
            let (low, high) = (_mm512_unpacklo_epi8(a, b), _mm512_unpackhi_epi8(a, b));
            let first = _mm512_setr_epi64(0, 1, 8, 9, 2, 3, 10, 11);
            let second = _mm512_setr_epi64(4, 5, 12, 13, 6, 7, 14, 15);
            [
                Self([_mm512_permutex2var_epi64(low, first, high)]),
                Self([_mm512_permutex2var_epi64(low, second, high)]),
            ]
        }
    }
}
