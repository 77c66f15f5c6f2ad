//! Generated code computes what its grammar means.
//!
//! Thousands of grammars cannot go through rustc, so their arms are read back from the exported
//! source and interpreted. A few of each shape go through the macro.

use crate::harness::{Tally, Verdict, ensure, for_all, source};
use crate::machine::Machine;
use crate::reference::expr::Case;
use crate::reference::generate::{self, Family};
use crate::reference::inputs;
use crate::reference::meaning::best_outputs;
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use solomonoff::__private::code::sum;
use solomonoff::{Error, Transducer, transducer};
use solomonoff_compiler::Grammar;

/// Patterns, each with its body, as in `1 | 3..=4 => body`.
struct Arms<T>(Vec<(Vec<(u32, u32)>, T)>);
/// Those of the next state and of each byte of output, or none to reject.
type Factors = Vec<Vec<u32>>;

impl<T> Arms<T> {
    fn parse<'s>(arms: impl Iterator<Item = &'s str>, body: impl Fn(&str) -> T) -> Self {
        let range = |pattern: &str| match (pattern.trim(), pattern.trim().split_once("..=")) {
            ("_", _) => (0, u32::MAX),
            (_, Some((first, last))) => (first.parse().unwrap(), last.parse().unwrap()),
            (only, None) => (only.parse().unwrap(), only.parse().unwrap()),
        };
        let arm =
            |(patterns, rest): (&str, &str)| (patterns.split('|').map(range).collect(), body(rest));
        Arms(arms.filter_map(|arm| arm.split_once("=>")).map(arm).collect())
    }

    fn pick(&self, value: u32) -> &T {
        let has = |&(first, last): &(u32, u32)| (first..=last).contains(&value);
        &self.0.iter().find(|arm| arm.0.iter().any(has)).expect("an exhaustive match").1
    }
}

fn factors(lists: &str) -> Factors {
    let lists = lists.split('[').skip(1).map(|list| list.split_once(']').unwrap().0);
    lists.map(|list| list.split_whitespace().map(|n| n.parse().unwrap()).collect()).collect()
}

/// For each state, the moves for bytes and the move for the end.
struct Exported {
    rows: Arms<(Arms<Factors>, Factors)>,
    remembers: bool,
}

impl Exported {
    fn of(source: &str) -> Option<Exported> {
        let rust = Grammar::from_text(source).compile().ok()?.to_rust();
        let rows = Arms::parse(rust.lines().skip(2), |row| {
            let (arms, end) = row.split_once('{').unwrap().1.split_once('}').unwrap();
            (Arms::parse(arms.split(','), factors), factors(end))
        });
        (!rows.0.is_empty()).then_some(Exported { rows, remembers: rust.contains("[u8], true") })
    }

    fn apply(&self, input: &[u8]) -> Result<Vec<u8>, Error> {
        let (mut state, mut recent, mut output) = (0, 0, Vec::new());
        for at in 0..=input.len() {
            let (arms, end) = self.rows.pick(state);
            let arm = input.get(at).map_or(end, |&byte| {
                recent = if self.remembers { recent << 8 } else { 0 } | u32::from(byte);
                arms.pick(byte.into())
            });
            let (next, bytes) = arm.split_first().ok_or(Error::Rejected { at })?;
            output.extend(bytes.iter().map(|byte| sum(byte, state, recent) as u8));
            state = sum(next, state, recent);
        }
        Ok(output)
    }
}

fn agrees(case: &Case, random: &mut Random, tally: &mut Tally) -> Verdict {
    let source = source(case);
    let Some(code) = Exported::of(&source) else { return Ok(()) };
    let table = Machine::chosen(&source, Symbols::Bytes).expect("it has just compiled");
    tally.count(&table.engine);
    for input in inputs::for_case(case, random) {
        let bytes = case.symbols.encode(&input);
        let found = code.apply(&bytes);
        if let Ok(outputs) = best_outputs(case.symbols, &case.expr, &input) {
            let expected = outputs.first().map(|output| case.symbols.encode(output));
            ensure!(found.clone().ok() == expected, "{input:?} gives {found:?}, not {expected:?}");
            tally.count(if found.is_ok() { "accepted" } else { "rejected" });
        }
        ensure!(found == table.apply(&bytes), "{input:?} gives {found:?}, unlike the table");
    }
    Ok(())
}

