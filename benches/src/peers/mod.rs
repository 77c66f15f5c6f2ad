//! What a skilled Rust user would write instead of each grammar.

mod escape;
mod ledger;
mod lookup;
#[cfg(feature = "run-time")]
pub mod shortest_path;
mod splice;
mod substrings;
mod translit;
mod words;

pub use escape::escape;
pub use ledger::{dates, reorder_dates, thousands};
pub use lookup::{hash_map, lookup};
pub use splice::{each_match, splice};
pub use substrings::{aho_corasick, any_of, substrings};
pub use translit::translit;
pub use words::{split_and_hash, split_words, words};
