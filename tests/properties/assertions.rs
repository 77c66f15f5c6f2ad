//! An `assert` fails exactly when it is false, with a shortest counterexample.

use crate::harness::{Tally, Verdict, ensure, for_all, scratch_folder, source};
use crate::reference::expr::{Case, Expr, Op};
use crate::reference::generate::{Family, Generator};
use crate::reference::inputs;
use crate::reference::meaning::{Undecided, best_outputs};
use crate::reference::print::Printer;
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use solomonoff_compiler::{ErrorCode, Grammar};

const BOTH_OUTCOMES: [(&str, usize); 2] = [("proved", 50), ("refuted", 50)];

#[test]
fn accepts() {
    check("accepts", |f, language, input| Ok(!language.reads(input)? || f.reads(input)?));
}

#[test]
fn rejects() {
    check("rejects", |f, language, input| Ok(!language.reads(input)? || !f.reads(input)?));
}

#[test]
fn reads() {
    check("reads", |f, language, input| Ok(!f.reads(input)? || language.reads(input)?));
}

#[test]
fn writes() {
    check("writes", |f, language, input| {
        f.outputs(input)?.iter().try_fold(true, |all, output| Ok(all && language.reads(output)?))
    });
}

#[test]
fn equal() {
    check("equal", |f, g, input| Ok(f.outputs(input)? == g.outputs(input)?));
}

#[test]
fn maps() {
    let generate = |random: &mut Random| {
        let mut generator = Generator::new(random, Family::Algebra, Symbols::Chars);
        let expr = generator.expr(2);
        generator.case(expr)
    };
    for_all(500, generate, maps_exactly_its_output).expect_at_least(&BOTH_OUTCOMES);
}

fn maps_exactly_its_output(case: &Case, random: &mut Random, tally: &mut Tally) -> Verdict {
    let input = inputs::likely(&case.expr, &case.alphabet, random);
    let Ok(outputs) = best_outputs(case.symbols, &case.expr, &input) else { return Ok(()) };
    let claimed = outputs.first().cloned().unwrap_or_default() + random.pick(&["", "", "x"]);
    let holds = outputs.iter().eq([&claimed]);
    let folder = scratch_folder();
    let mut printer = Printer::new(case.symbols, &folder);
    let subject = printer.expression(&case.expr);
    let text = printer.finish(&format!("assert maps({subject}, {input:?}, {claimed:?}); \"\""));
    let result = Grammar::from_text(&text).compile();
    ensure!(result.is_ok() == holds, "{text}: the outputs are {outputs:?}");
    tally.count(if holds { "proved" } else { "refuted" });
    Ok(())
}

#[derive(Clone, Copy)]
struct Operand<'a>(Symbols, &'a Expr);

impl Operand<'_> {
    fn outputs(self, input: &str) -> Result<Vec<String>, Undecided> {
        Ok(best_outputs(self.0, self.1, input)?.into_iter().collect())
    }

    fn reads(self, input: &str) -> Result<bool, Undecided> {
        Ok(!self.outputs(input)?.is_empty())
    }
}

/// Whether a claim about two operands holds on one input.
type Claim = fn(Operand, Operand, &str) -> Result<bool, Undecided>;

fn check(name: &str, claim: Claim) {
    for_all(500, two_operands, |case, random, tally| decides(name, claim, case, random, tally))
        .expect_at_least(&BOTH_OUTCOMES);
}

/// The operands travel as two alternatives, so that they shrink like any grammar. The second is
/// often made from the first, since claims about unrelated operands fail on the shortest inputs.
fn two_operands(random: &mut Random) -> Case {
    let family = random.pick(&[Family::Core, Family::Algebra]);
    let symbols = if random.one_in(4) { Symbols::Bytes } else { Symbols::Chars };
    let mut generator = Generator::new(random, family, symbols);
    let (one, other) = (generator.expr(3), generator.expr(2));
    let second = match generator.random.below(7) {
        0 => Op::Reverse.of([Op::Reverse.of([one.clone()])]),
        1 => Op::Except.of([one.clone(), other]),
        2 => one.clone().or(other),
        3 => generator.pattern(1).star(),
        4 => Op::Except.of([Op::Any.of([]).star(), other]),
        _ => other,
    };
    generator.case(one.or(second))
}

fn decides(
    name: &str,
    claim: Claim,
    case: &Case,
    random: &mut Random,
    tally: &mut Tally,
) -> Verdict {
    let (Op::Alternatives, [one, other]) = (&case.expr.op, &case.expr.args[..]) else {
        return Ok(());
    };
    let is_function = |expr: &Expr| {
        Grammar::from_text(source(&Case { expr: expr.clone(), ..case.clone() })).compile().is_ok()
    };
    if name == "equal" && !(is_function(one) && is_function(other)) {
        return Ok(());
    }
    let folder = scratch_folder();
    let mut printer = Printer::new(case.symbols, &folder);
    let operands = [one, other].map(|operand| printer.expression(operand)).join(", ");
    let text = printer.finish(&format!("assert {name}({operands}); \"\""));
    let holds_on =
        |input: &str| claim(Operand(case.symbols, one), Operand(case.symbols, other), input);

    let mut shortest = usize::MAX;
    if let Err(errors) = Grammar::from_text(&text).compile() {
        let error = &errors.diagnostics()[0];
        let (ErrorCode::Assertion, Some(input)) = (error.code(), error.input()) else {
            return Err(format!("{text}: refused without a counterexample: {error}"));
        };
        ensure!(holds_on(input) != Ok(true), "{text}: holds on the counterexample {input:?}");
        shortest = input.chars().count();
    }
    for input in inputs::for_case(case, random) {
        let missed = input.chars().count() < shortest && holds_on(&input) == Ok(false);
        ensure!(!missed, "{text}: the counterexample {input:?} was missed");
    }
    tally.count(if shortest == usize::MAX { "proved" } else { "refuted" });
    Ok(())
}
