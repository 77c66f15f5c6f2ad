//! Operations that make one automaton of others.

pub(crate) mod case;
pub(crate) mod choices;
pub(crate) mod compose;
pub(crate) mod context;
pub(crate) mod filter;
pub(crate) mod letters;
pub(crate) mod match_case;
pub(crate) mod replace;
pub(crate) mod respell;
pub(crate) mod reverse;
pub(crate) mod subsets;
