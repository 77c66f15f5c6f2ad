//! Ways to look at a program without compiling it.

pub(crate) mod explain;
pub(crate) mod export;
pub(crate) mod line_breaks;
