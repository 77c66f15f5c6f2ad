//! The adapters, and a saved and loaded table, agree with `apply`.

use crate::harness::{Tally, Verdict, any_case, ensure, for_all, source};
use crate::machine::Machine;
use crate::reference::expr::Case;
use crate::reference::inputs;
use crate::reference::random::Random;
use solomonoff::{Error, FmtError, Text, Transducer, TransducerRef, transducer};
use std::borrow::Cow;
use std::fmt;
use std::io::{self, BufWriter, ErrorKind, Read, Write};

const ARROWS: Transducer = transducer!(replace("->":"→"));

#[test]
fn every_adapter_agrees_with_apply_on_a_loaded_table() {
    for_all(80, any_case, on_every_engine).expect_at_least(&[
        ("borrowed", 200),
        ("owned", 200),
        ("rejected", 200),
    ]);
}

fn on_every_engine(case: &Case, random: &mut Random, tally: &mut Tally) -> Verdict {
    let inputs = inputs::for_case(case, random);
    for machine in Machine::all(&source(case), case.symbols).unwrap_or_default() {
        let file = machine.save();
        let (on_text, on_bytes) = (TransducerRef::load(&file), TransducerRef::<[u8]>::load(&file));
        for input in inputs.iter().map(|input| case.symbols.encode(input)) {
            let expected = machine.apply(&input);
            let verdict = match (on_text, on_bytes) {
                (Ok(loaded), Err(_)) => {
                    let input = str::from_utf8(&input).expect("text");
                    agree(loaded, input, &expected, loaded.apply_cow(input), tally)
                        .and_then(|()| formats(loaded, input, &expected))
                }
                (Err(_), Ok(loaded)) => {
                    agree(loaded, &input[..], &expected, loaded.apply_cow(&input), tally)
                }
                loaded => Err(format!("loading gives {loaded:?}")),
            };
            verdict.map_err(|message| format!("{input:?}, {machine}: {message}"))?;
        }
    }
    Ok(())
}

fn inner(error: io::Error) -> Error {
    assert_eq!(error.kind(), ErrorKind::InvalidData);
    error.downcast().expect("the transducer's own error")
}

fn agree<T: Text + AsRef<[u8]> + ToOwned + ?Sized>(
    transducer: TransducerRef<'_, T>,
    input: &T,
    expected: &Result<Vec<u8>, Error>,
    cow: Result<Cow<'_, T>, Error>,
    tally: &mut Tally,
) -> Verdict {
    let (bytes, is_borrowed) = (input.as_ref(), matches!(cow, Ok(Cow::Borrowed(_))));
    ensure!(is_borrowed == (expected.as_deref() == Ok(bytes)), "borrowed is {is_borrowed}");
    tally.count(if is_borrowed { "borrowed" } else { ["rejected", "owned"][cow.is_ok() as usize] });

    let mut written = Vec::new();
    let to_io = transducer.apply_io(input, &mut written).map(|()| written);
    let mut writer = transducer.writer(Vec::new());
    let wrapped = bytes.chunks(2).try_for_each(|chunk| writer.write_all(chunk));
    for (call, result) in [
        ("apply_cow", cow.map(|output| (*output).as_ref().to_vec())),
        ("apply_io", to_io.map_err(inner)),
        ("writer", wrapped.and_then(|()| writer.finish()).map_err(inner)),
    ] {
        ensure!(result == *expected, "`{call}` gives {result:?}");
    }
    let ((first, second), mut read) = (bytes.split_at(bytes.len() / 2), Vec::new());
    let result = transducer.reader(first.chain(second)).read_to_end(&mut read).map_err(inner);
    ensure!(result.map(|_| read) == *expected, "`reader` gives {result:?}");
    Ok(())
}

fn formats(
    transducer: TransducerRef<'_>,
    input: &str,
    expected: &Result<Vec<u8>, Error>,
) -> Verdict {
    let expected = expected.clone().map(|output| String::from_utf8(output).expect("text"));
    let mut written = String::new();
    let result = transducer.apply_fmt(input, &mut written).map(|()| written);
    ensure!(result == expected.clone().map_err(FmtError::Transducer), "`apply_fmt`: {result:?}");
    let styles = |value: &dyn fmt::Display| format!("{value} {value:5} {value:é^6.2} {value:>4.3}");
    let shown = transducer.display(input).map(|shown| styles(&shown));
    ensure!(shown == expected.map(|output| styles(&output)), "`display` gives {shown:?}");
    Ok(())
}

/// Moves one byte at a time, and would block before each.
struct Reluctant<T>(T, bool);

impl<T> Reluctant<T> {
    fn turn(&mut self) -> io::Result<&mut T> {
        self.1 = !self.1;
        if self.1 { Err(ErrorKind::WouldBlock.into()) } else { Ok(&mut self.0) }
    }
}

impl Read for Reluctant<&[u8]> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.turn()?.read(&mut buffer[..1])
    }
}

impl Write for Reluctant<Vec<u8>> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.turn()?.write(&bytes[..1])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn patiently<T>(mut call: impl FnMut() -> io::Result<T>) -> T {
    loop {
        match call() {
            Ok(value) => return value,
            Err(error) => assert_eq!(error.kind(), ErrorKind::WouldBlock),
        }
    }
}

#[test]
fn a_call_that_would_block_can_be_made_again() {
    let input = "é -> -".repeat(3000);
    let expected = ARROWS.apply(&input).unwrap().into_bytes();

    let (mut reader, mut read) = (ARROWS.reader(Reluctant(input.as_bytes(), false)), Vec::new());
    patiently(|| reader.read_to_end(&mut read));
    assert!(read == expected);

    let mut writer = ARROWS.writer(Reluctant(Vec::new(), false));
    for chunk in input.as_bytes().chunks(100) {
        assert_eq!(patiently(|| writer.write(chunk)), chunk.len());
    }
    patiently(|| writer.try_finish());
    assert!(writer.finish().unwrap().0 == expected);
}

#[test]
fn a_destination_keeps_its_own_error() {
    let full = ARROWS.apply_io("a -> b", Reluctant(Vec::new(), false)).unwrap_err();
    assert_eq!(full.kind(), ErrorKind::WouldBlock);
    let full = ARROWS.apply_fmt("a -> b", &mut heapless::String::<2>::new());
    assert_eq!(full, Err(FmtError::Writer(fmt::Error)));
}

#[test]
fn a_dropped_writer_writes_what_it_held_back() {
    let mut written = Vec::new();
    ARROWS.writer(&mut written).write_all(b"-> -").unwrap();
    assert_eq!(written, "→ -".as_bytes());
}

#[test]
fn pipe_flushes_even_after_a_rejection() {
    let letters = transducer!(#![optimize(size)] ('a':"xy")*);
    for (input, is_accepted, expected) in [("aa", true, "xyxy"), ("ab", false, "xy")] {
        let mut writer = BufWriter::new(Vec::new());
        assert_eq!(letters.pipe(input.as_bytes(), &mut writer).is_ok(), is_accepted);
        assert_eq!(writer.get_ref(), expected.as_bytes());
    }
}
