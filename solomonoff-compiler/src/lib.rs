//! Compiles Solomonoff grammars from build scripts and at run time.

mod automaton;
mod diagnostic;
mod limits;
mod program;
mod source;

pub use diagnostic::{Diagnostic, ErrorCode, Errors, Location};