#[test]
fn the_arms_of_random_grammars_agree_with_the_reference() {
    let case = |random: &mut Random| {
        let family = random.pick(&[Family::Core, Family::Algebra, Family::Rewrite]);
        generate::case(random, family, Symbols::Bytes)
    };
    let floors = [("OnePass", 200), ("Scanner", 20), ("accepted", 5000), ("rejected", 5000)];
    for_all(900, case, agrees).expect_at_least(&floors);
}

/// A length and that many bytes. Its states count down, so they all share one row.
#[test]
fn a_counter_takes_one_row() {
    let field = |length| format!("b'\\x{length:02x}' copy(.{{{length}}})");
    let fields = Vec::from_iter((0..=100).map(field)).join(" | ");
    let code = Exported::of(&format!("#![bytes] ({fields})*")).expect("code");
    assert!(code.rows.0.len() <= 2, "{} rows", code.rows.0.len());
    for length in 0..=100 {
        let input = [&[length][..], &vec![0xAA; length.into()], b"\x01z"].concat();
        assert_eq!(code.apply(&input), Ok([&input[1..=length.into()], b"z"].concat()));
        let cut = &input[..input.len() - 1];
        assert_eq!(code.apply(cut), Err(Error::Rejected { at: cut.len() }));
    }
}

/// Checks every call of the macro's code against the table, on strings of `pieces` and stray bytes.
fn check(code: Transducer<[u8]>, source: &str, pieces: &[&[u8]]) {
    assert!(Exported::of(source).is_some(), "{source} has no code");
    let (table, random) = (Machine::chosen(source, Symbols::Bytes).unwrap(), &mut Random::new(1));
    let mut accepted = 0;
    for _ in 0..2000 {
        let mut input = Vec::new();
        for _ in 0..random.pick(&[0, 1, 2, 3, 5, 30]) {
            let stray = [random.below(256) as u8];
            input.extend(if random.one_in(12) { &stray } else { random.pick(pieces) });
        }
        let expected = table.apply(&input);
        let context = format!("{source} on {input:?}");
        assert_eq!(code.apply(&input), expected, "{context}");
        assert_eq!(code.accepts(&input), expected.is_ok(), "{context}");
        let mut buffer = vec![0; code.max_output_len(input.len())];
        assert_eq!(code.apply_into(&input, &mut buffer).map(Vec::from), expected, "{context}");
        if let Ok([_, shorter @ ..]) = expected.clone().as_deref_mut() {
            assert_eq!(code.apply_into(&input, shorter), Err(Error::OutputFull), "{context}");
            accepted += 1;
        }

        // Single bytes and longer chunks take different ways, which have to share their state.
        let (mut stream, mut output, mut rest) = (code.stream(&mut []), Vec::new(), &input[..]);
        while let Some(chunk) = rest.split_off(..rest.len().min(random.pick(&[1, 1, 2, 40]))) {
            let written = output.len();
            let failed = stream.push(chunk, &mut output).is_err();
            assert!(!failed || output.len() == written, "{context}");
            if rest.is_empty() {
                break;
            }
        }
        assert_eq!(stream.finish(&mut output).map(|()| output), expected, "{context}");
    }
    assert!(accepted > 40, "{source} accepts {accepted}");
}

macro_rules! check {
    ($pieces:expr, $($grammar:tt)+) => {
        let code = transducer!(#![bytes] #![optimize(size)] $($grammar)+);
        check(code, concat!("#![bytes] ", stringify!($($grammar)+)), &$pieces)
    };
}

#[test]
fn the_macro_makes_the_same_of_them() {
    check!(
        [b"a", b"\xC0", b"\xDB\xDC", b"\xDB\xDD"],
        include("examples/embedded/grammars/slip.solo")
    );
    check!([b"a", b"~", b"}", b"\x11", b"\x1F "], include("examples/embedded/grammars/ppp.solo"));
    check!([b"0", b"9F", b"A7", b"EE", b"40"], include("examples/embedded/grammars/hex.solo"));
    check!([b"a", b"\r", b"\n"], include("examples/embedded/grammars/newlines.solo"));
    check!(
        [b"a", b"\xFF\xFF", b"\xFF\xFA", b"\xFF\xF0", b"\xFF\xFD\x01", b"\xFF\xF9"],
        include("examples/embedded/grammars/telnet.solo")
    );
    // Long outputs, in the middle and at the end, and a long literal that is held back.
    check!([b"+", b"+++AT", b"H", b"x"], replace("+++ATH":"<hang up>") :"<end of input>");
    // Held bytes that are not known, up to three back.
    check!([b"1", b"27", b"%", b"x"], replace(:"<" copy('0'..='9'{3}) '%':">"));
}
