//! Each short cut against the sparse engine, which has none, and proof that it ran.
//!
//! The grammars have the shapes that the short cuts look for. `functions` holds the sparse engine,
//! and the same shapes on short inputs, to the reference.

use crate::harness::{Tally, Verdict, ensure, for_all, source};
use crate::machine::Machine;
use crate::recording::record;
use crate::reference::expr::{Case, Expr, Op};
use crate::reference::inputs;
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use crate::{functions, long_inputs};
use solomonoff_compiler::Grammar;
use solomonoff_runtime::private::Taken;

/// Common and rare symbols of each length, some of which share their first bytes.
const CHARACTERS: &str = "etaE01 \n@#<>жЖя€…語😀";
const BYTES: &str = "etaE01 \n@#<>\0\u{80}\u{BF}\u{D0}ÿ";

fn alphabet(random: &mut Random) -> (Symbols, Vec<char>) {
    let symbols = if random.one_in(4) { Symbols::Bytes } else { Symbols::Chars };
    let pool = Vec::from_iter(if symbols == Symbols::Bytes { BYTES } else { CHARACTERS }.chars());
    (symbols, (0..random.within(3..=7)).map(|_| random.pick(&pool)).collect())
}

fn set(alphabet: &[char], random: &mut Random) -> Expr {
    let mut ranges = Vec::from_iter(random.text(alphabet, 1..=2).chars().map(|c| (c, c)));
    ranges.extend(random.one_in(2).then(|| random.pick(&[('a', 'z'), ('0', '9')])));
    Op::Set { ranges, negated: random.one_in(4) }.of([])
}

/// A literal, a run or a counted class, which is dropped, copied or replaced.
fn item(alphabet: &[char], random: &mut Random) -> Expr {
    let (min, max) = random.pick(&[(1, None), (1, None), (0, None), (1, Some(1)), (1, Some(3))]);
    let read = match random.below(5) {
        0 | 1 => Expr::text(random.text(alphabet, 1..=3)),
        _ => Op::Repeat { min, max }.of([set(alphabet, random)]),
    };
    let longest = random.pick(&[1, 1, 3, 3, 40, 300]);
    match random.below(4) {
        0 => read,
        1 => Op::Copy.of([read]),
        _ => read.writing(random.text(&['x', 'é'], 0..=longest)),
    }
}

fn patterns(random: &mut Random) -> Case {
    let (symbols, alphabet) = alphabet(random);
    let arm = |random: &mut Random| {
        let mut items = Vec::from_iter((0..random.within(1..=3)).map(|_| item(&alphabet, random)));
        let literal = Expr::text(random.text(&alphabet, 1..=2));
        items.insert(random.within(0..=items.len()), literal);
        for behind in [true, false] {
            let look = Op::Look { behind, negated: random.one_in(2) }.of([set(&alphabet, random)]);
            if random.one_in(4) {
                items.insert(if behind { 0 } else { items.len() }, look);
            }
        }
        Op::Sequence.of(items)
    };
    let arms = Vec::from_iter((0..random.pick(&[1, 1, 1, 2])).map(|_| arm(random)));
    Case { symbols, expr: Op::Replace.of([Op::First.of([Op::Alternatives.of(arms)])]), alphabet }
}

/// Matches that all start with the same few bytes.
fn openings(random: &mut Random) -> Case {
    let (symbols, mut alphabet) = alphabet(random);
    let opening = Expr::text(random.text(&['<', 'a', '#'], 3..=10));
    let rule = Op::Sequence.of([opening, item(&alphabet, random)]);
    alphabet.extend(['<', 'a', '#']);
    Case { symbols, expr: Op::Replace.of([Op::First.of([rule])]), alphabet }
}

/// From an opener to the first closer, which may overlap itself.
fn spans(random: &mut Random) -> Case {
    let (symbols, mut alphabet) = alphabet(random);
    let [opener, closer] = [1..=3, 2..=4].map(|length| random.text(&['#', '<', '>'], length));
    let any = || Op::Any.of([]).star();
    let goes_on = any().then(Expr::text(closer.clone())).then(Op::Any.of([])).then(any());
    let rest = Op::Except.of([any().then(Expr::text(closer)), goes_on]);
    alphabet.extend(['#', '<', '>']);
    let rule = Expr::text(opener).then(rest).writing("x");
    Case { symbols, expr: Op::Replace.of([rule]), alphabet }
}

