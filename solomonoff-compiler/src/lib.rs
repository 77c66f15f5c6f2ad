//! Compiles Solomonoff grammars from build scripts and at run time.

mod algebra;
mod automaton;
mod compiled;
mod construct;
mod diagnostic;
mod evaluate;
mod explain;
mod export;
mod formats;
mod grammar;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod internal;
mod learn;
mod limits;
mod optimize;
mod pipeline;
mod program;
mod resolve;
mod source;
mod spelling;
mod syntax;
mod table;
mod verify;

pub use compiled::{Compiled, CompiledRelation};
pub use diagnostic::{Diagnostic, ErrorCode, Errors, Location};
pub use export::Format;
pub use grammar::Grammar;
pub use solomonoff_runtime::Error;
