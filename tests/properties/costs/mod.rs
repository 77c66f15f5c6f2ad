//! `cheapest`, held to lists of all the paths.

mod expressions;
mod files;

use crate::harness::{Tally, Verdict, any_case, ensure, for_all, source};
use crate::machine::Machine;
use crate::reference::expr::{Case, Op};
use crate::reference::inputs;
use crate::reference::meaning::best_outputs;
use crate::reference::print::Printer;
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use solomonoff_compiler::{ErrorCode, Grammar};
use std::collections::BTreeMap;

/// Each output of one input, with the least of its costs in tenths.
type Outputs = BTreeMap<String, i64>;

fn note(outputs: &mut Outputs, output: String, cost: i64) {
    outputs.entry(output).and_modify(|least| *least = cost.min(*least)).or_insert(cost);
}

/// Every text of up to `longest` symbols.
fn texts(alphabet: &[char], longest: usize) -> Vec<String> {
    let mut texts = vec![String::new()];
    for at in 0.. {
        if texts[at].chars().count() == longest {
            break;
        }
        texts.extend(
            alphabet.iter().map(|symbol| format!("{}{symbol}", texts[at])).collect::<Vec<_>>(),
        );
    }
    texts
}

/// The relation lists exactly these outputs of each input, cheapest first.
#[track_caller]
fn check_relation(
    grammar: &str,
    cases: &[(String, Outputs)],
    function: &Machine,
    tally: &mut Tally,
) {
    let relation = Grammar::from_text(grammar).compile_relation().expect(grammar);
    for (input, expected) in cases {
        let tenths = |(output, cost): (String, f64)| (output, (cost * 10.0).round() as i64);
        let listed: Vec<(String, i64)> = relation.outputs_with_costs(input).map(tenths).collect();
        let is_right = listed.is_sorted_by_key(|(_, cost)| *cost)
            && listed.len() == expected.len()
            && listed.iter().all(|(output, cost)| expected.get(output) == Some(cost));
        assert!(is_right, "{grammar} on {input:?}: {listed:?} for {expected:?}");
        let first = listed.first().map(|(output, _)| output.clone().into_bytes());
        assert_eq!(first.is_some(), function.accepts(input.as_bytes()), "{grammar} on {input:?}");
        if listed.len() > 2 {
            tally.count("several outputs");
        }
    }
}

/// However the input is cut, the result is that of the whole.
#[track_caller]
fn check_streams(grammar: &str, machine: &Machine, input: &str, random: &mut Random) {
    let whole = machine.apply(input.as_bytes());
    for size in [1, random.within(2..=40)] {
        let chunks: Vec<&[u8]> = input.as_bytes().chunks(size).collect();
        assert_eq!(machine.stream(&chunks, input.len()), whole, "{grammar} on {input:?} by {size}");
    }
    assert!(whole.is_err() || whole.unwrap().len() <= machine.max_output_len(input.len()));
}

#[test]
fn without_costs_it_is_first() {
    for_all(400, any_case, is_first).expect_at_least(&[("same choice", 2000), ("tie", 300)]);
}

fn is_first(case: &Case, random: &mut Random, tally: &mut Tally) -> Verdict {
    let folder = crate::harness::scratch_folder();
    let mut printer = Printer::new(case.symbols, &folder);
    let body = printer.expression(&case.expr);
    let first = source(&Case { expr: Op::First.of([case.expr.clone()]), ..case.clone() });
    let Ok(first) = Machine::chosen(&first, case.symbols) else { return Ok(()) };
    let cheapest =
        match Machine::chosen(&printer.finish(&format!("cheapest({body})")), case.symbols) {
            Ok(machine) => machine,
            // Only `>>` can take an operand with infinitely many outputs.
            Err(errors) if errors.to_string().contains("infinitely many") => return Ok(()),
            Err(errors) if errors.diagnostics()[0].code() == ErrorCode::Limit => return Ok(()),
            Err(errors) => return Err(errors.to_string()),
        };
    for input in inputs::for_case(case, random) {
        let Ok(outputs) = best_outputs(case.symbols, &case.expr, &input) else { continue };
        let bytes = case.symbols.encode(&input);
        let (ours, theirs) = (cheapest.apply(&bytes), first.apply(&bytes));
        if outputs.len() > 1 && !case.expr.has_promised_order(true) {
            let is_best =
                ours.as_ref().is_ok_and(|output| outputs.contains(&case.symbols.decode(output)));
            ensure!(is_best, "{input:?}: {ours:?} is none of {outputs:?}");
        } else {
            ensure!(ours == theirs, "{input:?}: {ours:?}, where `first` gives {theirs:?}");
            tally.count(if outputs.len() > 1 { "tie" } else { "same choice" });
        }
    }
    Ok(())
}

#[test]
fn a_long_text_is_written_as_it_is_decided() {
    // Whether a run of `a` starts with a single one depends on its end.
    let grammar = r#"cheapest((("a":"1" cost(2))? ("aa":"2" cost(1))* copy("b" | "é"))*)"#;
    let machine = Machine::chosen(grammar, Symbols::Chars).unwrap();
    let (mut random, mut input, mut expected) = (Random::new(1), String::new(), String::new());
    for longest in [9, 9, 9, 5000].repeat(6).into_iter().chain([20; 2000]) {
        let (run, end) = (random.below(longest), random.pick(&["b", "é"]));
        input += &("a".repeat(run) + end);
        expected += &("1".repeat(run % 2) + &"2".repeat(run / 2) + end);
    }
    assert!(machine.apply(input.as_bytes()).unwrap() == expected.as_bytes());
    let chunks: Vec<&[u8]> = input.as_bytes().chunks(61).collect();
    assert!(machine.stream(&chunks, 5001).unwrap() == expected.as_bytes());
    assert_eq!(machine.stream(&chunks, 1000), Err(solomonoff::Error::BufferFull));
    let at = input.len() + 2;
    assert_eq!(machine.apply((input + "aac").as_bytes()), Err(solomonoff::Error::Rejected { at }));
}
