//! The engines, in their plain form: small, and able to stop and resume anywhere.
//!
//! A kind of stage is a file here, a row in [`kinds`], and a body in `draft`.

pub(crate) mod action;
pub(crate) mod assemble;
#[cfg(feature = "alloc")]
pub(crate) mod cheapest;
pub mod code;
mod cursor;
#[cfg(feature = "write")]
pub mod draft;
pub(crate) mod frontier;
pub(crate) mod kinds;
pub mod lexer;
pub(crate) mod native;
pub(crate) mod one_pass;
pub(crate) mod output;
pub(crate) mod recase;
mod retrace;
pub(crate) mod scanner;
pub(crate) mod search;
pub(crate) mod sparse;
pub(crate) mod transform;
pub(crate) mod two_pass;
pub(crate) mod window;

pub use cursor::Cursor;
pub(crate) use cursor::{NoSkip, Skip, Then};