/// A rule that starts only after one symbol, and may pass any other, as one for a whole line does.
fn lines(random: &mut Random) -> Case {
    let (symbols, mut alphabet) = alphabet(random);
    let inside = || Op::Set { ranges: vec![('\n', '\n')], negated: true }.of([]);
    let start = Op::Look { behind: true, negated: true }.of([inside()]);
    let literal = Expr::text(random.text(&['#', 'E', '@'], 1..=3));
    let mut items = vec![start, inside().star(), literal, item(&alphabet, random)];
    items.extend(random.one_in(2).then(|| inside().star()));
    alphabet.extend(['\n', '#']);
    Case { symbols, expr: Op::Replace.of([Op::First.of([Op::Sequence.of(items)])]), alphabet }
}

/// Ideographs: a run of a scattered set, or a dictionary with hundreds of different ones.
fn ideographs(random: &mut Random) -> Case {
    let pool = Vec::from_iter(('一'..'龥').step_by(random.pick(&[3, 41])).take(400));
    let rule = if random.one_in(2) {
        let mut ranges = vec![random.pick(&[('一', '丿'), ('亀', '俠')])];
        ranges.extend(random.text(&pool, 9..=9).chars().map(|it| (it, it)));
        let set = Op::Set { ranges, negated: false }.of([]);
        Op::Repeat { min: 1, max: None }.of([set]).writing("x")
    } else {
        let entry = |_| (random.text(&pool, 1..=3), random.text(&['x', 'é'], 0..=3));
        Op::Table((0..300).map(entry).collect()).of([])
    };
    let alphabet = Vec::from_iter(random.text(&pool, 8..=8).chars().chain(['a', 'я', '😀']));
    Case { symbols: Symbols::Chars, expr: Op::Replace.of([Op::First.of([rule])]), alphabet }
}

fn words(random: &mut Random) -> Case {
    let (symbols, alphabet) = alphabet(random);
    let letters = Vec::from_iter(('a'..='z').chain(alphabet.iter().copied()));
    let count = random.pick(&[3, 8, 8, 20, 20, 900]);
    let shortest = random.within(1..=4);
    let entry = |_| (random.text(&letters, shortest..=7), random.text(&['x', 'é'], 0..=3));
    let rule = Op::First.of([Op::Table((0..count).map(entry).collect()).of([])]);
    let rule = match random.below(4) {
        0 if count < 100 => Op::Word.of([rule]),
        1 if count < 100 => Op::First.of([Op::IgnoreCase.of([rule])]),
        _ => rule,
    };
    Case { symbols, expr: Op::Replace.of([rule]), alphabet }
}

/// Many whole words and phrases in any case, some longer than a hash reads.
fn words_in_any_case(random: &mut Random) -> Case {
    let (symbols, mut alphabet) = alphabet(random);
    let letters = Vec::from_iter(('a'..='z').chain(['0', 'E', ' ', 'ÿ']));
    let entry = |_| {
        let longest = random.pick(&[5, 9, 9, 20]);
        (random.text(&letters, 2..=longest), random.text(&['x', 'é'], 0..=3))
    };
    let table = Op::First.of([Op::Table((0..700).map(entry).collect()).of([])]);
    let rule = Op::Word.of([Op::First.of([Op::IgnoreCase.of([table])])]);
    alphabet.extend([' ', '.']);
    Case { symbols, expr: Op::Replace.of([rule]), alphabet }
}

/// A rewrite of single symbols, perhaps between a prefix and a suffix.
fn maps(random: &mut Random) -> Case {
    let (symbols, alphabet) = alphabet(random);
    let spelled = |symbol: char, random: &mut Random| {
        let longest = random.pick(&[1, 3, 3, 9]);
        Expr::text(symbol).writing(random.text(&['x', 'é'], 0..=longest))
    };
    let mut arms = Vec::from_iter(alphabet.iter().map(|&symbol| spelled(symbol, random)));
    match random.below(4) {
        0 => {
            let (from, length) = (random.pick(&['a', '0', 'A']), random.within(2..=26));
            arms.truncate(random.below(2));
            arms.push(Op::Shift { from, to: '!', length }.of([]));
        }
        1 | 2 if symbols == Symbols::Bytes => {
            let digits = |byte: u8| Expr::text(char::from(byte)).writing(format!("{byte:02x}"));
            let expr = Op::Alternatives.of(Vec::from_iter((0..=u8::MAX).map(digits))).star();
            return Case { symbols, expr, alphabet };
        }
        _ => {}
    }
    let mut expr = Op::Replace.of([Op::First.of([Op::Alternatives.of(arms)])]);
    if random.one_in(3) {
        expr = Op::Sequence.of([Expr::text("").writing("(("), expr, Expr::text("").writing(")")]);
    }
    Case { symbols, expr, alphabet }
}

