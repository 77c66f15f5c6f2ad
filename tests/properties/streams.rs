//! A stream gives what `apply` gives, however its input is cut.

use crate::harness::{Tally, Verdict, any_case, ensure, for_all, source};
use crate::machine::Machine;
use crate::reference::expr::Case;
use crate::reference::inputs;
use crate::reference::random::Random;
use crate::reference::symbols::Symbols;
use solomonoff::Error;
use solomonoff_compiler::{ErrorCode, Grammar};
use std::io::{self, Read};

/// A stray byte, a lone continuation, an overlong form, a surrogate, a number past U+10FFFF, and
/// characters cut short.
const NOT_UTF8: [&[u8]; 8] = [
    b"\xFF",
    b"\x80",
    b"\xC0\x80",
    b"\xED\xA0\x80",
    b"\xF4\x90\x80\x80",
    b"\xC3",
    b"\xE2\x82",
    b"\xF0\x9D\x84",
];

#[test]
fn any_cuts_give_the_result_of_apply() {
    for_all(800, any_case, on_short_inputs).expect_at_least(&[
        ("bounded delay", 10_000),
        ("unbounded delay", 10_000),
        ("buffer full", 1000),
        ("invalid", 10_000),
    ]);
}

fn on_short_inputs(case: &Case, random: &mut Random, tally: &mut Tally) -> Verdict {
    let inputs = inputs::for_case(case, random);
    for machine in Machine::all(&source(case), case.symbols).unwrap_or_default() {
        for input in inputs.iter().rev().step_by(3) {
            let bytes = case.symbols.encode(input);
            agree(&machine, &bytes, &machine.apply(&bytes), random, tally)
                .and_then(|()| finds_invalid_utf8(&machine, &bytes, random, tally))
                .map_err(|message| format!("{input:?}, {machine}: {message}"))?;
        }
    }
    Ok(())
}

fn cut<'a>(mut input: &'a [u8], longest: usize, random: &mut Random) -> Vec<&'a [u8]> {
    let mut chunks = vec![];
    while !input.is_empty() {
        let length = random.within(0..=longest).min(input.len());
        chunks.extend(input.split_off(..length));
    }
    chunks
}

fn lengths(chunks: &[&[u8]]) -> Vec<usize> {
    chunks.iter().map(|chunk| chunk.len()).take(20).collect()
}

pub fn agree(
    machine: &Machine,
    input: &[u8],
    expected: &Result<Vec<u8>, Error>,
    random: &mut Random,
    tally: &mut Tally,
) -> Verdict {
    let delay = machine.max_delay();
    tally.count(if delay.is_some() { "bounded delay" } else { "unbounded delay" });
    let enough = machine.enough_hold_back(input.len());
    for longest in [1, 5, input.len() + 1] {
        let chunks = cut(input, longest, random);
        let result = machine.stream(&chunks, enough);
        ensure!(result == *expected, "chunks {:?}, buffer {enough}: {result:?}", lengths(&chunks));

        let less = random.within(0..=enough.min(input.len()));
        match machine.stream(&chunks, less) {
            Err(Error::BufferFull) => tally.count("buffer full"),
            result => {
                ensure!(
                    result == *expected,
                    "chunks {:?}, buffer {less}: {result:?}",
                    lengths(&chunks)
                );
            }
        }
    }
    let result = machine.pipe(Trickle(cut(input, input.len() / 2 + 1, random).into_iter(), &[]));
    ensure!(result == *expected, "`pipe` gives {result:?}");
    Ok(())
}

pub fn finds_invalid_utf8(
    machine: &Machine,
    input: &[u8],
    random: &mut Random,
    tally: &mut Tally,
) -> Verdict {
    if machine.symbols == Symbols::Bytes {
        return Ok(());
    }
    let text = str::from_utf8(input).expect("text");
    let (before, after) = input.split_at(text.floor_char_boundary(random.within(0..=text.len())));
    let expected = match machine.apply(before) {
        Err(Error::Rejected { at }) if at < before.len() => Error::Rejected { at },
        _ => Error::InvalidUtf8 { at: before.len() },
    };
    let fault = random.pick(&NOT_UTF8);
    let broken = [before, fault, after].concat();
    let chunks = cut(&broken, random.pick(&[1, 3, broken.len()]), random);
    let streamed = machine.stream(&chunks, machine.enough_hold_back(broken.len()));
    for result in [streamed, machine.pipe(&broken[..])] {
        let place = format!("{fault:x?} at {}, chunks {:?}", before.len(), lengths(&chunks));
        ensure!(result == Err(expected), "{place}: expected {expected:?}, got {result:?}");
    }
    tally.count("invalid");
    Ok(())
}

/// A reader that keeps to the given chunks, and is interrupted between them.
struct Trickle<'a>(std::vec::IntoIter<&'a [u8]>, &'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Trickle(chunks, current) = self;
        if current.is_empty()
            && let Some(next) = chunks.next()
        {
            *current = next;
            return Err(io::ErrorKind::Interrupted.into());
        }
        current.read(buffer)
    }
}

#[test]
fn the_streaming_attribute_demands_a_bounded_delay() {
    let property = |case: &Case, _: &mut Random, tally: &mut Tally| {
        let text = source(case);
        let Ok(machine) = Machine::chosen(&text, case.symbols) else { return Ok(()) };
        let text = format!("#![streaming] {text}");
        match Grammar::from_text(&text).compile() {
            Ok(_) => {
                let delay = Machine::chosen(&text, case.symbols).expect("compiled").max_delay();
                ensure!(delay.is_some(), "it compiles, but has no `max_delay`");
                tally.count("bounded");
            }
            Err(errors) => {
                let error = &errors.diagnostics()[0];
                ensure!(error.code() == ErrorCode::Streaming && error.input().is_some(), "{error}");
                ensure!(machine.max_delay().is_none(), "{error}, but {machine} has a `max_delay`");
                tally.count("unbounded");
            }
        }
        Ok(())
    };
    for_all(400, any_case, property).expect_at_least(&[("bounded", 100), ("unbounded", 30)]);
}
