//! Making automata smaller, and deterministic.

pub(crate) mod builders;
pub(crate) mod one_pass;
pub(crate) mod partition;
pub(crate) mod scanner;
pub(crate) mod two_pass;
