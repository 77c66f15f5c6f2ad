//! What other crates see, and the one function that lists the passes.

pub(crate) mod compiled;
#[allow(missing_docs)]
mod expansion;
pub(crate) mod grammar;
mod info;
#[allow(missing_docs)]
pub mod internal;
pub(crate) mod pipeline;
mod report;
mod saved;
