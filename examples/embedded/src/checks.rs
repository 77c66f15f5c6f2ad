//! Inputs with the outputs that they must give.

use crate::console::{DATES, Token, tokens};
use crate::receiver::receive;
use crate::update::{Buffer, SENT, install};
use crate::{MARKER, THOUSANDS, UNITS};
use core::iter::repeat_n;
use solomonoff::{Error, LoadError, TransducerRef};

/// Panics if an output is wrong.
type Check = fn();

pub const CHECKS: &[(&str, Check)] = &[
    ("SLIP frames, a byte at a time", frames),
    #[cfg(not(target_pointer_width = "16"))]
    ("spoken commands", commands),
    ("units, on the one-pass engine", units),
    ("thousands, on the two-pass engine", thousands),
    ("a long number, without a heap", long_number),
    ("a distant marker, on the sparse engine", marker),
    ("a date, reordered by captures", dates),
    ("a console's line, through a lexer", console),
    ("new rules, loaded from a buffer", update),
];

fn frames() {
    let line = &mut b"a\xDB\xDCb\xDB\xDD\xC0bad\xDBx\xC0\xC0next\xC0cut".iter().copied();
    assert_eq!(receive(line).unwrap(), b"a\xC0b\xDB");
    assert_eq!(receive(line), Err(Error::Rejected { at: 4 }));
    assert_eq!(receive(line).unwrap(), b"");
    assert_eq!(receive(line).unwrap(), b"next");
    assert_eq!(receive(line), Err(Error::Rejected { at: 3 }));
    assert_eq!(receive(&mut repeat_n(b'x', 65).chain([0xC0])), Err(Error::OutputFull));
}

#[cfg(not(target_pointer_width = "16"))]
fn commands() {
    use crate::NUMBERS;
    maps(NUMBERS, "set the oven to two hundred and twenty", "set the oven to 220");
    maps(NUMBERS, "Cool room twenty-one to minus five", "Cool room 21 to -5");
    maps(NUMBERS, "call someone", "call someone");
}

fn units() {
    maps(UNITS, "21 degrees — 40 percent, 3 vol", "21° — 40%, 3 vol");
    assert_eq!(UNITS.apply_into("21 degrees", &mut [0; 3]), Err(Error::OutputFull));
}

fn thousands() {
    maps(THOUSANDS, "999 € of 1234567 €", "999 € of 1,234,567 €");
}

/// The engine has to go back over more digits than its stack buffer holds.
fn long_number() {
    let digits: heapless::String<1201> = repeat_n('7', 1201).collect();
    let mut buffer = [0; 1601];
    let grouped = THOUSANDS.apply_into(&digits, &mut buffer).unwrap();
    assert!(grouped.split(',').eq(repeat_n("7", 1).chain(repeat_n("777", 400))));
}

fn marker() {
    maps(
        MARKER,
        "a fault in pump six, just now before noon",
        "[a fault in pump six, just now b]efore noon",
    );
    assert_eq!(MARKER.apply_into("a b", &mut [0; 8]), Err(Error::Rejected { at: 3 }));
}

fn dates() {
    maps(DATES, "from 12/25/2024 to 01/06/2025, 1/2", "from 2024-12-25 to 2025-01-06, 1/2");
}

fn console() {
    let expected = [
        Ok((Token::Set, 0..3)),
        Ok((Token::Name("setpoint"), 4..12)),
        Ok((Token::Number(Some(220)), 13..16)),
        Ok((Token::Text("°C"), 17..22)),
        Err(Error::Rejected { at: 22 }),
        Ok((Token::Number(None), 23..28)),
    ];
    assert!(tokens("set setpoint 220 \"°C\"?70000\r\n").eq(expected));
}

fn update() {
    let (line, buffer) = (SENT.iter().copied(), &mut Buffer::new());
    assert_eq!(install(line.clone().take(40), buffer).err(), Some(LoadError::Truncated));
    let noisy = line.clone().zip(0..).map(|(byte, at)| byte ^ u8::from(at == 50));
    assert_eq!(install(noisy, buffer).err(), Some(LoadError::Damaged));
    maps(install(line, buffer).unwrap(), "21 degrees at 2 bar", "21 °C at 200 kPa");
}

/// Checks the input both whole and streamed a byte at a time.
fn maps(grammar: TransducerRef<'_>, input: &str, expected: &str) {
    assert_eq!(grammar.apply_into(input, &mut [0; 64]), Ok(expected));

    let (mut hold_back, mut output) = ([0; 64], heapless::String::<64>::new());
    let mut stream = grammar.stream(&mut hold_back);
    input.bytes().for_each(|byte| stream.push(&[byte], &mut output).unwrap());
    stream.finish(&mut output).unwrap();
    assert_eq!(output, expected);
}
