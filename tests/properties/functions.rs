//! `transducer!` accepts exactly the functions, and every engine computes them.

use crate::harness::{Tally, Verdict, ensure, for_all, scratch_folder, source};
use crate::machine::Machine;
use crate::reference::expr::Case;
use crate::reference::generate::{self, Family};
use crate::reference::inputs;
use crate::reference::meaning::best_outputs;
use crate::reference::print::Printer;
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use solomonoff::Error;
use solomonoff_compiler::{ErrorCode, Errors, Grammar};
use std::collections::BTreeSet;

fn check(count: u64, family: Family, symbols: Symbols) -> Tally {
    let tally = for_all(count, |random| generate::case(random, family, symbols), agrees);
    let (decided, undecided) =
        (tally.get("accepted") + tally.get("rejected"), tally.get("undecided"));
    assert!(undecided * 10 < decided, "the reference gives up too often: {tally:?}");
    tally
}

#[test]
fn core_operators_on_text() {
    check(3000, Family::Core, Symbols::Chars).expect_at_least(&[
        ("function", 1500),
        ("conflict", 400),
        ("accepted", 20_000),
        ("rejected", 20_000),
        ("witnessed prefix", 500),
        ("OnePass", 2000),
        ("TwoPass", 2000),
        ("Sparse", 3000),
    ]);
}

#[test]
fn core_operators_on_bytes() {
    check(800, Family::Core, Symbols::Bytes)
        .expect_at_least(&[("function", 400), ("conflict", 100)]);
}

#[test]
fn nested_operators_on_text() {
    check(2500, Family::Algebra, Symbols::Chars).expect_at_least(&[
        ("function", 1200),
        ("conflict", 250),
        ("accepted", 20_000),
        ("OnePass", 1500),
        ("TwoPass", 1500),
        ("Sparse", 2400),
    ]);
}

#[test]
fn nested_operators_on_bytes() {
    check(800, Family::Algebra, Symbols::Bytes)
        .expect_at_least(&[("function", 400), ("conflict", 80)]);
}

#[test]
fn short_rewrites() {
    check(600, Family::Rewrite, Symbols::Chars)
        .expect_at_least(&[("Scanner", 300), ("conflict", 40)]);
    check(200, Family::Rewrite, Symbols::Bytes).expect_at_least(&[("Scanner", 100)]);
}

#[test]
fn choices_that_wait_for_the_end_of_a_loop() {
    check(400, Family::LookAhead, Symbols::Chars).expect_at_least(&[("needs two passes", 100)]);
    check(100, Family::LookAhead, Symbols::Bytes).expect_at_least(&[("needs two passes", 25)]);
}

pub fn agrees(case: &Case, random: &mut Random, tally: &mut Tally) -> Verdict {
    let inputs = inputs::for_case(case, random);
    match Machine::all(&source(case), case.symbols) {
        Ok(machines) => {
            tally.count("function");
            machines.iter().for_each(|machine| tally.count(&machine.engine));
            if machines[0].engine == "TwoPass" {
                tally.count("needs two passes");
            }
            computes(case, &machines, &inputs, tally)
        }
        Err(errors) => is_shortest_conflict(case, &errors, &inputs, tally),
    }
}

fn is_shortest_conflict(
    case: &Case,
    errors: &Errors,
    inputs: &[String],
    tally: &mut Tally,
) -> Verdict {
    let [error] = errors.diagnostics() else { return Err(format!("several errors: {errors}")) };
    let (ErrorCode::Conflict, Some(input), [one, other]) =
        (error.code(), error.input(), error.outputs())
    else {
        return Err(format!("refused without an input and two outputs: {error}"));
    };
    ensure!(one != other, "the outputs are the same: {error}");
    if let Ok(outputs) = best_outputs(case.symbols, &case.expr, input) {
        let real = outputs.contains(one) && outputs.contains(other);
        ensure!(real, "{}, but its outputs are {outputs:?}", error.message());
        tally.count("conflict");
    }
    for shorter in inputs.iter().filter(|other| other.chars().count() < input.chars().count()) {
        let outputs = best_outputs(case.symbols, &case.expr, shorter).unwrap_or_default();
        ensure!(outputs.len() < 2, "{}, but {shorter:?} has {outputs:?}", error.message());
    }
    Ok(())
}

