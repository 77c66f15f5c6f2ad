//! The text and the spans of the macros' errors and warnings, as rustc shows them.
//!
//! After changing a message, run `TRYBUILD=overwrite cargo test --test ui` and read the diff.

#[test]
fn messages_are_as_recorded() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
