//! What programs call.

pub mod constant;
pub(crate) mod machine;
#[cfg(feature = "std")]
mod pipe;
#[cfg(feature = "alloc")]
pub(crate) mod relation;
pub(crate) mod sink;
pub(crate) mod stream;
pub(crate) mod tapes;
pub(crate) mod text;
pub(crate) mod transducer;
