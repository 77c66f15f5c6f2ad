//! The bytes of a table, which `docs/format.md` describes. Only this crate reads and writes them.
//!
//! A table is one byte string with no alignment: a [`Header`], then sections, each a varint length
//! and that many bytes. Fixed-width numbers are little-endian.
//!
//! Symbols that the grammar never tells apart share a *class*. Output is a *run* of unchanged
//! input, broken by *actions*.

#[cfg(any(feature = "simd", feature = "write"))]
pub(crate) mod accelerator;
mod checksum;
#[cfg(any(feature = "simd", feature = "write"))]
pub(crate) mod finder;
mod header;
#[cfg(feature = "alloc")]
pub(crate) mod links;
#[cfg(any(feature = "simd", feature = "write"))]
pub(crate) mod lookup;
pub mod mark;
mod numbers;
#[cfg(any(feature = "simd", feature = "write"))]
pub(crate) mod packed;
pub(crate) mod records;
pub(crate) mod rows;
pub(crate) mod saved;
mod table;
pub(crate) mod utf8;
#[cfg(feature = "write")]
pub(crate) mod write;

pub use header::{Bounds, Header, VERSION};
pub(crate) use numbers::{index, take_section, take_varint, take_whole_section};
pub use table::Table;

/// The class under which a state keeps facts about itself.
pub(crate) const NOTE_CLASS: u32 = 0;
/// The class of the end of the input.
pub const END_CLASS: u32 = 1;
/// The lowest class of a symbol.
pub const FIRST_CLASS: u32 = 2;

/// Bit `b >> 4 & 7` of byte `(b >> 7) * 16 + (b & 15)` says whether `b` is in the set.
#[cfg(any(feature = "simd", feature = "write"))]
pub(crate) type ByteSet = [u8; 32];
