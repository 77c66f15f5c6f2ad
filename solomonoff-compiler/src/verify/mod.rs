//! Proofs about automata, and the counterexamples when they fail.

pub(crate) mod assertions;
pub(crate) mod audit;
pub(crate) mod conflict;
pub(crate) mod functional;
mod square;
pub(crate) mod tapes;
pub(crate) mod tokens;
