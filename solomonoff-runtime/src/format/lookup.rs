//! A perfect hash of a stage's keys, which the `simd` feature tries before the automaton.
//!
//! A key's hash picks a bucket, and the bucket's *pilot* moves each of its keys to a slot of its
//! own. So a look-up is three loads, and no branch on the way depends on the key.
//!
//! It is the seed as a varint, a subsection with a byte of pilot for
//! each bucket, one of slots, and the records. A slot (32 bits) has a record's offset above the low
//! byte of its hash. A record is the length of a key (8 bits), the length of its value (16) and both
//! texts. The first record is for every key that has none, and at least [`PREFIX`] zeros follow the last.

#[cfg(feature = "simd")]
use {
    super::ByteSet,
    super::numbers::{index, take_section, take_varint},
    core::hint::select_unpredictable,
};

/// Bytes of a key that are handled as one number.
pub const PREFIX: usize = 16;

/// In place of a value's length: the output is the input.
pub(crate) const COPY: u16 = 0xFFFE;
/// In place of a value's length: only the automaton can tell.
pub(crate) const UNKNOWN: u16 = 0xFFFF;

const ODD: [u64; 3] = [0x9E37_79B9_7F4A_7C15, 0xD6E8_FEB8_6659_FD93, 0xC2B2_AE3D_27D4_EB4F];

/// The first bytes of a key that is not empty, with zeros after a short one. Lengths are too
/// varied to branch on, so the loads overlap instead.
#[cfg(feature = "simd")]
#[inline(always)]
pub(crate) fn prefix(key: &[u8]) -> u128 {
    let byte = |at: usize| u32::from(key.get(at).copied().unwrap_or(0)) << (8 * at);
    let last = key.len().wrapping_sub(1);
    let first_three = byte(0) | byte(last.min(1)) | byte(last.min(2));
    let long = select_unpredictable(key.len() >= 4, key, &[0; 4]);
    let four = |at: usize| {
        let start = at.min(long.len() - 4);
        let bytes = long.get(start..).and_then(<[u8]>::first_chunk).unwrap_or(&[0; 4]);
        u64::from(u32::from_le_bytes(*bytes)) >> (8 * (at - start).min(4))
    };
    let low = u64::from(first_three) | four(0) | four(4) << 32;
    u128::from(low) | u128::from(four(8) | four(12) << 32) << 64
}

/// The [`prefix`] of the first `length` of `bytes`.
#[cfg(feature = "simd")]
#[inline(always)]
pub(crate) fn prefix_of(bytes: &[u8; PREFIX], length: usize) -> u128 {
    const MASKS: [[u8; PREFIX]; 2] = [[0xFF; PREFIX], [0; PREFIX]];
    let mask = MASKS.as_flattened()[PREFIX - length.min(PREFIX)..].first_chunk();
    u128::from_le_bytes(*bytes) & mask.map_or(0, |mask| u128::from_le_bytes(*mask))
}

/// The hash of a key that is all in its prefix.
#[inline(always)]
pub(crate) fn hash_short(seed: u64, prefix: u128, length: usize) -> u64 {
    let (low, high) = (prefix as u64 ^ ODD[0] ^ seed, (prefix >> 64) as u64 ^ ODD[1]);
    let product = u128::from(low) * u128::from(high.rotate_left(32).wrapping_add(length as u64));
    product as u64 ^ (product >> 64) as u64
}

#[inline(always)]
pub(crate) fn hash(seed: u64, prefix: u128, key: &[u8]) -> u64 {
    let hash = hash_short(seed, prefix, key.len());
    if key.len() > PREFIX { hash_rest(hash, key) } else { hash }
}

#[inline(never)]
fn hash_rest(hash: u64, key: &[u8]) -> u64 {
    let parts = key.as_chunks::<PREFIX>().0.iter().skip(1).chain(key.last_chunk());
    parts.fold(hash, |hash, part| hash_short(hash, u128::from_le_bytes(*part), 0))
}

/// Spreads the high half of `hash` over `0..count`.
#[inline(always)]
pub(crate) fn scale(hash: u64, count: usize) -> usize {
    ((hash >> 32).wrapping_mul(count as u64) >> 32) as usize
}

#[inline(always)]
pub(crate) fn slot(hash: u64, pilot: u8, slots: usize) -> usize {
    scale((hash ^ u64::from(pilot).wrapping_mul(ODD[0])).wrapping_mul(ODD[2]), slots)
}

/// The runs of letters that a scanner's matches start with, cut to [`PREFIX`] bytes.
#[cfg(feature = "simd")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Words<'t> {
    pub letters: &'t ByteSet,
    /// The other bytes that a match may start with.
    pub others: &'t ByteSet,
    pub map: Map<'t>,
}

