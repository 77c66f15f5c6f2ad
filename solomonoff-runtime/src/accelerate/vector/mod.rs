//! Vectors of 64 bytes, so that each kernel is written once for every processor.
//!
//! ```text
//! text                 a < b & c
//! load(text).equal('<') 0 0 FF 0 0 0 0 0 0
//! .mask()              0b100
//! ```
//!
//! A [`Simd`] value proves that the processor has an instruction set, and only it makes
//! [`Chunk`]s. So the code that uses them needs no `unsafe`.
#![allow(unsafe_code)]

/// Implements methods of two chunks, register by register. `$at` lists the registers.
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
macro_rules! by_register {
    ($at:tt $($name:ident = $operation:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            by_register!(@ $at self, other, $operation)
        }
    )*};
    (@ [$($at:tt)*] $this:ident, $other:ident, $operation:expr) => {
        // SAFETY: a chunk exists only where the processor has its instructions.
        unsafe { Self([$($operation($this.0[$at], $other.0[$at])),*]) }
    };
}

#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub(crate) mod neon;
// Where NEON is certain, only the tests use it.
#[cfg_attr(target_arch = "aarch64", allow(dead_code))]
pub(crate) mod portable;
#[cfg(test)]
mod tests;
pub(crate) mod utf8;
#[cfg(target_arch = "x86_64")]
pub(crate) mod x86;

use crate::format::accelerator::ByteSet;

/// An instruction set that the processor has.
pub(crate) trait Simd: Copy {
    type Chunk: Chunk;
    /// False if it only imitates vectors, and so is no quicker than an engine's own loop.
    const IS_REAL: bool = true;
    /// Whether [`load_short`](Self::load_short) costs no more than a whole load.
    const HAS_MASKS: bool = false;

    fn load(self, bytes: &[u8; 64]) -> Self::Chunk;
    /// Up to 64 bytes, and zeros after them.
    #[inline(always)]
    fn load_short(self, bytes: &[u8]) -> Self::Chunk {
        self.load(&padded(bytes))
    }
    fn splat(self, byte: u8) -> Self::Chunk;
    /// Sixteen entries, for [`Chunk::look_up`].
    fn table(self, entries: &[u8; 16]) -> Self::Chunk;
    /// Runs `work`, which must be `#[inline(always)]`, as a function of its own that is compiled for
    /// this instruction set.
    #[inline(always)]
    fn call<T>(self, work: impl FnOnce() -> T) -> T {
        self.call_with(
            (),
            (),
            (),
            #[inline(always)]
            |(), (), ()| work(),
        )
    }
    /// The same with arguments, which stay in registers where a closure's captures would not.
    fn call_with<A, B, C, T>(self, a: A, b: B, c: C, work: impl FnOnce(A, B, C) -> T) -> T;
}

/// 64 bytes. A test gives 0xFF in each lane where it holds, and 0 elsewhere.
pub(crate) trait Chunk: Copy {
    fn bytes(self) -> [u8; 64];
    /// A bit for each lane of a test's result.
    fn mask(self) -> u64;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn wrapping_add(self, other: Self) -> Self;
    fn saturating_add(self, other: Self) -> Self;
    fn equal(self, other: Self) -> Self;
    /// Compares as signed numbers.
    fn greater(self, other: Self) -> Self;
    /// The entry of this [`table`](Simd::table) for the low nibble of each index, or 0 where the
    /// index has its top bit set.
    fn look_up(self, indices: Self) -> Self;
    fn high_nibbles(self) -> Self;
    /// A byte of each in turn.
    fn interleave(self, other: Self) -> [Self; 2];
}

/// Evaluates `$work` with the instruction set that `$best` names, if this build has its code.
#[cfg(target_arch = "x86_64")]
macro_rules! with_set {
    ($best:expr, |$simd:ident| $work:expr, $otherwise:expr) => {{
        use $crate::accelerate::vector::x86::{Best, HAS_ALL_SETS};
        match $best {
            Best::Avx512($simd) if const { HAS_ALL_SETS } => $work,
            Best::Avx2($simd) => $work,
            Best::Ssse3($simd) if const { HAS_ALL_SETS } => $work,
            _ => $otherwise,
        }
    }};
}
#[cfg(target_arch = "x86_64")]
pub(crate) use with_set;

