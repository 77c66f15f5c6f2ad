//! `relation!` yields each output of every path once, a best one first.

use crate::harness::{Tally, Verdict, ensure, for_all, source};
use crate::reference::expr::{Case, Op};
use crate::reference::generate::{self, Family};
use crate::reference::inputs;
use crate::reference::meaning::{Outputs, all_outputs, best_outputs};
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use solomonoff_compiler::{ErrorCode, Grammar};

#[test]
fn outputs_equal_the_brute_force_set() {
    let generate = |random: &mut Random| {
        let family = random.pick(&[Family::Core, Family::Algebra]);
        generate::case(random, family, Symbols::Chars)
    };
    let tally = for_all(2000, generate, lists_every_output);
    assert!(tally.get("past the limit") * 100 < tally.get("relation"), "{tally:?}");
    tally.expect_at_least(&[
        ("several outputs", 5000),
        ("outweighed output", 1000),
        ("infinite", 5),
    ]);
}

fn lists_every_output(case: &Case, random: &mut Random, tally: &mut Tally) -> Verdict {
    let relation = match Grammar::from_text(source(case)).compile_relation() {
        Ok(relation) => relation,
        Err(errors) => {
            let error = &errors.diagnostics()[0];
            // `inverse(.)` has a million outputs.
            if error.code() == ErrorCode::Limit && case.expr.contains(&|op| *op == Op::Inverse) {
                tally.count("past the limit");
                return Ok(());
            }
            let (ErrorCode::Conflict, Some(input)) = (error.code(), error.input()) else {
                return Err(format!("refused without an input: {error}"));
            };
            let outputs = all_outputs(case.symbols, &case.expr, input);
            ensure!(outputs.is_err(), "{error}, but the outputs are just {outputs:?}");
            tally.count("infinite");
            return Ok(());
        }
    };
    tally.count("relation");
    for input in inputs::for_case(case, random) {
        let Ok(expected) = all_outputs(case.symbols, &case.expr, &input) else { continue };
        let listed: Vec<String> = relation.outputs(&input).take(expected.len() + 1).collect();
        let same = listed.len() == expected.len() && Outputs::from_iter(listed.clone()) == expected;
        ensure!(same, "{input:?}: expected {expected:?}, got {listed:?}");
        if listed.len() > 1 {
            let best = best_outputs(case.symbols, &case.expr, &input).expect("the same paths");
            ensure!(best.contains(&listed[0]), "{input:?}: {listed:?} should start in {best:?}");
            ensure!(relation.outputs(&input).eq(listed), "{input:?}: the order changes");
            tally.count("several outputs");
            if best.len() < expected.len() {
                tally.count("outweighed output");
            }
        }
    }
    Ok(())
}
