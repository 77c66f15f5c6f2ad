//! Loops that write without reading, which the other properties never generate.

use crate::functions;
use crate::harness::{Tally, Verdict, ensure, for_all, source};
use crate::reference::expr::{Case, Expr, Op};
use crate::reference::generate::{Family, Generator};
use crate::reference::meaning::best_outputs;
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use solomonoff_compiler::{ErrorCode, Grammar};

fn optional_body(random: &mut Random) -> Case {
    let mut generator = Generator::new(random, Family::Core, Symbols::Chars);
    let body = Op::Repeat { min: 0, max: Some(1) }.of([generator.expr(2)]).then(generator.expr(1));
    generator.case(body)
}

fn writes_unread(case: &Case) -> bool {
    let outputs = best_outputs(case.symbols, &case.expr, "").unwrap_or_default();
    outputs.iter().any(|output| !output.is_empty())
}

#[test]
fn a_body_that_writes_without_reading_is_a_conflict() {
    for_all(1500, optional_body, is_refused).expect_at_least(&[("refused", 50)]);
}

fn is_refused(body: &Case, random: &mut Random, tally: &mut Tally) -> Verdict {
    if !writes_unread(body) {
        return Ok(());
    }
    let looped = Op::Repeat { min: random.below(3), max: None }.of([body.expr.clone()]);
    let wrapper = random.pick(&[Op::Named, Op::First, Op::Replace, Op::Reverse, Op::Inverse]);
    let text = source(&Case { expr: wrapper.of([looped]), ..body.clone() });
    let errors = Grammar::from_text(&text).compile().err().ok_or(format!("{text} compiles"))?;
    let error = &errors.diagnostics()[0];
    ensure!(error.code() == ErrorCode::Conflict, "{text}: {error}");
    tally.count("refused");
    Ok(())
}

#[test]
fn such_a_loop_serves_as_a_language() {
    let property = |body: &Case, random: &mut Random, tally: &mut Tally| {
        if !writes_unread(body) {
            return Ok(());
        }
        let (language, all) = (body.expr.clone().star(), Op::Copy.of([Op::Any.of([]).star()]));
        let expr = match random.below(3) {
            0 => Op::Only.of([all, language]),
            1 => Op::Except.of([all, language]),
            _ => Op::Look { behind: false, negated: false }
                .of([language.then(Op::End.of([]))])
                .then(all),
        };
        functions::agrees(&Case { expr, ..body.clone() }, random, tally)
    };
    for_all(1500, optional_body, property).expect_at_least(&[("function", 50)]);
}

#[test]
fn an_operand_may_have_infinitely_many_outputs() {
    let endless = Op::Inverse.of([Op::Delete.of([Expr::text("a").star()])]);
    let compile = |expr: Expr| {
        Grammar::from_text(source(&Case { symbols: Symbols::Chars, alphabet: vec![], expr }))
            .compile()
    };
    let swallowed = Op::Compose.of([endless.clone(), Op::Delete.of([Op::Any.of([]).star()])]);
    assert_eq!(compile(swallowed).unwrap().apply("").unwrap(), "");
    let selected = Op::Compose.of([endless.clone(), Expr::text("aaa").writing("x")]);
    assert_eq!(compile(selected).unwrap().apply("").unwrap(), "x");
    assert_eq!(compile(endless).unwrap_err().diagnostics()[0].input(), Some(""));
}
