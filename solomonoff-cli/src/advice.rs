//! Help for someone who expects a grammar to search a text, as sed and regex do.

use solomonoff_compiler::Error;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// Bytes at the start of a rejected input in which a match is looked for.
pub const SEARCHED: usize = 120;

/// Rejected inputs that are still to be searched. The help is given once.
static TRIES_LEFT: AtomicUsize = AtomicUsize::new(8);

/// A line that names `edit`, the first time that an input is not UTF-8.
pub fn on_error(error: Option<Error>) -> &'static str {
    static GIVEN: AtomicBool = AtomicBool::new(false);
    if !matches!(error, Some(Error::InvalidUtf8 { .. })) || GIVEN.swap(true, Ordering::Relaxed) {
        return "";
    }
    "help: `solomonoff edit` keeps bytes that are not UTF-8, and rewrites the text round them\n"
}

/// A line that names `replace`, if the grammar `accepts` a part of an input that it rejected.
pub fn on_rejection(input: &[u8], accepts: impl Fn(&[u8]) -> bool) -> &'static str {
    let spend = |left: usize| left.checked_sub(1);
    if TRIES_LEFT.fetch_update(Ordering::Relaxed, Ordering::Relaxed, spend).is_err() {
        return "";
    }
    let input = &input[..input.len().min(SEARCHED)];
    if !(1..=input.len()).any(|length| input.windows(length).any(&accepts)) {
        return "";
    }
    TRIES_LEFT.store(0, Ordering::Relaxed);
    "help: a grammar must match the whole input; `replace(…)` around it rewrites each part that matches\n"
}
