//! The fast paths, which start only on long inputs, against the sparse engine.
//!
//! Brute force cannot reach these lengths. `functions` holds the sparse engine to it.

use crate::harness::{Tally, Verdict, ensure, for_all, source};
use crate::machine::Machine;
use crate::reference::expr::{Case, Expr, Op};
use crate::reference::generate::{self, Family, Generator};
use crate::reference::inputs;
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use crate::{buffers, streams};
use solomonoff::Error;

/// The widths of words and vectors, and the sizes of blocks.
const NOTABLE_LENGTHS: [usize; 10] = [8, 16, 32, 48, 64, 128, 256, 1024, 4096, 8192];

fn any_symbols(random: &mut Random) -> Symbols {
    if random.one_in(4) { Symbols::Bytes } else { Symbols::Chars }
}

#[test]
fn short_rewrites() {
    let generate = |random: &mut Random| {
        let symbols = any_symbols(random);
        generate::case(random, Family::Rewrite, symbols)
    };
    for_all(100, generate, agrees).expect_at_least(&[("Scanner", 50), ("accepted", 1000)]);
}

#[test]
fn rewrites_that_look_far_ahead() {
    let generate = |random: &mut Random| {
        let symbols = any_symbols(random);
        let case = generate::case(random, Family::LookAhead, symbols);
        let expr = if case.expr.op == Op::First { Op::Replace.of([case.expr]) } else { case.expr };
        Case { expr, ..case }
    };
    for_all(40, generate, agrees).expect_at_least(&[("TwoPass", 40), ("accepted", 400)]);
}

#[test]
fn repeated_records() {
    let generate = |random: &mut Random| {
        let symbols = any_symbols(random);
        let mut generator = Generator::new(random, Family::Core, symbols);
        let record = generator.expr(3).then(Op::Copy.of([Expr::text(";")]));
        let comment = Op::Copy.of([Op::Set { ranges: vec![('m', 'z')], negated: false }.of([])]);
        generator.case(Op::First.of([record.or(comment).star()]))
    };
    for_all(60, generate, agrees).expect_at_least(&[("accepted", 500), ("rejected", 100)]);
}

/// Escaping and transliteration. The number of special symbols picks the way of finding them.
#[test]
fn rewrites_of_single_symbols() {
    let generate = |random: &mut Random| {
        let symbols = any_symbols(random);
        let pool = match (symbols, random.below(3)) {
            (_, 0) => Vec::from_iter('\0'..='\x7F'),
            (Symbols::Bytes, _) => Vec::from_iter('\0'..='ÿ'),
            (Symbols::Chars, 1) => Vec::from_iter('А'..='я'),
            (Symbols::Chars, _) => Vec::from_iter("<>&\"\0éßЖя€₭、あ𝄞😀\u{10FFFF}".chars()),
        };
        let count = random.pick(&[1, 2, 3, 4, 6, 9, 17, 60]);
        let alphabet = Vec::from_iter((0..count).map(|_| random.pick(&pool)));
        let longest = random.pick(&[1, 2, 4, 8, 16, 40]);
        let rewritten =
            |&c: &char| Expr::text(c).writing(random.text(&['&', 'a', 'é'], 0..=longest));
        let rule =
            Op::First.of([Op::Alternatives.of(Vec::from_iter(alphabet.iter().map(rewritten)))]);
        Case { symbols, alphabet, expr: Op::Replace.of([rule]) }
    };
    for_all(60, generate, agrees).expect_at_least(&[("OnePass", 100), ("accepted", 1000)]);
}

