//! A cascade gives the same results wherever it is cut, on every call and however its input comes.

use crate::harness::{Tally, Verdict, ensure, for_all, source};
use crate::machine::Machine;
use crate::reference::expr::{Case, Expr, Op};
use crate::reference::generate::{Family, Generator};
use crate::reference::inputs;
use crate::reference::meaning::best_outputs;
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use crate::{buffers, long_inputs, streams};
use solomonoff::Error;
use solomonoff_compiler::Grammar;
use solomonoff_compiler::internal::{self, Engine};

/// Mostly rewrites, with some links that reject, look far ahead, or are no function alone.
fn cascade(random: &mut Random) -> Case {
    let symbols = if random.one_in(4) { Symbols::Bytes } else { Symbols::Chars };
    let mut generator = Generator::new(random, Family::Core, symbols);
    let link = |generator: &mut Generator<'_>| match generator.random.below(10) {
        0..=4 => generator.rewrite(),
        5 | 6 => Op::Replace.of([Op::First.of([generator.looped(2)])]),
        7 => Op::Replace.of([generator.look_ahead()]),
        8 => Op::First.of([generator.looped(1).or(Op::Copy.of([generator.one_symbol()])).star()]),
        _ => generator.looped(1).or(Op::Copy.of([generator.one_symbol()])).star(),
    };
    let mut expr = link(&mut generator);
    for _ in 0..generator.random.within(1..=3) {
        expr = Op::Compose.of([expr, link(&mut generator)]);
    }
    generator.case(expr)
}

fn links(expr: &Expr) -> usize {
    if expr.op == Op::Compose { expr.args.iter().map(links).sum() } else { 1 }
}

/// The cascade as one table, and cut in every other way, each on some engines and in some layout.
fn every_cut(case: &Case, random: &mut Random) -> Result<Option<(Machine, Vec<Machine>)>, String> {
    let text = source(case);
    let whole = internal::compile_cut(&Grammar::from_text(&text), Engine::Scanner, 0);
    let mut machines = Vec::new();
    for cuts in 1..1 << (links(&case.expr) - 1) {
        let layout = random.pick(&["speed", "speed", "size"]);
        let engine = random.pick(&[
            Engine::Scanner,
            Engine::Scanner,
            Engine::OnePass,
            Engine::TwoPass,
            Engine::Search,
        ]);
        let grammar = Grammar::from_text(format!("#![optimize({layout})] {text}"));
        let cut = internal::compile_cut(&grammar, engine, cuts);
        ensure!(cut.is_ok() == whole.is_ok(), "cuts {cuts:b} give {cut:?}, and none {whole:?}");
        machines.extend(cut.map(|compiled| Machine::new(compiled, case.symbols)));
    }
    Ok(whole.ok().map(|whole| (Machine::new(whole, case.symbols), machines)))
}

/// A cut may place a rejection later than one table does, but only if a later stage can reject.
fn is_like(
    actual: &Result<Vec<u8>, Error>,
    expected: &Result<Vec<u8>, Error>,
    input: &[u8],
    machine: &Machine,
) -> bool {
    match (actual, expected) {
        (&Err(Error::Rejected { at }), &Err(Error::Rejected { at: earliest }))
            if at != earliest =>
        {
            let is_place = machine.symbols == Symbols::Bytes
                || str::from_utf8(&input[..at.min(input.len())]).is_ok();
            machine.stages()[1..].iter().any(|stage| stage.may_reject)
                && (earliest..=input.len()).contains(&at)
                && is_place
        }
        _ => actual == expected,
    }
}

#[test]
fn every_cut_agrees_with_the_reference() {
    let property = |case: &Case, random: &mut Random, tally: &mut Tally| -> Verdict {
        let Some((whole, machines)) = every_cut(case, random)? else { return Ok(()) };
        let inputs = inputs::for_case(case, random);
        for input in inputs.iter().rev().step_by(3) {
            let bytes = case.symbols.encode(input);
            let expected = whole.apply(&bytes);
            if let Ok(outputs) = best_outputs(case.symbols, &case.expr, input) {
                let actual = expected.as_ref().map(|output| case.symbols.decode(output));
                ensure!(
                    outputs.iter().eq(&actual),
                    "{input:?}: expected {outputs:?}, got {actual:?}"
                );
                tally.count("against the reference");
            }
            for machine in &machines {
                let actual = machine.apply(&bytes);
                let mut check = || {
                    ensure!(
                        is_like(&actual, &expected, &bytes, machine),
                        "{actual:?}, not {expected:?}"
                    );
                    ensure!(machine.accepts(&bytes) == actual.is_ok(), "`accepts` differs");
                    buffers::agree(machine, &bytes, &actual, random, tally)?;
                    streams::agree(machine, &bytes, &actual, random, tally)?;
                    streams::finds_invalid_utf8(machine, &bytes, random, tally)
                };
                check().map_err(|message: String| format!("{input:?}, {machine}: {message}"))?;
                tally.count(&format!("{} stages", machine.stages().len()));
                tally.count(if actual == expected { "exact" } else { "placed later" });
                if actual.is_err() && machine.stages().len() > 1 && !machine.stages()[0].may_reject
                {
                    tally.count("rejected by a later stage");
                }
            }
        }
        Ok(())
    };
    for_all(250, cascade, property).expect_at_least(&[
        ("against the reference", 2000),
        ("2 stages", 4000),
        ("3 stages", 2000),
        ("4 stages", 400),
        ("rejected by a later stage", 400),
        ("unbounded delay", 2000),
        ("bounded delay", 2000),
    ]);
}

#[test]
fn every_cut_agrees_on_long_inputs() {
    let property = |case: &Case, random: &mut Random, tally: &mut Tally| -> Verdict {
        let Some((whole, machines)) = every_cut(case, random)? else { return Ok(()) };
        let pieces = Vec::from_iter((0..20).map(|_| random.text(&case.alphabet, 1..=3)));
        for length in [100, 900, 1100, 3000, 20_000] {
            let input = long_inputs::mixture(case.symbols, &pieces, &pieces[..1], length, random);
            let expected = whole.apply(&input);
            for machine in &machines {
                let actual = machine.apply(&input);
                ensure!(
                    is_like(&actual, &expected, &input, machine),
                    "{machine} differs on {length} bytes"
                );
                long_inputs::on_long_input(machine, &input, &actual, random, tally)?;
                tally.count(if actual.is_ok() { "accepted" } else { "rejected" });
            }
        }
        Ok(())
    };
    for_all(40, cascade, property).expect_at_least(&[("accepted", 200), ("rejected", 20)]);
}