/// The word of a [`WordFilter`] of `count` words, and the four bits in it, for a run of letters
/// that is cut to [`PREFIX`] bytes and has bit 0x20 set in each.
#[inline(always)]
pub(crate) fn filter_bits(prefix: u128, length: usize, count: usize) -> (usize, u64) {
    let hash = hash_short(0, prefix, length).wrapping_mul(ODD[2]);
    let bit = |shift: u32| 1 << (hash >> shift & 63);
    (scale(hash, count), bit(8) | bit(14) | bit(20) | bit(26))
}

/// A Bloom filter of the runs of letters that a rule's matches start with, in any case. It is the
/// set of letters, and then words of 64 bits.
#[cfg(feature = "simd")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct WordFilter<'t> {
    pub letters: &'t ByteSet,
    bits: &'t [[u8; 8]],
}

#[cfg(feature = "simd")]
impl<'t> WordFilter<'t> {
    #[inline]
    pub const fn read(section: &'t [u8]) -> Option<Self> {
        let Some((letters, bits)) = section.split_first_chunk() else { return None };
        Some(WordFilter { letters, bits: bits.as_chunks().0 })
    }

    /// For the first `length` of `bytes`.
    #[inline(always)]
    pub fn may_have(&self, bytes: &[u8; PREFIX], length: usize) -> bool {
        let folded = u128::from_le_bytes(*bytes) | u128::from_le_bytes([0x20; PREFIX]);
        let prefix = prefix_of(&folded.to_le_bytes(), length);
        let (word, bits) = filter_bits(prefix, length, self.bits.len());
        self.bits.get(word).is_none_or(|word| u64::from_le_bytes(*word) & bits == bits)
    }
}

/// What a key leads to.
#[cfg(feature = "simd")]
pub(crate) enum Found<'t> {
    /// The first so many of these bytes.
    Text(&'t [u8], usize),
    Copy,
    Unknown,
}

#[cfg(feature = "simd")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Map<'t> {
    pub seed: u64,
    pilots: &'t [u8],
    slots: &'t [[u8; 4]],
    records: &'t [u8],
    /// Whether any other key is left to the automaton. A miss is then rare or slow anyway, and a branch
    /// on it lets the value be read while the key is compared.
    is_closed: bool,
}

#[cfg(feature = "simd")]
impl<'t> Map<'t> {
    #[inline]
    pub const fn read(mut bytes: &'t [u8]) -> Option<Self> {
        let seed = take_varint(&mut bytes) as u64;
        let (pilots, slots) = (take_section(&mut bytes), take_section(&mut bytes).as_chunks().0);
        let is_closed =
            matches!(*bytes, [_, low, high, ..] if u16::from_le_bytes([low, high]) == UNKNOWN);
        if slots.is_empty() {
            None
        } else {
            Some(Map { seed, pilots, slots, records: bytes, is_closed })
        }
    }

    /// The only slot that a key with this hash can have.
    #[inline(always)]
    fn slot(&self, hash: u64) -> u32 {
        let pilot = self.pilots.get(scale(hash, self.pilots.len())).copied().unwrap_or(0);
        self.slots
            .get(slot(hash, pilot, self.slots.len()))
            .map_or(0, |slot| u32::from_le_bytes(*slot))
    }

    /// False for all but one in 256 of the hashes that are no key's.
    #[inline(always)]
    pub fn may_have(&self, hash: u64) -> bool {
        self.slot(hash) as u8 == hash as u8
    }

    /// The offset of the record of `key`, which has this `prefix`, or else 0.
    #[inline(always)]
    pub fn find(&self, prefix: u128, key: &[u8]) -> Option<usize> {
        let offset = index(self.slot(hash(self.seed, prefix, key)) >> 8);
        let ([length, _, _], text) = self.records.get(offset..)?.split_first_chunk()?;
        let mut same = (usize::from(*length) == key.len())
            & (prefix_of(text.first_chunk()?, key.len()) == prefix);
        if key.len() > PREFIX {
            same &= text.starts_with(key);
        }
        if self.is_closed {
            if same {
                return Some(offset);
            }
            core::hint::cold_path();
            return Some(core::hint::black_box(0));
        }
        Some(select_unpredictable(same, offset, 0))
    }

    #[inline(always)]
    pub fn value(&self, offset: usize) -> Option<Found<'t>> {
        let (&[key, low, high], text) = self.records.get(offset..)?.split_first_chunk()?;
        Some(match u16::from_le_bytes([low, high]) {
            COPY => Found::Copy,
            UNKNOWN => Found::Unknown,
            length => Found::Text(text.get(key.into()..)?, length.into()),
        })
    }
}
