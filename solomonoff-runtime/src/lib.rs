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

// Each folder imports only those above it. Blank lines keep rustfmt from sorting them.

mod error;

#[cfg(any(feature = "simd", feature = "trace"))]
mod trace;

mod format;

mod engine;

#[cfg(feature = "simd")]
mod accelerate;

mod chain;

mod api;

pub use api::adapters::{Displayed, FmtError};
#[cfg(feature = "std")]
pub use api::adapters::{Reader, Writer};
#[cfg(feature = "alloc")]
pub use api::edits::{Aligner, AlignerRef, Alignment, Edit};
#[cfg(feature = "alloc")]
pub use api::relation::{Outputs, Relation};
pub use api::sink::Sink;
pub use api::stream::Stream;
pub use api::text::Text;
pub use api::transducer::{Transducer, TransducerRef};
pub use error::{Error, LoadError};

/// For the macros' expansions and the compiler, which pin this crate's exact version.
#[doc(hidden)]
pub mod private {
    pub use crate::api::constant;
    #[cfg(feature = "alloc")]
    pub use crate::api::edits::aligner;
    pub use crate::api::machine::Machine;
    #[cfg(feature = "alloc")]
    pub use crate::api::relation::relation;
    pub use crate::api::tapes::MOST_TAPES;
    pub use crate::api::transducer::transducer;
    pub use crate::chain::{
        BYTES_PER_STAGE, Chain, MOST_STAGES, Runner, Step, run_whole, stack_bytes, stage_table,
    };
    #[cfg(feature = "alloc")]
    pub use crate::engine::assemble::assembled;
    pub use crate::engine::assemble::{Block, run_with_blocks};
    pub use crate::engine::assemble::{MOST_NESTED, MOST_REPEATS};
    pub use crate::engine::code;
    #[cfg(feature = "write")]
    pub use crate::engine::draft;
    pub use crate::engine::kinds::{Engine, stack_states, tag};
    pub use crate::engine::lexer;
    pub use crate::engine::recase::Style;
    pub use crate::engine::search::MOST_RUNS;
    #[cfg(feature = "alloc")]
    pub use crate::format::links::LinkKind;
    #[cfg(feature = "write")]
    pub use crate::format::links::write_links;
    pub use crate::format::mark;
    pub use crate::format::saved::{SavedFile, seal};
    pub use crate::format::{Bounds, END_CLASS, FIRST_CLASS, Table, VERSION};
    #[cfg(feature = "trace")]
    pub use crate::trace::Taken;
}
