//! Compiles Solomonoff grammars from build scripts and at run time.

mod automaton;
mod diagnostic;
mod formats;
mod learn;
mod limits;
mod program;
mod resolve;
mod source;
mod spelling;
mod syntax;

pub use diagnostic::{Diagnostic, ErrorCode, Errors, Location};
