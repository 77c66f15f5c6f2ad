//! A chunk as an array, for processors with no byte shuffle. It defines what the others must do.

use super::{Chunk, Simd};
use core::array::from_fn;

#[derive(Clone, Copy, Default)]
pub(crate) struct Portable;

impl Simd for Portable {
    type Chunk = [u8; 64];
    const IS_REAL: bool = false;

    #[inline(always)]
    fn load(self, bytes: &[u8; 64]) -> [u8; 64] {
        *bytes
    }

    #[inline(always)]
    fn splat(self, byte: u8) -> [u8; 64] {
        [byte; 64]
    }

    #[inline(always)]
    fn table(self, entries: &[u8; 16]) -> [u8; 64] {
        let mut table = [0; 64];
        table[..16].copy_from_slice(entries);
        table
    }

    #[inline(never)]
    fn call_with<A, B, C, T>(self, a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> T) -> T {
        work(a, b, c)
    }
}

/// Not inlined: every kernel has a copy for this type, which few processors run.
macro_rules! by_lane {
    ($($name:ident = |$a:ident, $b:ident| $lane:expr;)*) => {$(
        #[inline(never)]
        fn $name(self, other: Self) -> Self {
            from_fn(|at| {
                let ($a, $b) = (self[at], other[at]);
                $lane
            })
        }
    )*};
}

impl Chunk for [u8; 64] {
    by_lane! {
        and = |a, b| a & b;
        or = |a, b| a | b;
        xor = |a, b| a ^ b;
        wrapping_add = |a, b| a.wrapping_add(b);
        saturating_add = |a, b| a.saturating_add(b);
        equal = |a, b| 0xFF * u8::from(a == b);
        greater = |a, b| 0xFF * u8::from(a as i8 > b as i8);
    }

    #[inline(always)]
    fn bytes(self) -> [u8; 64] {
        self
    }

    #[inline(never)]
    fn mask(self) -> u64 {
        // Each multiplication gathers a bit from eight lanes.
        let gather = |lanes: &[u8; 8]| {
            (u64::from_le_bytes(*lanes) & 0x0101_0101_0101_0101).wrapping_mul(0x0102_0408_1020_4080)
        };
        self.as_chunks().0.iter().rev().fold(0, |bits, lanes| bits << 8 | gather(lanes) >> 56)
    }

    #[inline(never)]
    fn look_up(self, indices: Self) -> Self {
        indices.map(|index| self[usize::from(index & 15)] & (index >> 7).wrapping_sub(1))
    }

    #[inline(never)]
    fn high_nibbles(self) -> Self {
        self.map(|byte| byte >> 4)
    }

    #[inline(never)]
    fn interleave(self, other: Self) -> [Self; 2] {
        [0, 32].map(|start| from_fn(|at| [&self, &other][at % 2][start + at / 2]))
    }
}
