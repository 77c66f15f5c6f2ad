//! A chunk is four registers of NEON. This module is compiled only for targets that have it.

use super::{Chunk, Simd};
use core::arch::aarch64::*;
use core::mem::transmute;

#[derive(Clone, Copy, Default)]
pub(crate) struct Neon;

#[derive(Clone, Copy)]
pub(crate) struct NeonChunk([uint8x16_t; 4]);

impl Simd for Neon {
    type Chunk = NeonChunk;

    #[inline(always)]
    fn load(self, bytes: &[u8; 64]) -> NeonChunk {
        // SAFETY: the array is as large as the registers, for which any bits are valid.
        NeonChunk(unsafe { bytes.as_ptr().cast::<[uint8x16_t; 4]>().read_unaligned() })
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> NeonChunk {
        // SAFETY: the target has NEON.
        NeonChunk([unsafe { vdupq_n_u8(byte) }; 4])
    }

    #[inline(always)]
    fn table(self, entries: &[u8; 16]) -> NeonChunk {
        // SAFETY: the array is the 16 bytes that this reads.
        NeonChunk([unsafe { vld1q_u8(entries.as_ptr()) }; 4])
    }

    #[inline(never)]
    fn call_with<A, B, C, T>(self, a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> T) -> T {
        work(a, b, c)
    }
}

impl Chunk for NeonChunk {
    by_register! { [0 1 2 3]
        and = vandq_u8;
        or = vorrq_u8;
        xor = veorq_u8;
        wrapping_add = vaddq_u8;
        saturating_add = vqaddq_u8;
        equal = vceqq_u8;
        greater = |a, b| vcgtq_s8(vreinterpretq_s8_u8(a), vreinterpretq_s8_u8(b));
        // An index past the table gives zero.
        look_up = |table, indices| vqtbl1q_u8(table, vandq_u8(indices, vdupq_n_u8(0x8F)));
    }

    #[inline(always)]
    fn bytes(self) -> [u8; 64] {
        // SAFETY: any bits are valid bytes.
        unsafe { transmute(self.0) }
    }

    #[inline(always)]
    fn mask(self) -> u64 {
        // Each lane becomes its own bit of eight, so that adding neighbours packs them.
        const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        let [a, b, c, d] = self.and(Neon.table(&BITS)).0;
        // SAFETY: the target has NEON.
        unsafe {
            let quads = vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d));
            vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(quads, quads)), 0)
        }
    }

    #[inline(always)]
    fn high_nibbles(self) -> Self {
        // SAFETY: the target has NEON.
        Self(self.0.map(|register| unsafe { vshrq_n_u8(register, 4) }))
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> [Self; 2] {
        // SAFETY: the target has NEON.
        let zip = |at: usize| unsafe { vzipq_u8(self.0[at], other.0[at]) };
        let [a, b, c, d] = [zip(0), zip(1), zip(2), zip(3)];
        [Self([a.0, a.1, b.0, b.1]), Self([c.0, c.1, d.0, d.1])]
    }
}
