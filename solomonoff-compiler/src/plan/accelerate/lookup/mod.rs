//! Lists the keys of a stage that is a finite table, or a dictionary of whole words, for a perfect
//! hash. The automaton stays, since streams and the places of errors need it.

mod inputs;
mod speller;
mod words;

use crate::plan::draft::{Body, Draft, Lookup};
use speller::Speller;

/// Symbols that may be spelled for each transition, and besides. A list shares some of its endings,
/// and is hashed. A pattern such as `digit{9}` stands for far more keys, and is not.
const SYMBOLS_PER_TRANSITION: u64 = 6;
const EXTRA_SYMBOLS: u64 = 512;

/// `writes_only` is whether the automaton never copies.
pub(super) fn of(draft: &Draft, writes_only: bool) -> Option<Lookup> {
    let budget = SYMBOLS_PER_TRANSITION * draft.body.size().1 as u64 + EXTRA_SYMBOLS;
    match &draft.body {
        Body::OnePass(body) => inputs::list(Speller::new(draft, budget), &body.dfa, writes_only),
        Body::Scanner(tries) => words::list(Speller::new(draft, budget), tries),
        _ => None,
    }
}
