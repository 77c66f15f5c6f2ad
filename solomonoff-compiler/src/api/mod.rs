//! What other crates see, and the one function that lists the passes.

pub(crate) mod compiled;
#[allow(missing_docs)]
mod expansion;
mod file;
pub(crate) mod grammar;
mod info;
#[allow(missing_docs)]
pub mod internal;
pub(crate) mod pipeline;
mod report;
mod saved;
#[cfg(feature = "snippets")]
mod snippets;
