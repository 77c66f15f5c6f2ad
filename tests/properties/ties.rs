//! What `first` promises after `inverse`, `reverse` and `>>`, where paths have no general order.

use crate::harness::{Tally, Verdict, ensure, for_all, seeds, source};
use crate::machine::Machine;
use crate::reference::expr::{Case, Expr, Op};
use crate::reference::generate::{self, Family};
use crate::reference::inputs;
use crate::reference::meaning::best_outputs;
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use solomonoff_compiler::{ErrorCode, Grammar};

fn algebra(random: &mut Random) -> Case {
    generate::case(random, Family::Algebra, Symbols::Chars)
}

/// Settling ties can be exponential, so a rare grammar is past the limit and has no machines.
fn under_first(case: &Case, expr: Expr, tally: &mut Tally) -> Result<Option<Vec<Machine>>, String> {
    let case = Case { expr: Op::First.of([expr]), ..case.clone() };
    let machines = match Machine::all(&source(&case), case.symbols) {
        Ok(machines) => Some(machines),
        Err(errors) if errors.diagnostics()[0].code() == ErrorCode::Limit => None,
        Err(errors) => return Err(format!("under `first`: {errors}")),
    };
    tally.count(if machines.is_some() { "function" } else { "past the limit" });
    Ok(machines)
}

fn check(property: fn(&Case, &mut Random, &mut Tally) -> Verdict) -> Tally {
    let tally = for_all(600, algebra, property);
    assert!(tally.get("past the limit") * 100 < tally.get("function"), "{tally:?}");
    tally
}

#[test]
fn first_of_anything_is_a_function_that_picks_a_best_output() {
    check(picks_a_best_output).expect_at_least(&[("tie", 1000)]);
}

fn picks_a_best_output(case: &Case, random: &mut Random, tally: &mut Tally) -> Verdict {
    let Some(machines) = under_first(case, case.expr.clone(), tally)? else { return Ok(()) };
    for input in inputs::for_case(case, random) {
        let Ok(outputs) = best_outputs(case.symbols, &case.expr, &input) else { continue };
        let picked = machines[0].apply(input.as_bytes());
        for machine in &machines {
            ensure!(
                machine.apply(input.as_bytes()) == picked,
                "{input:?}: {machine} picks another"
            );
        }
        let picked = picked.map(|output| case.symbols.decode(&output));
        let right = picked.as_ref().map_or(outputs.is_empty(), |output| outputs.contains(output));
        ensure!(right, "{input:?}: `first` picks {picked:?} of {outputs:?}");
        if outputs.len() > 1 {
            tally.count("tie");
        }
    }
    Ok(())
}

#[test]
fn first_of_an_inverse_leads_back() {
    check(leads_back).expect_at_least(&[("same input", 2000), ("other input", 1000)]);
}

fn leads_back(case: &Case, random: &mut Random, tally: &mut Tally) -> Verdict {
    let Some(machines) = under_first(case, Op::Inverse.of([case.expr.clone()]), tally)? else {
        return Ok(());
    };
    for input in inputs::for_case(case, random) {
        let outputs = best_outputs(case.symbols, &case.expr, &input).unwrap_or_default();
        let Some(output) = outputs.first() else { continue };
        let back = machines[0].apply(output.as_bytes());
        for machine in &machines {
            ensure!(
                machine.apply(output.as_bytes()) == back,
                "{output:?}: {machine} picks another"
            );
        }
        let back = back.map_err(|_| format!("the inverse rejects {output:?}, from {input:?}"))?;
        let back = case.symbols.decode(&back);
        let Ok(again) = best_outputs(case.symbols, &case.expr, &back) else { continue };
        ensure!(again.contains(output), "the inverse maps {output:?} to {back:?}, with {again:?}");
        tally.count(if back == input { "same input" } else { "other input" });
    }
    Ok(())
}

#[test]
fn plain_alternatives_keep_their_order() {
    let mirrored = |text: &str| text.chars().rev().collect::<String>();
    for seed in seeds(200) {
        let mut random = Random::new(seed);
        let mut word = || random.text(&['a', 'é'], 1..=2);
        let pairs: Vec<(String, String)> = (0..6).map(|_| (word(), word())).collect();
        let spelled = |arm: &dyn Fn(&str, &str) -> String| {
            pairs.iter().map(|(key, value)| arm(key, value)).collect::<Vec<_>>().join(" | ")
        };
        let plain = spelled(&|key, value| format!("{key:?}:{value:?}"));
        let swapped = spelled(&|key, value| format!("{value:?}:{key:?}"));
        let backwards = spelled(&|key, value| format!("{:?}:{:?}", mirrored(key), mirrored(value)));
        for text in [
            format!("first(inverse({swapped}))"),
            format!("first(reverse({backwards}))"),
            format!("first({plain} >> copy(.*))"),
            format!("first(copy(.*) >> {plain})"),
        ] {
            let compiled = Grammar::from_text(&text).compile().unwrap();
            for (key, _) in &pairs {
                let (_, earliest) = pairs.iter().find(|(other, _)| other == key).unwrap();
                assert_eq!(compiled.apply(key).as_ref(), Ok(earliest), "{text} on {key:?}");
            }
        }
    }
}
