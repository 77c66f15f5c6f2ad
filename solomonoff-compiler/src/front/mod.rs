//! From texts and files to a [`Program`](crate::program::Program).

pub(crate) mod formats;
pub(crate) mod lint;
pub(crate) mod resolve;
mod syntax;
