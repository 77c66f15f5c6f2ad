//! The formats made of columns: AT&T text, symbol tables, dictionaries and samples.
#![no_main]

use libfuzzer_sys::fuzz_target;
use solomonoff_fuzz::{check, grammar, write};

/// The file to write, and a grammar that reads it. The first byte chooses, with `a` for the first.
const READERS: [(&str, &str); 21] = [
    ("in.att", r#"att("in.att")"#),
    ("in.att", r#"first(att("in.att"))"#),
    ("in.att", r#"att("in.att", weights = false, epsilon = "E")"#),
    ("in.att", r#"att("in.att", labels = code_points)"#),
    ("in.att", r#"att("in.att", symbols = "f.syms")"#),
    ("in.att", r#"#![bytes] att("in.att")"#),
    ("in.att", r#"#![bytes] att("in.att", labels = code_points)"#),
    ("in.syms", r#"att("f.att", symbols = "in.syms")"#),
    ("in.tsv", r#"dict("in.tsv")"#),
    ("in.tsv", r#"replace(first(dict("in.tsv", skip = 1, columns = (2, 1))))"#),
    ("in.csv", r#"dict("in.csv")"#),
    ("in.csv", r#"#![bytes] dict("in.csv", skip = 1, columns = (3, 1))"#),
    ("in.tsv", r#"string_file("in.tsv")"#),
    ("in.tsv", r#"#![bytes] string_file("in.tsv")"#),
    ("in.tsv", r#"learn("in.tsv")"#),
    ("in.tsv", r#"learn("in.tsv", ['a'..='z']*)"#),
    ("in.att", r#"att("in.att", labels = utf8)"#),
    ("in.att", r#"att("in.att", labels = hex)"#),
    ("in.att", r#"att("in.att", tool = foma)"#),
    ("in.csv", r#"dict("in.csv", separator = "→", trim = true, comment = "//")"#),
    ("in.tsv", r#"first(dict("in.tsv", separator = " ", quotes = true, value_separator = ","))"#),
];

fuzz_target!(|data: &[u8]| {
    let [choice, contents @ ..] = data else { return };
    let (name, reader) = READERS[usize::from(choice.wrapping_sub(b'a')) % READERS.len()];
    write(name, contents);
    check(&grammar(reader.as_bytes()), contents);
});
