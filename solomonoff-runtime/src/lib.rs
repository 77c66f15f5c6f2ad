//! The engines behind the [`solomonoff`](https://docs.rs/solomonoff) crate. Depend on that one.
//!
//! No engine in its plain form indexes, divides by a variable or formats, so no panic machinery is linked: a
//! read outside a table gives zero, which every engine takes for a dead end.
//!
//! With the `simd` feature the engines' steps are inlined for speed. Without it each is kept as
//! one function, so that an engine fits in a microcontroller's 1.5 KB.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod engine;
mod error;
#[cfg(feature = "simd")]
mod fast;
mod machine;
mod output;
#[cfg(feature = "std")]
mod pipe;
#[cfg(feature = "alloc")]
mod relation;
mod sink;
mod stream;
mod table;
mod tapes;
mod text;
mod transducer;
mod window;

pub use error::Error;
#[cfg(feature = "alloc")]
pub use relation::{Outputs, Relation};
pub use sink::Sink;
pub use stream::Stream;
pub use text::Text;
pub use transducer::Transducer;

/// For the macros' expansions and the compiler, which pin this crate's exact version.
#[doc(hidden)]
pub mod private {
    pub use crate::engine::entry::*;
    pub use crate::machine::Machine;
    #[cfg(feature = "alloc")]
    pub use crate::relation::relation;
    #[cfg(feature = "alloc")]
    pub use crate::table::write;
    pub use crate::table::{END_CLASS, FIRST_CLASS, Header};
    pub use crate::tapes::MOST_TAPES;
    pub use crate::transducer::transducer;
}
