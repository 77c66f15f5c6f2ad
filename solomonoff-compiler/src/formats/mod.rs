//! The files that a grammar reads, other than grammars in its own language.

mod encoding;
pub(crate) mod files;
pub(crate) mod rows;