/// Automata that are no `replace`: quoted stretches, numbers in groups, and keys in a row.
fn automata(random: &mut Random) -> Case {
    let (symbols, mut alphabet) = alphabet(random);
    let copy = |first, last, negated| {
        Op::Copy.of([Op::Set { ranges: vec![(first, last)], negated }.of([])])
    };
    let unit = match random.below(3) {
        0 => {
            let quote = |written: &str| Expr::text('#').writing(written);
            quote("<").then(copy('#', '#', true).star()).then(quote(">")).or(copy('#', '#', true))
        }
        1 => {
            let digits = |min, max| Op::Repeat { min, max: Some(max) }.of([copy('0', '1', false)]);
            let groups = Expr::text("").writing(",").then(digits(3, 3)).star();
            digits(1, 3).then(groups).or(Expr::text("")).then(copy('0', '1', true))
        }
        _ => Op::Table(vec![
            ("m".into(), "é".into()),
            ("#m".into(), "xy".into()),
            ("##".into(), "".into()),
        ])
        .of([]),
    };
    alphabet.extend(['#', '0', '1']);
    Case { symbols, expr: unit.star(), alphabet }
}

/// Matches, their beginnings and single symbols, at several densities and in long runs.
fn agrees(case: &Case, random: &mut Random, tally: &mut Tally) -> Verdict {
    let Ok(machines) = Machine::all(&source(case), case.symbols) else { return Ok(()) };
    let oracle = machines.last().filter(|machine| machine.engine == "Sparse").expect("it fits all");
    let mut pieces = Vec::from_iter(case.alphabet.iter().map(char::to_string));
    for _ in 0..12 {
        let likely = inputs::likely(&case.expr, &case.alphabet, random);
        let beginning = String::from_iter(likely.chars().take(random.within(1..=4)));
        pieces.extend([beginning.repeat(random.pick(&[1, 1, 1, 2, 90])), likely]);
    }
    pieces.retain(|piece| !piece.is_empty() && oracle.accepts(&case.symbols.encode(piece)));
    pieces.push("m".into());
    let filler = [pieces[pieces.len() - 1].clone(), random.pick(&pieces)];
    let longest = random.pick(&[4200, 4200, 5000, 9000, 9000, 18_000]);
    for lengths in
        [0..=15, 16..=63, 64..=140, 64..=140, 141..=700, 701..=2100, longest / 2..=longest]
    {
        let (length, filler) = (random.within(lengths), &filler[..random.within(1..=2)]);
        let input = long_inputs::mixture(case.symbols, &pieces, filler, length, random);
        let expected = oracle.apply(&input);
        let is_fast = |machine: &&Machine| machine.stages()[0].short_cut.is_some();
        for machine in machines.iter().filter(is_fast) {
            Taken::drain().for_each(drop);
            long_inputs::on_long_input(machine, &input, &expected, random, tally)?;
            for taken in Taken::drain() {
                tally.count(&format!("{taken:?}"));
                tally.count(&format!("{taken:?} on {}", machine.engine));
            }
        }
    }
    Ok(())
}

/// The short cuts that pay only with real vectors are not taken without them.
pub fn expect(tally: &Tally, always: &[(&str, usize)], with_vectors: &[(&str, usize)]) {
    #[cfg(target_arch = "x86_64")]
    let has_vectors = is_x86_feature_detected!("ssse3");
    #[cfg(not(target_arch = "x86_64"))]
    let has_vectors = cfg!(all(target_arch = "aarch64", target_endian = "little"));
    if cfg!(feature = "simd") {
        tally.expect_at_least(always);
        tally.expect_at_least(if has_vectors { with_vectors } else { &[] });
    }
}

#[test]
fn the_finder_rewrites_patterns() {
    let floors = [
        ("Byte", 30),
        ("Leg", 100),
        ("Equal", 100),
        ("Pair", 100),
        ("Set", 50),
        ("Tightened", 5),
        ("ScanBack", 200),
        ("Run", 200),
        ("Traced", 20),
        ("BackOff", 3),
        ("Edit on Scanner", 30),
        ("Edit on OnePass", 50),
        ("Edit on TwoPass", 100),
        ("Edit on Search", 100),
        ("Resumed on Scanner", 10),
        ("Resumed on OnePass", 10),
        ("Resumed on TwoPass", 30),
        ("Resumed on Search", 30),
    ];
    expect(&for_all(60, patterns, agrees), &floors, &[("Short", 100), ("Medium", 100)]);
}

