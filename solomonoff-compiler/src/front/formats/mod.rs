//! The files that a grammar reads, other than grammars in its own language.

pub(crate) mod att;
pub(crate) mod dict;
mod doubts;
mod encoding;
pub(crate) mod files;
#[cfg(feature = "icu")]
pub(crate) mod icu;
pub(crate) mod layout;
pub(crate) mod mealy;
pub(crate) mod openfst;
mod records;
pub(crate) mod rows;
mod separator;
pub(crate) mod string_file;
