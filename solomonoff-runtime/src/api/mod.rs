//! What programs call.

pub(crate) mod adapters;
pub mod constant;
#[cfg(feature = "alloc")]
pub(crate) mod edits;
#[cfg(feature = "std")]
mod feed;
mod load;
pub(crate) mod machine;
#[cfg(feature = "simd")]
mod pieces;
#[cfg(feature = "std")]
mod pipe;
#[cfg(feature = "alloc")]
pub(crate) mod relation;
pub(crate) mod sink;
#[cfg(all(feature = "simd", feature = "alloc"))]
mod spare;
pub(crate) mod stream;
pub(crate) mod tapes;
pub(crate) mod text;
pub(crate) mod transducer;
