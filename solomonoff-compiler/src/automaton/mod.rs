//! The automaton that every pass reads and writes.

/// A Unicode scalar value, or a byte under `#![bytes]`.
pub(crate) type Symbol = u32;

/// In an output: the symbol that the transition reads.
pub(crate) const COPY: Symbol = 0x11_0000;
