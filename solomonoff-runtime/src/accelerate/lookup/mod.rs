//! The engines for a table that has a [perfect hash](crate::format::lookup).

pub(super) mod inputs;
pub(super) mod words;
