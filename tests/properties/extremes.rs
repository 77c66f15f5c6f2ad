//! Inputs that random ones are unlikely to be: a match at each place of each short length, and
//! choices that stay open for longer than any fixed buffer.

use crate::harness::{Tally, is_quick};
use crate::long_inputs::on_long_input;
use crate::machine::Machine;
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use crate::{buffers, streams};
use solomonoff::Error;

const VECTOR_BYTES: usize = 32;

#[test]
fn one_match_is_found_at_every_place_length_and_alignment() {
    let rules = [
        (r#""<":"&lt;""#, "<", "&lt;"),
        (r#""<":"&lt;" | ">":"" | "&":"""#, "<", "&lt;"),
        (r#"['<' | '>' | '&' | '"' | '/' | '\0']:"?""#, "\0", "?"),
        (r#"'а'..='я':"ya""#, "я", "ya"),
        (r#""<é>":"x" | "<":"y""#, "<é>", "x"),
        (r#""<"+:"x" ">" | "<":"y""#, "<<>", "x"),
    ];
    let filler = "m".repeat(2 * VECTOR_BYTES + 8);
    for (rule, matched, written) in rules {
        let machine = Machine::chosen(&format!("replace({rule})"), Symbols::Chars).unwrap();
        for length in 0..=filler.len() {
            for (before, after) in (0..=length).map(|place| filler[..length].split_at(place)) {
                let expected = Ok([before, written, after].concat().into_bytes());
                for shift in 0..VECTOR_BYTES {
                    // Matches surround the input, to catch a read beyond either end.
                    let outside = matched.repeat(shift);
                    let memory = [&outside, before, matched, after, matched].concat().into_bytes();
                    let input = &memory[outside.len()..][..length + matched.len()];
                    assert_eq!(machine.apply(input), expected, "{rule}, {before:?}, {after:?}");
                }
            }
        }
    }
}

/// Every call on every engine, for inputs built from lengths that straddle powers of two. Without
/// a heap, such inputs make the engines keep checkpoints within checkpoints.
fn check_runs(grammar: &str, case: impl Fn(usize) -> (String, Result<String, Error>)) {
    let (random, tally) = (&mut Random::new(0), &mut Tally::default());
    for machine in Machine::all(grammar, Symbols::Chars).unwrap() {
        let counts = (4..=15).flat_map(|power| [(1 << power) - 1, (1 << power) + power % 2]);
        for count in counts.rev().step_by(if is_quick() { 5 } else { 1 }) {
            let (input, expected) = case(count);
            let (input, expected) = (input.as_bytes(), expected.map(String::into_bytes));
            let verdict = on_long_input(&machine, input, &expected, random, tally)
                .and_then(|()| buffers::agree(&machine, input, &expected, random, tally))
                .and_then(|()| streams::agree(&machine, input, &expected, random, tally));
            if let Err(message) = verdict {
                panic!("{machine}, a run of {count}: {message:.300}");
            }
        }
    }
    tally.expect_at_least(&[("unbounded delay", 90)]);
}

#[test]
fn the_last_symbol_decides_all_the_output() {
    check_runs(r#"copy('a' | '€')* "." | ('a':"é" | '€')* "!""#, |count| {
        let run = String::from_iter((0..count).map(|at| if at % 7 == 3 { '€' } else { 'a' }));
        match count % 3 {
            0 => (format!("{run}."), Ok(run)),
            1 => (format!("{run}!"), Ok(run.replace('€', "").replace('a', "é"))),
            _ => (format!("{run}?"), Err(Error::Rejected { at: run.len() })),
        }
    });
}

#[test]
fn separators_are_counted_from_the_end_of_a_long_number() {
    let grammar = "let d = copy('0'..='9'); replace(!after(d) d{1,3} (:',' d{3})+ !before(d))";
    check_runs(grammar, |count| {
        let digits = Random::new(count as u64).text(&['0', '5', '9'], count..=count);
        let groups = digits.as_bytes().rchunks(3).rev().map(|group| str::from_utf8(group).unwrap());
        let separated = Vec::from_iter(groups).join(",");
        (format!("1234 {digits} é"), Ok(format!("1,234 {separated} é")))
    });
}
