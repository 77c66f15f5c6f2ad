//! Grammars that the release compiled give the same results from today's compiler.

use crate::recorded::{Record, chunk_sizes, piped, records};
use solomonoff_compiler::{Compiled, Grammar};

/// `Compiled` has no public way to ask.
fn has_bounded_delay(compiled: &Compiled) -> bool {
    solomonoff_compiler::internal::info(compiled).max_delay.is_some()
}

fn check(record: &Record) {
    let grammar = record.grammar();
    let compiled = Grammar::from_text(grammar).compile();
    let compiled = compiled.unwrap_or_else(|errors| panic!("{grammar}\n{errors}"));
    if let Some(delay) = record.max_delay() {
        assert!(has_bounded_delay(&compiled), "{grammar}\nthe release's delay was {delay}");
    }
    for (written, expected) in record.runs() {
        let input = record.bytes(written);
        record.check(&format!("apply_bytes of {written}"), expected, compiled.apply_bytes(&input));
        for chunk in chunk_sizes(&input) {
            let output = piped(&input, chunk, |reader, writer| compiled.pipe(reader, writer));
            record.check(&format!("pipe of {written} in chunks of {chunk}"), expected, output);
        }
        if let Ok(text) = str::from_utf8(&input) {
            assert_eq!(compiled.accepts(text), !expected.is_number(), "{grammar}\n{written}");
        }
    }
}

/// Checks the grammars whose names start with `family`, and lists all that fail.
fn check_family(family: &str, count: usize) {
    let name = |record: &Record| record.0["name"].as_str().unwrap().to_owned();
    let members: Vec<Record> = records(include_str!("grammars.jsonl"))
        .filter(|record| name(record).starts_with(family))
        .collect();
    assert_eq!(members.len(), count);
    let fails = |record: &&Record| std::panic::catch_unwind(|| check(record)).is_err();
    let failed: Vec<String> = members.iter().filter(fails).map(name).collect();
    assert!(failed.is_empty(), "these differ from the release: {failed:#?}");
}

#[test]
fn cascades_of_total_stages() {
    check_family("total:", 17);
}

#[test]
fn cascades_with_partial_stages() {
    check_family("partial:", 16);
}

#[test]
fn stages_that_are_not_functions_alone() {
    check_family("no function alone:", 10);
}

#[test]
fn cascades_whose_product_has_a_bounded_delay() {
    check_family("bounded product:", 9);
}

#[test]
fn cascades_with_an_unbounded_delay() {
    check_family("unbounded:", 3);
}

#[test]
fn operators_round_a_cascade() {
    check_family("round:", 13);
}

#[test]
fn replace_with_unbounded_matches() {
    check_family("replace:", 5);
}

#[test]
fn dictionaries() {
    check_family("dictionary:", 13);
}
