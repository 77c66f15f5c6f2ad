//! The search, on rules with matches and contexts of any length.

use crate::harness::{Tally, Verdict, for_all, source};
use crate::machine::Machine;
use crate::reference::expr::{Case, Op};
use crate::reference::generate::{Family, Generator};
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use crate::{functions, long_inputs};

/// `replace` of loops, short matches and contexts, in sequences and in unions.
fn rewrite(random: &mut Random) -> Case {
    let symbols = if random.one_in(4) { Symbols::Bytes } else { Symbols::Chars };
    let mut generator = Generator::new(random, Family::Core, symbols);
    let arm = |generator: &mut Generator<'_>| {
        let mut items = vec![generator.short_match(2, false)];
        for _ in 0..generator.random.below(3) {
            let item = match generator.random.below(6) {
                0 => generator.one_symbol().star(),
                1 => Op::Copy.of([generator.one_symbol().star()]),
                2 => generator.looped(1).star(),
                3 => generator.short_match(2, true),
                _ => generator.look(|generator| generator.pattern(1).then(generator.pattern(1))),
            };
            items.insert(generator.random.within(0..=items.len()), item);
        }
        Op::Sequence.of(items)
    };
    let arms = Vec::from_iter((0..generator.random.within(1..=3)).map(|_| arm(&mut generator)));
    let rule = Op::Alternatives.of(arms);
    let rule = if generator.random.one_in(2) { Op::First.of([rule]) } else { rule };
    generator.case(Op::Replace.of([rule]))
}

#[test]
fn it_agrees_with_the_reference() {
    for_all(700, rewrite, functions::agrees)
        .expect_at_least(&[("Search", 700), ("accepted", 20_000)]);
}

/// Long runs of one piece make tries and looks ahead that fail late, and then meet.
#[test]
fn it_agrees_with_the_sparse_engine_on_long_runs() {
    let property = |case: &Case, random: &mut Random, tally: &mut Tally| -> Verdict {
        let Ok(machines) = Machine::all(&source(case), case.symbols) else { return Ok(()) };
        let oracle =
            machines.last().filter(|machine| machine.engine == "Sparse").expect("it fits all");
        for _ in 0..4 {
            let run =
                |_| random.text(&case.alphabet, 1..=2).repeat(random.pick(&[1, 1, 3, 70, 200]));
            let input = case.symbols.encode(&String::from_iter((0..8).map(run)));
            let expected = oracle.apply(&input);
            for machine in machines.iter().filter(|machine| machine.engine == "Search") {
                long_inputs::on_long_input(machine, &input, &expected, random, tally)?;
                tally.count(if machine.max_delay().is_some() { "bounded" } else { "unbounded" });
            }
        }
        Ok(())
    };
    for_all(300, rewrite, property).expect_at_least(&[("bounded", 400), ("unbounded", 400)]);
}
