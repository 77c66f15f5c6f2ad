//! Range to range, `shortest`, `unicode_word` and `match_case`, in and around the other operators.

use crate::functions::agrees;
use crate::harness::for_all;
use crate::reference::expr::{Case, Expr, Op};
use crate::reference::generate::{self, Family};
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;

/// A random grammar in which `change` has had its way with one part, often the whole rule.
fn changed(random: &mut Random, symbols: Symbols, change: impl Fn(Expr) -> Expr) -> Case {
    let family = random.pick(&[Family::Core, Family::Algebra, Family::Rewrite]);
    let mut case = generate::case(random, family, symbols);
    let mut part = &mut case.expr;
    while !part.args.is_empty() && part.op != Op::Regex && !random.one_in(3) {
        let index = random.below(part.args.len());
        part = &mut part.args[index];
    }
    *part = change(part.clone());
    case
}

fn any_symbols(random: &mut Random) -> Symbols {
    if random.one_in(4) { Symbols::Bytes } else { Symbols::Chars }
}

#[test]
fn shortest() {
    let generate = |random: &mut Random| {
        let symbols = any_symbols(random);
        changed(random, symbols, |part| Op::Shortest.of([part]))
    };
    for_all(400, generate, agrees).expect_at_least(&[("function", 250), ("accepted", 4000)]);
}

#[test]
fn range_to_range() {
    let generate = |random: &mut Random| {
        let symbols = any_symbols(random);
        let edge = if symbols == Symbols::Chars { '\u{D7FE}' } else { '\u{7E}' };
        let (from, to) = (random.pick(&['a', 'b', edge]), random.pick(&['A', 'b', edge]));
        let shift = Op::Shift { from, to, length: random.within(1..=4) }.of([]);
        let mut case = changed(random, symbols, |part| shift.clone().then(part));
        case.alphabet.extend((from..).nth(2));
        case
    };
    for_all(300, generate, agrees).expect_at_least(&[("function", 180), ("accepted", 3000)]);
}

#[test]
fn match_case() {
    let generate = |random: &mut Random| {
        let symbols = any_symbols(random);
        // An inverse may write a set of texts, which is refused.
        let wrap = |part: Expr| match part.contains(&|op| *op == Op::Inverse) {
            true => part,
            false => Op::MatchCase.of([part]),
        };
        in_every_case(changed(random, symbols, wrap))
    };
    for_all(120, generate, agrees).expect_at_least(&[("function", 70), ("accepted", 3000)]);
}

#[test]
fn unicode_word() {
    let generate = |random: &mut Random| {
        // The product of these boundaries and a case map over every letter is past the limit.
        let recases = |case: &Case| case.expr.contains(&|op| matches!(op, Op::Upper | Op::Lower));
        let cases = std::iter::repeat_with(|| {
            changed(random, Symbols::Chars, |part| Op::UnicodeWord.of([part]))
        });
        let mut case = { cases }.find(|case| !recases(case)).expect("there is no end to them");
        let special = Vec::from_iter("'.,\"_1א\u{301}\u{345}\u{200D}\r\n 東カ🇩😀".chars());
        case.alphabet.extend(random.text(&special, 2..=2).chars());
        case
    };
    for_all(30, generate, agrees).expect_at_least(&[("function", 15), ("accepted", 500)]);
}

#[test]
fn match_case_as_a_whole_rule() {
    let generate = |random: &mut Random| {
        let symbols = any_symbols(random);
        let mut case = generate::case(random, Family::Rewrite, symbols);
        let rule = Op::MatchCase.of([case.expr.args.remove(0)]);
        case.expr.args.push(if random.one_in(3) { Op::Word.of([rule]) } else { rule });
        in_every_case(case)
    };
    for_all(80, generate, agrees).expect_at_least(&[("Search", 60), ("accepted", 5000)]);
}

/// Adds the other cases of some of the symbols to those that are tried.
fn in_every_case(mut case: Case) -> Case {
    let others = case.alphabet[..2].iter().flat_map(|&symbol| case.symbols.cases(symbol));
    case.alphabet = Vec::from_iter(case.alphabet.iter().copied().chain(others));
    case.alphabet.sort();
    case.alphabet.dedup();
    case
}