fn computes(case: &Case, machines: &[Machine], inputs: &[String], tally: &mut Tally) -> Verdict {
    let mut continued = BTreeSet::new();
    let mut rejections = vec![];
    for input in inputs {
        let bytes = case.symbols.encode(input);
        let result = machines[0].apply(&bytes);
        for machine in machines {
            let other = machine.apply(&bytes);
            ensure!(
                other == result,
                "{input:?}: {} gives {result:?}, {machine} {other:?}",
                machines[0]
            );
            ensure!(
                machine.accepts(&bytes) == result.is_ok(),
                "{input:?}: {machine} `accepts` differs"
            );
        }
        let Ok(expected) = best_outputs(case.symbols, &case.expr, input) else {
            tally.count("undecided");
            continue;
        };
        let actual = result.as_ref().map(|output| case.symbols.decode(output));
        ensure!(expected.iter().eq(&actual), "{input:?}: expected {expected:?}, got {actual:?}");
        match result {
            Ok(_) => continued.extend((1..=bytes.len()).map(|end| bytes[..end].to_vec())),
            Err(Error::Rejected { at }) => rejections.push((input, at)),
            Err(other) => return Err(format!("{input:?}: {other:?}")),
        }
        tally.count(if expected.is_empty() { "rejected" } else { "accepted" });
    }
    stops_where_nothing_continues(case, &rejections, &continued, tally)
}

/// `Rejected { at }` claims that an accepted input starts with the text before `at`, and that none
/// starts with one symbol more. `continued` holds the prefixes of the accepted inputs at hand.
fn stops_where_nothing_continues(
    case: &Case,
    rejections: &[(&String, usize)],
    continued: &BTreeSet<Vec<u8>>,
    tally: &mut Tally,
) -> Verdict {
    let mut unproved = vec![];
    for &(input, at) in rejections {
        let bytes = case.symbols.encode(input);
        let on_boundary = case.symbols == Symbols::Bytes || input.is_char_boundary(at);
        ensure!(at <= bytes.len() && on_boundary, "{input:?}: rejected at {at}, not a boundary");
        if let Some(next) = case.symbols.decode(&bytes[at..]).chars().next() {
            let dead = &bytes[..at + case.symbols.encode(&next.to_string()).len()];
            ensure!(!continued.contains(dead), "{input:?}: rejected at {at}, which is too early");
        }
        if at > 0 && !continued.contains(&bytes[..at]) {
            unproved.push(case.symbols.decode(&bytes[..at]));
        }
    }
    // Each proof costs a compilation, so the shortest and the longest stand for the rest.
    for prefix in BTreeSet::from_iter(unproved.first().into_iter().chain(unproved.last())) {
        let witness = accepted_input_starting_with(case, prefix);
        let witness = witness.ok_or(format!("rejected after {prefix:?}, which is too late"))?;
        let outputs = best_outputs(case.symbols, &case.expr, &witness);
        let real = witness.starts_with(prefix) && !outputs.is_ok_and(|found| found.is_empty());
        ensure!(real, "{witness:?} is not an accepted input that starts with {prefix:?}");
        tally.count("witnessed prefix");
    }
    Ok(())
}

/// No bounded search finds these, so the compiler proposes one and the reference checks it.
fn accepted_input_starting_with(case: &Case, prefix: &str) -> Option<String> {
    let folder = scratch_folder();
    let mut printer = Printer::new(case.symbols, &folder);
    let (subject, prefix) = (printer.expression(&case.expr), printer.literal(prefix));
    let text = printer.finish(&format!("assert rejects({subject}, {prefix} .*); \"\""));
    Grammar::from_text(text).compile().err()?.diagnostics()[0].input().map(String::from)
}
