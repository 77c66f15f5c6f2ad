//! Faster loops for the speed layout. Each uses a property of the automaton that the table's
//! [hints](crate::table::hints) record, and leaves the cursor as the plain engine would.
//!
//! The innermost loops are small functions that are never inlined, so that all that they use
//! stays in registers.

mod lanes;
mod map;
mod marks;
pub(crate) mod one_pass;
mod reader;
pub(crate) mod scanner;
mod sieve;
mod simd;
mod stage;
pub(crate) mod two_pass;

pub(crate) use lanes::Lanes;
