//! Making automata smaller, and deterministic.

pub(crate) mod builders;
pub(crate) mod minimise;
pub(crate) mod one_pass;
pub(crate) mod partition;
mod push;
pub(crate) mod scanner;
pub(crate) mod two_pass;
