//! Compiles Solomonoff grammars from build scripts and at run time.
//!
//! [`Grammar`] says where a grammar comes from. Compile it and then run the result, write it as
//! Rust source for the `solomonoff` crate, or export it. Errors are [`Diagnostic`] values.
//!
//! ```
//! use solomonoff_compiler::Grammar;
//!
//! let escape = Grammar::from_text(r#"replace('<':"&lt;")"#).compile()?;
//! assert_eq!(escape.apply("1 < 2")?, "1 &lt; 2");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Each folder imports only those above it. Blank lines keep rustfmt from sorting them.

mod ordered;

mod diagnostic;

mod unicode;

mod program;

mod front;

mod automaton;

mod evaluate;

mod verify;

mod plan;

mod backend;

mod inspect;

mod api;

pub use api::compiled::{Compiled, CompiledRelation};
pub use api::grammar::Grammar;
#[doc(hidden)]
pub use api::internal;
pub use diagnostic::{Diagnostic, ErrorCode, Errors, Location};
pub use inspect::export::Format;
pub use solomonoff_runtime::{AlignerRef, Alignment, Edit, Error, LoadError, TransducerRef};
