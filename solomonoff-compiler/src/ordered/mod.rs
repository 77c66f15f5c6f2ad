//! Ordered collections and a sort that are little code for each type that they are used with.
//!
//! Every user's first build compiles this crate. The standard library's B-trees and sorts are copied
//! for each of some hundred types here, and were nearly a third of all that rustc generated.

mod map;
mod set;
mod sort;

pub(crate) use map::OrderedMap;
pub(crate) use set::OrderedSet;
pub(crate) use sort::Sort;