/// Evaluates an expression with the best instruction set at hand.
macro_rules! with_simd {
    (|$simd:ident| $work:expr) => {{
        use $crate::accelerate::vector as v;
        #[cfg(target_arch = "x86_64")]
        let result = v::with_set!(v::x86::best(), |$simd| $work, {
            let $simd = v::portable::Portable;
            $work
        });
        #[cfg(not(target_arch = "x86_64"))]
        let result = {
            let $simd = v::Baseline::default();
            $work
        };
        result
    }};
}
pub(crate) use with_simd;

/// The same for a kernel, which declines if the processor has yet to be asked. Waiting for the answer
/// would make every call save its arguments.
macro_rules! with_known_simd {
    (|$simd:ident| $work:expr) => {{
        use $crate::accelerate::vector as v;
        #[cfg(target_arch = "x86_64")]
        let result = v::with_set!(v::x86::best_known(), |$simd| $work, v::x86::ask());
        #[cfg(not(target_arch = "x86_64"))]
        let result = v::with_simd!(|$simd| $work);
        result
    }};
}
pub(crate) use with_known_simd;

/// `outlined!(simd, expression)` is [`Simd::call`] on that expression.
macro_rules! outlined {
    ($simd:expr, $work:expr) => {
        $crate::accelerate::vector::Simd::call(
            $simd,
            #[inline(always)]
            || $work,
        )
    };
}
pub(crate) use outlined;

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub(crate) type Baseline = neon::Neon;
#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
pub(crate) type Baseline = portable::Portable;

#[inline(always)]
fn padded(bytes: &[u8]) -> [u8; 64] {
    let (mut padded, length) = ([0; 64], bytes.len().min(64));
    padded[..length].copy_from_slice(&bytes[..length]);
    padded
}

/// The two halves of 32 bytes, as tables.
#[inline(always)]
pub(crate) fn two_tables<S: Simd>(simd: S, bytes: &[u8; 32]) -> [S::Chunk; 2] {
    let halves = bytes.as_chunks().0;
    [simd.table(&halves[0]), simd.table(&halves[1])]
}

/// A bit for each of `bytes` that is in `set`.
///
/// A byte's low nibble picks the bits of the high nibbles that make a member, and its high nibble
/// picks one bit. That costs the same for any set.
#[inline(always)]
pub(crate) fn members<S: Simd>(simd: S, set: &ByteSet, bytes: S::Chunk) -> u64 {
    const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
    let [low, high] = two_tables(simd, set);
    // A look-up gives zero where the top bit is set, so each table answers for its half.
    let rows = low.look_up(bytes).or(high.look_up(bytes.xor(simd.splat(0x80))));
    let bits = simd.table(&BITS).look_up(bytes.high_nibbles());
    rows.and(bits).equal(bits).mask()
}

/// Clears each bit of `masks` whose byte of `text` is not in `set`. Bits past the text are kept.
#[inline]
pub(super) fn narrow(set: &ByteSet, text: &[u8], masks: &mut [u64]) {
    with_simd!(|simd| outlined!(simd, narrow_with(simd, set, text, masks)))
}

#[inline(always)]
fn narrow_with(simd: impl Simd, set: &ByteSet, text: &[u8], masks: &mut [u64]) {
    let (set, (chunks, tail)) = (&{ *set }, text.as_chunks::<64>());
    for (mask, chunk) in masks.iter_mut().zip(chunks) {
        *mask &= members(simd, set, simd.load(chunk));
    }
    if let Some(mask) = masks.get_mut(chunks.len()).filter(|_| !tail.is_empty()) {
        *mask &= u64::MAX << tail.len()
            | match text.last_chunk() {
                Some(last) => members(simd, set, simd.load(last)) >> (64 - tail.len()),
                None => {
                    let mut padded = [0; 64];
                    padded.iter_mut().zip(tail).for_each(|(slot, byte)| *slot = *byte);
                    members(simd, set, simd.load(&padded))
                }
            };
    }
}

/// Whether [`narrow`] is quicker than an engine's own loop.
#[inline]
pub(super) fn is_vectorised() -> bool {
    fn is_real<S: Simd>(_: S) -> bool {
        S::IS_REAL
    }
    with_simd!(|simd| is_real(simd))
}

/// Runs `work`, which should be `#[inline(always)]`, with the bit instructions that come with AVX2.
#[inline(always)]
pub(super) fn widest<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = x86::avx2() {
        return simd.call(work);
    }
    work()
}