#[test]
fn the_finder_lists_the_matches_that_a_plain_table_marks() {
    let lists = |case: &Case, random: &mut Random, tally: &mut Tally| {
        let compile = |layout| {
            Grammar::from_text(format!("#![optimize({layout})] {}", source(case)))
                .compile_with_edits()
        };
        let (Ok(fast), Ok(plain)) = (compile("speed"), compile("size")) else { return Ok(()) };
        let Some((aligner, plain)) = fast.aligner::<str>().zip(plain.aligner::<str>()) else {
            return Ok(());
        };
        let likely = (0..8).map(|_| inputs::likely(&case.expr, &case.alphabet, random));
        let pieces = Vec::from_iter(likely.chain(case.alphabet.iter().map(char::to_string)));
        for longest in [20, 63, 63, 140, 700, 9000] {
            let length = random.within(0..=longest);
            let input = long_inputs::mixture(case.symbols, &pieces, &["m".into()], length, random);
            let input = str::from_utf8(&input).expect("text");
            Taken::drain().for_each(drop);
            let found = aligner.matches(input);
            Taken::drain().for_each(|taken| tally.count(&format!("{taken:?}")));
            ensure!(found == plain.matches(input), "the matches differ on {input:.300}");
            record(&fast, input.as_bytes(), fast.apply(input).expect("a `replace`").as_bytes());
        }
        Ok(())
    };
    expect(&for_all(24, patterns, lists), &[], &[("Listed", 40)]);
}

#[test]
fn the_finder_follows_a_route() {
    expect(&for_all(8, openings, agrees), &[("Leg", 10)], &[]);
    expect(&for_all(12, spans, agrees), &[("Leg", 20), ("RunToPair", 10)], &[]);
}

#[test]
fn the_finder_takes_turns_only_where_a_line_starts() {
    let floors = [("Edit on TwoPass", 5), ("Resumed on TwoPass", 5)];
    expect(&for_all(16, lines, agrees), &floors, &[]);
}

#[test]
fn ideographs_are_looked_up_and_batched() {
    expect(&for_all(6, ideographs, agrees), &[("Edit", 2), ("Batch", 2)], &[]);
}

#[test]
fn the_same_patterns_agree_with_the_reference() {
    for_all(30, patterns, functions::agrees).expect_at_least(&[("accepted", 1000)]);
}

#[test]
fn dictionaries_are_filtered() {
    let floors = [("Buckets", 50), ("Fork", 10), ("Heads", 2), ("Candidates", 5), ("Batch", 1)];
    expect(&for_all(20, words, agrees), &floors, &[("ShortScanner", 2)]);
}

#[test]
fn words_in_any_case_are_filtered() {
    let floors = [("WordFilter on Scanner", 8), ("WordFilter on Search", 8)];
    expect(&for_all(2, words_in_any_case, agrees), &floors, &[]);
}

#[test]
fn single_symbols_are_mapped() {
    let with_vectors =
        [("MarkedSymbols", 40), ("Shifts", 10), ("Nibbles", 5), ("Short", 40), ("Medium", 40)];
    expect(&for_all(40, maps, agrees), &[("EveryByte", 40)], &with_vectors);
}

#[test]
fn other_automata_skip_and_interleave() {
    let floors = [("Interleaved", 10), ("WritesOnly", 5), ("Packed", 10)];
    expect(
        &for_all(12, automata, agrees),
        &floors,
        &[("Skip on OnePass", 3), ("Skip on TwoPass", 3)],
    );
}

/// NUL is a letter here, so zeros after a short input would lengthen its last word.
#[test]
fn a_filtered_word_may_end_the_input() {
    let entries = (0..700u32).map(|it| format!("\"w{:x}\":'z'", it.wrapping_mul(0x9E37_79B1)));
    let words = Vec::from_iter(entries).join(" | ");
    let rule = format!("replace(!after([^' ']) ignore_case({words}) !before([^' ']))");
    let machine = Machine::chosen(&rule, Symbols::Chars).unwrap();
    assert_eq!(machine.stages()[0].short_cut, Some("filter of words"));
    for length in 0..200 {
        let before = " ".repeat(length);
        let output = machine.apply(format!("{before}W9e3779b1").as_bytes());
        assert_eq!(output, Ok(format!("{before}z").into()));
    }
}
