//! Holds the compiler and every engine to a brute-force reading of the language.
//!
//! Every run tries the same seeds, by default a quarter of those that each test names.
//! `SOLOMONOFF_CASES=1` tries them all, and `SOLOMONOFF_CASES=20` twenty times as many.

mod adapters;
mod assertions;
mod buffers;
mod captures;
mod code;
mod constants;
mod costs;
mod cuts;
mod dictionaries;
#[allow(dead_code, reason = "the compatibility test uses the rest")]
#[path = "../compatibility/exercise.rs"]
mod exercise;
mod extremes;
mod forged;
mod forms;
mod functions;
mod harness;
mod lexers;
mod long_inputs;
mod lookups;
mod loops;
mod machine;
#[path = "../att/openfst.rs"]
mod openfst;
mod recording;
mod reference;
mod relations;
#[path = "../scratch/mod.rs"]
mod scratch;
mod searches;
mod short_cuts;
mod streams;
mod ties;
mod transforms;
