//! Chooses how to run a verified automaton.

pub(crate) mod optimize;
pub(crate) mod table;
