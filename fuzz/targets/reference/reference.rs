//! The property tests' reference, with the fuzzer in place of its random numbers.

#[path = "../../../tests/properties/reference/boundaries.rs"]
mod boundaries;
#[path = "../../../tests/properties/reference/expr.rs"]
pub mod expr;
#[path = "../../../tests/properties/reference/generate.rs"]
pub mod generate;
#[path = "../../../tests/properties/reference/inputs.rs"]
pub mod inputs;
#[path = "../../../tests/properties/reference/meaning.rs"]
pub mod meaning;
#[path = "../../../tests/properties/reference/preimage.rs"]
pub mod preimage;
#[path = "../../../tests/properties/reference/print.rs"]
pub mod print;
#[path = "../../../tests/properties/reference/random.rs"]
mod seeded;
#[path = "../../../tests/properties/reference/shrink.rs"]
pub mod shrink;
#[path = "../../../tests/properties/reference/symbols.rs"]
pub mod symbols;

#[path = "choices.rs"]
pub mod random;
