//! One step of a transform that has been lowered.

use crate::program::transform::{Ranges, Rule};

/// It refers only to earlier ones.
pub(super) enum Op {
    Sequence(Vec<usize>),
    Filter(Ranges, usize),
    Pass(Vec<Rule>),
    /// The marks, with their combining classes.
    Reorder(Vec<(char, u8)>),
    /// The same, and pairs with their composites.
    Compose(Vec<(char, u8)>, Vec<[char; 3]>),
}
