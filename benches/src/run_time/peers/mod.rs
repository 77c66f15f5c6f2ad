//! What a skilled Rust user would write instead of each grammar.

mod escape;
mod flookup;
mod ledger;
mod lookup;
mod porter;
mod rustfst;
mod substrings;
pub mod toolkits;
mod translit;
mod words;

pub use escape::escape;
pub use ledger::{dates, thousands};
pub use lookup::lookup;
pub use porter::porter;
pub use substrings::substrings;
pub use translit::translit;
pub use words::words;

use crate::contender::Contender;
use solomonoff_benches::Result;
use std::ops::Range;

pub fn none() -> Result<Vec<Contender>> {
    Ok(Vec::new())
}

/// Appends `input` with each of `edits`, which are in order, in place of its range.
#[inline]
fn splice<'a>(input: &str, edits: impl Iterator<Item = (Range<usize>, &'a str)>, out: &mut String) {
    let mut copied = 0;
    for (range, replacement) in edits {
        out.push_str(&input[copied..range.start]);
        out.push_str(replacement);
        copied = range.end;
    }
    out.push_str(&input[copied..]);
}