fn agrees(case: &Case, random: &mut Random, tally: &mut Tally) -> Verdict {
    let Ok(machines) = Machine::all(&source(case), case.symbols) else { return Ok(()) };
    machines.iter().for_each(|machine| tally.count(&machine.engine));
    let oracle = machines.last().filter(|machine| machine.engine == "Sparse").expect("it fits all");
    let accepted = |text: &String| oracle.accepts(&case.symbols.encode(text));
    let likely = (0..40).map(|_| inputs::likely(&case.expr, &case.alphabet, random));
    let pieces = Vec::from_iter(likely.filter(accepted).chain(["m".into()]));
    let wide = if case.symbols == Symbols::Bytes { "m\u{80}ÿ" } else { "mñж語😎" };
    let wide = Vec::from_iter(wide.chars().map(String::from).filter(accepted));

    for length in lengths(random) {
        let filler =
            if random.one_in(2) && !wide.is_empty() { &wide } else { &pieces[pieces.len() - 1..] };
        let mut input = mixture(case.symbols, &pieces, filler, length, random);
        if random.one_in(5) {
            let spots = Vec::from_iter((0..input.len()).filter(|&at| input[at].is_ascii()));
            if !spots.is_empty() {
                input[random.pick(&spots)] = b'!';
            }
        }
        let expected = oracle.apply(&input);
        tally.count(if expected.is_ok() { "accepted" } else { "rejected" });
        for machine in &machines {
            on_long_input(machine, &input, &expected, random, tally)?;
        }
    }
    Ok(())
}

pub fn lengths(random: &mut Random) -> Vec<usize> {
    let mut lengths = Vec::from(NOTABLE_LENGTHS.map(|length| length - 2 + random.below(5)));
    lengths.extend((0..14).map(|_| random.within(10..=600)));
    if random.one_in(4) {
        lengths.push(random.within(8200..=40_000));
    }
    lengths
}

/// Exactly `length` bytes of `pieces` among `filler`. The density changes along the way, because
/// the engines switch strategy when it does.
pub fn mixture(
    symbols: Symbols,
    pieces: &[String],
    filler: &[String],
    length: usize,
    random: &mut Random,
) -> Vec<u8> {
    let (mut input, mut rarity, mut same_piece) = (vec![], 1, None);
    loop {
        if input.is_empty() || random.one_in(700) {
            rarity = random.pick(&[1, 1, 2, 10, 100, 3000]);
            same_piece = random.one_in(4).then(|| random.below(pieces.len()));
        }
        let next = match random.one_in(rarity) {
            true => &pieces[same_piece.unwrap_or_else(|| random.below(pieces.len()))],
            false => &filler[random.below(filler.len())],
        };
        let next = symbols.encode(next);
        if input.len() + next.len() > length {
            // Padding goes in front, so that a match can touch the end.
            return [vec![b'm'; length - input.len()], input].concat();
        }
        input.extend(next);
    }
}

/// Every call of the runtime on one input, which starts at a random alignment.
pub fn on_long_input(
    machine: &Machine,
    input: &[u8],
    expected: &Result<Vec<u8>, Error>,
    random: &mut Random,
    tally: &mut Tally,
) -> Verdict {
    let shift = random.below(64);
    let shifted = [&[0; 64][..shift], input].concat();
    let input = &shifted[shift..];
    let mut check = || {
        let actual = machine.apply(input);
        if let (Ok(actual), Ok(expected)) = (&actual, expected) {
            let same = actual.iter().zip(expected).take_while(|(a, b)| a == b).count();
            ensure!(actual == expected, "the output differs from byte {same}");
        }
        ensure!(
            actual == *expected,
            "expected {:?}, got {:?}",
            expected.as_ref().err(),
            actual.err()
        );
        ensure!(machine.accepts(input) == expected.is_ok(), "`accepts` differs");
        // The remaining calls cost a dozen runs.
        if random.one_in(4) {
            buffers::agree(machine, input, expected, random, tally)?;
            streams::agree(machine, input, expected, random, tally)?;
            streams::finds_invalid_utf8(machine, input, random, tally)?;
        }
        Ok(())
    };
    check().map_err(|message: String| {
        let text = machine.symbols.decode(input);
        format!(
            "{machine}, {} bytes shifted by {shift}: {message:.200} on {:.300}",
            input.len(),
            format!("{text:?}")
        )
    })
}
