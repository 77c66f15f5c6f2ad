//! Random grammars and what they mean, by brute force.
//!
//! Nothing here uses the compiler or the runtime, and the files refer to each other only through
//! `super`, so another crate can take the folder with `#[path]`.
//!
//! Text is always a `String`. Under `#![bytes]`, U+0000 to U+00FF stand for the bytes, as they
//! do in diagnostics.

mod boundaries;
pub mod expr;
pub mod generate;
pub mod inputs;
pub mod meaning;
mod preimage;
pub mod print;
pub mod random;
pub mod shrink;
pub mod symbols;
