//! The grammar language as people write it: its tokens, patterns and forms, and what it says when
//! they go wrong.

mod blocks;
#[path = "../properties/reference/boundaries.rs"]
mod boundaries;
mod captures;
mod cldr;
mod costs;
mod edits;
mod forms;
mod hints;
mod icu;
mod large_tables;
mod lexers;
mod lints;
mod patterns;
#[allow(dead_code, reason = "the property tests use the rest")]
#[path = "../properties/reference/random.rs"]
mod random;
#[path = "../scratch/mod.rs"]
mod scratch;
mod standard;
mod tokens;
mod unfinished;
mod unicode;

use solomonoff_compiler::{Compiled, Diagnostic, Grammar};

#[track_caller]
fn compile(grammar: &str) -> Compiled {
    Grammar::from_text(grammar).compile().unwrap_or_else(|errors| panic!("{grammar}: {errors}"))
}

#[track_caller]
fn apply(grammar: &str, input: &str) -> String {
    compile(grammar).apply(input).unwrap()
}

#[track_caller]
fn first_error(grammar: &str) -> Diagnostic {
    Grammar::from_text(grammar).compile().expect_err(grammar).diagnostics()[0].clone()
}
