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

// The passes, in the order that `pipeline` runs them. Blank lines keep rustfmt from sorting them.

mod syntax;

mod resolve;

mod construct;

mod algebra;

mod verify;

mod optimize;

mod table;

// What drives them, and what passes between them.
mod automaton;
mod diagnostic;
mod evaluate;
mod limits;
mod pipeline;
mod program;
mod source;
mod spelling;

// Other ways in and out.
mod explain;
mod export;
mod formats;
mod learn;

// The interface.
mod compiled;
mod grammar;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod internal;

pub use compiled::{Compiled, CompiledRelation};
pub use diagnostic::{Diagnostic, ErrorCode, Errors, Location};
pub use export::Format;
pub use grammar::Grammar;
pub use solomonoff_runtime::Error;
